/* A molecule's 2D drawing: its bases, pairs, pseudoknots and numbers. */
#ifndef BF_REPORT_DRAWING_H
#define BF_REPORT_DRAWING_H
#include "report/layout/labels.h"
#include "report/molecule.h"

typedef struct {
    const molecule *shown;
    canvas canvas;
    point *controls; /* of the curve of a pair in a pseudoknot, at its 5' site */
    int *kinds;      /* scratch, by site */
} drawing;

/* False if the pool fails. */
bool drawing_plan(const molecule *shown, pool *memory, drawing *out);
void drawing_write(markup *m, const drawing *self);

/* The same with plain pairs, and each base in the colour of its reactivity. `reactivity` is of
 * the whole sequence. */
void drawing_write_probed(markup *m, const drawing *self, const double *reactivity);

#endif
