/* The parts of the page that are words and tables. */
#ifndef BF_REPORT_HTML_TEXT_H
#define BF_REPORT_HTML_TEXT_H
#include "report/catalogue.h"

static inline const char *plural(long long count)
{
    return count == 1 ? "" : "s";
}

void html_verdict(markup *m, const report_subject *subject);
void html_helices(markup *m, const annotation *notes);
void html_full_structure(markup *m, const full_structure *full);
void html_probing_agreement(markup *m, const structure *pairs, probe_kind probe,
                            const double *reactivity);
void html_brackets(markup *m, const molecule *shown);
void html_sampling_tables(markup *m, const report_sampling *sampling);
void html_link(markup *m, const char *file);
void html_files(markup *m);

#endif
