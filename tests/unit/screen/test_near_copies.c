/* The k-differences search against plain dynamic programming. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "core/alignment.h"
#include "core/numbers.h"
#include "core/random.h"
#include "screen/near_copies.h"

enum { LONGEST = 160 };

/* Of the whole copy against any stretch of the original. */
static int edit_distance(const sequence *copy, const sequence *original)
{
    int row[2 * LONGEST] = {0}, best = copy->length;
    for (int i = 1; i <= copy->length; i++) {
        int diagonal = row[0]++;
        for (int j = 1; j <= original->length; j++) {
            const int matched = diagonal + (copy->masks[i - 1] != original->masks[j - 1]);
            diagonal = row[j];
            row[j] = min_int(matched, min_int(row[j], row[j - 1]) + 1);
        }
    }
    for (int j = 0; j <= original->length; j++)
        best = min_int(best, row[j]);
    return best;
}

static int edits_of(const int16_t *position, const sequence *copy, const sequence *original)
{
    int edits = 0;
    for (int i = 0, last = GAP; i < copy->length; i++) {
        if (position[i] == GAP) {
            edits++;
            continue;
        }
        assert_in_range(position[i], last + 1, original->length - 1);
        edits += (copy->masks[i] != original->masks[position[i]]) +
                 (last != GAP ? position[i] - last - 1 : 0);
        last = position[i];
    }
    return edits;
}

static void mutate(const char *original, gsl_rng *rng, char *copy)
{
    const int length = (int)strlen(original), cut = random_below(rng, 2) * length / 4;
    int used = 0;
    for (int i = random_below(rng, cut + 1), end = length - random_below(rng, cut + 1); i < end;
         i++) {
        const int event = random_below(rng, 80);
        if (event == 0 || event == 1)
            copy[used++] = "ACGU"[random_below(rng, 4)];
        if (event != 1 && event != 2)
            copy[used++] = original[i];
    }
    copy[used] = '\0';
}

static void near_copies_are_found_with_the_fewest_edits(void **unused)
{
    (void)unused;
    pool memory = {0};
    gsl_rng *rng = random_create(&memory, 1, 0);
    int found = 0, refused = 0;
    for (int trial = 0; trial < 2000; trial++) {
        char original[LONGEST] = {0}, copy[2 * LONGEST];
        for (int i = 12 + random_below(rng, LONGEST - 13); i >= 0; i--)
            original[i] = "ACGU"[random_below(rng, 4)];
        mutate(original, rng, copy);
        family pair;
        bf_error err;
        assert_int_equal(family_init(&pair, 2, (const char *[]){"a", "b"},
                                     (const char *[]){original, copy}, &err),
                         BF_OK);
        const sequence *both = pair.sequences;
        const int distance = edit_distance(&both[1], &both[0]);
        const int16_t *position = near_copy_align(&both[1], &both[0], &memory);
        int representative[2];
        assert_int_equal(near_copies_cluster(&pair, (bool[]){true, false}, representative, &err),
                         BF_OK);
        assert_int_equal(position != NULL, distance <= both[1].length / 25);
        assert_int_equal(representative[1], position == NULL);
        if (position != NULL)
            assert_int_equal(edits_of(position, &both[1], &both[0]), distance);
        found += position != NULL && distance > 0;
        refused += position == NULL;
        family_free(&pair);
    }
    assert_true(found > 300 && refused > 300);
    pool_free(&memory);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(near_copies_are_found_with_the_fewest_edits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
