/* Whether two sequences are homologous: logistic regression on what the rounds of local alignment
 * found (stacked generalisation, Wolpert 1992). The last round's odds alone are too sure, since a
 * long stranger that is aligned to every member by chance is also aligned consistently. */
#ifndef BF_SCREEN_RELATEDNESS_H
#define BF_SCREEN_RELATEDNESS_H
#include "align/pairwise/matcher.h"

enum { RELATEDNESS_FEATURES = 12 };
typedef double relatedness_vector[RELATEDNESS_FEATURES];

extern const char *const relatedness_labels[RELATEDNESS_FEATURES];

/* Runs the rounds of local alignment, and gives the features of each comparison, in the matcher's
 * memory. Free the matcher even on failure. */
bf_status relatedness_measure(matcher *all, const family *sequences, workers crew,
                              relatedness_vector **features, bf_error *err);

/* The same, and then sets each comparison's `related` by models/relatedness.tsv. */
bf_status relatedness_judge(matcher *all, const family *sequences, workers crew, bf_error *err);

double relatedness_probability(const relatedness_vector features, const relatedness_vector weights);

#endif
