#include "report/layout/labels.h"

#include "report/svg.h"

#define NUMBER_SIZE 9.0
#define TICK 5.0

static int find_winding(const canvas *self)
{
    const int length = self->pairs->length;
    double area = 0;
    for (int site = 0; site < length; site++) {
        const point a = canvas_base(self, site);
        const point b = canvas_base(self, (site + 1) % length);
        area += a.x * b.y - a.y * b.x;
    }
    return area >= 0 ? 1 : -1;
}

bool canvas_plan(canvas *self, const structure *pairs, int room, pool *memory)
{
    *self = (canvas){.pairs = pairs,
                     .backbone = layout_structure(pairs, memory),
                     .labels = POOL_NEW(memory, site_label, room),
                     .taken = POOL_NEW(memory, box, room)};
    if (memory->failed)
        return false;
    for (int k = 0; k < POINTS_PER_BASE * pairs->length; k++) {
        self->backbone[k] = point_scale(self->backbone[k], STEP);
        const box disc = box_around(self->backbone[k], DISC, DISC);
        self->bounds = k == 0 ? disc : box_union(self->bounds, disc);
    }
    self->winding = find_winding(self);
    return true;
}

double canvas_heading(const canvas *self, int site)
{
    const point way = point_minus(canvas_base(self, min_int(site + 1, self->pairs->length - 1)),
                                  canvas_base(self, max_int(site - 1, 0)));
    return atan2(way.y, way.x);
}

double canvas_outward(const canvas *self, int site)
{
    return canvas_heading(self, site) - self->winding * M_PI / 2;
}

bool canvas_is_free(const canvas *self, box area)
{
    const structure *pairs = self->pairs;
    for (int site = 0; site < pairs->length; site++) {
        const int mate = pairs->partner[site];
        if (box_distance(area, canvas_base(self, site)) < DISC / 2 + 0.5 ||
            (mate > site && pairs->page[site] == 0 &&
             segment_meets(canvas_base(self, site), canvas_base(self, mate), area)))
            return false;
    }
    for (int k = 1; k < POINTS_PER_BASE * pairs->length; k++)
        if (segment_meets(self->backbone[k - 1], self->backbone[k], area))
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

void labels_add_numbers(canvas *self, const int *numbers)
{
    const int last = self->pairs->length - 1;
    const int every = last < 250 ? 10 : last < 1000 ? 20 : 50;
    if (last < 0)
        return;
    labels_add(self, (site_label){0, "5′", NUMBER_SIZE, .colour = GREY},
               canvas_heading(self, 0) + M_PI);
    labels_try(self, (site_label){last, "3′", NUMBER_SIZE, .colour = GREY},
               canvas_heading(self, last));
    for (int site = 1; site < last && numbers != NULL; site++) {
        if (numbers[site] == 0 || numbers[site] % every != 0)
            continue;
        site_label label = {site, .size = NUMBER_SIZE, .colour = GREY};
        snprintf(label.text, sizeof label.text, "%d", numbers[site]);
        labels_try(self, label, canvas_outward(self, site));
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

void labels_write(markup *m, const canvas *self)
{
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
