/* The 2D drawing: alone, with reactivities, or one for each rival fold. */
#include "report/drawing.h"
#include "report/figures/figures.h"
#include "report/palette.h"

#define HEADING 24.0
#define GUTTER 24.0

/* Opens the figure, and within it the place of a legend of so many rows, below the content. */
static void begin_at_legend(markup *m, const char *title, box content, double rows)
{
    const double scale = lettering_scale(content);
    const point size = {LEGEND_WIDTH * scale, rows * LEGEND_ROW * scale};
    const point corner = {(content.low.x + content.high.x - size.x) / 2, content.high.y + 10};
    svg_begin(m, title, box_union(content, (box){corner, point_add(corner, size)}));
    svg_shift_scaled(m, corner, scale);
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

static void begin_with_legend(markup *m, const char *title, box content, bool knotted,
                              const molecule *first)
{
    const bool has_own = first->conserved != NULL, has_marks = first->marked != NULL;
    const double y = 18 + (2 + knotted) * LEGEND_ROW;
    begin_at_legend(m, title, content, 2.6 + knotted + (has_own || has_marks));
    legend_draw(m, (point){0, 0}, "Probability of the pair", "Probability of being unpaired");
    if (knotted)
        legend_knot(m, (point){133, 17 + 2 * LEGEND_ROW}, KNOT_TINT);
    if (has_marks)
        write_disc_key(m, (point){131, y}, MARK_TINT, MARK_TINT, "Differs between the folds");
    if (has_own) {
        const char *colour = grades[GRADES - 1].colour;
        write_disc_key(m, (point){9, y}, colour, colour, "Conserved pair");
        write_disc_key(m, (point){131, y}, colour, WHITE, "This sequence's own pair");
    }
    markup_close(m);
}

void figure_structure(markup *m, const molecule *shown)
{
    pool memory = {0};
    drawing picture;
    drawing_plan(shown, &memory, &picture);
    if (markup_has_memory(m, &memory)) {
        begin_with_legend(m, "Secondary structure", picture.canvas.bounds,
                          has_knot(&shown->structure), shown);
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
        begin_at_legend(m, "Reactivities", picture.canvas.bounds, 1.2);
        for (int k = 0; k < REACTIVITY_CLASSES; k++) {
            const reactivity_style *style = &reactivity_classes[k];
            write_disc_key(m, (point){6 + 80 * k, 8}, style->colour, style->colour, style->name);
        }
        markup_close(m);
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
        cell = box_with(cell, box_size(pictures[k].canvas.bounds));
        knotted |= has_knot(&pictures[k].shown->structure);
    }
    const double scale = lettering_scale((box){{0, 0}, {across * cell.high.x, down * cell.high.y}});
    const point pitch = {cell.high.x + GUTTER, cell.high.y + GUTTER + HEADING * scale};
    begin_with_legend(m, "Rival folds",
                      (box){{0, 0}, {across * pitch.x - GUTTER, down * pitch.y - GUTTER}}, knotted,
                      pictures[0].shown);
    for (int k = 0; k < count; k++) {
        const int row = k / across;
        const point top = {k % across * pitch.x + cell.high.x / 2, row * pitch.y};
        const box *bounds = &pictures[k].canvas.bounds;
        svg_shift_scaled(m, top, scale);
        svg_font(m, 13, INK, "middle");
        svg_open_text(m, (point){0, 7}, 13);
        markup_format(m, "Fold %d: probability %.2f", k + 1, result->folds[k].probability);
        markup_close(m);
        markup_close(m);
        markup_close(m);
        svg_shift(m, (point){top.x - (bounds->low.x + bounds->high.x) / 2,
                             top.y + HEADING * scale - bounds->low.y});
        drawing_write(m, &pictures[k]);
        markup_close(m);
    }
    markup_close(m);
}

/* Marks the sites that some other fold pairs differently. */
static bool mark_differences(const summary *result, molecule *fold, pool *memory)
{
    bool *marked = POOL_NEW(memory, bool, fold->structure.length);
    for (int site = 0; site < fold->structure.length && marked != NULL; site++)
        for (int k = 1, column = fold->keys[site]; k < result->fold_count; k++)
            marked[site] |= result->folds[k].consensus.partner[column] !=
                            result->folds[0].consensus.partner[column];
    fold->marked = result->fold_count > 1 ? marked : NULL;
    return marked != NULL;
}

void figure_folds(markup *m, const annotation *notes)
{
    const summary *result = notes->members;
    pool memory = {0};
    molecule *folds = POOL_NEW(&memory, molecule, result->fold_count);
    drawing *pictures = POOL_NEW(&memory, drawing, result->fold_count);
    for (int k = 0; k < result->fold_count && !memory.failed; k++)
        if (molecule_of_columns(notes, &result->folds[k].consensus, result->family_columns, &memory,
                                &folds[k]) &&
            mark_differences(result, &folds[k], &memory))
            drawing_plan(&folds[k], &memory, &pictures[k]);
    if (markup_has_memory(m, &memory))
        write_folds(m, result, pictures);
    pool_free(&memory);
}
