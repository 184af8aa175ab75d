/* A permutation test of conserved structure. The best stems of a blind alignment are compared with
 * those that remain when its columns trade places with others of their kind, which keeps the tree,
 * the conservation and the composition (after Washietl and Hofacker 2004). A helix is compared with
 * the best stem of each shuffle, so its p-value allows for the search (Westfall and Young 1993). */
#ifndef BF_EVIDENCE_STRUCTURE_TEST_H
#define BF_EVIDENCE_STRUCTURE_TEST_H
#include "screen/selection.h"
#include "summary/annotation.h"

#define SIGNIFICANCE 0.02

typedef enum {
    EVIDENCE_SUPPORTED,
    EVIDENCE_UNSUPPORTED,
    EVIDENCE_UNINFORMATIVE, /* the sequences vary too little to tell */
    EVIDENCE_VERDICTS
} evidence_verdict;

extern const char *const evidence_names[EVIDENCE_VERDICTS];

typedef struct {
    evidence_verdict verdict;
    double p_value;
    int shuffles;
    int sequences;    /* that were tested */
    double variation; /* changes a site, over their tree */
    char text[640];   /* the finding and what to do about it, in plain sentences */
} evidence;

/* Tests the core of the members that `notes` describes, and sets its helices' p-values. The result
 * does not depend on `threads`. */
bf_status structure_test(const selection *families, uint64_t seed, int threads, annotation *notes,
                         evidence *out, bf_error *err);

#endif
