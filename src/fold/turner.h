/* The Turner 2004 nearest-neighbour energies (Mathews et al. 2004) of models/turner2004.tsv, as
 * Boltzmann factors at 37 C. */
#ifndef BF_FOLD_TURNER_H
#define BF_FOLD_TURNER_H
#include "core/alphabet.h"
#include "core/errors.h"

#define THERMAL_ENERGY 0.61632 /* kT in kcal/mol */

enum { PAIR_AU, PAIR_CG, PAIR_GC, PAIR_GU, PAIR_UA, PAIR_UG, PAIR_TYPES };
enum { MIN_HAIRPIN_LOOP = 3, MAX_INTERIOR_LOOP = 30, SPECIAL_HAIRPINS = 22, LONGEST_SPECIAL = 8 };
enum { SIZE_HAIRPIN, SIZE_BULGE, SIZE_INTERIOR, SIZE_KINDS };

typedef double mismatch_table[PAIR_TYPES][BASES][BASES];

typedef struct {
    double terminal[PAIR_TYPES]; /* the penalty for a helix that ends in AU or GU */
    double multi_closing, multi_branch;
    double asymmetry, asymmetry_limit; /* for each base of difference, and the lowest in all */
    double long_loop_energy;           /* kcal/mol, times ln(size / 30) */
    double size[MAX_INTERIOR_LOOP + 1][SIZE_KINDS];
    double stack[PAIR_TYPES][PAIR_TYPES];
    mismatch_table hairpin, interior, interior_1n, interior_23, multi, exterior;
    double dangle5[PAIR_TYPES][BASES], dangle3[PAIR_TYPES][BASES];
    double interior_11[PAIR_TYPES][PAIR_TYPES][BASES][BASES];
    double interior_12[PAIR_TYPES][PAIR_TYPES][BASES][BASES][BASES];
    double interior_22[PAIR_TYPES][PAIR_TYPES][BASES][BASES][BASES][BASES];
    double special[SPECIAL_HAIRPINS];
    char special_letters[SPECIAL_HAIRPINS][LONGEST_SPECIAL + 1]; /* last, for turner_scale */
} turner;

bf_status turner_load(turner *self, bf_error *err);

/* Multiplies every energy; a factor below 1 allows for their errors. */
void turner_scale(turner *self, double factor);

/* The same pair, read from its other end. */
static inline int pair_type_reversed(int type)
{
    return "\4\2\1\5\0\3"[type];
}

/* For a hairpin loop of any size, without its mismatch. */
double turner_hairpin_size(const turner *self, int size);

#endif
