#include "support/state_list.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "core/numbers.h"
#include "core/pages.h"

static state_code encode(const state *at)
{
    state_code code = {0};
    assert_in_range(at->alignment.columns, 1, LISTED_COLUMNS);
    bool sound = at->structure.length == at->alignment.columns;
    for (int r = 0; r < at->alignment.rows; r++) {
        const int16_t *row = alignment_row(&at->alignment, r);
        for (int c = 0, position = 0; c < at->alignment.columns; c++) {
            sound &= row[c] == GAP || row[c] == position++;
            code.rows[c] |= (row[c] != GAP) << r;
        }
    }
    const structure *pairs = &at->structure;
    for (int c = 0; c < pairs->length && sound; c++) {
        const int mate = pairs->partner[c];
        sound = code.rows[c] != 0 && pairs->page[c] == (mate == UNPAIRED ? 0 : pairs->page[mate]) &&
                (mate == UNPAIRED || (mate != c && pairs->partner[mate] == c));
        if (mate > c)
            code.mates[c] = (uint8_t)(PAGES * mate + pairs->page[c]);
    }
    assert_true(sound);
    return code;
}

static void decode(const state_code *code, state *out)
{
    const int columns = (int)strnlen((const char *)code->rows, LISTED_COLUMNS);
    out->alignment.columns = columns;
    for (int r = 0; r < out->alignment.rows; r++)
        for (int c = 0, position = 0; c < columns; c++)
            alignment_row(&out->alignment, r)[c] =
                (int16_t)(code->rows[c] >> r & 1 ? position++ : GAP);
    structure_clear(&out->structure, columns);
    for (int c = 0; c < columns; c++)
        if (code->mates[c] != 0)
            structure_pair(&out->structure, c, code->mates[c] / PAGES, code->mates[c] % PAGES);
}

typedef struct {
    state_list *list;
    int capacity;
    const target *posterior;
    state at;
    int *scratch;
} lister;

static void add_state(lister *self)
{
    if (!self->posterior->has_pages && !pages_canonical(&self->at.structure, self->scratch))
        return;
    /* Most listed structures break a minimum size, which this finds faster than a whole score. */
    if (target_structure_prior(self->posterior, &self->at, self->scratch) == -INFINITY)
        return;
    state_scores scores;
    bf_error err;
    assert_int_equal(target_score(self->posterior, &self->at, &scores, &err), BF_OK);
    state_list *list = self->list;
    if (list->count == self->capacity) {
        self->capacity = 2 * self->capacity + 1024;
        listed_state *grown = realloc(list->states, sizeof *grown * self->capacity);
        assert_non_null(grown);
        list->states = grown;
    }
    list->states[list->count++] =
        (listed_state){encode(&self->at), scores.posterior - scores.tree_prior};
}

static void list_structures(lister *self, int column)
{
    structure *pairs = &self->at.structure;
    if (column == pairs->length) {
        add_state(self);
        return;
    }
    list_structures(self, column + 1);
    const bool paged = self->posterior->has_pages;
    for (int mate = column + 1; mate < pairs->length && pairs->partner[column] == UNPAIRED; mate++)
        for (int page = 0; page < (paged ? PAGES : 1); page++) {
            if (pairs->partner[mate] != UNPAIRED ||
                (paged && structure_crosses(pairs, column, mate, page)))
                continue;
            structure_pair(pairs, column, mate, page);
            list_structures(self, column + 1);
            structure_unpair(pairs, column);
        }
}

/* Goes on from the first `columns` of the code in every way. */
static void list_alignments(lister *self, state_code code, int columns)
{
    const family *sequences = self->posterior->family;
    unsigned unfinished = 0;
    for (int r = 0; r < sequences->count; r++) {
        int used = 0;
        for (int c = 0; c < columns; c++)
            used += code.rows[c] >> r & 1;
        unfinished |= (unsigned)(used < sequences->sequences[r].length) << r;
    }
    if (unfinished == 0) {
        decode(&code, &self->at);
        list_structures(self, 0);
    }
    if (columns == self->posterior->max_columns)
        return;
    for (unsigned rows = unfinished; rows != 0; rows = (rows - 1) & unfinished) {
        code.rows[columns] = (uint8_t)rows;
        list_alignments(self, code, columns + 1);
    }
}

static int compare_codes(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(state_code));
}

void state_list_init(state_list *self, const tiny_problem *problem)
{
    const target *posterior = problem->target;
    *self = (state_list){0};
    lister walk = {.list = self, .posterior = posterior};
    bf_error err;
    walk.scratch = calloc(target_scratch_size(posterior), sizeof(int));
    assert_non_null(walk.scratch);
    assert_int_equal(state_init(&walk.at, problem->family.count, posterior->max_columns, &err),
                     BF_OK);
    state_copy(&walk.at, &problem->state);
    if (posterior->fixed & PART_ALIGNMENT) {
        list_structures(&walk, 0);
    } else {
        assert_in_range(posterior->max_columns, 1, LISTED_COLUMNS);
        list_alignments(&walk, (state_code){0}, 0);
    }
    qsort(self->states, (size_t)self->count, sizeof *self->states, compare_codes);
    state_free(&walk.at);
    free(walk.scratch);
}

void state_list_free(state_list *self)
{
    free(self->states);
    *self = (state_list){0};
}

int state_list_find(const state_list *self, const state *at)
{
    const state_code code = encode(at);
    const listed_state *found =
        bsearch(&code, self->states, (size_t)self->count, sizeof *found, compare_codes);
    assert_non_null(found);
    return (int)(found - self->states);
}

void state_list_get(const state_list *self, int index, state *out)
{
    decode(&self->states[index].code, out);
}

double *state_list_probabilities(const state_list *self, double beta)
{
    double *probabilities = calloc((size_t)self->count, sizeof *probabilities);
    assert_non_null(probabilities);
    double best = -INFINITY;
    for (int k = 0; k < self->count; k++)
        best = max_real(best, self->states[k].score);
    double total = 0;
    for (int k = 0; k < self->count; k++)
        total += probabilities[k] = exp(beta * (self->states[k].score - best));
    for (int k = 0; k < self->count; k++)
        probabilities[k] /= total;
    return probabilities;
}
