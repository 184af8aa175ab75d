/* Fits the logistic regression of screen/relatedness.h, by Newton's method. */
#ifndef BF_TRAIN_TRAIN_RELATEDNESS_H
#define BF_TRAIN_TRAIN_RELATEDNESS_H
#include "train/train_matching.h"

/* Writes models/relatedness.tsv. Two rows are related if they share a column. */
bf_status train_relatedness(const matching_examples *examples, output *out, bf_error *err);

#endif
