#include "screen/stacks.h"

#include <stdlib.h>
#include <string.h>

#include "core/numbers.h"

enum { SHORTEST_STACK = 3, LEAST_LOOP = 3, LONGEST_SPAN = 1000 };

typedef struct {
    const profile_row *rows;
    int count;
    uint8_t *bases;              /* by column and row; BASES if there is none */
    double (*shares)[BASES + 1]; /* by column */
} column_bases;

typedef struct {
    double score;
    int left, right, length;
} stack_candidate;

static void read_columns(column_bases *self, int columns)
{
    memset(self->bases, BASES, (size_t)columns * (size_t)self->count);
    for (int r = 0; r < self->count; r++) {
        const profile_row *row = &self->rows[r];
        const row_span span = profile_row_span(row);
        for (int i = 0; i < row->sequence->length; i++) {
            const int c = profile_row_column(row, span, i);
            const int base = mask_base(row->sequence->masks[i]);
            if (c < 0 || c >= columns || base == BASES)
                continue;
            self->bases[c * self->count + r] = (uint8_t)base;
            self->shares[c][base] += row->weight;
            self->shares[c][BASES] += row->weight;
        }
    }
    for (int c = 0; c < columns; c++)
        for (int base = 0; base < BASES; base++)
            self->shares[c][base] /= max_real(self->shares[c][BASES], 1e-9);
}

/* Multiplies each row's odds by those of its two bases if the columns pair, against their being
 * independent. Columns that do not vary pair by chance already, and so say nothing. False if too
 * few rows pair. */
static bool add_pair(const column_bases *self, int c, int d, double *odds)
{
    enum { NO_PAIR, PAIR, NO_BASE };
    static const uint8_t kind[BASES + 1][BASES + 1] = {
        {NO_PAIR, NO_PAIR, NO_PAIR, PAIR, NO_BASE},
        {NO_PAIR, NO_PAIR, PAIR, NO_PAIR, NO_BASE},
        {NO_PAIR, PAIR, NO_PAIR, PAIR, NO_BASE},
        {PAIR, NO_PAIR, PAIR, NO_PAIR, NO_BASE},
        {NO_BASE, NO_BASE, NO_BASE, NO_BASE, NO_BASE}};
    const uint8_t *left = self->bases + c * self->count, *right = self->bases + d * self->count;
    int rows[3] = {0};
    for (int r = 0; r < self->count; r++)
        rows[kind[left[r]][right[r]]]++;
    if (rows[PAIR] <= 1.5 * rows[NO_PAIR])
        return false;
    double by_chance = 0;
    for (int k = 0; k < BASES * BASES; k++)
        if (kind[k / BASES][k % BASES] == PAIR)
            by_chance += self->shares[c][k / BASES] * self->shares[d][k % BASES];
    by_chance = min_real(max_real(by_chance, STACK_MISMATCH), 1 - STACK_MISMATCH);
    const double factors[] = {STACK_MISMATCH / (1 - by_chance), (1 - STACK_MISMATCH) / by_chance,
                              1};
    for (int r = 0; r < self->count; r++)
        odds[r] *= factors[kind[left[r]][right[r]]];
    return true;
}

/* The best stack that opens with a pair. A row may lack it, or be misaligned there. */
static stack_candidate best_from(const column_bases *self, int c, int d, double *odds)
{
    stack_candidate best = {-INFINITY, c, d, 0};
    for (int r = 0; r < self->count; r++)
        odds[r] = 1 - STACK_ABSENT;
    for (int k = 0;
         k < LONGEST_STACK && d - c - 2 * k > LEAST_LOOP && add_pair(self, c + k, d - k, odds);
         k++) {
        if (k + 1 < SHORTEST_STACK)
            continue;
        double sum = 0;
        for (int r = 0; r < self->count; r++)
            sum += self->rows[r].weight * log(STACK_ABSENT + odds[r]);
        best = sum > best.score ? (stack_candidate){sum, c, d, k + 1} : best;
    }
    return best;
}

static int better_first(const void *left, const void *right)
{
    const stack_candidate *a = left, *b = right;
    return a->score != b->score ? (a->score < b->score ? 1 : -1) : a->left - b->left;
}

static void take_if_free(profile *self, stack_candidate found, bool *is_used)
{
    column_stack stack = {found.length, .log_odds = found.score};
    for (int k = 0; k < found.length; k++) {
        if (is_used[found.left + k] || is_used[found.right - k])
            return;
        stack.left[k] = found.left + k;
        stack.right[k] = found.right - k;
        stack.probability[k] = 1 / (1 + exp(-found.score));
    }
    for (int k = 0; k < found.length; k++)
        is_used[stack.left[k]] = is_used[stack.right[k]] = true;
    self->stacks[self->stack_count++] = stack;
}

void profile_find_stacks(profile *self, const profile_row *rows, int count, pool *scratch)
{
    const int columns = self->columns;
    column_bases all = {rows, count, POOL_NEW(scratch, uint8_t, columns * count),
                        pool_alloc(scratch, (size_t)columns, sizeof *all.shares)};
    stack_candidate *best = POOL_NEW(scratch, stack_candidate, columns); /* by the first column */
    bool *is_used = POOL_NEW(scratch, bool, columns);
    double *odds = POOL_NEW(scratch, double, count);
    self->stack_count = 0;
    if (scratch->failed)
        return;
    read_columns(&all, columns);
    /* A stack must make up for the places where one was sought, of which some twenty have one. */
    const double places = log(columns * min_int(columns, LONGEST_SPAN) / 2.0 / 20);
    for (int c = 0; c < columns; c++) {
        best[c].left = c;
        for (int d = c + 1; d < min_int(columns, c + LONGEST_SPAN); d++) {
            stack_candidate found = best_from(&all, c, d, odds);
            found.score -= places;
            best[c] = found.score > best[c].score ? found : best[c];
        }
    }
    qsort(best, (size_t)columns, sizeof *best, better_first);
    for (int k = 0; k < columns && best[k].score > 0; k++)
        take_if_free(self, best[k], is_used);
}
