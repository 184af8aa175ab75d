/* report.html. */
#ifndef BF_REPORT_HTML_PAGE_H
#define BF_REPORT_HTML_PAGE_H
#include "report/catalogue.h"

/* The subject shows the consensus. */
void html_write(markup *m, const report_subject *subject);

#endif
