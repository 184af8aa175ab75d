/* States go from the core to all input sequences and back. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "core/numbers.h"
#include "screen/reduction.h"
#include "simulate/random_truth.h"
#include "store/screening_file.h"
#include "support/alignments.h"

#define STEM "GGCAUCAGCUAGGCUUCGGCCUAGCAAUGC"

enum { INPUTS = 7, CORE = 4 };
static const char *const NAMES[INPUTS] = {"stray", "a", "copy", "b", "c", "part", "d"};
static const char *const LETTERS[INPUTS] = {
    "UUUUU",    ("AA" STEM "C"), "GGCAUCAGCUAGGCUUACGGCCUAGCAAUGC", "GGCAUC", "CGGAUGCUU",
    "CAGCUAGG", "AUGC"};
static const char SCREENING[] =
    "braidfold screening 1\n"
    "outlier 1 0 1 0 1 4\nmember 3 32 2 0 1 4\nmember 1 31 2 0 1 4\nmember 1 6 4 0 1 4\n"
    "member 2 7 5 0 1 4\nmember 1 8 2 0 1 4\nmember 1 4 7 0 1 4\nend\n";
static const char *const CORE_ROWS[CORE] = {STEM, "GGCAUC------------------------",
                                            "GG------------------------AUGC",
                                            "--------------------------AUGC"};

typedef struct {
    family input;
    screening screened;
    reduction families;
    state core;
    pool memory;
} fixture;

static bf_status parse(fixture *self, const char *text, bf_error *err)
{
    screening_free(&self->screened);
    return screening_parse(pool_text(&self->memory, text, strlen(text)), "f", &self->input,
                           &self->screened, err);
}

static int set_up(void **context)
{
    fixture *self = *context = calloc(1, sizeof(fixture));
    bf_error err;
    assert_int_equal(family_init(&self->input, INPUTS, NAMES, LETTERS, &err), BF_OK);
    assert_int_equal(parse(self, SCREENING, &err), BF_OK);
    assert_int_equal(reduction_init(&self->families, &self->input, NULL, &self->screened, &err),
                     BF_OK);
    const int width = (int)strlen(STEM);
    assert_int_equal(state_init(&self->core, CORE, width, &err), BF_OK);
    self->core.alignment.columns = width;
    for (int r = 0; r < CORE; r++)
        alignment_set_row(&self->core.alignment, r, CORE_ROWS[r]);
    structure_clear(&self->core.structure, width);
    structure_pair(&self->core.structure, 1, 29, 0);
    structure_pair(&self->core.structure, 12, 19, 1);
    random_tree(&self->core.tree, 0.1, random_create(&self->memory, 1, 0));
    return 0;
}

static int tear_down(void **context)
{
    fixture *self = *context;
    state_free(&self->core);
    reduction_free(&self->families);
    screening_free(&self->screened);
    family_free(&self->input);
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

static void flanks_and_outliers_get_columns_of_their_own(void **context)
{
    static const char *const expected[INPUTS] = {
        "----------------------------------UUUUU---", "AA-GGCAUCAGCUAGGCUU-CGGCCUAGCAAUGC-----C--",
        "---GGCAUCAGCUAGGCUUACGGCCUAGCAAUGC--------", "---GGCAUC---------------------------------",
        "--CGG-------------------------AUGC------UU", "--------CAGCUAGG--------------------------",
        "------------------------------AUGC--------"};
    fixture *self = *context;
    reduced_state expanded = {0};
    bf_error err;
    assert_int_equal(reduced_state_of_core(&expanded, &self->families, &self->core, &err), BF_OK);
    for (int s = 0; s < INPUTS; s++) {
        char text[64];
        alignment_row_text(&expanded.input->alignment, &self->input, s, text);
        assert_string_equal(text, expected[s]);
    }
    assert_int_equal(expanded.input->structure.partner[15], 23);
    assert_true(path_length(&expanded.input->tree, 0, 1) > UNRELATED_EDGE);
    assert_true(path_length(&expanded.input->tree, 1, 2) < 0.02);
    reduced_state_free(&expanded);
}

static void restricting_undoes_expanding(void **context)
{
    fixture *self = *context;
    for (column_use use = COLUMNS_SHARED; use <= COLUMNS_APART; use++) {
        state rooms[2] = {0};
        const state *at = &self->core;
        reduced_state back = {0};
        bf_error err;
        assert_int_equal(embedding_expand(&self->families.core, at, use, &rooms[0], &at, &err),
                         BF_OK);
        assert_int_equal(embedding_expand(&self->families.members, at, use, &rooms[1], &at, &err),
                         BF_OK);
        assert_int_equal(reduced_state_of_input(&back, &self->families, at, &err), BF_OK);
        assert_true(alignment_equal(&back.core->alignment, &self->core.alignment));
        assert_true(structure_equal(&back.core->structure, &self->core.structure));
        for (int a = 0; a < CORE; a++)
            for (int b = 0; b < a; b++)
                assert_true(fabs(path_length(&back.core->tree, a, b) -
                                 path_length(&self->core.tree, a, b)) < 1e-12);
        reduced_state_free(&back);
        state_free(&rooms[0]);
        state_free(&rooms[1]);
    }
}

static void a_damaged_screening_is_refused(void **context)
{
    static const struct {
        const char *old, *new;
    } cases[] = {{"screening 1", "screening 2"},
                 {"3 32", "3 34"},
                 {"3 32", "3 2"},
                 {"1 31 2", "1 31 1"},
                 {"1 8 2", "1 8 3"},
                 {"outlier", "stray"},
                 {"end\n", ""},
                 {"member 1 4 7 0 1 4\n", ""},
                 {"end", "member 1 4 7 0 1 4\nend"}};
    fixture *self = *context;
    for (int k = 0; k < COUNT_OF(cases); k++) {
        const char *at = strstr(SCREENING, cases[k].old);
        char text[2 * sizeof SCREENING];
        snprintf(text, sizeof text, "%.*s%s%s", (int)(at - SCREENING), SCREENING, cases[k].new,
                 at + strlen(cases[k].old));
        bf_error err;
        assert_int_equal(parse(self, text, &err), BF_ERR_INPUT);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(flanks_and_outliers_get_columns_of_their_own),
        cmocka_unit_test(restricting_undoes_expanding),
        cmocka_unit_test(a_damaged_screening_is_refused),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
