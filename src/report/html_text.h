/* The parts of the page that are words and tables. */
#ifndef BF_REPORT_HTML_TEXT_H
#define BF_REPORT_HTML_TEXT_H
#include "report/catalogue.h"

void html_verdict(markup *m, const report_subject *subject);
void html_full_structure(markup *m, const full_structure *full);
void html_probing_agreement(markup *m, const structure *pairs, probe_kind probe,
                            const double *reactivity);
void html_brackets(markup *m, const molecule *shown);
void html_sampling_tables(markup *m, const report_sampling *sampling);
void html_methods(markup *m, const report_subject *subject);

#endif
