#include "options/spelling.h"

#include <ctype.h>
#include <string.h>

#include "core/numbers.h"

enum { LONGEST_WORD = 40, SHORTEST_PREFIX = 3 };

/* Edit distance: the insertions, deletions, substitutions and swaps of neighbours that turn a into
 * b. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length)
{
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            const int differs = tolower((unsigned char)a[i - 1]) != b[j - 1];
            cost[i][j] =
                min_int(cost[i - 1][j - 1] + differs, min_int(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = min_int(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a_length][b_length];
}

spelling spelling_start(const char *typed)
{
    return (spelling){typed, NULL, (int)strnlen(typed, LONGEST_WORD) / 4 + 2};
}

void spelling_offer(spelling *self, const char *word)
{
    const int length = (int)strnlen(self->typed, LONGEST_WORD);
    const int distance =
        length >= SHORTEST_PREFIX && strncmp(self->typed, word, (size_t)length) == 0
            ? 1
            : edit_distance(self->typed, length, word, (int)strnlen(word, LONGEST_WORD));
    if (distance < self->distance) {
        self->best = word;
        self->distance = distance;
    }
}
