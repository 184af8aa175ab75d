/* The page's account of the job: all that shaped the result, as a paragraph for a paper. */
#ifndef BF_REPORT_HTML_METHODS_H
#define BF_REPORT_HTML_METHODS_H
#include "report/catalogue.h"

void html_methods(markup *m, const report_subject *subject);

#endif
