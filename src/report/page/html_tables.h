/* The tables of the page. */
#ifndef BF_REPORT_HTML_TABLES_H
#define BF_REPORT_HTML_TABLES_H
#include "report/catalogue.h"

void html_input(markup *m, const report_sampling *sampling);
void html_helices(markup *m, const annotation *notes);
void html_tested_pairs(markup *m, const report_sampling *sampling);
void html_sampling_tables(markup *m, const report_sampling *sampling);

#endif
