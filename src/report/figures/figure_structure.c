/* The 2D drawing: alone, with reactivities, or one for each rival fold. */
#include <string.h>

#include "report/drawing.h"
#include "report/figures/figures.h"
#include "report/key.h"
#include "report/palette.h"

#define HEADING 24.0
#define GUTTER 24.0
#define WIDEST_FOLDS 2400.0

/* Opens the figure, and writes its key below the content. The scale of probabilities is optional.
 */
static void begin_with_key(markup *m, const char *title, box content, const figure_key *key,
                           bool graded)
{
    const double scale = lettering_scale(content), top = graded ? 2.8 * LEGEND_ROW : 0;
    const double width = max_real(KEY_WIDTH, box_size(content).x / scale);
    const point corner = {(content.low.x + content.high.x - width * scale) / 2,
                          content.high.y + 10};
    const point size = {width, top + key_write(NULL, key, corner, width)};
    svg_begin(m, title, box_union(content, (box){corner, point_step(corner, size, scale)}));
    svg_shift_scaled(m, corner, scale);
    if (graded)
        legend_draw(m, (point){0, 0}, "Probability of the pair", "Probability of being unpaired");
    key_write(m, key, (point){0, top}, width);
    markup_close(m);
}

static key_entry disc_entry(const char *rim, const char *fill, const char *caption)
{
    return (key_entry){SAMPLE_DISC, rim, 12, fill, .caption = caption};
}

static void add_knots(figure_key *key, bool knotted, const canvas *placed)
{
    key_add(key, knotted || placed->opens_rings,
            (key_entry){SAMPLE_LINE, KNOT_TINT, 11,
                        .caption = placed->opens_rings ? "Pseudoknot or long-range helix"
                                                       : "Pseudoknot; thin lines pair it"});
}

static void begin_with_legend(markup *m, const char *title, box content, bool knotted,
                              const drawing *first)
{
    const molecule *shown = first->shown;
    const char *sure = grades[GRADES - 1].colour;
    figure_key key = {0};
    key_add(&key, shown->conserved != NULL, disc_entry(sure, sure, "Conserved pair"));
    key_add(&key, shown->conserved != NULL, disc_entry(sure, WHITE, "This sequence's own pair"));
    key_add(&key, shown->marked != NULL,
            disc_entry(MARK_TINT, MARK_TINT, "Differs between the folds"));
    add_knots(&key, knotted, &first->canvas);
    key_add(&key, strpbrk(shown->letters, "acgun") != NULL,
            (key_entry){SAMPLE_TEXT, INK, 9.5, "a", .caption = "Commonest base, in under 75%"});
    key_add_canvas(&key, &first->canvas);
    begin_with_key(m, title, content, &key, true);
}

void figure_structure(markup *m, const molecule *shown)
{
    pool memory = {0};
    drawing picture;
    drawing_plan(shown, &memory, &picture);
    if (markup_has_memory(m, &memory)) {
        begin_with_legend(m, "Secondary structure", picture.canvas.bounds,
                          has_knot(&shown->structure), &picture);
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
        figure_key key = {0};
        for (int k = 0; k < REACTIVITY_CLASSES; k++) {
            const reactivity_style *style = &reactivity_classes[k];
            key_add(&key, true, disc_entry(style->colour, style->colour, style->name));
        }
        add_knots(&key, has_knot(&shown->structure), &picture.canvas);
        key_add_canvas(&key, &picture.canvas);
        begin_with_key(m, "Reactivities", picture.canvas.bounds, &key, false);
        drawing_write_probed(m, &picture, reactivity);
        markup_close(m);
    }
    pool_free(&memory);
}

static void write_folds(markup *m, const summary *result, const drawing *pictures)
{
    const int count = result->fold_count;
    box cell = {{0, 0}, {160, 0}};
    bool knotted = false;
    drawing keyed = pictures[0];
    for (int k = 0; k < count; k++) {
        cell = box_with(cell, box_size(pictures[k].canvas.bounds));
        keyed.canvas.wraps |= pictures[k].canvas.wraps;
        keyed.canvas.opens_rings |= pictures[k].canvas.opens_rings;
        knotted |= has_knot(&pictures[k].shown->structure);
    }
    /* Wide drawings go below each other. */
    const int across =
        clamp_int((int)(WIDEST_FOLDS / cell.high.x), 1, count == 4 ? 2 : min_int(count, 3));
    const int down = (count + across - 1) / across;
    const double scale = lettering_scale((box){{0, 0}, {across * cell.high.x, down * cell.high.y}});
    const point pitch = {cell.high.x + GUTTER, cell.high.y + GUTTER + HEADING * scale};
    begin_with_legend(m, "Rival folds",
                      (box){{0, 0}, {across * pitch.x - GUTTER, down * pitch.y - GUTTER}}, knotted,
                      &keyed);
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
