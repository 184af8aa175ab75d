/* A summary, or a quick answer, as Stockholm. A null `id` is made from the sequences. */
#ifndef BF_SUMMARY_STOCKHOLM_H
#define BF_SUMMARY_STOCKHOLM_H
#include "summary/summary.h"

void summary_write_stockholm(output *out, const summary *result, const char *id);

/* The members' summary from the first of the family's columns to the last, without the rows that
 * have nothing there. The range in a name of the form NAME/FROM-TO is narrowed to match. */
void summary_write_trimmed(output *out, const summary *result, const char *id);

#endif
