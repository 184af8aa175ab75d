/* Hands a conclusion to the report. */
#ifndef BF_RUN_REPORT_INPUT_H
#define BF_RUN_REPORT_INPUT_H
#include "run/conclusion.h"

/* Writes report.html and the figures. */
bf_status report_of_conclusion(const conclusion *from, const char *draft, bf_error *err);

#endif
