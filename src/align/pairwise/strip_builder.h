/* Builds sums of sparse products a strip of rows at a time. Neighbouring rows of a match matrix
 * draw on much the same rows of the other factor, so one pass over those serves the whole strip. */
#ifndef BF_ALIGN_PAIRWISE_STRIP_BUILDER_H
#define BF_ALIGN_PAIRWISE_STRIP_BUILDER_H
#include "core/sparse_build.h"
#include "kernels/strip_sums.h"

/* Builds one matrix after another. Each must be finished. */
typedef struct {
    const strip_sums *kernels;
    int words;     /* of 64 columns */
    int first_row; /* of the open strip */

    /* The open strip, and that of a left factor, with STRIP values for each column. */
    float *sums, *left;
    uint8_t *in_sums;  /* 1 for each column in use */
    uint64_t *in_left; /* a bit for each */

    sparse_builder ended; /* the strips so far */
    pool memory;
} strip_builder;

/* For up to `size` rows and columns. False on failure; free it either way. */
bool strip_builder_init(strip_builder *self, int size);
void strip_builder_free(strip_builder *self);

/* Each adds a multiple of the open strip's rows: of `from`, or of the product `left` `right`. */
void strip_add(strip_builder *self, const sparse_matrix *from, float factor);
void strip_add_product(strip_builder *self, const sparse_matrix *left, const sparse_matrix *right,
                       float factor);

/* Keeps the open strip's cells of at least `cutoff`, which is positive, and opens the next. */
void strip_end(strip_builder *self, float cutoff);

/* The same for the columns from `first` up to, but without, `end`; the others are dropped. */
void strip_end_within(strip_builder *self, float cutoff, int first, int end);

/* Moves the ended strips into a pool and starts anew. The matrix has no rows if the pool has
 * failed. */
sparse_matrix strip_finish(strip_builder *self, int rows, pool *memory);

#endif
