/* setup/screening.txt. A job keeps its screening, since its samples are read back by it, also by a
 * later release or on another processor. */
#ifndef BF_STORE_SCREENING_FILE_H
#define BF_STORE_SCREENING_FILE_H
#include "io/output.h"
#include "screen/screening.h"

void screening_write(output *out, const screening *found, int count);

/* Free *out even on failure. `text` is changed; `source` names it in errors. */
bf_status screening_parse(char *text, const char *source, const family *sequences, screening *out,
                          bf_error *err);

#endif
