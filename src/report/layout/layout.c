/* An arm is a straight run of helices and small internal loops, with all that its last pair
 * encloses. Arms are drawn innermost first, each standing on the origin and pointing along +x.
 * Apart from its two feet, an arm stays at x >= 1, which keeps it off the loop that it joins. */
#include "report/layout/layout.h"

#include <stdlib.h>

#include "report/layout/baseline.h"
#include "report/layout/junction.h"

enum {
    MOST_ASYMMETRY = 9, /* of an internal loop that does not bend its helix */
    LONGEST_TAIL = 8,   /* of a cloverleaf */
    LONGEST_CLOVERLEAF = 100,
    RING_SPAN = 300, /* the least sites within a stem that closes a ring */
    RING_ARMS = 6
};

typedef struct {
    const structure *pairs;
    point *backbone;
    point *entry_outline;
    junction_arm *arms;
} sketch;

static int mate(const sketch *self, int site)
{
    return self->pairs->page[site] == 0 ? self->pairs->partner[site] : UNPAIRED;
}

/* The first paired site from `site` on, or `end`. */
static int next_paired(const sketch *self, int site, int end)
{
    while (site < end && mate(self, site) == UNPAIRED)
        site++;
    return site;
}

static int count_arms(const sketch *self, int i, int j)
{
    int count = 0;
    for (int k = next_paired(self, i + 1, j); k < j; k = next_paired(self, mate(self, k) + 1, j))
        count++;
    return count;
}

static bool is_stacked(const sketch *self, int i)
{
    return i + 2 < mate(self, i) && mate(self, i + 1) == mate(self, i) - 1;
}

static point *points_of(const sketch *self, int site)
{
    return self->backbone + POINTS_PER_BASE * site;
}

static void put(const sketch *self, int site, point at)
{
    for (int k = 0; k < POINTS_PER_BASE; k++)
        points_of(self, site)[k] = at;
}

/* Turns sites i to j about the origin, then shifts them. */
static void move_sites(const sketch *self, int i, int j, point turn, point shift)
{
    for (point *p = points_of(self, i); p < points_of(self, j + 1); p++)
        *p = point_add(point_turn(*p, turn), shift);
}

/* The distance spanned by `steps` unit steps, each turned by `bend` from the one before. */
static double arc_span(int steps, double bend)
{
    return sin(steps * bend / 2) / sin(bend / 2);
}

/* Puts the sites between i and j on an arc that bulges outward, or on a line if they are few. */
static void put_arc(const sketch *self, int i, int j)
{
    const int steps = j - i;
    const point from = layout_base(self->backbone, i);
    const point to = layout_base(self->backbone, j);
    const double span = point_distance(from, to);
    double low = 0;
    double bend = span < steps ? 2 * M_PI / steps : 0;
    for (int round = 0; bend > 0 && steps > 1 && round < 40; round++) {
        const double middle = (low + bend) / 2;
        *(arc_span(steps, middle) > span ? &low : &bend) = middle;
    }
    const point step = point_scale(point_minus(to, from), 1 / min_real(span, steps));
    point at = from;
    for (int k = 1; k < steps; k++) {
        at = point_add(at, point_turn(step, point_at_angle(bend * (k - (steps + 1) / 2.0))));
        put(self, i + k, at);
    }
}

/* The span of an arc of unpaired bases whose first step leaves the helix at this angle. */
static double bulge_span(int unpaired, double angle)
{
    return unpaired == 0 ? 1 : max_real(arc_span(unpaired + 1, 2 * angle / unpaired), 1);
}

/* The 5' site of the pair that carries the arm on from the pair at i, or UNPAIRED. A lone pair
 * does not, since the loops on its two sides would touch. */
static int next_in_arm(const sketch *self, int i)
{
    const int j = mate(self, i);
    if (is_stacked(self, i))
        return i + 1;
    if (count_arms(self, i, j) != 1)
        return UNPAIRED;
    const int k = next_paired(self, i + 1, j);
    const int asymmetry = abs((k - i) - (j - mate(self, k)));
    return is_stacked(self, k) && asymmetry <= MOST_ASYMMETRY ? k : UNPAIRED;
}

static void put_pair(const sketch *self, int i, double x)
{
    put(self, i, (point){x, -PAIR_WIDTH / 2});
    put(self, mate(self, i), (point){x, PAIR_WIDTH / 2});
}

/* Draws the straight part of the arm that starts at i, and returns its last 5' site. */
static int put_helices(const sketch *self, int i)
{
    double x = 0;
    put_pair(self, i, x);
    for (int k; (k = next_in_arm(self, i)) != UNPAIRED; i = k) {
        const int left = k - i - 1;
        const int right = mate(self, i) - mate(self, k) - 1;
        x += max_real(bulge_span(max_int(left, right), 0.45 * M_PI),
                      bulge_span(min_int(left, right), 0.3 * M_PI));
        put_pair(self, k, x);
        put_arc(self, i, k);
        put_arc(self, mate(self, k), mate(self, i));
    }
    return i;
}

/* The helices from `first` to `last` as their loop sees them: from the other end. */
static junction_arm entry_arm(const sketch *self, int first, int last)
{
    const point end = {layout_base(self->backbone, last).x, 0};
    int count = 0;
    for (int k = mate(self, last); k <= mate(self, first); k++)
        self->entry_outline[count++] = point_minus(end, layout_base(self->backbone, k));
    for (int k = first; k <= last; k++)
        self->entry_outline[count++] = point_minus(end, layout_base(self->backbone, k));
    return (junction_arm){.outline = self->entry_outline, .points = count};
}

static void draw_arm(const sketch *self, int first);

static void draw_arms_within(const sketch *self, int i, int j)
{
    for (int k = next_paired(self, i + 1, j); k < j; k = next_paired(self, mate(self, k) + 1, j))
        draw_arm(self, k);
}

/* Arranges the drawn arms and the unpaired bases between i and j around a loop, whose entry is
 * in place at the end of its helices. */
static void put_loop(const sketch *self, int i, int j, junction *loop)
{
    loop->count = 1;
    for (int k = i + 1; k < j; k++) {
        if (mate(self, k) == UNPAIRED) {
            loop->arms[loop->count - 1].unpaired++;
            continue;
        }
        loop->arms[loop->count++] = (junction_arm){
            .outline = points_of(self, k), .points = POINTS_PER_BASE * (mate(self, k) - k + 1)};
        k = mate(self, k);
    }
    junction_arrange(loop);

    const double depth = pair_depth(loop->radius);
    const double pair_angle = chord_angle(PAIR_WIDTH, loop->radius);
    const point centre = {loop->entry_length + depth, 0};
    int site = i + 1;
    for (int k = 0; k < loop->count; k++) {
        const junction_arm *arm = &loop->arms[k];
        if (k > 0) {
            const point turn = point_at_angle(M_PI + arm->angle);
            move_sites(self, site, mate(self, site), turn, point_step(centre, turn, depth));
            site = mate(self, site) + 1;
        }
        const double next = k + 1 < loop->count ? arm[1].angle : 2 * M_PI;
        const double step = (next - arm->angle - pair_angle) / (arm->unpaired + 1);
        for (int base = 1; base <= arm->unpaired; base++) {
            const double angle = M_PI + arm->angle + pair_angle / 2 + base * step;
            put(self, site++, point_step(centre, point_at_angle(angle), loop->radius));
        }
    }
}

static void draw_arm(const sketch *self, int first)
{
    const int last = put_helices(self, first);
    double stalk = is_stacked(self, first) ? 0 : 1;
    if (count_arms(self, last, mate(self, last)) == 0) {
        put_arc(self, last, mate(self, last));
    } else {
        draw_arms_within(self, last, mate(self, last));
        junction loop = {.arms = self->arms,
                         .entry_length = layout_base(self->backbone, last).x,
                         .stalk = stalk};
        loop.arms[0] = entry_arm(self, first, last);
        put_loop(self, last, mate(self, last), &loop);
        stalk = loop.stalk;
    }
    move_sites(self, first, mate(self, first), (point){1, 0}, (point){stalk, 0});
    points_of(self, first)[0].x = 0;
    points_of(self, mate(self, first))[POINTS_PER_BASE - 1].x = 0;
}

/* Short tails run on from the one helix, which then needs no stalk. Where all behind the helix is
 * clear, they part a little so as not to look paired. */
static void put_tails(const sketch *self, int i, int j)
{
    const point start = layout_base(self->backbone, i);
    const point end = layout_base(self->backbone, j);
    const double parting = i > 0 && j < self->pairs->length - 1 && start.x == 0 ? 0.35 : 0;
    for (int k = 0; k <= i; k++)
        put(self, k, point_step(start, point_at_angle(parting), k - i));
    for (int k = j; k < self->pairs->length; k++)
        put(self, k, point_step(end, point_at_angle(-parting), j - k));
}

static bool is_cloverleaf(const sketch *self, int i)
{
    const int length = self->pairs->length;
    if (length > LONGEST_CLOVERLEAF || count_arms(self, -1, length) != 1 || i > LONGEST_TAIL ||
        length - 1 - mate(self, i) > LONGEST_TAIL)
        return false;
    while (next_in_arm(self, i) != UNPAIRED)
        i = next_in_arm(self, i);
    return count_arms(self, i, mate(self, i)) >= 3;
}

void layout_open_rings(structure *pairs)
{
    const sketch self = {.pairs = pairs};
    const int length = pairs->length;
    for (int i = 0; (i = next_paired(&self, i, length)) < length;) {
        int last = i;
        while (count_arms(&self, last, mate(&self, last)) == 1)
            last = next_paired(&self, last + 1, length);
        const int end = mate(&self, last);
        if (end - last < RING_SPAN || count_arms(&self, last, end) < RING_ARMS) {
            i = mate(&self, i) + 1;
            continue;
        }
        for (; i <= last; i++)
            if (mate(&self, i) != UNPAIRED)
                structure_pair(pairs, i, mate(&self, i), 1);
    }
}

layout layout_structure(const structure *pairs, pool *memory)
{
    const int length = pairs->length;
    const sketch self = {
        .pairs = pairs,
        .backbone = POOL_NEW(memory, point, POINTS_PER_BASE * length),
        .entry_outline = POOL_NEW(memory, point, length),
        .arms = POOL_NEW(memory, junction_arm, structure_pair_count(pairs) + 1),
    };
    layout drawn = {self.backbone, POOL_NEW(memory, bool, length), 1};
    if (memory->failed)
        return drawn;
    draw_arms_within(&self, -1, length);
    /* Domains point up, with the 5' strand on the left. By convention a cloverleaf hangs down. */
    const int first = next_paired(&self, 0, length);
    const bool hangs = is_cloverleaf(&self, first);
    if (hangs) {
        put_tails(&self, first, mate(&self, first));
        drawn.winding = -1;
    }
    for (point *p = self.backbone; p < points_of(&self, length); p++)
        *p = (point){p->y, hangs ? p->x : -p->x};
    if (!hangs)
        baseline_arrange(pairs, &drawn, memory);
    return drawn;
}
