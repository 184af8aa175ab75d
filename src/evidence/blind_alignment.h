/* The alignment that a job's test reads. One that was chosen to show a structure cannot test it, so
 * this is the screening's, which was made from the bases alone; or else the user's, if it is fixed.
 */
#ifndef BF_EVIDENCE_BLIND_ALIGNMENT_H
#define BF_EVIDENCE_BLIND_ALIGNMENT_H
#include "evidence/history.h"
#include "screen/selection.h"

/* Of more members than this, a sample is drawn by weight. */
enum { MOST_TESTED = 5000 };

/* The rows are in the order by content. Columns that hardly any of them fill are left out. */
typedef struct {
    cell_table table;
    int *member;        /* by row */
    int **column_of;    /* by row and residue of the member: its column, or GAP */
    int16_t *positions; /* by row and column: the residue, or GAP */
    pool memory;
} blind_alignment;

/* `fixed` is null, or has a row for each member. Free *out even on failure. */
bf_status blind_alignment_build(const selection *families, const alignment *fixed, workers crew,
                                blind_alignment *out, bf_error *err);
void blind_alignment_free(blind_alignment *self);

#endif
