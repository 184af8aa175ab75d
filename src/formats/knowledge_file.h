/* The user's knowledge as text that reads back to the same bits, so that a run can keep it. */
#ifndef BF_FORMATS_KNOWLEDGE_FILE_H
#define BF_FORMATS_KNOWLEDGE_FILE_H
#include "core/knowledge.h"
#include "io/output.h"

void knowledge_write(output *out, const family *sequences, const knowledge *known);

/* Initialises *out. The file must be for these sequences. Failure zeroes *out. */
bf_status knowledge_read(const char *path, const family *sequences, knowledge *out, bf_error *err);

#endif
