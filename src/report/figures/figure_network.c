/* The consensus network with its names. */
#include "report/figures/figures.h"
#include "report/layout/network.h"
#include "report/palette.h"

#define NAME_SIZE 10.0
#define LEAST_WIDTH 540.0

enum { MOST_LEVEL_NAMES = 30 }; /* more stand in a ring, like spokes */

typedef struct {
    const summary *result;
    network graph;
    point *vertices;
    point *anchors; /* where the name of each place in the order starts */
    box *names;
    bool in_ring;
    double scale;
    box bounds;
} network_picture;

static const char *name_at(const network_picture *self, int place)
{
    return self->result->family->sequences[self->graph.order[place]].name;
}

static point tip_at(const network_picture *self, int place)
{
    return self->vertices[self->graph.vertex_of[self->graph.order[place]]];
}

/* Scales the vertices so that the longer side of their box is `extent`. */
static void fit(network_picture *self, double extent)
{
    box bounds = {{0, 0}, {0, 0}};
    for (int v = 0; v < self->graph.vertex_count; v++)
        bounds = box_with(bounds, self->vertices[v]);
    self->scale = extent / max_real(max_real(box_size(bounds).x, box_size(bounds).y), 1e-9);
    const point centre = point_between(bounds.low, bounds.high, 0.5);
    for (int v = 0; v < self->graph.vertex_count; v++) {
        self->vertices[v] = point_scale(point_minus(self->vertices[v], centre), self->scale);
        self->bounds = box_with(self->bounds, self->vertices[v]);
    }
}

static bool is_free(const network_picture *self, box area, int names)
{
    for (int place = 0; place < names; place++)
        if (boxes_meet(area, self->names[place]))
            return false;
    for (int k = 0; k < self->graph.edge_count; k++)
        if (segment_meets(self->vertices[self->graph.edges[k].from],
                          self->vertices[self->graph.edges[k].to], area))
            return false;
    return true;
}

static bool try_name(network_picture *self, int place, double turn, double distance)
{
    const point way = point_turn(network_direction(&self->graph, place), point_at_angle(turn));
    const point half = {svg_name_width(name_at(self, place), NAME_SIZE) / 2, 0.6 * NAME_SIZE};
    const point offset = {way.x < 0 ? -half.x : half.x, way.y * half.y};
    self->anchors[place] = point_step(tip_at(self, place), way, distance);
    self->names[place] = box_around(point_add(self->anchors[place], offset), half.x, half.y);
    return is_free(self, self->names[place], place);
}

/* Each name goes to the nearest free place, in about its leaf's direction. */
static void place_level_names(network_picture *self)
{
    static const double turns[] = {0, 0.5, -0.5, 1, -1, 1.5, -1.5};
    for (int place = 0; place < self->graph.leaves; place++) {
        int attempt = 0;
        for (int distance = 4; !try_name(self, place, turns[attempt], distance);) {
            attempt = (attempt + 1) % COUNT_OF(turns);
            distance += attempt == 0 ? 4 : 0;
        }
        self->bounds = box_union(self->bounds, self->names[place]);
    }
}

static void place_ring_names(network_picture *self)
{
    double radius = 1.15 * NAME_SIZE * self->graph.leaves / (2 * M_PI);
    for (int v = 0; v < self->graph.vertex_count; v++)
        radius = max_real(radius, point_distance(self->vertices[v], (point){0, 0}) + 12);
    for (int place = 0; place < self->graph.leaves; place++) {
        const point way = network_direction(&self->graph, place);
        const double end = radius + 4 + svg_name_width(name_at(self, place), NAME_SIZE);
        self->anchors[place] = point_scale(way, radius);
        self->bounds = box_union(self->bounds, box_around(point_scale(way, end), 5, 5));
    }
}

static void write_name(markup *m, const network_picture *self, int place)
{
    const point way = network_direction(&self->graph, place);
    const double side = way.x < 0 ? -1 : 1;
    if (self->in_ring) {
        svg_open_text(m,
                      (point){side * (point_distance(self->anchors[place], (point){0, 0}) + 3), 0},
                      NAME_SIZE);
        markup_begin_value(m, "transform");
        markup_raw(m, "rotate(");
        markup_number(m, atan2(side * way.y, side * way.x) * 180 / M_PI);
        markup_raw(m, ")");
        markup_end_value(m);
        markup_set(m, "text-anchor", side < 0 ? "end" : "start");
    } else {
        const point centre = point_between(self->names[place].low, self->names[place].high, 0.5);
        svg_open_text(m, (point){self->anchors[place].x, centre.y}, NAME_SIZE);
        markup_set(m, "text-anchor", centre.x < self->anchors[place].x ? "end" : "start");
    }
    svg_name(m, name_at(self, place));
    markup_close(m);
}

static void write_names(markup *m, const network_picture *self)
{
    svg_path leaders = {m, self->in_ring ? "#b4b9be" : GREY, 0.5, false};
    for (int place = 0; place < self->graph.leaves; place++)
        if (point_distance(tip_at(self, place), self->anchors[place]) > 6)
            path_segment(&leaders, tip_at(self, place), self->anchors[place]);
    path_end(&leaders);
    svg_font(m, NAME_SIZE, INK, "start");
    for (int place = 0; place < self->graph.leaves; place++)
        write_name(m, self, place);
    markup_close(m);
}

static void write_edges(markup *m, const network_picture *self)
{
    for (int g = 0; g < GRADES; g++) {
        svg_path path = {m, grades[g].colour, self->in_ring ? 0.9 : 1.4, false};
        for (int k = 0; k < self->graph.edge_count; k++) {
            const network_edge *edge = &self->graph.edges[k];
            if (grade_of(self->result->splits[edge->split].probability) == g)
                path_segment(&path, self->vertices[edge->from], self->vertices[edge->to]);
        }
        path_end(&path);
    }
    svg_path tips = {m, INK, self->in_ring ? 2.5 : 4, false};
    for (int place = 0; place < self->graph.leaves; place++)
        path_dot(&tips, tip_at(self, place));
    path_end(&tips);
}

static void write_omission(markup *m, const network_picture *self, point at)
{
    int likeliest = 0;
    while (self->graph.last[likeliest] > 0)
        likeliest++;
    svg_open_text(m, at, FONT_SIZE);
    markup_format(m, "%d of %d splits cannot be drawn in the plane (highest probability %.2f).",
                  self->graph.left_out, self->result->split_count,
                  self->result->splits[likeliest].probability);
    markup_close(m);
}

static void write_network(markup *m, network_picture *self, bool by_probability, const char *note)
{
    const int leaves = self->graph.leaves;
    self->in_ring = leaves > MOST_LEVEL_NAMES;
    fit(self, self->in_ring ? max_real(560, 3.4 * leaves) : min_real(220 + 20 * leaves, 560));
    if (self->in_ring)
        place_ring_names(self);
    else
        place_level_names(self);

    const point foot = {(self->bounds.low.x + self->bounds.high.x - LEAST_WIDTH) / 2,
                        self->bounds.high.y + 14};
    const point foot_size = {LEAST_WIDTH,
                             (2 + 1.2 * (self->graph.left_out > 0) + (*note != '\0')) * LEGEND_ROW};
    svg_begin(m,
              by_probability ? "Consensus network by probability" : "Consensus network by length",
              box_union(self->bounds, (box){foot, point_add(foot, foot_size)}));
    write_names(m, self);
    write_edges(m, self);
    legend_draw(m, foot, "Probability of the split", NULL);
    svg_scale_bar(m, (point){foot.x + LEGEND_WIDTH, foot.y + 17}, self->scale,
                  by_probability ? "probability" : "substitutions/site");
    if (self->graph.left_out > 0)
        write_omission(m, self, (point){foot.x + 3, foot.y + 38});
    svg_label(m, (point){foot.x + 3, foot.y + foot_size.y - 7}, "start", note);
    markup_close(m);
}

void figure_network(markup *m, const summary *result, bool by_probability, const char *note)
{
    const int leaves = result->family->count;
    pool memory = {0};
    network_picture self = {.result = result,
                            .anchors = POOL_NEW(&memory, point, leaves),
                            .names = POOL_NEW(&memory, box, leaves)};
    double *lengths = POOL_NEW(&memory, double, result->split_count);
    if (network_build(result->splits, result->split_count, leaves, &memory, &self.graph))
        self.vertices = POOL_NEW(&memory, point, self.graph.vertex_count);
    if (markup_has_memory(m, &memory)) {
        for (int k = 0; k < result->split_count; k++)
            lengths[k] = by_probability ? result->splits[k].probability : result->splits[k].length;
        network_place(&self.graph, lengths, self.vertices);
        write_network(m, &self, by_probability, note);
    }
    pool_free(&memory);
}
