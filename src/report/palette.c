#include "report/palette.h"

const grade grades[GRADES] = {
    {0.0, "#c4480a", WHITE, "#ee9a72"}, {0.25, "#f0932b", INK, "#fbc98e"},
    {0.5, "#ecd03c", INK, "#fbf1ad"},   {0.75, "#62b0e3", INK, "#e6f1f8"},
    {0.9, "#1b559c", WHITE, "#b7d3f0"},
};

const reactivity_style reactivity_classes[REACTIVITY_CLASSES] = {
    {"Reactivity below 0.4", "#3d4248", WHITE},
    {"0.4 to 0.85", "#f5b53f", INK},
    {"Above 0.85", "#d6281e", WHITE},
    {"No data", "#eceef0", GREY},
};

int reactivity_class(double reactivity)
{
    return isnan(reactivity) ? REACTIVITY_NONE : (reactivity >= 0.4) + (reactivity > 0.85);
}

int grade_of(double probability)
{
    int found = GRADES - 1;
    while (found > 0 && probability < grades[found].least - 1e-6)
        found--;
    return found;
}

/* Okabe and Ito's set, with grey for its green. */
const char *run_colour(int run)
{
    static const char *const colours[] = {"#0072b2", "#e69f00", "#8d9399", "#cc79a7",
                                          "#56b4e9", "#d55e00", "#000000"};
    return colours[run % COUNT_OF(colours)];
}

#define SWATCH 26.0

static void draw_band(markup *m, double y, const char *caption, bool tinted)
{
    for (int g = 0; g < GRADES; g++)
        svg_rectangle(m, (box){{g * SWATCH, y - 5}, {(g + 1) * SWATCH, y + 5}},
                      tinted ? grades[g].tint : grades[g].colour);
    svg_label(m, (point){GRADES * SWATCH + 8, y}, "start", caption);
}

void legend_draw(markup *m, point corner, const char *colour_caption, const char *tint_caption)
{
    svg_shift(m, (point){corner.x + 3, corner.y + 5});
    svg_font(m, 9, GREY, "middle");
    for (int g = 0; g <= GRADES; g++) {
        svg_open_text(m, (point){g * SWATCH, 0}, 9);
        markup_format(m, "%g", g < GRADES ? grades[g].least : 1);
        markup_close(m);
    }
    markup_close(m);
    if (colour_caption != NULL)
        draw_band(m, 12, colour_caption, false);
    if (tint_caption != NULL)
        draw_band(m, colour_caption != NULL ? 12 + LEGEND_ROW : 12, tint_caption, true);
    markup_close(m);
}

void legend_knot(markup *m, point at, const char *colour)
{
    svg_rectangle(m, (box){{at.x - SWATCH, at.y - 5}, {at.x, at.y + 5}}, colour);
    svg_label(m, (point){at.x + 8, at.y}, "start", "Pseudoknot");
}
