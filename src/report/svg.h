/* Shapes and labels. They use presentation attributes only, which every drawing program reads. */
#ifndef BF_REPORT_SVG_H
#define BF_REPORT_SVG_H
#include "io/markup.h"
#include "report/layout/plane.h"

#define INK "#1a1a1a"
#define GREY "#6b7075"
#define FAINT "#d9dcdf"
#define WHITE "#fff"
#define FONT_SIZE 11.0

/* These open an element, which markup_close ends. */
void svg_begin(markup *m, const char *title, box content);
void svg_shift(markup *m, point origin);
void svg_shift_scaled(markup *m, point origin, double scale);
void svg_font(markup *m, double size, const char *colour, const char *anchor);
void svg_open_text(markup *m, point at, double size); /* `at` is at half the letters' height */
void svg_fixed_font(markup *m, double advance);       /* every letter is that wide */

void svg_text(markup *m, point at, double size, const char *text);
void svg_label(markup *m, point at, const char *anchor, const char *text);
void svg_upright_label(markup *m, point centre, const char *text);
void svg_fixed_text(markup *m, point at, double advance, const char *letters, int count);
void svg_rectangle(markup *m, box area, const char *fill);
void svg_scale_bar(markup *m, point left, double per_unit, const char *unit);

/* A generous guess, since the viewer chooses the font. */
double svg_text_width(const char *text, double size);

/* A sequence's name inside an open text element. A long one loses its middle, and is given whole
 * as a tooltip. */
void svg_name(markup *m, const char *name);
double svg_name_width(const char *name, double size);

/* A path that is written only if something is added to it. Without a width it is filled. */
typedef struct {
    markup *m;
    const char *colour;
    double width;
    bool begun;
} svg_path;

void path_move(svg_path *self, point to);
void path_line(svg_path *self, point to);
void path_curve(svg_path *self, point control, point to);
void path_arc(svg_path *self, point from, point to, double height); /* upward if positive */
void path_segment(svg_path *self, point from, point to);
void path_dot(svg_path *self, point at); /* as wide as the path */
void path_box(svg_path *self, box area);
void path_end(svg_path *self);

/* A large drawing is printed reduced, so its legend and headings are enlarged by this. */
double lettering_scale(box content);

/* The least of 1, 2 or 5 times a power of ten that is at least `least`. */
double round_step(double least);

#endif
