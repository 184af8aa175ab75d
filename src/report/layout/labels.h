/* Labels around a drawn structure, each in a free place near its base. */
#ifndef BF_REPORT_LABELS_H
#define BF_REPORT_LABELS_H
#include "report/layout/layout.h"
#include "report/molecule.h"
#include "report/svg.h"

#define STEP 15.0 /* along the backbone, in the units of the SVG */
#define DISC (BASE_DIAMETER * STEP)

typedef struct {
    int site;
    char text[2 * MAX_LABEL_BYTES];
    double size;
    const char *colour;
    bool bold;
    double clearance; /* from the base's edge, for what is drawn there already */
    point at;         /* set by labels_add */
} site_label;

/* A structure in place, with what has been put around it. */
typedef struct {
    const molecule *shown; /* a copy, after layout_open_rings */
    point *backbone;       /* these three as in report/layout/layout.h */
    const bool *ends_row;
    int winding;
    bool wraps, numbered, opens_rings;
    site_label *labels;
    int label_count;
    box *taken; /* by the labels, and by anything else */
    int taken_count;
    box bounds;
} canvas;

/* Lays the molecule out, with room for `room` labels and areas beside its numbers and marks. False
 * if the pool fails. */
bool canvas_plan(canvas *self, const molecule *shown, int room, pool *memory);

static inline point canvas_base(const canvas *self, int site)
{
    return layout_base(self->backbone, site);
}

/* Directions at a site: of the backbone, and away from the structure. */
double canvas_heading(const canvas *self, int site);
double canvas_outward(const canvas *self, int site);

bool canvas_is_free(const canvas *self, box area);
void canvas_take(canvas *self, box area);

/* Puts the label beside its base, as near as it can to that direction. False if there is no room.
 */
bool labels_try(canvas *self, site_label label, double angle);

/* The same, but goes as far from the base as it has to. */
void labels_add(canvas *self, site_label label, double angle);

/* The molecule's marks, its ends and, if `numbered`, every so many of its numbers. */
void labels_add_molecule(canvas *self, bool numbered);

/* The backbone along these sites, as far as it is unbroken. */
void canvas_trace(svg_path *line, const canvas *self, row_span sites);

/* The sign that a row goes on. */
void labels_write_dots(markup *m, point centre);

/* The bands of the marks go under the structure, and the rest over it. */
void labels_write_bands(markup *m, const canvas *self);
void labels_write(markup *m, const canvas *self);

#endif
