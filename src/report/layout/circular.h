/* A circular split system (Bandelt and Dress 1992): an order of the leaves in which as many splits
 * as possible are arcs. Only such splits can be drawn in a planar network with the leaves
 * outside. */
#ifndef BF_REPORT_CIRCULAR_H
#define BF_REPORT_CIRCULAR_H
#include <stdbool.h>

#include "core/pool.h"

typedef struct circular_orders circular_orders;

/* All orders of two or more leaves. Null if the pool fails. */
circular_orders *circular_create(int leaves, pool *memory);

/* Keeps the orders in which the marked leaves stand together. If there are none, returns false
 * and changes nothing. Leaf 0 is never marked, and some other leaf is. */
bool circular_require(circular_orders *self, const bool *marked);

/* Writes one of the orders that are left, with leaf 0 first. */
void circular_pick(const circular_orders *self, int *order);

#endif
