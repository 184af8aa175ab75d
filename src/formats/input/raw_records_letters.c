/* From written letters to a record's row. Nothing may join or leave a sequence unsaid. */
#include "formats/input/raw_records.h"

#include <stdlib.h>
#include <string.h>

#include "formats/input/letters.h"
#include "io/utf8.h"
#include "io/words.h"

static bf_status refuse_letter(const raw_records *self, const raw_record *record, const char *at,
                               size_t line, bf_error *err)
{
    const char *advice = "use A, C, G, U, T, IUPAC codes, and '-' for gaps";
    const int modified = modification_length(at);
    if (*at == UNDECODED)
        return utf8_require(at, self->source, line, err);
    if (modified > 0)
        advice =
            "a modified base needs its plain letter or N, and a choice of bases its IUPAC code";
    else if (strchr("EFILPQZJOefilpqzjo", *at) != NULL)
        advice = "protein cannot be used, a description belongs with the name, and a modified base "
                 "needs its plain letter or N";
    else if (is_digit(*at))
        advice = "a modified base needs its plain letter or N, and a position number needs blanks "
                 "around it";
    return error_at(err, self->source, line,
                    "'%.*s' at position %d of '%s' is not a nucleotide; %s",
                    modified > 0 ? modified : character_length(at), at, record->residues + 1,
                    record->name, advice);
}

static bf_status check_size(const raw_records *self, const raw_record *record, size_t line,
                            bf_error *err)
{
    const int limit = self->options.takes_genomes ? MAX_GENOME_LENGTH : MAX_LENGTH;
    if (record->residues > limit)
        return error_at(err, self->source, line,
                        "'%s' is longer than the limit of %d nt; cut out the region of interest%s",
                        record->name, limit,
                        limit == MAX_LENGTH ? ", or find such regions with 'braidfold scan'" : "");
    if (record->row.size > MAX_COLUMNS)
        return error_at(err, self->source, line,
                        "'%s' is wider than the limit of %d columns; remove all-gap columns",
                        record->name, MAX_COLUMNS);
    return BF_OK;
}

/* The length of the number at `at`, or 0 if it could be a modified base, for which ViennaRNA and
 * MODOMICS write single digits. `columns` and `residues` have come before it. */
static size_t number_length(const char *line, const char *at, size_t columns, int residues)
{
    const bool negative = *at == '-';
    const size_t digits = strspn(at + negative, DIGITS);
    const char *end = at + negative + digits;
    if (end[0] == '.' && is_digit(end[1]))
        end += 1 + strspn(end + 1, DIGITS);
    const long value = strtol(at, NULL, 10);
    const bool counts = value == residues || value == residues + 1 || value == (long)columns ||
                        value == (long)columns + 1;
    if ((at > line && !is_blank(at[-1])) || (*end != '\0' && !is_blank(*end)))
        return !negative && counts && (value >= 10 || (value == 1 && columns == 0)) ? digits : 0;
    if (end > at + 1 || counts)
        return (size_t)(end - at);
    const bool first = at == skip_blanks(line), last = *skip_blanks(end) == '\0';
    return first != last;
}

bf_status raw_records_add_letters(const raw_records *self, raw_record *record, const char *letters,
                                  size_t line, bf_error *err)
{
    const bf_status status = buffer_reserve(&record->row, strnlen(letters, MAX_COLUMNS + 1), err);
    if (status != BF_OK)
        return status;
    char *row = record->row.bytes;
    size_t size = record->row.size;
    int residues = record->residues;
    bool starred = record->starred;
    const char *wrong = NULL;
    for (const char *at = letters; *at != '\0' && size <= MAX_COLUMNS && wrong == NULL; at++) {
        const char meaning = letter_meaning(*at);
        const size_t number =
            is_digit(at[*at == '-']) ? number_length(letters, at, size, residues) : 0;
        if (number > 0) {
            at += number - 1;
        } else if (meaning == '-') {
            row[size++] = *at == '.' && self->as_typed ? '.' : '-';
        } else if (meaning == NOT_A_LETTER || is_digit(*at)) {
            wrong = at;
        } else if (meaning == SPACING || meaning == '*') {
            starred |= meaning == '*';
        } else if (starred) {
            wrong = "*";
        } else {
            row[size++] = (char)(self->as_typed && *at >= 'a' ? meaning - 'A' + 'a' : meaning);
            residues++;
        }
    }
    buffer_cut(&record->row, size);
    record->residues = residues;
    record->starred = starred;
    return wrong != NULL ? refuse_letter(self, record, wrong, line, err)
                         : check_size(self, record, line, err);
}

typedef struct {
    int letters, lower_case;
    int codes, unknown; /* all ambiguity codes; N and X */
} word_letters;

static word_letters count_letters(const char *word, size_t length)
{
    word_letters found = {0};
    for (size_t k = 0; k < length; k++) {
        const char meaning = letter_meaning(word[k]);
        if (meaning < 'A')
            continue;
        found.letters++;
        found.lower_case += word[k] >= 'a';
        found.codes += strchr("ACGU", meaning) == NULL;
        found.unknown += meaning == 'N' || meaning == 'X';
    }
    return found;
}

/* "tRNA", "human" and "mutant" are all IUPAC letters, but a sequence is seldom a third codes. */
static bool reads_as_language(word_letters word, size_t length)
{
    enum { LONGEST_WORD = 24 };
    return word.letters >= 2 && length <= LONGEST_WORD && word.codes > word.unknown &&
           3 * word.codes >= word.letters;
}

static bf_status refuse_word(const raw_records *self, const raw_record *record, const char *word,
                             size_t length, size_t line, bf_error *err)
{
    return error_at(err, self->source, line,
                    "'%.*s' does not look like a part of the sequence '%s'; put a description with "
                    "the name and a constraint on its own line, or join residues to the others",
                    clipped_length(word, length < 40 ? (int)length : 40), word, record->name);
}

/* Wrapping can leave a short piece that reads as a word, but only in the case of the letters before
 * it, and with no longer piece after it. */
static bf_status check_word(raw_records *self, raw_record *record, const char *word, size_t length,
                            bool has_letters, size_t line, bf_error *err)
{
    const word_letters found = count_letters(word, length);
    if (found.letters == 0)
        return BF_OK;
    const char *earlier = record->plain_word;
    if (earlier != NULL && length > strlen(earlier))
        return refuse_word(self, record, earlier, strlen(earlier), record->plain_word_line, err);
    const bool language = reads_as_language(found, length);
    const bool same_case = found.lower_case == (record->lower_case ? found.letters : 0);
    const bool constraint = strspn(word, ".x") == length && (size_t)found.letters < length;
    const bool codes_only =
        found.letters >= 10 && found.codes == found.letters && 2 * found.unknown < found.letters;
    if (has_letters && (constraint || codes_only || (language && !same_case)))
        return refuse_word(self, record, word, length, line, err);
    if (strspn(word, ".-x") < length)
        record->lower_case = 2 * found.lower_case > found.letters;
    if (!language || earlier != NULL)
        return BF_OK;
    record->plain_word_line = line;
    record->plain_word = pool_text(&self->memory, word, length);
    return record->plain_word != NULL ? BF_OK : error_memory(err);
}

bf_status raw_records_add_typed(raw_records *self, raw_record *record, const char *letters,
                                size_t line, bf_error *err)
{
    bool has_letters = record->residues > 0;
    bf_status status = raw_records_add_letters(self, record, letters, line, err);
    for (const char *word = skip_blanks(letters); *word != '\0' && status == BF_OK;) {
        const size_t length = strcspn(word, BLANKS);
        status = check_word(self, record, word, length, has_letters, line, err);
        has_letters |= count_letters(word, length).letters > 0;
        word = skip_blanks(word + length);
    }
    return status;
}

/* PHYLIP, MEGA and BioEdit write a dot for "as in the first row", and then never repeat a letter of
 * that row; aligned homologues with dots for gaps are sure to. */
static bool dots_mean_first_row(const raw_records *self)
{
    enum { FEWEST_DOTS = 4 };
    const char *first = buffer_text(&self->records[0].row);
    if (strchr(first, '.') != NULL)
        return false;
    size_t dots = 0, residues = 0, matches = 0;
    for (int s = 1; s < self->count; s++) {
        const char *row = buffer_text(&self->records[s].row);
        if (strchr(row, '.') == NULL)
            continue;
        residues += (size_t)self->records[s].residues;
        for (size_t c = 0; row[c] != '\0' && first[c] != '\0'; c++) {
            dots += row[c] == '.' && first[c] != '-';
            matches += letter_meaning(row[c]) == letter_meaning(first[c]) && row[c] >= 'A';
        }
    }
    const bool copies = matches == 0 && dots >= FEWEST_DOTS && 4 * dots >= residues;
    if (copies)
        warn(self->options.warnings,
             "%s: dots are read as \"the same as in '%s'\"; if they are gaps, write them as '-'",
             self->source, self->records[0].name);
    else if (dots >= FEWEST_DOTS && dots > residues)
        warn(self->options.warnings,
             "%s: the many dots are read as gaps; if they mean \"the same as in '%s'\", write the "
             "letters out",
             self->source, self->records[0].name);
    return copies;
}

bf_status raw_records_settle(raw_records *self, bf_error *err)
{
    const bool copies = self->count > 1 && dots_mean_first_row(self);
    name_list doubtful = {0};
    const raw_record *example = NULL;
    for (raw_record *record = self->records; record < self->records + self->count; record++) {
        for (size_t c = 0; c < record->row.size; c++) {
            char *cell = &record->row.bytes[c];
            if (*cell == '.' && copies && c < self->records[0].row.size) {
                *cell = self->records[0].row.bytes[c];
                record->residues += *cell != '-';
            }
            *cell = letter_meaning(*cell);
        }
        if (check_size(self, record, record->line, err) != BF_OK)
            return BF_ERR_INPUT;
        if (record->plain_word != NULL && record->row.size > strlen(record->plain_word)) {
            example = example != NULL ? example : record;
            name_list_add(&doubtful, record->name);
        }
    }
    if (example != NULL)
        warn(self->options.warnings,
             "%s:%zu: '%s' and the like could be words, but are read as residues of %s",
             self->source, example->plain_word_line, example->plain_word,
             name_list_finish(&doubtful));
    return BF_OK;
}
