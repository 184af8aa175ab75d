/* The consensus diagram: the structure, each pseudoknot's helix drawn apart, and the key. */
#include <string.h>

#include "report/figures/figures.h"
#include "report/key.h"
#include "report/layout/diagram.h"
#include "report/layout/junction.h"
#include "report/palette.h"

#define LETTER_SIZE 12.0
#define DOT_WIDTH 8.0
#define CONSERVATION_HEIGHT (2.3 * LEGEND_ROW) /* of the two scales in the key */
#define PROBABILITY_HEIGHT (1.9 * LEGEND_ROW)
#define VARIABLE_WIDTH 2.6
#define BACKBONE_WIDTH 0.8
#define INSET_WIDTH 62.0
#define WIDEST_WITH_INSETS 900.0
#define INSET_HEADING 22.0
#define TITLE_SIZE 15.0

static const char *const level_colours[CONSERVATION_LEVELS] = {"#d40000", "#000", "#7c7884", WHITE};

static void write_symbol(markup *m, point at, char symbol, int level)
{
    if (symbol != DOT) {
        svg_open_text(m, at, LETTER_SIZE);
        markup_set(m, "fill", level_colours[level]);
        markup_format(m, "%c", symbol);
        markup_close(m);
        return;
    }
    markup_open(m, "circle");
    markup_set_number(m, "cx", at.x);
    markup_set_number(m, "cy", at.y);
    markup_set_number(m, "r", DOT_WIDTH / 2);
    markup_set(m, "fill", level_colours[level]);
    markup_set(m, "stroke", "#000");
    markup_set(m, "stroke-width", "0.8");
    markup_close_empty(m);
}

static void write_green_bar(markup *m, point a, point b)
{
    const point along = point_scale(point_minus(b, a), DISC / 2 / point_distance(a, b));
    const point across = {-along.y, along.x};
    svg_path bar = {m, SIGNIFICANT_TINT, 0, false};
    path_move(&bar, point_add(point_minus(a, along), across));
    path_line(&bar, point_add(point_add(b, along), across));
    path_line(&bar, point_minus(point_add(b, along), across));
    path_line(&bar, point_minus(point_minus(a, along), across));
    path_end(&bar);
}

/* The pair that opens at site i, between two places. */
static void write_pair(markup *m, const diagram *plan, int i, point a, point b)
{
    const molecule *shown = &plan->shown;
    if (shown->notes->columns[shown->keys[i]].covaries)
        write_green_bar(m, a, b);
    const double share = (DISC / 2 + 2) / point_distance(a, b);
    for (int core = 0; core < 2; core++) {
        svg_path bond = {m, core ? grades[grade_of(shown->certainty[i])].colour : "#3d4248",
                         core ? 2.8 : 3.8, false};
        path_segment(&bond, point_between(a, b, share), point_between(b, a, share));
        path_end(&bond);
    }
}

/* The backbone between the edges of two bases, with its corners rounded. */
static void add_backbone(svg_path *line, const canvas *placed, int first, int last)
{
    const point *end = placed->backbone + POINTS_PER_BASE * last + 1;
    const double gap = DISC / 2 + 1.5;
    point corner = canvas_base(placed, first);
    bool begun = false;
    for (const point *next = placed->backbone + POINTS_PER_BASE * first + 2; next <= end; next++) {
        if (next < end &&
            min_real(point_distance(*next, corner), point_distance(*next, *end)) < DISC)
            continue;
        const double share = gap / point_distance(corner, *next);
        const point to = point_between(corner, *next, next == end ? 1 - share : 0.5);
        if (!begun)
            path_move(line, point_between(corner, *next, share));
        path_curve(line, begun ? corner : to, to);
        begun = true;
        corner = *next;
    }
}

/* Letters that follow each other need no line, so it shows only where they are far apart. */
static void write_backbone(markup *m, const diagram *plan, bool variable)
{
    const char *letters = plan->shown.letters;
    const canvas *placed = &plan->canvas;
    svg_path line = {m, variable ? "#000" : GREY, variable ? VARIABLE_WIDTH : BACKBONE_WIDTH,
                     false};
    for (int site = 0, next = 1; next < plan->shown.structure.length; site = next++) {
        if (placed->ends_row[site])
            continue;
        while (letters[next] == FOLDED_AWAY && !placed->ends_row[next])
            next++;
        const bool folded =
            next > site + 1 || letters[site] == FOLDED_AWAY || letters[next] == FOLDED_AWAY;
        const double distance =
            point_distance(canvas_base(placed, site), canvas_base(placed, next));
        if (variable ? folded : !folded && distance > 1.45 * STEP)
            add_backbone(&line, placed, site, next);
    }
    path_end(&line);
}

static void write_structure(markup *m, const diagram *plan)
{
    const structure *pairs = &plan->canvas.shown->structure;
    const canvas *placed = &plan->canvas;
    links_place_bases(m, &plan->shown, placed);
    labels_write_bands(m, placed);
    for (int i = 0; i < pairs->length; i++)
        if (pairs->partner[i] > i && pairs->page[i] == 0)
            write_pair(m, plan, i, canvas_base(placed, i), canvas_base(placed, pairs->partner[i]));
    write_backbone(m, plan, false);
    write_backbone(m, plan, true);
    svg_path brackets = {m, KNOT_INK, 1.1, false};
    for (const bracket *next = plan->brackets; next < plan->brackets + plan->bracket_count; next++)
        for (int k = 0; k < next->count; k++)
            (k == 0 ? path_move : path_line)(&brackets, next->points[k]);
    path_end(&brackets);
    labels_write(m, placed);
    svg_font(m, LETTER_SIZE, INK, "middle");
    for (int site = 0; site < pairs->length; site++)
        if (plan->shown.letters[site] != FOLDED_AWAY)
            write_symbol(m, canvas_base(placed, site), plan->shown.letters[site],
                         plan->levels[site]);
    markup_close(m);
}

static int count_rungs(const diagram *plan, int helix)
{
    const molecule *shown = &plan->shown;
    int rungs = 0;
    for (int i = 0; i < shown->structure.length; i++)
        rungs +=
            shown->structure.partner[i] > i && shown->notes->columns[shown->keys[i]].helix == helix;
    return rungs;
}

/* The helix points up, with its 5' strand on the left, under its name at the origin. */
static void write_inset(markup *m, const diagram *plan, int index)
{
    const molecule *shown = &plan->shown;
    const consensus_helix *helix = &shown->notes->helices[index];
    const double half = PAIR_WIDTH * STEP / 2;
    const int rungs = count_rungs(plan, index);
    svg_font(m, LETTER_SIZE, KNOT_INK, "middle");
    svg_open_text(m, (point){0, 0}, LETTER_SIZE);
    markup_set(m, "font-weight", "bold");
    markup_text(m, helix->name);
    markup_close(m);
    for (int i = 0, rung = rungs; i < shown->structure.length; i++) {
        const int j = shown->structure.partner[i];
        if (j < i || shown->notes->columns[shown->keys[i]].helix != index)
            continue;
        const point left = {-half, 3 + STEP * rung--}, right = {half, left.y};
        write_pair(m, plan, i, left, right);
        write_symbol(m, left, shown->letters[i], plan->levels[i]);
        write_symbol(m, right, shown->letters[j], plan->levels[j]);
        links_place_row(m, "bases", (const int[]){shown->keys[i], shown->keys[j]}, 2, left,
                        (point){2 * half, 0}, 0);
    }
    markup_close(m);
    svg_path sides = {m, KNOT_INK, 1.1, false};
    for (int side = -1; side <= 1; side += 2)
        path_segment(&sides, (point){side * (half + DISC / 2 + 3), STEP / 2 + 3},
                     (point){side * (half + DISC / 2 + 3), STEP * (rungs + 0.5) + 3});
    path_end(&sides);
}

/* In rows of at most this `width`, from `corner` on. Writes nothing if `m` is null. Returns their
 * box. */
static box write_insets(markup *m, const diagram *plan, point corner, double width)
{
    const annotation *notes = plan->shown.notes;
    box all = {corner, corner};
    point at = corner;
    for (int h = 0; h < notes->helix_count; h++) {
        const consensus_helix *helix = &notes->helices[h];
        if (!diagram_draws_apart(plan, helix))
            continue;
        const point size = {max_real(INSET_WIDTH, svg_text_width(helix->name, LETTER_SIZE) + 12),
                            INSET_HEADING + STEP * (count_rungs(plan, h) + 0.5)};
        if (at.x > corner.x && at.x + size.x > corner.x + width)
            at = (point){corner.x, all.high.y};
        if (m != NULL) {
            svg_shift(m, (point){at.x + size.x / 2, at.y + LETTER_SIZE});
            write_inset(m, plan, h);
            markup_close(m);
        }
        all = box_with(all, point_add(at, size));
        at.x += size.x;
    }
    return all;
}

/* In a free corner of the drawing, or else beside a narrow drawing and below a wide one. Returns
 * the room for them. */
static box place_insets(const diagram *plan)
{
    const box drawn = plan->canvas.bounds;
    const point room = box_size(drawn);
    const point size = box_size(write_insets(NULL, plan, drawn.low, room.x / 2));
    for (int k = 0; k < 4 && size.x <= room.x / 2 && size.y <= room.y; k++) {
        const point corner = {k % 2 ? drawn.low.x : drawn.high.x - size.x,
                              k / 2 ? drawn.high.y - size.y : drawn.low.y};
        const point centre = point_step(corner, size, 0.5);
        if (canvas_is_free(&plan->canvas, box_around(centre, size.x / 2 + STEP, size.y / 2 + STEP)))
            return (box){corner, {corner.x + size.x + 1, corner.y}};
    }
    const bool beside = room.x + size.x < WIDEST_WITH_INSETS && size.y <= room.y;
    const point corner =
        beside ? (point){drawn.high.x + 6, drawn.low.y} : (point){drawn.low.x, drawn.high.y};
    return (box){corner,
                 {corner.x + (beside ? size.x + 1 : max_real(room.x, KEY_WIDTH)), corner.y}};
}

static figure_key list_marks(const diagram *plan)
{
    const molecule *shown = &plan->shown;
    bool covaries = false, nested = false;
    for (int i = 0; i < shown->structure.length; i++) {
        if (shown->structure.partner[i] == UNPAIRED)
            continue;
        covaries |= shown->notes->columns[shown->keys[i]].covaries;
        nested |= shown->structure.page[i] == 0;
    }
    figure_key key = {0};
    key_add(
        &key, covaries,
        (key_entry){SAMPLE_BAR, SIGNIFICANT_TINT, .caption = "Significant covariation, E ≤ 0.05"});
    key_add(&key, nested,
            (key_entry){SAMPLE_TEXT, HELIX_INK, FONT_SIZE, "Pn", .caption = "Name of a helix"});
    key_add(&key, has_knot(&shown->structure),
            (key_entry){SAMPLE_LINE, KNOT_INK, 1.1, .caption = "Pseudoknot, also drawn apart"});
    key_add(&key, plan->canvas.opens_rings,
            (key_entry){SAMPLE_TEXT, KNOT_INK, FONT_SIZE, "Pn",
                        .caption = "Long-range helix, drawn apart"});
    key_add(&key, strchr(shown->letters, FOLDED_AWAY) != NULL,
            (key_entry){SAMPLE_LINE, "#000", VARIABLE_WIDTH,
                        .caption = "Variable region, and its length"});
    key_add(&key, true, (key_entry){SAMPLE_LINE, GREY, BACKBONE_WIDTH, .caption = "Backbone"});
    key_add_canvas(&key, &plan->canvas);
    return key;
}

static void write_conservation_scale(markup *m)
{
    static const char *const captions[] = {"Base conserved in", "Some base present in"};
    for (int row = 0; row < 2; row++) {
        const double y = 8 + row * LEGEND_ROW;
        svg_label(m, (point){0, y}, "start", captions[row]);
        for (int level = 0; level < CONSERVATION_LEVELS - 1 + row; level++) {
            svg_font(m, LETTER_SIZE, INK, "middle");
            write_symbol(m, (point){126 + 46 * level, y}, row == 0 ? 'N' : DOT, level);
            markup_close(m);
            svg_open_text(m, (point){134 + 46 * level, y}, FONT_SIZE);
            markup_format(m, "%.0f%%", 100 * conservation_levels[level]);
            markup_close(m);
        }
    }
    svg_label(m, (point){275, 8}, "start", "R: A or G; Y: C or U");
}

void figure_consensus(markup *m, const annotation *notes, const char *id)
{
    pool memory = {0};
    diagram plan;
    diagram_plan(notes, &memory, &plan);
    if (markup_has_memory(m, &memory)) {
        const box insets = place_insets(&plan);
        box all = box_union(plan.canvas.bounds,
                            write_insets(NULL, &plan, insets.low, box_size(insets).x));
        const double scale = lettering_scale(all);
        const figure_key marks = list_marks(&plan);
        const double width = max_real(KEY_WIDTH, box_size(all).x / scale);
        const point key = {(all.low.x + all.high.x - width * scale) / 2, all.high.y + 12};
        const double conservation = summary_is_of_one(notes->members) ? 0 : CONSERVATION_HEIGHT;
        const point size = {width, conservation + PROBABILITY_HEIGHT +
                                       key_write(NULL, &marks, key, width)};
        all = box_union(all, (box){key, point_step(key, size, scale)});
        const point title = {all.low.x, all.low.y - TITLE_SIZE * scale};
        if (id != NULL)
            all = box_with(
                all,
                point_step(title, (point){svg_name_width(id, TITLE_SIZE), -TITLE_SIZE}, scale));
        svg_begin(m, "Consensus diagram", all);
        write_structure(m, &plan);
        write_insets(m, &plan, insets.low, box_size(insets).x);
        svg_shift_scaled(m, key, scale);
        if (conservation > 0)
            write_conservation_scale(m);
        legend_draw(m, (point){0, conservation}, "Probability of the pair", NULL);
        key_write(m, &marks, (point){0, conservation + PROBABILITY_HEIGHT}, width);
        markup_close(m);
        if (id != NULL) {
            svg_shift_scaled(m, title, scale);
            svg_open_text(m, (point){0, 0}, TITLE_SIZE);
            markup_set_number(m, "font-size", TITLE_SIZE);
            svg_name(m, id);
            markup_close(m);
            markup_close(m);
        }
        markup_close(m);
    }
    pool_free(&memory);
}
