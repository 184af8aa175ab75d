/* The 2D drawing: alone, with reactivities, or one for each rival fold. */
#include "report/drawing.h"
#include "report/figures.h"
#include "report/palette.h"

#define HEADING 24.0
#define GUTTER 24.0

/* A large drawing is printed reduced, so its legend and headings are enlarged. */
static double lettering_scale(box content)
{
    return max_real(1, round(max_real(box_size(content).x, box_size(content).y) / 90) / 10);
}

static void open_scaled(markup *m, point origin, double scale)
{
    svg_shift(m, origin);
    markup_open(m, "g");
    markup_begin_value(m, "transform");
    markup_raw(m, "scale(");
    markup_number(m, scale);
    markup_raw(m, ")");
    markup_end_value(m);
}

static void close_scaled(markup *m)
{
    markup_close(m);
    markup_close(m);
}

/* Opens the figure, and within it the place of a legend of so many rows, below the content. */
static void begin_at_legend(markup *m, const char *title, box content, double rows)
{
    const double scale = lettering_scale(content);
    const point size = {LEGEND_WIDTH * scale, rows * LEGEND_ROW * scale};
    const point corner = {(content.low.x + content.high.x - size.x) / 2, content.high.y + 10};
    svg_begin(m, title, box_union(content, (box){corner, point_add(corner, size)}));
    open_scaled(m, corner, scale);
}

static void write_disc_key(markup *m, point at, const char *rim, const char *fill,
                           const char *caption)
{
    for (int layer = 0; layer < 2; layer++) {
        svg_path disc = {m, layer == 0 ? rim : fill, 12 - 3 * layer, false};
        path_dot(&disc, at);
        path_end(&disc);
    }
    svg_label(m, (point){at.x + 10, at.y}, "start", caption);
}

static void begin_with_legend(markup *m, const char *title, box content, bool knotted, bool has_own)
{
    begin_at_legend(m, title, content, 2.6 + knotted + has_own);
    legend_draw(m, (point){0, 0}, "Probability of the pair", "Probability of being unpaired");
    if (knotted)
        legend_knot(m, (point){133, 17 + 2 * LEGEND_ROW}, KNOT_TINT);
    if (has_own) {
        const double y = 18 + (2 + knotted) * LEGEND_ROW;
        const char *colour = grades[GRADES - 1].colour;
        write_disc_key(m, (point){9, y}, colour, colour, "Conserved pair");
        write_disc_key(m, (point){131, y}, colour, WHITE, "This sequence's own pair");
    }
    close_scaled(m);
}

void figure_structure(markup *m, const molecule *shown)
{
    pool memory = {0};
    drawing picture;
    drawing_plan(shown, &memory, &picture);
    if (markup_has_memory(m, &memory)) {
        begin_with_legend(m, "Secondary structure", picture.bounds, has_knot(&shown->structure),
                          shown->conserved != NULL);
        drawing_write(m, &picture);
        markup_close(m);
    }
    pool_free(&memory);
}

void figure_reactivities(markup *m, const molecule *shown, const double *reactivity)
{
    pool memory = {0};
    drawing picture;
    drawing_plan(shown, &memory, &picture);
    if (markup_has_memory(m, &memory)) {
        begin_at_legend(m, "Reactivities", picture.bounds, 1.2);
        for (int k = 0; k < REACTIVITY_CLASSES; k++) {
            const reactivity_style *style = &reactivity_classes[k];
            write_disc_key(m, (point){6 + 80 * k, 8}, style->colour, style->colour, style->name);
        }
        close_scaled(m);
        drawing_write_probed(m, &picture, reactivity);
        markup_close(m);
    }
    pool_free(&memory);
}

static void write_folds(markup *m, const summary *result, const drawing *pictures)
{
    const int count = result->fold_count;
    const int across = count == 4 ? 2 : min_int(count, 3);
    const int down = (count + across - 1) / across;
    box cell = {{0, 0}, {160, 0}};
    bool knotted = false;
    for (int k = 0; k < count; k++) {
        cell = box_with(cell, box_size(pictures[k].bounds));
        knotted |= has_knot(&pictures[k].shown->structure);
    }
    const double scale = lettering_scale((box){{0, 0}, {across * cell.high.x, down * cell.high.y}});
    const point pitch = {cell.high.x + GUTTER, cell.high.y + GUTTER + HEADING * scale};
    begin_with_legend(m, "Rival folds",
                      (box){{0, 0}, {across * pitch.x - GUTTER, down * pitch.y - GUTTER}}, knotted,
                      false);
    for (int k = 0; k < count; k++) {
        const int row = k / across;
        const point top = {k % across * pitch.x + cell.high.x / 2, row * pitch.y};
        const box *bounds = &pictures[k].bounds;
        open_scaled(m, top, scale);
        svg_font(m, 13, INK, "middle");
        svg_open_text(m, (point){0, 7}, 13);
        markup_format(m, "Fold %d: probability %.2f", k + 1, result->folds[k].probability);
        markup_close(m);
        markup_close(m);
        close_scaled(m);
        svg_shift(m, (point){top.x - (bounds->low.x + bounds->high.x) / 2,
                             top.y + HEADING * scale - bounds->low.y});
        drawing_write(m, &pictures[k]);
        markup_close(m);
    }
    markup_close(m);
}

void figure_folds(markup *m, const summary *result)
{
    pool memory = {0};
    molecule *folds = POOL_NEW(&memory, molecule, result->fold_count);
    drawing *pictures = POOL_NEW(&memory, drawing, result->fold_count);
    for (int k = 0; k < result->fold_count && !memory.failed; k++)
        if (molecule_of_columns(result, &result->folds[k].consensus, &memory, &folds[k]))
            drawing_plan(&folds[k], &memory, &pictures[k]);
    if (markup_has_memory(m, &memory))
        write_folds(m, result, pictures);
    pool_free(&memory);
}
