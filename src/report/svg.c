#include "report/svg.h"

#include <string.h>

#include "io/utf8.h"

#define MARGIN 10.0
#define FIXED_ADVANCE 0.6 /* of the font's size, in all the fonts named below */

enum { NAME_END = 20 }; /* letters kept at each end of a long name */

static void put_point(markup *m, point at)
{
    markup_number(m, at.x);
    markup_raw(m, " ");
    markup_number(m, at.y);
}

void svg_begin(markup *m, const char *title, box content)
{
    const point low = {floor(content.low.x - MARGIN), floor(content.low.y - MARGIN)};
    const point high = {ceil(content.high.x + MARGIN), ceil(content.high.y + MARGIN)};
    const point size = point_minus(high, low);
    markup_open(m, "svg");
    markup_set(m, "xmlns", "http://www.w3.org/2000/svg");
    markup_set_number(m, "width", size.x);
    markup_set_number(m, "height", size.y);
    markup_begin_value(m, "viewBox");
    put_point(m, low);
    markup_raw(m, " ");
    put_point(m, size);
    markup_end_value(m);
    markup_set(m, "role", "img");
    markup_set(m, "font-family", "Helvetica, Arial, Liberation Sans, Nimbus Sans, sans-serif");
    markup_set_number(m, "font-size", FONT_SIZE);
    markup_set(m, "text-rendering", "geometricPrecision");
    markup_set(m, "fill", INK);
    markup_set(m, "stroke-linecap", "round");
    markup_set(m, "stroke-linejoin", "round");
    markup_element(m, "title", title);
    svg_rectangle(m, (box){low, high}, WHITE);
}

void svg_shift(markup *m, point origin)
{
    markup_open(m, "g");
    markup_begin_value(m, "transform");
    markup_raw(m, "translate(");
    put_point(m, origin);
    markup_raw(m, ")");
    markup_end_value(m);
}

void svg_shift_scaled(markup *m, point origin, double scale)
{
    markup_open(m, "g");
    markup_begin_value(m, "transform");
    markup_raw(m, "translate(");
    put_point(m, origin);
    markup_raw(m, ") scale(");
    markup_number(m, scale);
    markup_raw(m, ")");
    markup_end_value(m);
}

double lettering_scale(box content)
{
    return max_real(1, round(max_real(box_size(content).x, box_size(content).y) / 90) / 10);
}

static void set_stroke(markup *m, const char *colour, double width)
{
    markup_set(m, "fill", "none");
    markup_set(m, "stroke", colour);
    markup_set_number(m, "stroke-width", width);
}

void svg_font(markup *m, double size, const char *colour, const char *anchor)
{
    markup_open(m, "g");
    markup_set_number(m, "font-size", size);
    markup_set(m, "fill", colour);
    markup_set(m, "text-anchor", anchor);
}

void svg_fixed_font(markup *m, double advance)
{
    svg_font(m, advance / FIXED_ADVANCE, INK, "start");
    markup_set(m, "font-family",
               "Menlo, DejaVu Sans Mono, Liberation Mono, Courier New, monospace");
}

void svg_open_text(markup *m, point at, double size)
{
    markup_open(m, "text");
    markup_set_number(m, "x", at.x);
    markup_set_number(m, "y", at.y + 0.36 * size);
}

void svg_text(markup *m, point at, double size, const char *text)
{
    svg_open_text(m, at, size);
    markup_text(m, text);
    markup_close(m);
}

void svg_label(markup *m, point at, const char *anchor, const char *text)
{
    svg_open_text(m, at, FONT_SIZE);
    markup_set(m, "text-anchor", anchor);
    markup_text(m, text);
    markup_close(m);
}

void svg_upright_label(markup *m, point centre, const char *text)
{
    svg_shift(m, centre);
    markup_open(m, "g");
    markup_set(m, "transform", "rotate(-90)");
    svg_label(m, (point){0, 0}, "middle", text);
    markup_close(m);
    markup_close(m);
}

/* In short runs, so that a font of slightly another width does not drift off the columns. */
void svg_fixed_text(markup *m, point at, double advance, const char *letters, int count)
{
    enum { RUN = 20 };
    for (int first = 0; first < count; first += RUN) {
        char run[RUN + 1] = {0};
        memcpy(run, letters + first, (size_t)min_int(RUN, count - first));
        svg_text(m, (point){at.x + first * advance, at.y}, advance / FIXED_ADVANCE, run);
    }
}

void svg_rectangle(markup *m, box area, const char *fill)
{
    markup_open(m, "rect");
    markup_set_number(m, "x", area.low.x);
    markup_set_number(m, "y", area.low.y);
    markup_set_number(m, "width", box_size(area).x);
    markup_set_number(m, "height", box_size(area).y);
    markup_set(m, "fill", fill);
    markup_close_empty(m);
}

double round_step(double least)
{
    const double power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

void svg_scale_bar(markup *m, point left, double per_unit, const char *unit)
{
    const double length = round_step(30 / per_unit);
    const point right = {left.x + length * per_unit, left.y};
    svg_path bar = {m, INK, 1.2, false};
    path_segment(&bar, left, right);
    path_end(&bar);
    svg_open_text(m, (point){right.x + 6, right.y}, FONT_SIZE);
    markup_format(m, "%g %s", length, unit);
    markup_close(m);
}

double svg_text_width(const char *text, double size)
{
    double width = 0;
    for (; *text != '\0'; text++) {
        if (continues_character(*text))
            continue;
        if ((*text & 0x80) != 0 || strchr("MWmw@%", *text) != NULL)
            width += 1;
        else if (strchr(" ./:;,|!'()[]-fijlrtI", *text) != NULL)
            width += 0.38;
        else
            width += *text >= 'A' && *text <= 'Z' ? 0.74 : 0.63;
    }
    return width * size;
}

typedef struct {
    char text[8 * NAME_END + 16];
} short_name;

static short_name shorten(const char *name)
{
    const char *head = name;
    const char *tail = name + strlen(name);
    for (int kept = 0; kept < NAME_END && head < tail; kept++) {
        do
            head++;
        while (head < tail && continues_character(*head));
        while (head < tail && continues_character(*--tail))
            ;
    }
    short_name brief;
    snprintf(brief.text, sizeof brief.text, "%.*s%s%s", (int)(head - name), name,
             head < tail ? "…" : "", tail);
    return brief;
}

void svg_name(markup *m, const char *name)
{
    const short_name brief = shorten(name);
    markup_text(m, brief.text);
    if (strcmp(brief.text, name) != 0)
        markup_element(m, "title", name);
}

double svg_name_width(const char *name, double size)
{
    const short_name brief = shorten(name);
    return svg_text_width(brief.text, size);
}

static void command(svg_path *self, const char *letter, point to)
{
    if (!self->begun) {
        markup_open(self->m, "path");
        if (self->width > 0)
            set_stroke(self->m, self->colour, self->width);
        else
            markup_set(self->m, "fill", self->colour);
        markup_begin_value(self->m, "d");
        self->begun = true;
    }
    markup_raw(self->m, letter);
    put_point(self->m, to);
}

void path_move(svg_path *self, point to)
{
    command(self, "M", to);
}

void path_line(svg_path *self, point to)
{
    command(self, "L", to);
}

void path_curve(svg_path *self, point control, point to)
{
    command(self, "Q", control);
    command(self, " ", to);
}

void path_arc(svg_path *self, point from, point to, double height)
{
    path_move(self, from);
    /* A radius that is too short is scaled up to fit exactly; one too long would flatten it. */
    command(self, "A", (point){(to.x - from.x) / 2 - 0.1, fabs(height)});
    command(self, height > 0 ? " 0 0 1 " : " 0 0 0 ", to);
}

void path_segment(svg_path *self, point from, point to)
{
    path_move(self, from);
    path_line(self, to);
}

void path_dot(svg_path *self, point at)
{
    path_move(self, at);
    markup_raw(self->m, "h.01"); /* some programs drop a line of no length */
}

void path_box(svg_path *self, box area)
{
    path_move(self, area.low);
    markup_raw(self->m, "H");
    markup_number(self->m, area.high.x);
    markup_raw(self->m, "V");
    markup_number(self->m, area.high.y);
    markup_raw(self->m, "H");
    markup_number(self->m, area.low.x);
    markup_raw(self->m, "z");
}

void path_end(svg_path *self)
{
    if (!self->begun)
        return;
    markup_end_value(self->m);
    markup_close_empty(self->m);
    self->begun = false;
}
