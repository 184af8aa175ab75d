/* The colours of all figures. Probabilities run from vermilion through yellow to blue, and differ
 * in lightness too, so that no common colour blindness confuses them. */
#ifndef BF_REPORT_PALETTE_H
#define BF_REPORT_PALETTE_H
#include "report/svg.h"

#define KNOT_INK "#7b3294"
#define KNOT_TINT "#dcc3e6"
#define MARK_TINT "#8fdcec"
#define HELIX_INK "#1b559c"
#define LABEL_INK "#a3195b"
#define LABEL_TINT "#ffd0e0"
#define SIGNIFICANT_TINT "#b4e2a8" /* the only green */
#define LEGEND_WIDTH 305.0
#define LEGEND_ROW 15.0

enum { GRADES = 5 };

typedef struct {
    double least; /* probability */
    const char *colour;
    const char *letter; /* legible on `colour` */
    const char *tint;   /* for a background to dark letters */
} grade;

extern const grade grades[GRADES];

/* Reactivities, in the usual three classes and a fourth for none. */
enum { REACTIVITY_LOW, REACTIVITY_MEDIUM, REACTIVITY_HIGH, REACTIVITY_NONE, REACTIVITY_CLASSES };

typedef struct {
    const char *name, *colour, *letter;
} reactivity_style;

extern const reactivity_style reactivity_classes[REACTIVITY_CLASSES];

int reactivity_class(double reactivity);
int grade_of(double probability);
const char *run_colour(int run);

/* A scale of probabilities: a row of numbers, and a row for each caption that is not null. */
void legend_draw(markup *m, point corner, const char *colour_caption, const char *tint_caption);

/* A swatch that ends at `at`, and its caption. */
void legend_knot(markup *m, point at, const char *colour);

#endif
