/* setup/screening.txt. A job keeps the screening that it began with, so that it resumes and is
 * summarised alike under a release that would screen its input differently. */
#ifndef BF_STORE_SCREENING_FILE_H
#define BF_STORE_SCREENING_FILE_H
#include "io/output.h"
#include "screen/screening.h"

#define SCREENING_HEADER "braidfold screening 2"

void screening_write(output *out, const screening *found, const family *sequences);

/* Changes `text`; `source` names it in errors. Free *out even on failure. */
bf_status screening_parse(char *text, const char *source, const family *sequences, screening *out,
                          bf_error *err);

#endif
