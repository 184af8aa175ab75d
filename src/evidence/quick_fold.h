/* How stable one sequence's best nested fold is, by Zuker's recursion with a much simpler model of
 * energy. It is quick, since it is repeated for every shuffle.
 *
 * A stack's energy is the sum of a share for each of its pairs. Turner's energies also depend on
 * the pairs' order, so a genome's dinucleotides alone would set it apart from its shuffles
 * (Workman and Krogh 1999). */
#ifndef BF_EVIDENCE_QUICK_FOLD_H
#define BF_EVIDENCE_QUICK_FOLD_H
#include <stdint.h>

#include "core/pool.h"

/* Tables for sequences of up to `longest` bases. Null if memory ran out. */
struct quick_folder *quick_folder_make(int longest, pool *memory);

/* In kcal/mol, and positive if it is stable. `bases` are BASE_A to BASE_U. */
double quick_fold(struct quick_folder *self, const uint8_t *bases, int length);

#endif
