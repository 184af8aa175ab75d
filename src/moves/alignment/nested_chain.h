/* Draws a row of discrete variables exactly, given factors between neighbours and between nested
 * pairs of them. Such a graph reduces by summing out one variable between two others at a time,
 * each a product of two small matrices; the variables are then drawn in the opposite order.
 *
 * Factors are logs, [a * nested_stride(size of the later variable) + b]. Write each into the
 * table that nested_chain_table() returns. */
#ifndef BF_MOVES_ALIGNMENT_NESTED_CHAIN_H
#define BF_MOVES_ALIGNMENT_NESTED_CHAIN_H
#include "core/numbers.h"
#include "core/random.h"
#include "kernels/sampling.h"

typedef struct nested_chain nested_chain;

static inline int nested_stride(int size)
{
    return round_up(size, DOUBLE_QUAD);
}

nested_chain *nested_chain_create(int max_variables, int max_size, pool *memory);

/* Starts with variable 0, which has one value. All factors are raised to `power`. */
void nested_chain_begin(nested_chain *self, double power);

/* A table whose entries are all -INFINITY. */
float *nested_chain_table(nested_chain *self, int rows, int columns);

/* Adds a variable; the table holds its factor with the one before, unless both have one value. */
void nested_chain_append(nested_chain *self, int size);

/* The last variable opens a pair, or closes the innermost open one with the table's factor. */
void nested_chain_open(nested_chain *self);
void nested_chain_close(nested_chain *self);

/* Draws other values than `present` where it can, by a step that is reversible under q. The last
 * variable must have one value. False if no values have any weight.
 *
 * Each variable's options share the unit circle, and values stand for points on their arcs. The
 * step draws such points for `present`, turns each by half a circle, and reads off the values
 * there (Suwa 2024, Physica A 633:129368). An independent draw would stay put more often. */
bool nested_chain_draw(const nested_chain *self, gsl_rng *rng, const int *present, int *drawn);

/* ln of q(a) times the chance of a step from a to b, which is the same both ways round. It leaves
 * out the variables at and around which a and b agree. */
double nested_chain_log_flow(const nested_chain *self, const int *a, const int *b);

/* ln q(a) - ln q(b), where q is the product of all factors, normalised. */
double nested_chain_log_ratio(const nested_chain *self, const int *a, const int *b);

#endif
