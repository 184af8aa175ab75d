/* The short list of strands against the column by column code that defines the model. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "core/pages.h"
#include "moves/structure/helix_layout.h"
#include "posterior/terms/entropy_term.h"
#include "support/tiny_problem.h"

enum { COLUMNS = 60, SLOTS = 7, STEPS = 20000 };

static const char ROW[] = "GGACUGGCAAGCGAUAGCCAUCGAAGGCUUCGGCCAAGUCCAUCGAGGACUGGCAAGCGA";

static void random_trades_score_as_whole_structures_do(void **unused)
{
    (void)unused;
    tiny_problem problem;
    tiny_problem_init(&problem, "simulfold", &(tiny_input){{ROW, ROW}, .min_helix = 1});
    const term_context *entropy = target_term(problem.target, &entropy_term);
    structure *pairs = &problem.state.structure;
    pool memory = {0};
    gsl_rng *rng = random_create(&memory, 1, 0);
    helix_layout layouts[2] = {{0}};
    column_helix helices[SLOTS] = {{0}};
    int scratch[TERM_SCRATCH * COLUMNS], too_knotted = 0;
    for (int step = 0; step < STEPS; step++) {
        const int slot = random_below(rng, SLOTS);
        helix_remove(pairs, helices[slot]);
        helices[slot] = (column_helix){0};
        for (int tries = 0; tries < 8 && helices[slot].length == 0; tries++) {
            const column_helix drawn = {random_below(rng, COLUMNS), random_below(rng, COLUMNS),
                                        1 + random_below(rng, 3), 0};
            if (helix_fits(pairs, drawn, 0))
                helices[slot] = drawn;
        }
        helix_add(pairs, helices[slot]);
        helix_layout *layout = &layouts[step % 2];
        helix_layout_replace(&layouts[1 - step % 2], slot, helices[slot], layout);

        assert_float_equal(helix_layout_entropy(layout, entropy),
                           entropy_term.score(entropy, &problem.state, scratch), 1e-6);
        const bool fits = pages_canonical(pairs, scratch);
        assert_int_equal(helix_layout_fits_two_pages(layout), fits);
        too_knotted += !fits;
        for (int c = 0; c < COLUMNS; c++)
            pairs->page[c] = 0;
    }
    assert_in_range(too_knotted, STEPS / 20, STEPS - STEPS / 20);
    pool_free(&memory);
    tiny_problem_free(&problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_trades_score_as_whole_structures_do),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
