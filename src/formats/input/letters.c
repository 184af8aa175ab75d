#include "formats/input/letters.h"

#include <string.h>

#define EITHER_CASE(letter, meaning) [letter] = (meaning), [(letter) - 'A' + 'a'] = (meaning)
#define KEPT(letter) EITHER_CASE(letter, letter)

// clang-format off
const char letter_meanings[UCHAR_MAX + 1] = {
    KEPT('A'), KEPT('C'), KEPT('G'), KEPT('U'), EITHER_CASE('T', 'U'),
    KEPT('R'), KEPT('Y'), KEPT('S'), KEPT('W'), KEPT('K'), KEPT('M'),
    KEPT('B'), KEPT('D'), KEPT('H'), KEPT('V'), KEPT('N'), KEPT('X'),
    ['?'] = 'N', /* the unknown base of PHYLIP and NEXUS */
    ['-'] = '-', ['.'] = '-', ['~'] = '-', ['_'] = '-',
    ['*'] = '*',
    [' '] = SPACING, ['\t'] = SPACING,
    ['0'] = SPACING, SPACING, SPACING, SPACING, SPACING, SPACING, SPACING, SPACING, SPACING, SPACING,
};
// clang-format on

int count_columns_and_residues(const char *letters, int *residues)
{
    int columns = 0;
    int gaps = 0;
    char meaning;
    for (; (meaning = letter_meaning(*letters)) != NOT_A_LETTER; letters++) {
        columns += meaning != SPACING && meaning != '*';
        gaps += meaning == '-';
    }
    *residues = columns - gaps;
    return *letters == '\0' ? columns : -1;
}

int count_columns(const char *letters)
{
    int residues;
    return count_columns_and_residues(letters, &residues);
}

int modification_length(const char *at)
{
    enum { LONGEST_NAME = 24 };
    if (*at == '\0' || strchr("([{<", *at) == NULL)
        return 0;
    const size_t inside = strcspn(at + 1, "([{<>}]).: \t");
    const bool closed = strspn(at + 1 + inside, ">}])") > 0;
    const bool named = strspn(at + 1, "-_~,+x|") < inside && inside <= LONGEST_NAME;
    return closed && named ? (int)inside + 2 : 0;
}

bool is_mostly_bases(const char *line)
{
    enum { FEWEST_BASES = 10 };
    size_t bases = 0, others = 0;
    for (; *line != '\0'; line++) {
        const char meaning = letter_meaning(*line);
        const bool base = meaning >= 'A' && strchr("ACGUN", meaning) != NULL;
        bases += base;
        others += !base && (meaning >= 'A' || meaning == NOT_A_LETTER);
    }
    return bases >= FEWEST_BASES && 4 * others <= bases;
}
