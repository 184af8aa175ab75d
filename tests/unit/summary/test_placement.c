/* Members that were not sampled, placed into the summary of three written rows. */
#include <math.h>

#include "screen/selection.h"
#include "summary/expansion.h"
#include "support/format_checks.h"
#include "support/written_samples.h"

#define HEAD "AUCAGUAC"
#define TAIL "ACUUGCAU"

enum { CORE = 3, INSERTED = 3, BROKEN, PARTIAL, COPY, INPUTS, WIDTH = 34 };

/* As a fixed alignment. */
static const char *const ROWS[INPUTS] = {
    HEAD "GGCAGCUU--CGGCUGCC" TAIL, HEAD "GACAGCUU--CGGCUGUC" TAIL,
    HEAD "GGCUGCUA--CGGCAGCC" TAIL, HEAD "GGCAGCUUAACGGCUGCC" TAIL,
    HEAD "GGCAGCUU--CGGCAGCC" TAIL, HEAD "GGCAGCUU------------------",
    HEAD "GGCUGCUA--CGGCAGCC" TAIL};
static const char *const NAMES[INPUTS] = {"a", "b", "c", "inserted", "broken", "partial", "copy"};
static const char PAIRS[] = "........<<<<<<....>>>>>>........";

typedef struct {
    family input;
    screening screened;
    selection families;
    summary members, all;
} fixture;

static void screen_by_hand(fixture *self, screening_effect effect)
{
    bf_error err;
    assert_ok(family_init(&self->input, INPUTS, NAMES, ROWS, &err), &err);
    assert_ok(screening_keep_all(&self->input, &self->screened, &err), &err);
    self->screened.effect = effect;
    self->screened.columns = WIDTH;
    for (int s = 0; s < INPUTS; s++) {
        screened_sequence *own = &self->screened.sequences[s];
        own->host = s < CORE ? s : s == COPY ? 2 : 0;
        own->column = POOL_NEW(&self->screened.memory, int, WIDTH);
        for (int c = 0, i = 0; c < WIDTH; c++)
            if (ROWS[s][c] != '-')
                own->column[i++] = c;
    }
    assert_ok(selection_init(&self->families, &self->input, NULL, &self->screened, &err), &err);
}

/* Four samples in five have the hairpin. */
static fixture *place(void **context, screening_effect effect)
{
    fixture *self = *context = calloc(1, sizeof(fixture));
    screen_by_hand(self, effect);
    const family *core = &self->families.core.part;
    char rows[CORE * (WIDTH + 1)];
    snprintf(rows, sizeof rows, "%s %s %s", core->sequences[0].letters, core->sequences[1].letters,
             core->sequences[2].letters);
    tally *counts =
        tally_of(core, (written_sample[]){{4, rows, PAIRS, NULL}, {1, rows, NULL, NULL}, {0}});
    const summary_options options = summary_defaults();
    summary sampled;
    bf_error err;
    assert_ok(summary_build(counts, &options, &sampled, &err), &err);
    assert_ok(summary_expand(&sampled, &self->families, &options, (workers){.threads = 2},
                             &self->members, &self->all, &err),
              &err);
    summary_free(&sampled);
    tally_free(counts);
    return self;
}

static int tear_down(void **context)
{
    fixture *self = *context;
    summary_free(&self->all);
    summary_free(&self->members);
    selection_free(&self->families);
    screening_free(&self->screened);
    family_free(&self->input);
    free(self);
    return 0;
}

static void assert_rows_and_structures(const summary *all)
{
    for (int s = 0; s < INPUTS; s++) {
        char row[2 * WIDTH];
        assert_int_equal(all->alignment.columns, WIDTH);
        alignment_row_text(&all->alignment, all->family, s, row);
        assert_string_equal(row, ROWS[s]);
    }
    assert_brackets(&all->consensus, "........((((((......))))))........");
    assert_brackets(&all->structures[COPY], "........((((((....))))))........");
    assert_brackets(&all->structures[INSERTED], "........((((((......))))))........");
    assert_brackets(&all->structures[BROKEN], "........(((.((....)).)))........");
    assert_brackets(&all->structures[PARTIAL], "................");
}

static void each_is_aligned_and_paired_by_its_own_bases(void **context)
{
    const summary *all = &place(context, SCREENING_CUTS)->all;
    assert_rows_and_structures(all);
    const double probability = pair_probability(&all->pairs[INSERTED], 9, 24);
    assert_true(probability > 0.7 && probability < 0.8);
    assert_true(all->confidence[INSERTED][9] > 0.9 && all->confidence[INSERTED][17] < 0.9);
}

static void a_fixed_row_has_the_probabilities_of_its_columns(void **context)
{
    const summary *all = &place(context, SCREENING_KEEPS_ROWS)->all;
    assert_rows_and_structures(all);
    assert_float_equal(pair_probability(&all->pairs[INSERTED], 9, 24), 0.8, 1e-6);
    assert_int_equal(all->pairs[PARTIAL].count, 0);
}

static void each_joins_its_host_at_a_node_without_support(void **context)
{
    const fixture *self = place(context, SCREENING_CUTS);
    const clade_tree *placed = &self->all.tree;
    clade leaves[INPUTS] = {0};
    for (const clade *node = placed->nodes; node < placed->nodes + placed->count; node++)
        if (node->sequence >= 0)
            leaves[node->sequence] = *node;
    for (int s = CORE; s < INPUTS; s++) {
        const clade *host = &leaves[self->screened.sequences[s].host];
        assert_int_equal(leaves[s].parent, host->parent);
        assert_true(isnan(placed->nodes[host->parent].support));
        assert_true(isnan(leaves[s].support) && !isnan(host->support));
    }
    assert_int_equal(leaves[1].parent, 0);
    assert_true(leaves[COPY].length < 1e-3 && leaves[BROKEN].length > 0.01);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(each_is_aligned_and_paired_by_its_own_bases, tear_down),
        cmocka_unit_test_teardown(a_fixed_row_has_the_probabilities_of_its_columns, tear_down),
        cmocka_unit_test_teardown(each_joins_its_host_at_a_node_without_support, tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
