/* report.html. */
#ifndef BF_REPORT_HTML_PAGE_H
#define BF_REPORT_HTML_PAGE_H
#include "report/catalogue.h"

/* The subject shows the consensus. */
/* Writes a page's head, and opens its body. `images` lists where they may come from. */
void html_begin(markup *m, const family *sequences, const char *images);

void html_write(markup *m, const report_subject *subject);

#endif
