/* Labels around a drawn structure, each in a free place near its base. */
#ifndef BF_REPORT_LABELS_H
#define BF_REPORT_LABELS_H
#include "io/markup.h"
#include "report/layout/layout.h"

#define STEP 15.0 /* along the backbone, in the units of the SVG */
#define DISC (BASE_DIAMETER * STEP)

typedef struct {
    int site;
    char text[32];
    double size;
    const char *colour;
    bool bold;
    double clearance; /* from the base's edge, for what is drawn there already */
    point at;         /* set by labels_add */
} site_label;

/* A structure in place, with what has been put around it. */
typedef struct {
    const structure *pairs;
    point *backbone; /* see report/layout/layout.h */
    int winding;     /* 1 if the backbone runs clockwise, else -1 */
    site_label *labels;
    int label_count;
    box *taken; /* by the labels, and by anything else */
    int taken_count;
    box bounds;
} canvas;

/* Lays the structure out, with room for `room` labels and areas. False if the pool fails. */
bool canvas_plan(canvas *self, const structure *pairs, int room, pool *memory);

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

/* The ends, and every so many of the `numbers`, which may be null. */
void labels_add_numbers(canvas *self, const int *numbers);

void labels_write(markup *m, const canvas *self);

#endif
