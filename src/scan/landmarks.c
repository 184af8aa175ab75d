#include "scan/landmarks.h"

#include <gsl/gsl_sort_int.h>
#include <stdlib.h>

#include "core/alphabet.h"
#include "core/numbers.h"

/* Chance matches are scattered, so a word counts only if another lies within REACH of it, with an
 * offset within DRIFT of its own. The median of NEAREST outvotes those that pass all the same. */
enum { WORD = 12, REACH = 400, DRIFT = 15, NEAREST = 5 };

typedef struct {
    int code, position;
} word;

static int by_code(const void *a, const void *b)
{
    return ((const word *)a)->code - ((const word *)b)->code;
}

/* Lists the words without an ambiguous letter, and returns their number. */
static int list_words(const sequence *of, bool reversed, word *words)
{
    int count = 0;
    for (int i = 0, code = 0, plain = 0; i < of->length; i++) {
        const int base =
            mask_base(reversed ? mask_complement(of->masks[of->length - 1 - i]) : of->masks[i]);
        plain = base < BASES ? plain + 1 : 0;
        code = (code * BASES + base % BASES) % (1 << 2 * WORD);
        if (plain >= WORD)
            words[count++] = (word){code, i};
    }
    return count;
}

static bool is_confirmed(const landmark *marks, int count, int k)
{
    for (int step = -1; step <= 1; step += 2) {
        for (int other = k + step; other >= 0 && other < count; other += step) {
            const int distance = abs(marks[other].place - marks[k].place);
            if (distance > REACH)
                break;
            if (distance >= WORD && abs(marks[other].offset - marks[k].offset) <= DRIFT)
                return true;
        }
    }
    return false;
}

landmark_list landmarks_find(const sequence *reference, const sequence *other, bool reversed,
                             pool *memory)
{
    landmark_list out = {POOL_NEW(memory, landmark, reference->length), 0};
    word *own = POOL_NEW(memory, word, reference->length);
    word *others = POOL_NEW(memory, word, other->length);
    landmark *shared = POOL_NEW(memory, landmark, reference->length);
    if (memory->failed)
        return out;
    const int own_count = list_words(reference, false, own);
    const size_t other_count = (size_t)list_words(other, reversed, others);
    qsort(others, other_count, sizeof *others, by_code);
    int count = 0;
    for (const word *at = own; at < own + own_count; at++) {
        const word *match = bsearch(at, others, other_count, sizeof *others, by_code);
        if (match != NULL && (match == others || match[-1].code != at->code) &&
            (match + 1 == others + other_count || match[1].code != at->code))
            shared[count++] = (landmark){at->position, match->position - at->position};
    }
    for (int k = 0; k < count; k++)
        if (is_confirmed(shared, count, k))
            out.marks[out.count++] = shared[k];
    return out;
}

int landmarks_offset(const landmark_list *self, int place)
{
    const int count = min_int(NEAREST, self->count);
    const landmark *first = self->marks, *end = self->marks + self->count;
    while (first + count < end && first[count].place - place < place - first->place)
        first++;
    int offsets[NEAREST];
    for (int k = 0; k < count; k++)
        offsets[k] = first[k].offset;
    gsl_sort_int(offsets, 1, (size_t)count);
    return offsets[count / 2];
}
