#include "core/geo/convex-private.h"

/* A corner this near a line, in metres, is on it. */
#define ON_LINE 1e-9

TlHalfPlane tl_half_plane(TlPoint from, TlPoint to, guint line)
{
    double length = tl_point_distance(from, to);

    return (TlHalfPlane){from, {(to.x - from.x) / length, (to.y - from.y) / length}, line};
}

/* The part of `convex` where `sign` × `heights` is positive. */
static void keep_side(const TlConvex *convex, const double *heights, double sign, guint line,
                      TlConvex *part)
{
    part->count = 0;
    for (guint i = 0; i < convex->count && part->count + 1 < TL_CONVEX_MAX_CORNERS; i++) {
        guint next = i + 1 < convex->count ? i + 1 : 0;
        TlConvexCorner corner = convex->corners[i];
        double here = sign * heights[i];
        double there = sign * heights[next];

        if (here >= 0)
            part->corners[part->count++] =
                (TlConvexCorner){corner.at, here == 0 && there < 0 ? line : corner.line};
        if (here * there < 0) {
            TlPoint crossing =
                tl_point_between(corner.at, convex->corners[next].at, here / (here - there));
            part->corners[part->count++] =
                (TlConvexCorner){crossing, here > 0 ? line : corner.line};
        }
    }
}

void tl_convex_split(TlConvex *convex, const TlHalfPlane *plane, TlConvex *outside)
{
    double heights[TL_CONVEX_MAX_CORNERS] = {0};
    gboolean any_inside = FALSE;
    gboolean any_outside = FALSE;

    for (guint i = 0; i < convex->count; i++) {
        double height =
            tl_point_cross(plane->along, tl_point_sub(convex->corners[i].at, plane->through));
        heights[i] = fabs(height) < ON_LINE ? 0 : height;
        any_inside |= heights[i] > 0;
        any_outside |= heights[i] < 0;
    }
    if (any_inside && !any_outside) {
        if (outside != NULL)
            outside->count = 0;
        return;
    }
    if (!any_inside) {
        if (outside != NULL)
            *outside = *convex;
        convex->count = 0;
        return;
    }

    TlConvex whole = *convex;
    keep_side(&whole, heights, 1, plane->line, convex);
    if (outside != NULL)
        keep_side(&whole, heights, -1, plane->line, outside);
}

double tl_convex_area(const TlConvexCorner *corners, guint count, TlPoint *centre)
{
    TlPoint moment = {0, 0};
    double twice = 0;

    for (guint i = 1; i + 1 < count; i++) {
        TlPoint a = tl_point_sub(corners[i].at, corners[0].at);
        TlPoint b = tl_point_sub(corners[i + 1].at, corners[0].at);
        double part = tl_point_cross(a, b);

        twice += part;
        moment = tl_point_step(moment, tl_point_add(a, b), part / 3);
    }
    if (centre != NULL && count > 0)
        *centre = tl_point_step(corners[0].at, moment, twice > 0 ? 1 / twice : 0);
    return twice / 2;
}
