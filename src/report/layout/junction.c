#include "report/layout/junction.h"

#define CLEARANCE 0.48 /* around each point of an outline; neighbours on the circle just fit */
#define RINGS_PER_ROOT 4.0
#define GROWTH 1.05
#define STALK_PER_RADIUS 1.0

/* Rings start just inside the circle and widen outward; the last has no end. */
static int ring_of(const junction *self, double distance)
{
    const double beyond = max_real(distance - self->radius + CLEARANCE, 0);
    return (int)min_real(RINGS_PER_ROOT * sqrt(beyond), RINGS - 1);
}

static double ring_end(const junction *self, int ring)
{
    const double root = (ring + 1) / RINGS_PER_ROOT;
    return ring == RINGS - 1 ? INFINITY : self->radius - CLEARANCE + root * root;
}

static void widen(junction_arm *arm, int ring, double low, double high)
{
    arm->low[ring] = (float)min_real(arm->low[ring], low);
    arm->high[ring] = (float)max_real(arm->high[ring], high);
}

static void cover(const junction *self, junction_arm *arm, point at)
{
    const double distance = point_distance(at, (point){0, 0});
    const double angle = atan2(at.y, at.x);
    const double margin = CLEARANCE / distance;
    const int last = ring_of(self, distance + CLEARANCE);
    for (int ring = ring_of(self, distance - CLEARANCE); ring <= last; ring++)
        widen(arm, ring, angle - margin, angle + margin);
}

static void measure_arm(const junction *self, junction_arm *arm)
{
    const point foot = {pair_depth(self->radius), 0};
    for (int ring = 0; ring < RINGS; ring++) {
        arm->low[ring] = INFINITY;
        arm->high[ring] = -INFINITY;
    }
    for (int k = 0; k < arm->points; k++) {
        const point to = point_add(foot, arm->outline[k]);
        const point from = point_add(foot, arm->outline[max_int(k - 1, 0)]);
        const int pieces = k == 0 ? 1 : (int)ceil(point_distance(from, to) / 0.55);
        for (int piece = 1; piece <= pieces; piece++)
            cover(self, arm, point_between(from, to, (double)piece / pieces));
    }
}

/* Keeps the way in clear, and all that lies behind it. */
static void reserve_entry(const junction *self, double stalk)
{
    junction_arm *entry = self->arms;
    const double behind = pair_depth(self->radius) + self->entry_length + stalk - 1 + CLEARANCE;
    for (int ring = 0; ring < RINGS; ring++) {
        const double inner = ring == 0 ? self->radius : ring_end(self, ring - 1) + CLEARANCE;
        double angle = chord_angle(PAIR_WIDTH, inner) / 2 + CLEARANCE / inner;
        if (ring_end(self, ring) > behind)
            angle = max_real(angle, acos(behind / ring_end(self, ring)));
        widen(entry, ring, -angle, angle);
    }
}

/* The angle from an arm to the next if the bases between them are one step apart. */
static double packed_angle(const junction_arm *arm, double radius)
{
    return chord_angle(PAIR_WIDTH, radius) + (arm->unpaired + 1) * chord_angle(1, radius);
}

/* The least angle from arm a to a later arm b. Arm `count` is the entry again. */
static double separation(const junction *self, int a, int b)
{
    const junction_arm *first = &self->arms[a];
    const junction_arm *second = &self->arms[b % self->count];
    float least = 0;
    for (int ring = 0; ring < RINGS; ring++) {
        const float needed = first->high[ring] - second->low[ring];
        least = needed > least ? needed : least;
    }
    return b == a + 1 ? max_real(least, packed_angle(first, self->radius)) : least;
}

static double packed_total(const junction *self, double radius)
{
    double total = 0;
    for (int k = 0; k < self->count; k++)
        total += packed_angle(&self->arms[k], radius);
    return total;
}

static double packed_radius(const junction *self)
{
    double low = PAIR_WIDTH / 2;
    double high = PAIR_WIDTH;
    while (packed_total(self, high) > 2 * M_PI)
        high *= 2;
    for (int round = 0; round < 30; round++) {
        const double middle = (low + high) / 2;
        *(packed_total(self, middle) > 2 * M_PI ? &low : &high) = middle;
    }
    return high;
}

/* Sets `angle` to the wanted one, or as near as `latest` and the arms before allow. */
static void place_forward(junction *self)
{
    for (int b = 1; b < self->count; b++) {
        junction_arm *arm = &self->arms[b];
        arm->forward = min_real(arm->wanted, arm->latest);
        for (int a = 0; a < b; a++)
            arm->forward = max_real(arm->forward, self->arms[a].forward + separation(self, a, b));
    }
}

/* The same from the other end; with `freely`, every arm goes as late as it can. */
static void place_backward(junction *self, bool freely)
{
    for (int a = self->count - 1; a > 0; a--) {
        junction_arm *arm = &self->arms[a];
        arm->angle = freely ? INFINITY : max_real(arm->wanted, arm->earliest);
        for (int b = a + 1; b <= self->count; b++) {
            const double next = b == self->count ? 2 * M_PI : self->arms[b].angle;
            arm->angle = min_real(arm->angle, next - separation(self, a, b));
        }
    }
}

/* Finds the range of angles open to each arm; false if some arm has none. */
static bool find_ranges(junction *self)
{
    place_backward(self, true);
    for (int b = 1; b < self->count; b++) {
        junction_arm *arm = &self->arms[b];
        arm->latest = arm->angle;
        arm->earliest = 0;
        for (int a = 0; a < b; a++)
            arm->earliest =
                max_real(arm->earliest, self->arms[a].earliest + separation(self, a, b));
        if (arm->earliest > arm->latest)
            return false;
    }
    return true;
}

void junction_arrange(junction *self)
{
    junction_arm *arms = self->arms;
    const double packed = packed_radius(self);
    const double least_stalk = self->stalk;
    /* Four helices are drawn as a cross by convention, as in the cloverleaf. That takes room. */
    const bool cross = self->count == 4;
    arms[0].angle = arms[0].wanted = arms[0].earliest = arms[0].forward = 0;
    for (int k = 1; k < self->count; k++)
        arms[k].wanted =
            arms[k - 1].wanted + (cross ? M_PI / 2 : packed_angle(&arms[k - 1], packed));

    self->radius = packed * (cross ? 1.25 : 1.001);
    for (;;) {
        /* A stalk is ugly, so it is kept for loops that have had to grow much. */
        self->stalk = least_stalk + STALK_PER_RADIUS * max_real(self->radius - 1.5 * packed, 0);
        for (int k = 0; k < self->count; k++)
            measure_arm(self, &arms[k]);
        reserve_entry(self, self->stalk);
        if (find_ranges(self))
            break;
        self->radius *= GROWTH;
    }
    /* The constraints are linear, so the mean of two solutions is one, and favours no side. */
    place_forward(self);
    place_backward(self, false);
    for (int k = 1; k < self->count; k++)
        arms[k].angle = (arms[k].angle + arms[k].forward) / 2;
}
