/* The page's words about one structure, and its links to files. */
#ifndef BF_REPORT_HTML_TEXT_H
#define BF_REPORT_HTML_TEXT_H
#include "report/catalogue.h"

static inline const char *plural(long long count)
{
    return count == 1 ? "" : "s";
}

static inline bool has_flanks(const report_sampling *sampling, int s)
{
    return sampling->member_of[s] >= 0 && sampling->rows[s].to - sampling->rows[s].from <
                                              sampling->input->family->sequences[s].length;
}

void html_full_structure(markup *m, const report_sampling *sampling, int s);
void html_probing_agreement(markup *m, const structure *pairs, probe_kind probe,
                            const double *reactivity);
/* The sites outside [from, to) are flanks. */
void html_brackets(markup *m, const molecule *shown, int from, int to);
void html_link(markup *m, const char *target, const char *text);
void html_files(markup *m);

#endif
