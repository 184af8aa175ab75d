/* The file of --labels. A line names a helix, as "P1 acceptor stem", or marks a stretch, as
 * "34-36 start codon". */
#ifndef BF_FORMATS_LABEL_FILE_H
#define BF_FORMATS_LABEL_FILE_H
#include "core/alignment.h"
#include "core/pool.h"

enum { MAX_LABEL_BYTES = 60 };

typedef struct {
    const char *helix;  /* as braidfold names it, in either case; null for a stretch */
    row_span positions; /* of a stretch, from 1 */
    const char *text;
} user_label;

typedef struct {
    user_label *labels;
    int count;
} label_list;

/* `source` names the text in messages. The list lives in the pool. */
bf_status label_file_parse(const char *text, const char *source, pool *memory, label_list *out,
                           bf_error *err);

/* Reads "12-17", "12..17" or "12" from the start of a text. Returns what follows, or null unless
 * the positions count from 1 and ascend. */
const char *stretch_parse(const char *text, row_span *positions);

#endif
