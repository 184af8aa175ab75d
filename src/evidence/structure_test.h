/* The test of a job's family: whether its homologues support a conserved structure, and which pairs
 * of columns covary. It depends on the input and the seed, and not on the samples. */
#ifndef BF_EVIDENCE_STRUCTURE_TEST_H
#define BF_EVIDENCE_STRUCTURE_TEST_H
#include "evidence/blind_alignment.h"
#include "evidence/window_test.h"
#include "io/byte_buffer.h"

/* For the p-value of a family or a helix. */
#define SIGNIFICANCE 0.02

typedef enum {
    EVIDENCE_SUPPORTED,
    EVIDENCE_UNSUPPORTED,
    EVIDENCE_UNINFORMATIVE, /* the sequences cannot tell */
    EVIDENCE_VERDICTS
} evidence_verdict;

extern const char *const evidence_names[EVIDENCE_VERDICTS];

typedef struct {
    evidence_verdict verdict;
    double p_value;
    int shuffles;     /* 0 until the test is made */
    int sequences;    /* that were tested */
    double variation; /* changes a site, over their tree */
    bool is_of_given_alignment;
    char text[640]; /* the finding and what to do about it, in plain sentences */

    blind_alignment rows;
    covariation columns;
    window_result whole;
    byte_buffer significant; /* a pair_of_columns for each, in the columns of `rows` */
} evidence;

/* `fixed` is the members' alignment if the user has fixed it, and else null. Failure zeroes *out.
 */
bf_status structure_test(const selection *families, const alignment *fixed, uint64_t seed,
                         workers crew, evidence *out, bf_error *err);
void evidence_free(evidence *self);

#endif
