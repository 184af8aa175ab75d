/* Pair probabilities of one sequence (McCaskill 1990), with Turner 2004 energies, dangles on both
 * sides of every helix, and interior loops of up to 30 bases. */
#ifndef BF_FOLD_MCCASKILL_H
#define BF_FOLD_MCCASKILL_H
#include "fold/fold_request.h"

/* Puts the probabilities of (i, j), i < j, into `memory`. Pairs that the user gave have
 * probability 1. *free_energy, if wanted, gets the ensemble's in kcal/mol (0 for a sequence whose
 * whole structure is known). */
bf_status mccaskill_fold(const fold_request *request, pool *memory, sparse_matrix *pairs,
                         double *free_energy, bf_error *err);

#endif
