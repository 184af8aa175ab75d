#include "moves/structure/page_folds.h"

/* What a pair's probabilities in the sampled rows must add up to. */
static const float LEAST_SUPPORT = 0.1F;

struct page_folds {
    const target *target;
    int *column_of; /* [sampled row][position] */
    float *support; /* by 3' column, for one 5' column at a time; all 0 in between */
    int *mates;     /* the columns that have some */
};

page_folds *page_folds_create(const target *posterior, pool *memory)
{
    page_folds *self = POOL_NEW(memory, page_folds, 1);
    if (self == NULL)
        return NULL;
    self->target = posterior;
    self->column_of = POOL_NEW(memory, int, MAX_SAMPLED_ROWS *(size_t)posterior->family->longest);
    self->support = POOL_NEW(memory, float, posterior->max_columns);
    self->mates = POOL_NEW(memory, int, posterior->max_columns);
    return self;
}

static int *columns_of_row(const page_folds *self, int k)
{
    return self->column_of + (size_t)k * (size_t)self->target->family->longest;
}

/* Returns the number of mates. */
static int sum_support(page_folds *self, const alignment *columns, const row_sample *sample,
                       int left)
{
    int count = 0;
    for (int k = 0; k < sample->count; k++) {
        const int i = alignment_row(columns, sample->rows[k])[left];
        if (i == GAP)
            continue;
        const sparse_matrix *fold = &self->target->precomputed->sequences[sample->rows[k]].pairs;
        const int *column_of = columns_of_row(self, k);
        for (int e = fold->start[i]; e < fold->start[i + 1]; e++) {
            const int right = column_of[fold->column[e]];
            if (self->support[right] == 0 && fold->value[e] > 0)
                self->mates[count++] = right;
            self->support[right] += fold->value[e];
        }
    }
    return count;
}

/* Keeps a column's pairs in order. They are few. */
static void insert(column_pair *pairs, int count, column_pair pair)
{
    for (; count > 0 && pairs[count - 1].right > pair.right; count--)
        pairs[count] = pairs[count - 1];
    pairs[count] = pair;
}

int page_folds_pairs(page_folds *self, const alignment *columns, const row_sample *sample,
                     const page_window *window, column_pair *out)
{
    for (int k = 0; k < sample->count; k++)
        alignment_find_columns(columns, sample->rows[k], columns_of_row(self, k));
    const int limit = FOLDED_A_COLUMN * (window->to - window->from);
    int count = 0;
    for (int left = window->from; left < window->to; left++) {
        const int first = count;
        for (int m = sum_support(self, columns, sample, left) - 1; m >= 0; m--) {
            const int right = self->mates[m];
            if (self->support[right] >= LEAST_SUPPORT && count < limit && right < window->to &&
                right - left > window->loops->limits.min_hairpin)
                insert(out + first, count++ - first, (column_pair){left, right});
            self->support[right] = 0;
        }
    }
    return count;
}
