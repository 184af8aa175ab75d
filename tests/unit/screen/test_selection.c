/* The members and the core of a written screening, and states that go from the core to the files
 * and back. */
#include <math.h>

#include "screen/selection.h"
#include "simulate/random_truth.h"
#include "store/screening_file.h"
#include "support/alignments.h"
#include "support/format_checks.h"

enum { INPUTS = 6, CORE = 4, WIDTH = 8 };
static const char INPUT[] =
    ">stray\nUUUUU\n>flanked\nAAGGCAUCGCC\n>copy\nGGCAUCGC\n>short\nGGCAUC\n"
    ">minus\nAAGCAUCCG\n>end\nUCGC\n";
static const char SCREENING[] = SCREENING_HEADER "\n2 0 0\n"
                                                 "0 0 0 0 1 0 1 0 0\n"
                                                 "1 0 0 2 3 10 4 9 0.125\n"
                                                 "1 0 0 2 1 8 1 8 0.125\n"
                                                 "1 0 0 4 1 6 1 6 0.25\n"
                                                 "1 1 0 5 2 7 2 7 0.25\n"
                                                 "1 0 0 6 1 4 1 4 0.25\nend\n";
/* By sequence of the input. */
static const char *const CORE_ROWS[INPUTS] = {NULL,       "GGCAUCGC", NULL,
                                              "GGCAUC--", "GG-AU-GC", "----UCGC"};

typedef struct {
    input given;
    screening screened;
    selection families;
    state core;
    pool memory;
} fixture;

static int set_up(void **context)
{
    fixture *self = *context = calloc(1, sizeof(fixture));
    bf_error err;
    self->given = input_of(INPUT);
    const family *all = &self->given.family;
    assert_ok(screening_parse(pool_text(&self->memory, SCREENING, strlen(SCREENING)), "f", all,
                              &self->screened, &err),
              &err);
    assert_ok(selection_init(&self->families, all, NULL, &self->screened, &err), &err);
    assert_int_equal(self->families.core.part.count, CORE);
    assert_ok(state_init(&self->core, CORE, WIDTH, &err), &err);
    self->core.alignment.columns = WIDTH;
    for (int r = 0; r < CORE; r++)
        alignment_set_row(&self->core.alignment, r,
                          CORE_ROWS[self->families.core.origin[r].sequence]);
    structure_clear(&self->core.structure, WIDTH);
    structure_pair(&self->core.structure, 0, 5, 0);
    structure_pair(&self->core.structure, 1, 7, 1);
    random_tree(&self->core.tree, 0.1, random_create(&self->memory, 1, 0));
    return 0;
}

static int tear_down(void **context)
{
    fixture *self = *context;
    state_free(&self->core);
    selection_free(&self->families);
    screening_free(&self->screened);
    input_free(&self->given);
    pool_free(&self->memory);
    free(self);
    return 0;
}

static double path_length(const tree *phylogeny, int from, int to)
{
    tree_step steps[2 * INPUTS];
    double distance[2 * INPUTS] = {0};
    for (int k = 1, count = tree_walk(phylogeny, from, NO_EDGE, steps); k < count; k++)
        distance[steps[k].node] = distance[tree_across(phylogeny, steps[k].edge, steps[k].node)] +
                                  phylogeny->edges[steps[k].edge].length;
    return distance[to];
}

static void assert_rows(const alignment *rows, const family *sequences, const char *const *expected)
{
    for (int s = 0; s < sequences->count; s++) {
        char text[64];
        alignment_row_text(rows, sequences, s, text);
        assert_string_equal(text, expected[s]);
    }
}

static void members_are_turned_and_trimmed(void **context)
{
    const selection *families = &((fixture *)*context)->families;
    static const char *const expected[] = {"GGCAUCGC", "GGCAUCGC", "GGCAUC", "GGAUGC", "UCGC"};
    assert_int_equal(families->members.part.count, COUNT_OF(expected));
    for (int m = 0; m < COUNT_OF(expected); m++)
        assert_string_equal(families->members.part.sequences[m].letters, expected[m]);
    assert_int_equal(families->members.row_of[0], NO_ROW);
    assert_int_equal(families->core.row_of[2], NO_ROW);
    assert_true(families->weights[1] == 0.125);
    const int flanked = families->core.row_of[1];
    assert_int_equal(selection_member(families, flanked), 0);
    assert_true(families->sure[flanked].from == 1 && families->sure[flanked].to == 7);
}

static void the_files_hold_the_sampled_sequences_whole_and_in_order(void **context)
{
    static const char *const expected[CORE] = {"AAGGCAUCGCC-", "--GGCAUC----", "-CGG-AU-GCUU",
                                               "------UCGC--"};
    const fixture *self = *context;
    const selection *families = &self->families;
    state room = {0};
    const state *written;
    bf_error err;
    assert_ok(embedding_expand(&families->core_in_files, &self->core, &room, &written, &err), &err);
    assert_rows(&written->alignment, &families->recorded, expected);
    assert_int_equal(written->structure.partner[3], 9);
    assert_true(fabs(path_length(&written->tree, 0, 3) -
                     path_length(&self->core.tree, families->core.row_of[1],
                                 families->core.row_of[5])) < 1e-12);
    assert_ptr_equal(selection_core_within(families, &families->recorded),
                     &families->core_in_files);
    assert_null(selection_core_within(families, &self->given.family)); /* one is reversed there */
    state_free(&room);
}

static void restricting_undoes_expanding(void **context)
{
    const fixture *self = *context;
    state rooms[2] = {0};
    const state *at = &self->core;
    bf_error err;
    assert_ok(embedding_expand(&self->families.core_in_files, at, &rooms[0], &at, &err), &err);
    assert_ok(embedding_restrict(&self->families.core_in_files, at, &rooms[1], &at, &err), &err);
    assert_true(alignment_equal(&at->alignment, &self->core.alignment));
    assert_true(structure_equal(&at->structure, &self->core.structure));
    for (int a = 0; a < CORE; a++)
        for (int b = 0; b < a; b++)
            assert_true(fabs(path_length(&at->tree, a, b) - path_length(&self->core.tree, a, b)) <
                        1e-12);
    state_free(&rooms[0]);
    state_free(&rooms[1]);
}

static void flanks_outliers_and_reversed_rows_get_columns_of_their_own(void **context)
{
    static const char *const expected[INPUTS] = {
        "----------UUUUU------------------", "AAGGCAUCGC-----C-----------------",
        "----------------GGCAUCGC---------", "--GGCAUC-------------------------",
        "------------------------AAGCAUCCG", "------UCGC-----------------------"};
    const fixture *self = *context;
    alignment all;
    int new_column[WIDTH];
    bf_error err;
    assert_ok(embedding_expand_alignment(&self->families.core, &self->core.alignment,
                                         (row_span){0, WIDTH - 1}, COLUMNS_APART, &all, new_column,
                                         &err),
              &err);
    assert_rows(&all, &self->given.family, expected);
    assert_true(new_column[0] == 2 && new_column[WIDTH - 1] == 9);
    alignment_free(&all);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(members_are_turned_and_trimmed),
        cmocka_unit_test(the_files_hold_the_sampled_sequences_whole_and_in_order),
        cmocka_unit_test(restricting_undoes_expanding),
        cmocka_unit_test(flanks_outliers_and_reversed_rows_get_columns_of_their_own),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
