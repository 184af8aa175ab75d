/* The part of a figure's key that lists the marks which the figure has, in columns. */
#ifndef BF_REPORT_KEY_H
#define BF_REPORT_KEY_H
#include "report/layout/labels.h"

#define KEY_WIDTH 410.0 /* the least */

typedef enum { SAMPLE_LINE, SAMPLE_BAR, SAMPLE_DOTS, SAMPLE_DISC, SAMPLE_TEXT } sample_shape;

typedef struct {
    sample_shape shape;
    const char *colour;
    double size;        /* a line's width, or the size of a text */
    const char *detail; /* the inside of a disc, or the text */
    const char *caption;
    const char *name; /* of a sequence, to follow the caption; may be null */
} key_entry;

typedef struct {
    key_entry entries[16];
    int count;
} figure_key;

/* Adds the entry if the figure `has` that mark. */
void key_add(figure_key *self, bool has, key_entry entry);

/* The marks that report/layout/labels.h draws. */
void key_add_canvas(figure_key *self, const canvas *placed);

/* Writes the entries from `corner` on, unless `m` is null. Returns their height. */
double key_write(markup *m, const figure_key *self, point corner, double width);

#endif
