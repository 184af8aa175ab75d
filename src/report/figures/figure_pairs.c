/* The two figures that show rival pairs beside the reported ones: arcs and the dot plot. */
#include "report/figures/figures.h"
#include "report/links.h"
#include "report/palette.h"

#define ARCS_WIDTH 940.0
#define LETTER_WIDTH 7.2 /* a narrower site has no room for its letter */
#define ARC_FLATNESS 0.5
#define PLOT_WIDTH 520.0
#define SMALLEST_DOT 4.5

static bool is_reported(const molecule *shown, const pair_entry *pair)
{
    return shown->structure.partner[pair->i] == pair->j;
}

static bool is_drawn(const molecule *shown, const pair_entry *pair)
{
    return is_reported(shown, pair) || pair->probability >= LEAST_DRAWN_PROBABILITY;
}

/* Whether a site is numbered on an axis. */
static bool has_tick(const molecule *shown, int site, double site_width)
{
    return shown->numbers[site] > 0 &&
           shown->numbers[site] % (int)round_step(max_real(40 / site_width, 10)) == 0;
}

static void write_number(markup *m, const molecule *shown, int site, point at)
{
    svg_open_text(m, at, 9);
    markup_format(m, "%d", shown->numbers[site]);
    markup_close(m);
}

static double arc_height(const pair_entry *pair, double site_width)
{
    return 3 + ARC_FLATNESS * (pair->j - pair->i) * site_width / 2;
}

static void write_arcs(markup *m, const molecule *shown, double site_width, int g)
{
    /* Improbable pairs are many, and are drawn thin so as not to drown the others. */
    const double width = max_real(site_width * (g == 0 ? 0.1 : 0.4), g == 0 ? 0.3 : 0.6);
    svg_path path = {m, grades[g].colour, min_real(width, 3), false};
    for (int k = 0; k < shown->pairs.count; k++) {
        const pair_entry *pair = &shown->pairs.entries[k];
        if (!is_drawn(shown, pair) || grade_of(pair->probability) != g)
            continue;
        const bool above = is_reported(shown, pair);
        const double y = above ? -9 : 21;
        path_arc(&path, (point){(pair->i + 0.5) * site_width, y},
                 (point){(pair->j + 0.5) * site_width, y},
                 (above ? 1 : -1) * arc_height(pair, site_width));
    }
    path_end(&path);
}

static void write_sequence_axis(markup *m, const molecule *shown, double site_width)
{
    const int length = shown->structure.length;
    svg_path knots = {m, KNOT_TINT, 0, false};
    for (int site = 0; site < length; site++)
        if (shown->structure.page[site] > 0)
            path_box(&knots, (box){{site * site_width, -6}, {(site + 1) * site_width, 6}});
    path_end(&knots);
    if (site_width >= LETTER_WIDTH) {
        svg_fixed_font(m, site_width);
        svg_fixed_text(m, (point){0, 0}, site_width, shown->letters, length);
        markup_close(m);
    } else {
        svg_rectangle(m, (box){{0, -0.6}, {length * site_width, 0.6}}, GREY);
    }
    svg_font(m, 9, GREY, "middle");
    for (int site = 0; site < length; site++)
        if (has_tick(shown, site, site_width))
            write_number(m, shown, site, (point){(site + 0.5) * site_width, 13});
    markup_close(m);
}

void figure_arcs(markup *m, const molecule *shown)
{
    const int length = max_int(shown->structure.length, 1);
    const double site_width =
        length * LETTER_WIDTH <= 1.3 * ARCS_WIDTH ? LETTER_WIDTH : ARCS_WIDTH / length;
    double above = 60;
    double below = 50;
    for (int k = 0; k < shown->pairs.count; k++) {
        const pair_entry *pair = &shown->pairs.entries[k];
        double *side = is_reported(shown, pair) ? &above : &below;
        if (is_drawn(shown, pair))
            *side = max_real(*side, arc_height(pair, site_width));
    }
    const double legend = below + 32;
    svg_begin(
        m, "Arc diagram",
        (box){{-22, -above - 12},
              {max_real(length * site_width + 8, LEGEND_WIDTH + 100), legend + 2 * LEGEND_ROW}});
    links_place_row(m, "arcs", shown->keys, shown->structure.length, (point){site_width / 2, 0},
                    (point){site_width, 0}, 0);
    for (int g = 0; g < GRADES; g++)
        write_arcs(m, shown, site_width, g);
    write_sequence_axis(m, shown, site_width);
    svg_upright_label(m, (point){-15, -36}, "Reported");
    svg_upright_label(m, (point){-15, 40}, "Rivals");
    legend_draw(m, (point){0, legend}, "Probability of the pair", NULL);
    if (has_knot(&shown->structure))
        legend_knot(m, (point){LEGEND_WIDTH + 10, legend + 17}, KNOT_TINT);
    markup_close(m);
}

static void write_grid(markup *m, const molecule *shown, double cell)
{
    const int length = shown->structure.length;
    const double side = length * cell;
    svg_path grid = {m, FAINT, 0.5, false};
    for (int site = 0; site < length; site++) {
        const double at = (site + 0.5) * cell;
        if (!has_tick(shown, site, cell))
            continue;
        path_segment(&grid, (point){at, 0}, (point){at, side});
        path_segment(&grid, (point){0, at}, (point){side, at});
    }
    path_end(&grid);
    svg_path frame = {m, GREY, 0.8, false};
    path_box(&frame, (box){{0, 0}, {side, side}});
    path_segment(&frame, (point){0, 0}, (point){side, side});
    path_end(&frame);
    for (int left = 0; left < 2; left++) {
        svg_font(m, 9, GREY, left ? "end" : "middle");
        for (int site = 0; site < length; site++) {
            const double at = (site + 0.5) * cell;
            if (has_tick(shown, site, cell))
                write_number(m, shown, site, left ? (point){-4, at} : (point){at, -8});
        }
        markup_close(m);
    }
}

static void write_dots(markup *m, const molecule *shown, double cell, int g)
{
    /* In a long RNA the squares outgrow their cells, and a helix shows as a stroke. */
    const double full = max_real(cell, SMALLEST_DOT) / 2;
    svg_path path = {m, grades[g].colour, 0, false};
    for (int k = 0; k < shown->pairs.count; k++) {
        const pair_entry *pair = &shown->pairs.entries[k];
        if (!is_drawn(shown, pair) || grade_of(pair->probability) != g)
            continue;
        const point at = {(pair->j + 0.5) * cell, (pair->i + 0.5) * cell};
        const double half = full * sqrt(pair->probability);
        path_box(&path, box_around(at, half, half));
        if (is_reported(shown, pair))
            path_box(&path, box_around((point){at.y, at.x}, half, half));
    }
    path_end(&path);
}

/* Beside the helices below the diagonal, where there is room for a name. */
static void write_helix_names(markup *m, const molecule *shown, double cell)
{
    const double size = 9;
    box last = {{0, 0}, {0, 0}};
    svg_font(m, size, INK, "end");
    for (int i = 0; i < shown->structure.length; i++) {
        const int index = shown->notes->columns[shown->keys[i]].helix;
        const consensus_helix *helix = index != NO_HELIX ? &shown->notes->helices[index] : NULL;
        if (helix == NULL || helix->strands[0].first != shown->keys[i])
            continue;
        const double width = svg_text_width(helix->name, size);
        const point at = {max_real(i * cell - 2, width + 1),
                          (shown->structure.partner[i] + 1) * cell + 6};
        const box area = {{at.x - width, at.y - size / 2}, {at.x, at.y + size / 2}};
        if (boxes_meet(area, last))
            continue;
        svg_text(m, at, size, helix->name);
        last = area;
    }
    markup_close(m);
}

void figure_dot_plot(markup *m, const molecule *shown)
{
    const int length = max_int(shown->structure.length, 1);
    const double side = length > 300 ? 1.6 * PLOT_WIDTH : PLOT_WIDTH;
    svg_begin(m, "Dot plot", (box){{-28, -14}, {side + 18, side + 32 + 2 * LEGEND_ROW}});
    write_grid(m, shown, side / length);
    for (int g = 0; g < GRADES; g++)
        write_dots(m, shown, side / length, g);
    if (shown->notes != NULL)
        write_helix_names(m, shown, side / length);
    const point step = {side / length, side / length};
    links_place_row(m, "matrix", shown->keys, shown->structure.length, point_scale(step, 0.5), step,
                    0);
    svg_upright_label(m, (point){side + 11, side / 2}, "Above the diagonal: all pairs");
    svg_label(m, (point){side / 2, side + 18}, "middle", "Below the diagonal: reported pairs");
    legend_draw(m, (point){0, side + 32}, "Probability (colour and area)", NULL);
    markup_close(m);
}
