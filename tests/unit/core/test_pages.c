#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "core/pages.h"
#include "core/random.h"

enum { LENGTH = 14, MOST_PAIRS = 6 };

static bool is_nested(const structure *pairs)
{
    for (int i = 0; i < pairs->length; i++)
        if (pairs->partner[i] > i && structure_crosses(pairs, i, pairs->partner[i], pairs->page[i]))
            return false;
    return true;
}

static int pairs_on_page_one(const structure *pairs)
{
    int count = 0;
    for (int i = 0; i < pairs->length; i++)
        count += pairs->partner[i] > i && pairs->page[i] == 0;
    return count;
}

/* Tries every layout on two pages. *first gets the one that puts the earliest pairs on page one. */
static int most_on_page_one(structure *pairs, structure *first)
{
    const int count = structure_pair_count(pairs);
    int most = -1;
    for (int layout = 0; layout < 1 << count; layout++) {
        for (int i = 0, bit = count; i < LENGTH; i++)
            if (pairs->partner[i] > i)
                structure_pair(pairs, i, pairs->partner[i], (layout >> --bit) & 1);
        int scratch[LENGTH];
        assert_int_equal(pages_are_nested(pairs, scratch), is_nested(pairs));
        if (!is_nested(pairs))
            continue;
        if (most < 0)
            structure_copy(first, pairs);
        most = pairs_on_page_one(pairs) > most ? pairs_on_page_one(pairs) : most;
    }
    return most;
}

static void layouts_agree_with_trying_them_all(void **unused)
{
    (void)unused;
    pool memory = {0};
    gsl_rng *rng = random_create(&memory, 3, 0);
    structure pairs;
    structure first;
    bf_error err;
    assert_int_equal(structure_init(&pairs, LENGTH, LENGTH, &err), BF_OK);
    assert_int_equal(structure_init(&first, LENGTH, LENGTH, &err), BF_OK);
    int seen[4] = {0};
    for (int trial = 0; trial < 2000; trial++) {
        structure_clear(&pairs, LENGTH);
        for (int k = 0; k < 2 * MOST_PAIRS; k++) {
            const int i = random_below(rng, LENGTH);
            const int j = random_below(rng, LENGTH);
            if (i != j && pairs.partner[i] == UNPAIRED && pairs.partner[j] == UNPAIRED)
                structure_pair(&pairs, i, j, 0);
        }
        const int most = most_on_page_one(&pairs, &first);
        int scratch[2 * LENGTH];
        assert_int_equal(pages_canonical(&pairs, scratch), most >= 0);
        assert_true(most < 0 || structure_equal(&pairs, &first));
        int pages = 0;
        assert_int_equal(pages_largest_first(&pairs, &pages, &err), BF_OK);
        assert_true(is_nested(&pairs));
        assert_true(most < 0 ? pages > PAGES : pages <= PAGES && pairs_on_page_one(&pairs) == most);
        seen[pages < 3 ? pages : 3]++;
    }
    assert_true(seen[1] > 0 && seen[2] > 0 && seen[3] > 0);
    structure_free(&pairs);
    structure_free(&first);
    pool_free(&memory);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(layouts_agree_with_trying_them_all)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
