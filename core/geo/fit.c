#include "core/geo/fit.h"

#include "core/geo/dubins.h"

/* Slight changes of course into and out of a line are made on this many times the least radius. */
#define GENTLE 20

typedef struct {
    TlSegment segments[3];
    guint count;
} Curve;

static TlPose joint(const TlPath *path, guint index)
{
    return index < path->len ? tl_path_segment(path, index)->start : tl_path_end(path);
}

/* The arc that leaves `from` and passes through `to`. */
static TlSegment arc_through(TlPose from, TlPoint to)
{
    double chord = tl_point_distance(from.at, to);
    double half = tl_angle_wrap(tl_point_heading_to(from.at, to) - from.heading);

    if (fabs(half) < 1e-9)
        return (TlSegment){from, chord, 0};
    return (TlSegment){from, chord * half / sin(half), 2 * sin(half) / chord};
}

/* Two arcs with equal chords. */
static gboolean make_biarc(TlPose from, TlPose to, double radius, Curve *curve)
{
    double course = tl_point_heading_to(from.at, to.at);
    double before = tl_angle_wrap(from.heading - course);
    double after = tl_angle_wrap(to.heading - course);
    TlPoint middle =
        tl_point_step(tl_point_between(from.at, to.at, 0.5),
                      tl_point_left(tl_point_sub(to.at, from.at)), tan((before - after) / 4) / 2);

    if (fabs(before) > G_PI_2 || fabs(after) > G_PI_2)
        return FALSE;
    curve->count = 2;
    curve->segments[0] = arc_through(from, middle);
    curve->segments[1] = arc_through(tl_segment_end(&curve->segments[0]), to.at);
    return fabs(curve->segments[0].curvature) * radius <= 1 &&
           fabs(curve->segments[1].curvature) * radius <= 1;
}

static gboolean make_line(TlPose from, TlPose to, double radius, Curve *curve)
{
    TlDubins dubins = tl_dubins_shortest(from, to, GENTLE * radius);

    curve->count = tl_dubins_segments(&dubins, from, GENTLE * radius, curve->segments);
    return dubins.word < TL_DUBINS_RLR && dubins.parts[1] > 0.75 * dubins.length &&
           dubins.length < 1.01 * tl_point_distance(from.at, to.at);
}

static gboolean stays_near(const Curve *curve, const TlPath *path, guint first, guint end,
                           double tolerance)
{
    const TlSegment *segment = curve->segments;
    TlPoint ahead = tl_point_unit(segment->start.heading);
    double along = 0;

    for (guint i = first + 1; i < end; i++) {
        along += tl_path_segment(path, i - 1)->length;
        while (along > segment->length && segment + 1 < curve->segments + curve->count) {
            along -= segment->length;
            ahead = tl_point_unit((++segment)->start.heading);
        }

        /* To first order, the distance from the segment's line or circle. */
        TlPoint offset = tl_point_sub(tl_path_segment(path, i)->start.at, segment->start.at);
        if (fabs(tl_point_cross(ahead, offset) -
                 segment->curvature * tl_point_dot(offset, offset) / 2) > tolerance)
            return FALSE;
    }
    return TRUE;
}

static gboolean fit_stretch(const TlPath *path, guint first, guint end, double radius,
                            double tolerance, Curve *fitted)
{
    TlPose from = joint(path, first), to = joint(path, end);
    Curve curve;

    if (!(make_line(from, to, radius, &curve) && stays_near(&curve, path, first, end, tolerance)) &&
        !(make_biarc(from, to, radius, &curve) && stays_near(&curve, path, first, end, tolerance)))
        return FALSE;
    *fitted = curve;
    return TRUE;
}

TlPath *tl_path_fit(const TlPath *path, double radius, double tolerance)
{
    TlPath *fitted = tl_path_new();

    for (guint first = 0; first < path->len;) {
        Curve curve = {{*tl_path_segment(path, first)}, 1};
        guint good = first + 1;
        guint bad = path->len + 1;

        /* Arcs at full lock are kept as they are: no other curve may stand in for them. */
        for (; good < path->len &&
               tl_path_segment(path, good)->curvature == curve.segments[0].curvature;
             good++)
            curve.segments[0].length += tl_path_segment(path, good)->length;
        while (good + 1 < bad) {
            guint end = bad > path->len ? MIN(2 * good - first + 1, path->len) : (good + bad) / 2;
            if (fit_stretch(path, first, end, radius, tolerance, &curve))
                good = end;
            else
                bad = end;
        }
        g_array_append_vals(fitted, curve.segments, curve.count);
        first = good;
    }
    return fitted;
}
