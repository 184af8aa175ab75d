/* The few sequences that the report shows one by one, so that its size does not grow with the
 * family's. Whatever describes the consensus still counts every member. */
#ifndef BF_REPORT_SHORTLIST_H
#define BF_REPORT_SHORTLIST_H
#include "report/report.h"

enum { MOST_SHOWN = 50 };

typedef struct {
    int count;
    int rows[MOST_SHOWN];
    /* For a figure: "Shows 50 of 900 members; FILE has all." Empty if none is left out. */
    char note[96];
} shortlist;

/* Input sequences, by precedence: the reference, the outgroup, the probed, the sampled, and the
 * rest. */
shortlist shortlist_of_input(const report_sampling *sampling);

/* At most `limit` members, chosen by the same precedence and listed in their own order. */
shortlist shortlist_of_members(const report_sampling *sampling, int limit, const char *file);

/* The first of the sampled sequences, which are those of the splits. */
shortlist shortlist_of_sampled(const summary *members);

/* A summary with nothing but the listed rows' family and tree, or else their splits. Null if the
 * pool fails. */
const summary *shortlist_restrict(const shortlist *self, const summary *members, bool of_splits,
                                  pool *memory);

#endif
