/* Exact sampling on a series-parallel factor graph by variable elimination (Dechter 1999). Draws a
 * row of discrete variables, given factors between neighbours and between nested pairs of them.
 * Such a graph reduces by summing out one variable between two others at a time, each a product of
 * two small matrices; the variables are then drawn in the opposite order.
 *
 * Factors are logs, [a * factor_stride(size of the later variable) + b]. Write each into the table
 * that factor_graph_table() returns. */
#ifndef BF_MOVES_ALIGNMENT_FACTOR_GRAPH_H
#define BF_MOVES_ALIGNMENT_FACTOR_GRAPH_H
#include "core/numbers.h"
#include "core/random.h"
#include "kernels/sampling.h"

typedef struct factor_graph factor_graph;

static inline int factor_stride(int size)
{
    return round_up(size, DOUBLE_QUAD);
}

factor_graph *factor_graph_create(int max_variables, int max_size, pool *memory);

/* Starts with variable 0, which has one value. All factors are raised to `power`. */
void factor_graph_begin(factor_graph *self, double power);

/* A table whose entries are all -INFINITY. */
float *factor_graph_table(factor_graph *self, int rows, int columns);

/* Adds a variable; the table holds its factor with the one before, unless both have one value. */
void factor_graph_append(factor_graph *self, int size);

/* The last variable opens a pair, or closes the innermost open one with the table's factor. */
void factor_graph_open(factor_graph *self);
void factor_graph_close(factor_graph *self);

/* Draws other values than `present` where it can, by a step that is reversible under q. The last
 * variable must have one value. False if no values have any weight.
 *
 * Each variable's options share the unit circle, and values stand for points on their arcs. The
 * step draws such points for `present`, turns each by half a circle, and reads off the values
 * there (Suwa 2024, Physica A 633:129368). An independent draw would stay put more often. */
bool factor_graph_draw(const factor_graph *self, gsl_rng *rng, const int *present, int *drawn);

/* ln of q(a) times the chance of a step from a to b, which is the same both ways round. It leaves
 * out the variables at and around which a and b agree. */
double factor_graph_log_flow(const factor_graph *self, const int *a, const int *b);

/* ln q(a) - ln q(b), where q is the product of all factors, normalised. */
double factor_graph_log_ratio(const factor_graph *self, const int *a, const int *b);

#endif
