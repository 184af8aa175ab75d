/* Jukes-Cantor distances between aligned sequences. */
#ifndef BF_ALIGN_PAIRWISE_DISTANCES_H
#define BF_ALIGN_PAIRWISE_DISTANCES_H
#include "core/alignment.h"
#include "core/family.h"
#include "core/pool.h"

/* Substitutions a site (Jukes and Cantor 1969), at most 2. */
double distance_of_identity(double identity);

/* The N x N distances between the rows. Null on failure. */
double *alignment_distances(const alignment *columns, const family *sequences, pool *memory);

#endif
