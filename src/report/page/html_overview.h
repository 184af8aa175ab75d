/* What the page says of the job as a whole: its verdicts, findings and warnings. */
#ifndef BF_REPORT_HTML_OVERVIEW_H
#define BF_REPORT_HTML_OVERVIEW_H
#include "report/catalogue.h"

/* The verdicts and findings that stand beside the consensus diagram. */
void html_overview(markup *m, const report_subject *subject);
void html_warnings(markup *m, const char *warnings);
void html_fold_count(markup *m, const report_subject *subject);
void html_sampling_verdict(markup *m, const report_sampling *sampling);

#endif
