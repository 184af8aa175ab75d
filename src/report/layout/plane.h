/* Points in the plane. As in SVG, y grows downward. */
#ifndef BF_REPORT_PLANE_H
#define BF_REPORT_PLANE_H
#include <math.h>
#include <stdbool.h>

#include "core/numbers.h"

typedef struct {
    double x, y;
} point;

static inline point point_add(point a, point b)
{
    return (point){a.x + b.x, a.y + b.y};
}

static inline point point_minus(point a, point b)
{
    return (point){a.x - b.x, a.y - b.y};
}

static inline point point_scale(point a, double factor)
{
    return (point){a.x * factor, a.y * factor};
}

/* `from`, moved by `distance` times `direction`. */
static inline point point_step(point from, point direction, double distance)
{
    return point_add(from, point_scale(direction, distance));
}

static inline point point_between(point a, point b, double share)
{
    return point_step(a, point_minus(b, a), share);
}

static inline point point_at_angle(double angle)
{
    return (point){cos(angle), sin(angle)};
}

/* Turns `a` by the angle of the unit vector `turn`. */
static inline point point_turn(point a, point turn)
{
    return (point){a.x * turn.x - a.y * turn.y, a.x * turn.y + a.y * turn.x};
}

static inline double point_distance(point a, point b)
{
    const point d = point_minus(a, b);
    return sqrt(d.x * d.x + d.y * d.y);
}

typedef struct {
    point low, high;
} box;

static inline box box_around(point centre, double half_width, double half_height)
{
    return (box){{centre.x - half_width, centre.y - half_height},
                 {centre.x + half_width, centre.y + half_height}};
}

static inline box box_union(box a, box b)
{
    return (box){{min_real(a.low.x, b.low.x), min_real(a.low.y, b.low.y)},
                 {max_real(a.high.x, b.high.x), max_real(a.high.y, b.high.y)}};
}

static inline box box_with(box a, point p)
{
    return box_union(a, (box){p, p});
}

static inline point box_size(box a)
{
    return point_minus(a.high, a.low);
}

static inline bool boxes_meet(box a, box b)
{
    return a.low.x < b.high.x && b.low.x < a.high.x && a.low.y < b.high.y && b.low.y < a.high.y;
}

/* 0 for a point inside. */
static inline double box_distance(box a, point p)
{
    return point_distance(p, (point){min_real(max_real(p.x, a.low.x), a.high.x),
                                     min_real(max_real(p.y, a.low.y), a.high.y)});
}

/* They are apart only if an axis or the segment's own line separates them. */
static inline bool segment_meets(point from, point to, box area)
{
    if (!boxes_meet(area, box_with((box){from, from}, to)))
        return false;
    const point way = point_minus(to, from);
    const point centre = point_minus(point_between(area.low, area.high, 0.5), from);
    const point size = box_size(area);
    return 2 * fabs(way.x * centre.y - way.y * centre.x) <=
           fabs(way.x) * size.y + fabs(way.y) * size.x;
}

#endif
