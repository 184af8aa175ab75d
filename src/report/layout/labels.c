#include "report/layout/labels.h"

#include "report/palette.h"

#define NUMBER_SIZE 9.0
#define TICK 5.0
#define MARK_SIZE 11.5
#define BAND (DISC + 5)

/* Where the dots stand: after the row that ends at `site`, or before the next. */
static point dots_at(const canvas *self, int site, bool next)
{
    const point end = self->backbone[POINTS_PER_BASE * (site + 1) - 1 + next];
    return (point){end.x + (next ? -1.2 : 1.2) * STEP, end.y};
}

bool canvas_plan(canvas *self, const molecule *shown, int room, pool *memory)
{
    const int length = shown->structure.length;
    molecule *opened = POOL_NEW(memory, molecule, 1);
    uint8_t *page = POOL_NEW(memory, uint8_t, length);
    int *partner = POOL_NEW(memory, int, length);
    if (memory->failed)
        return false;
    *opened = *shown;
    opened->structure = (structure){0, length, partner, page};
    structure_copy(&opened->structure, &shown->structure);
    layout_open_rings(&opened->structure);
    const layout drawn = layout_structure(&opened->structure, memory);
    room += shown->mark_count + length + 2;
    *self = (canvas){opened,
                     drawn.backbone,
                     drawn.ends_row,
                     drawn.winding,
                     .opens_rings = !structure_equal(&opened->structure, &shown->structure),
                     .labels = POOL_NEW(memory, site_label, room),
                     .taken = POOL_NEW(memory, box, room + 2 * length)};
    if (memory->failed)
        return false;
    for (int k = 0; k < POINTS_PER_BASE * length; k++) {
        self->backbone[k] = point_scale(self->backbone[k], STEP);
        const box disc = box_around(self->backbone[k], DISC, DISC);
        self->bounds = k == 0 ? disc : box_union(self->bounds, disc);
    }
    for (int site = 0; site < length; site++) {
        self->wraps |= self->ends_row[site];
        for (int next = 0; next < 2 && self->ends_row[site]; next++)
            canvas_take(self, box_around(dots_at(self, site, next), 8, 3));
    }
    return true;
}

double canvas_heading(const canvas *self, int site)
{
    const int before = site - (site > 0 && !self->ends_row[site - 1]);
    const int after = site + (site + 1 < self->shown->structure.length && !self->ends_row[site]);
    const point way = point_minus(canvas_base(self, after), canvas_base(self, before));
    return atan2(way.y, way.x);
}

/* Whether point k of the backbone starts a row. */
static bool starts_row(const canvas *self, int k)
{
    return k == 0 || (k % POINTS_PER_BASE == 0 && self->ends_row[k / POINTS_PER_BASE - 1]);
}

void canvas_trace(svg_path *line, const canvas *self, row_span sites)
{
    const int first = POINTS_PER_BASE * sites.first + 1;
    for (int k = first; k <= POINTS_PER_BASE * sites.last + 1; k++) {
        if (k == first || starts_row(self, k))
            path_dot(line, self->backbone[k]);
        else if (point_distance(self->backbone[k - 1], self->backbone[k]) > 0)
            path_line(line, self->backbone[k]);
    }
}

double canvas_outward(const canvas *self, int site)
{
    return canvas_heading(self, site) - self->winding * M_PI / 2;
}

bool canvas_is_free(const canvas *self, box area)
{
    const structure *pairs = &self->shown->structure;
    for (int site = 0; site < pairs->length; site++) {
        const int mate = pairs->partner[site];
        if (box_distance(area, canvas_base(self, site)) < DISC / 2 + 0.5 ||
            (mate > site && pairs->page[site] == 0 &&
             segment_meets(canvas_base(self, site), canvas_base(self, mate), area)))
            return false;
    }
    for (int k = 1; k < POINTS_PER_BASE * pairs->length; k++)
        if (!starts_row(self, k) && segment_meets(self->backbone[k - 1], self->backbone[k], area))
            return false;
    for (int k = 0; k < self->taken_count; k++)
        if (boxes_meet(area, self->taken[k]))
            return false;
    return true;
}

void canvas_take(canvas *self, box area)
{
    self->taken[self->taken_count++] = area;
    self->bounds = box_union(self->bounds, area);
}

static point half_size(const site_label *label)
{
    return (point){svg_text_width(label->text, label->size) / 2 + 1, 0.55 * label->size};
}

static bool try_at_distance(canvas *self, site_label label, double angle, double distance)
{
    static const double turns[] = {0, 0.4, -0.4, 0.8, -0.8, 1.2, -1.2, 1.6, -1.6, M_PI};
    const point half = half_size(&label);
    for (int k = 0; k < COUNT_OF(turns); k++) {
        const point way = point_at_angle(angle + turns[k]);
        const double reach = distance + half.x * fabs(way.x) + half.y * fabs(way.y);
        label.at = point_step(canvas_base(self, label.site), way, reach);
        if (canvas_is_free(self, box_around(label.at, half.x, half.y))) {
            self->labels[self->label_count++] = label;
            canvas_take(self, box_around(label.at, half.x, half.y));
            return true;
        }
    }
    return false;
}

bool labels_try(canvas *self, site_label label, double angle)
{
    return try_at_distance(self, label, angle, DISC / 2 + label.clearance + TICK);
}

void labels_add(canvas *self, site_label label, double angle)
{
    double distance = DISC / 2 + label.clearance + TICK;
    while (!try_at_distance(self, label, angle, distance))
        distance *= 1.3;
}

void labels_add_molecule(canvas *self, bool numbered)
{
    const molecule *shown = self->shown;
    const int *numbers = shown->numbers;
    const int last = shown->structure.length - 1;
    const int every = last < 250 ? 10 : last < 1000 ? 20 : 50;
    if (last < 0)
        return;
    for (const site_mark *mark = shown->marks; mark < shown->marks + shown->mark_count; mark++) {
        site_label label = {(mark->sites.first + mark->sites.last) / 2, .size = MARK_SIZE,
                            .colour = mark->is_users ? LABEL_INK : GREY, .bold = mark->is_users,
                            .clearance = (BAND - DISC) / 2};
        snprintf(label.text, sizeof label.text, "%s", mark->text);
        /* There is more room below the line than between the domains that stand on it. */
        const bool flat = fabs(canvas_heading(self, label.site)) < 1e-6;
        if (!flat || !labels_try(self, label, M_PI / 2))
            labels_add(self, label, canvas_outward(self, label.site));
    }
    labels_add(self, (site_label){0, "5′", NUMBER_SIZE, .colour = GREY},
               canvas_heading(self, 0) + M_PI);
    labels_add(self, (site_label){last, "3′", NUMBER_SIZE, .colour = GREY},
               canvas_heading(self, last));
    for (int site = 1; site < last && numbered; site++) {
        if (numbers[site] == 0 || numbers[site] % every != 0)
            continue;
        site_label label = {site, .size = NUMBER_SIZE, .colour = GREY};
        snprintf(label.text, sizeof label.text, "%d", numbers[site]);
        self->numbered |= labels_try(self, label, canvas_outward(self, site));
    }
}

/* From the base toward the label, as far as the label's box. */
static void add_tick(svg_path *ticks, const canvas *self, const site_label *label)
{
    const point base = canvas_base(self, label->site), half = half_size(label);
    const double distance = point_distance(base, label->at);
    const point way = point_scale(point_minus(label->at, base), 1 / distance);
    const double inside =
        min_real(half.x / max_real(fabs(way.x), 1e-9), half.y / max_real(fabs(way.y), 1e-9));
    path_segment(ticks, point_step(base, way, DISC / 2 + label->clearance),
                 point_step(base, way, distance - inside - 1));
}

void labels_write_dots(markup *m, point centre)
{
    svg_path dots = {m, GREY, 2.4, false};
    for (int k = -1; k <= 1; k++)
        path_dot(&dots, (point){centre.x + 5 * k, centre.y});
    path_end(&dots);
}

void labels_write_bands(markup *m, const canvas *self)
{
    const molecule *shown = self->shown;
    for (const site_mark *mark = shown->marks; mark < shown->marks + shown->mark_count; mark++) {
        svg_path band = {m, mark->is_users ? LABEL_TINT : FAINT, BAND, false};
        canvas_trace(&band, self, mark->sites);
        path_end(&band);
    }
}

void labels_write(markup *m, const canvas *self)
{
    for (int site = 0; site < self->shown->structure.length; site++)
        for (int next = 0; next < 2 && self->ends_row[site]; next++)
            labels_write_dots(m, dots_at(self, site, next));
    svg_path ticks = {m, GREY, 0.7, false};
    for (const site_label *label = self->labels; label < self->labels + self->label_count; label++)
        add_tick(&ticks, self, label);
    path_end(&ticks);
    svg_font(m, NUMBER_SIZE, GREY, "middle");
    for (const site_label *label = self->labels; label < self->labels + self->label_count;
         label++) {
        svg_open_text(m, label->at, label->size);
        if (label->size != NUMBER_SIZE) {
            markup_set_number(m, "font-size", label->size);
            markup_set(m, "fill", label->colour);
        }
        if (label->bold)
            markup_set(m, "font-weight", "bold");
        markup_text(m, label->text);
        markup_close(m);
    }
    markup_close(m);
}
