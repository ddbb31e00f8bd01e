/* Points, poses and boxes in the plane: metres east and north, radians anticlockwise from east. */
#pragma once

#include <glib.h>
#include <math.h>

#define TL_TAU (2 * G_PI)

typedef struct {
    double x, y;
} TlPoint;

typedef struct {
    TlPoint at;
    double heading;
} TlPose;

/* Empty while min exceeds max. */
typedef struct {
    TlPoint min, max;
} TlBox;

#define TL_BOX_EMPTY ((TlBox){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

static inline double tl_radians(double degrees)
{
    return degrees * (G_PI / 180);
}

static inline double tl_degrees(double radians)
{
    return radians * (180 / G_PI);
}

/* The same angle in [-π, π). */
static inline double tl_angle_wrap(double angle)
{
    return angle - TL_TAU * floor(angle / TL_TAU + 0.5);
}

static inline TlPoint tl_point_add(TlPoint a, TlPoint b)
{
    return (TlPoint){a.x + b.x, a.y + b.y};
}

static inline TlPoint tl_point_sub(TlPoint a, TlPoint b)
{
    return (TlPoint){a.x - b.x, a.y - b.y};
}

/* `from` + `times` × `direction`. */
static inline TlPoint tl_point_step(TlPoint from, TlPoint direction, double times)
{
    return (TlPoint){from.x + direction.x * times, from.y + direction.y * times};
}

static inline TlPoint tl_point_between(TlPoint a, TlPoint b, double share)
{
    return tl_point_step(a, tl_point_sub(b, a), share);
}

static inline double tl_point_dot(TlPoint a, TlPoint b)
{
    return a.x * b.x + a.y * b.y;
}

/* Positive where `b` points to the left of `a`. */
static inline double tl_point_cross(TlPoint a, TlPoint b)
{
    return a.x * b.y - a.y * b.x;
}

/* A quarter turn anticlockwise. */
static inline TlPoint tl_point_left(TlPoint a)
{
    return (TlPoint){-a.y, a.x};
}

/* `a` turned by the heading of `by`, which has length 1. */
static inline TlPoint tl_point_turned(TlPoint a, TlPoint by)
{
    return (TlPoint){a.x * by.x - a.y * by.y, a.x * by.y + a.y * by.x};
}

static inline TlPoint tl_point_unit(double heading)
{
    return (TlPoint){cos(heading), sin(heading)};
}

static inline double tl_point_distance(TlPoint a, TlPoint b)
{
    TlPoint apart = tl_point_sub(b, a);

    return sqrt(tl_point_dot(apart, apart));
}

static inline double tl_point_heading_to(TlPoint from, TlPoint to)
{
    return atan2(to.y - from.y, to.x - from.x);
}

/* The point of the edge from `a` to `b` that is nearest to `point`. */
static inline TlPoint tl_point_on_edge(TlPoint point, TlPoint a, TlPoint b)
{
    TlPoint edge = tl_point_sub(b, a);
    double along = tl_point_dot(tl_point_sub(point, a), edge);
    double squared = tl_point_dot(edge, edge);

    if (along <= 0)
        return a;
    return along >= squared ? b : tl_point_step(a, edge, along / squared);
}

static inline TlPose tl_pose_ahead(TlPose pose, double distance)
{
    return (TlPose){tl_point_step(pose.at, tl_point_unit(pose.heading), distance), pose.heading};
}

static inline TlPoint tl_pose_beside(TlPose pose, double to_the_left)
{
    return tl_point_step(pose.at, tl_point_left(tl_point_unit(pose.heading)), to_the_left);
}

static inline TlPose tl_pose_reversed(TlPose pose)
{
    return (TlPose){pose.at, tl_angle_wrap(pose.heading + G_PI)};
}

static inline void tl_box_include(TlBox *box, TlPoint point)
{
    box->min = (TlPoint){MIN(box->min.x, point.x), MIN(box->min.y, point.y)};
    box->max = (TlPoint){MAX(box->max.x, point.x), MAX(box->max.y, point.y)};
}

static inline TlBox tl_box_grown(TlBox box, double by)
{
    return (TlBox){{box.min.x - by, box.min.y - by}, {box.max.x + by, box.max.y + by}};
}

static inline gboolean tl_box_is_empty(TlBox box)
{
    return box.min.x > box.max.x;
}

static inline void tl_box_include_box(TlBox *box, TlBox other)
{
    if (!tl_box_is_empty(other)) {
        tl_box_include(box, other.min);
        tl_box_include(box, other.max);
    }
}

static inline gboolean tl_box_meets(TlBox a, TlBox b)
{
    return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y;
}
