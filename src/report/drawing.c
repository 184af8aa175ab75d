#include "report/drawing.h"

#include "report/links.h"
#include "report/palette.h"

#define LETTER_SIZE 9.5

static point base_at(const drawing *self, int site)
{
    return canvas_base(&self->canvas, site);
}

static bool in_knot(const drawing *self, int site)
{
    return self->shown->structure.page[site] > 0;
}

/* ---- Pseudoknots ---- */

static point bend_control(const drawing *self, int i, double bend)
{
    const point from = base_at(self, i);
    const point way = point_minus(base_at(self, self->shown->structure.partner[i]), from);
    return point_add(from, point_turn(way, (point){0.5, bend}));
}

static point on_curve(const drawing *self, int i, point control, double share)
{
    const point to = base_at(self, self->shown->structure.partner[i]);
    return point_between(point_between(base_at(self, i), control, share),
                         point_between(control, to, share), share);
}

/* Roughly how many bases the curve of a pair passes under. */
static int bases_crossed(const drawing *self, int i, double bend)
{
    enum { STOPS = 24 };
    const point control = bend_control(self, i, bend);
    int crossed = 0;
    for (int stop = 1; stop < STOPS; stop++) {
        const box near = box_around(on_curve(self, i, control, (double)stop / STOPS), 9, 9);
        for (int site = 0; site < self->shown->structure.length; site++)
            crossed += boxes_meet(near, box_around(base_at(self, site), 0, 0));
    }
    return crossed;
}

/* The pairs of a helix share the bend under which its two ends cross the fewest bases. */
static void plan_knot(drawing *self, int first, int last)
{
    static const double bends[] = {0, 0.2, -0.2, 0.45, -0.45, 0.75, -0.75};
    double best_bend = 0;
    double least_cost = INFINITY;
    for (int k = 0; k < COUNT_OF(bends); k++) {
        const double cost = bases_crossed(self, first, bends[k]) +
                            bases_crossed(self, last, bends[k]) + 8 * fabs(bends[k]);
        if (cost < least_cost) {
            least_cost = cost;
            best_bend = bends[k];
        }
    }
    for (int i = first; i <= last; i++) {
        self->controls[i] = bend_control(self, i, best_bend);
        for (int fifth = 1; fifth < 5; fifth++)
            self->canvas.bounds =
                box_with(self->canvas.bounds, on_curve(self, i, self->controls[i], fifth / 5.0));
    }
}

bool drawing_plan(const molecule *shown, pool *memory, drawing *out)
{
    const int length = shown->structure.length;
    const int *partner = shown->structure.partner;
    *out = (drawing){.controls = POOL_NEW(memory, point, length),
                     .kinds = POOL_NEW(memory, int, length)};
    if (!canvas_plan(&out->canvas, shown, 0, memory))
        return false;
    out->shown = out->canvas.shown;
    for (int i = 0; i < length; i++) {
        if (partner[i] < i || !in_knot(out, i))
            continue;
        const int first = i;
        while (in_knot(out, i + 1) && partner[i + 1] == partner[i] - 1 && partner[i + 1] > i + 1)
            i++;
        plan_knot(out, first, i);
    }
    labels_add_molecule(&out->canvas, true);
    return true;
}

/* ---- Writing ---- */

static void write_backbone(markup *m, const drawing *self)
{
    const structure *pairs = &self->shown->structure;
    svg_path halo = {m, KNOT_TINT, DISC + 7, false};
    for (int site = 0; site < pairs->length; site++) {
        if (!in_knot(self, site))
            continue;
        if (site > 0 && in_knot(self, site - 1) && !self->canvas.ends_row[site - 1] &&
            pairs->partner[site - 1] == pairs->partner[site] + 1)
            path_line(&halo, base_at(self, site));
        else
            path_dot(&halo, base_at(self, site));
    }
    path_end(&halo);
    labels_write_bands(m, &self->canvas);

    svg_path line = {m, "#8d9399", pairs->length < 500 ? 1.2 : 2.4, false};
    canvas_trace(&line, &self->canvas, (row_span){0, pairs->length - 1});
    path_end(&line);
}

static void add_pair(svg_path *path, const drawing *self, int i)
{
    const point to = base_at(self, self->shown->structure.partner[i]);
    path_move(path, base_at(self, i));
    if (in_knot(self, i))
        path_curve(path, self->controls[i], to);
    else
        path_line(path, to);
}

static void write_pairs(markup *m, const drawing *self, int g, bool knots)
{
    const structure *pairs = &self->shown->structure;
    svg_path path = {m, grades[g].colour, knots ? 0.9 : 2.6, false};
    for (int i = 0; i < pairs->length; i++) {
        if (pairs->partner[i] < i || in_knot(self, i) != knots ||
            grade_of(self->shown->certainty[i]) != g)
            continue;
        add_pair(&path, self, i);
    }
    path_end(&path);
}

/* A disc for each site of a kind, with its letter. A disc with a `rim` is a ring. */
typedef struct {
    const char *fill, *rim, *letter;
} disc_style;

static void write_discs(markup *m, const drawing *self, int kind, disc_style style)
{
    const molecule *shown = self->shown;
    for (int layer = style.rim == NULL; layer < 2; layer++) {
        svg_path discs = {m, layer == 0 ? style.rim : style.fill,
                          layer == 1 && style.rim != NULL ? DISC - 3 : DISC, false};
        for (int site = 0; site < shown->structure.length; site++)
            if (self->kinds[site] == kind)
                path_dot(&discs, base_at(self, site));
        if (!discs.begun)
            return;
        path_end(&discs);
    }
    svg_font(m, LETTER_SIZE, style.letter, "middle");
    for (int site = 0; site < shown->structure.length; site++) {
        const char letter[] = {shown->letters[site], '\0'};
        if (self->kinds[site] == kind)
            svg_text(m, base_at(self, site), letter[0] >= 'a' ? 0.7 * LETTER_SIZE : LETTER_SIZE,
                     letter);
    }
    markup_close(m);
}

static void write_marks(markup *m, const drawing *self)
{
    svg_path halo = {m, MARK_TINT, DISC + 12, false};
    for (int site = 0; self->shown->marked != NULL && site < self->shown->structure.length; site++)
        if (self->shown->marked[site])
            path_dot(&halo, base_at(self, site));
    path_end(&halo);
}

void drawing_write(markup *m, const drawing *self)
{
    enum { FREE = 0, CONSERVED = GRADES, OWN = 2 * GRADES };
    const molecule *shown = self->shown;
    links_place_bases(m, shown, &self->canvas);
    write_marks(m, self);
    write_backbone(m, self);
    for (int g = 0; g < GRADES; g++) {
        write_pairs(m, self, g, true);
        write_pairs(m, self, g, false);
    }
    labels_write(m, &self->canvas);
    for (int site = 0; site < shown->structure.length; site++)
        self->kinds[site] =
            grade_of(shown->certainty[site]) + (shown->structure.partner[site] == UNPAIRED ? FREE
                                                : is_own_pair(shown, site)                 ? OWN
                                                                           : CONSERVED);
    for (int g = 0; g < GRADES; g++) {
        write_discs(m, self, FREE + g, (disc_style){grades[g].tint, NULL, INK});
        write_discs(m, self, CONSERVED + g, (disc_style){grades[g].colour, NULL, grades[g].letter});
        write_discs(m, self, OWN + g, (disc_style){WHITE, grades[g].colour, INK});
    }
}

void drawing_write_probed(markup *m, const drawing *self, const double *reactivity)
{
    const structure *pairs = &self->shown->structure;
    links_place_bases(m, self->shown, &self->canvas);
    write_backbone(m, self);
    for (int knots = 0; knots < 2; knots++) {
        svg_path path = {m, knots ? KNOT_INK : GREY, knots ? 0.9 : 2, false};
        for (int i = 0; i < pairs->length; i++)
            if (pairs->partner[i] > i && in_knot(self, i) == knots)
                add_pair(&path, self, i);
        path_end(&path);
    }
    labels_write(m, &self->canvas);
    for (int site = 0; site < pairs->length; site++)
        self->kinds[site] = reactivity_class(reactivity[self->shown->numbers[site] - 1]);
    for (int k = 0; k < REACTIVITY_CLASSES; k++)
        write_discs(m, self, k,
                    (disc_style){reactivity_classes[k].colour, NULL, reactivity_classes[k].letter});
}
