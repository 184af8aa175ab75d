/* Calls the program Kalign 3 (Lassmann 2020), which aligns by the bases alone. */
#ifndef BF_SCAN_KALIGN_H
#define BF_SCAN_KALIGN_H
#include "formats/input/input.h"

/* Kalign's scores for DNA, with cheaper gaps, and its own for RNA, which know transitions. Each
 * puts helices out of register that the other gets right. */
typedef enum { SCORING_DNA, SCORING_RNA, SCORINGS } scoring;

/* Aligns two or more excerpts. Its files have names that begin with the path `stem`, and are left
 * there. In *out, each row is named by the number of its excerpt. Failure zeroes *out. */
bf_status kalign_run(const family *whole, const excerpt *parts, int count, scoring way,
                     const char *stem, input *out, bf_error *err);

#endif
