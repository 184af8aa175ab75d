/* The parts of the page that are words and tables. */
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

/* The verdicts and findings that stand beside the consensus diagram. */
void html_overview(markup *m, const report_subject *subject);
void html_warnings(markup *m, const char *warnings);
void html_fold_count(markup *m, const report_subject *subject);
void html_input(markup *m, const report_sampling *sampling);
void html_helices(markup *m, const annotation *notes);
void html_tested_pairs(markup *m, const report_sampling *sampling);
void html_full_structure(markup *m, const report_sampling *sampling, int s);
void html_probing_agreement(markup *m, const structure *pairs, probe_kind probe,
                            const double *reactivity);
/* The sites outside [from, to) are flanks. */
void html_brackets(markup *m, const molecule *shown, int from, int to);
void html_sampling_verdict(markup *m, const report_sampling *sampling);
void html_sampling_tables(markup *m, const report_sampling *sampling);
void html_link(markup *m, const char *target, const char *text);
void html_files(markup *m);

#endif
