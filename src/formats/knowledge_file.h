/* The user's knowledge as text that reads back to the same bits, so that a run can keep it. */
#ifndef BF_FORMATS_KNOWLEDGE_FILE_H
#define BF_FORMATS_KNOWLEDGE_FILE_H
#include "core/knowledge.h"
#include "io/output.h"

#define KNOWLEDGE_HEADER "# braidfold knowledge 2"

void knowledge_write(output *out, const family *sequences, const knowledge *known);

/* Initialises *out. The text must be for these sequences; `source` names it in errors. Failure
 * zeroes *out. */
bf_status knowledge_parse(const char *text, const char *source, const family *sequences,
                          knowledge *out, bf_error *err);

#endif
