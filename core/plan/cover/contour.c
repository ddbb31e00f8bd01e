#include "core/plan/cover/contour.h"

/* How much more a corner may turn than the rig can, in radians: round a wall, and away from one. */
#define MOST_OUTWARD 0.42
#define MOST_INWARD 1.8

typedef struct {
    guint first, last;
    gboolean is_outward;
} Corner;

GArray *tl_contour_new(const GArray *ring, double step)
{
    GArray *contour = g_array_new(FALSE, FALSE, sizeof(TlContourPoint));
    double along = 0;

    for (guint i = 0; i < ring->len; i++) {
        TlPoint from = tl_ring_corner(ring, i);
        TlPoint to = tl_ring_corner(ring, i + 1);
        double length = tl_point_distance(from, to);
        guint steps = length > 1e-9 ? (guint)ceil(length / step) : 0;

        for (guint k = 0; k < steps; k++) {
            TlContourPoint point = {tl_point_between(from, to, (double)k / steps),
                                    {(to.x - from.x) / length, (to.y - from.y) / length},
                                    along + length * k / steps};
            g_array_append_val(contour, point);
        }
        along += length;
    }
    return contour;
}

TlContourPoint tl_contour_point(const GArray *contour, guint index)
{
    const TlContourPoint *points = (const TlContourPoint *)contour->data;

    if (index < contour->len)
        return points[index];

    TlContourPoint last = points[contour->len - 1];
    TlContourPoint point = points[index % contour->len];
    guint rounds = index / contour->len;
    point.along += rounds * (last.along + tl_point_distance(last.at, points[0].at));
    return point;
}

/*
 * Adds every stretch over which the contour turns, round a wall or away from one, by much more than
 * arcs of `radius` can. FALSE where it does so all the way round.
 */
static gboolean find_corners(const GArray *contour, double radius, gboolean is_outward,
                             GArray *corners)
{
    double side = is_outward ? 1 : -1, most = is_outward ? MOST_OUTWARD : MOST_INWARD;
    Corner corner = {0, 0, is_outward};
    double excess = 0, peak = 0;
    guint end = 2 * contour->len;
    gboolean has_rested = FALSE;

    /* Counting begins at the first place where the rig has caught up with the contour. */
    for (guint i = 1; i <= end; i++) {
        TlContourPoint before = tl_contour_point(contour, i - 1),
                       here = tl_contour_point(contour, i);
        double cross = tl_point_cross(before.ahead, here.ahead);

        excess -= (here.along - before.along) / radius;
        if (excess <= 0) {
            if (has_rested && peak > most)
                g_array_append_val(corners, corner);
            if (!has_rested && i > contour->len) {
                has_rested = TRUE;
                end = i + contour->len;
            }
            excess = peak = 0;
            corner.first = i;
        }
        excess += cross != 0 ? side * atan2(cross, tl_point_dot(before.ahead, here.ahead)) : 0;
        if (excess > peak) {
            peak = excess;
            corner.last = i;
        }
    }
    return has_rested;
}

static int compare_corners(gconstpointer a, gconstpointer b)
{
    const Corner *first = a, *second = b;

    return (first->first > second->first) - (first->first < second->first);
}

static double overrun_at(const GArray *contour, const Corner *corner, double swath)
{
    TlContourPoint first = tl_contour_point(contour, corner->first);
    TlContourPoint last = tl_contour_point(contour, corner->last);

    return swath / 2 + (corner->is_outward ? 0.6 * tl_point_distance(first.at, last.at) : 0);
}

GArray *tl_contour_runs(const GArray *contour, double radius, double swath)
{
    g_autoptr(GArray) corners = g_array_new(FALSE, FALSE, sizeof(Corner));
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(TlRun));

    if (contour->len < 3 || !find_corners(contour, radius, TRUE, corners) ||
        !find_corners(contour, radius, FALSE, corners))
        return runs;
    if (corners->len == 0)
        return g_array_append_vals(runs, &(TlRun){0, contour->len, TRUE}, 1);

    for (guint i = 0; i < corners->len; i++) {
        Corner *corner = &g_array_index(corners, Corner, i);
        guint rounds = corner->first / contour->len;
        corner->first -= rounds * contour->len;
        corner->last -= rounds * contour->len;
    }
    g_array_sort(corners, compare_corners);
    for (guint i = 0; i < corners->len; i++) {
        const Corner *before = &g_array_index(corners, Corner, i);
        const Corner *after = &g_array_index(corners, Corner, (i + 1) % corners->len);
        TlRun run = {before->last, after->first + (i + 1 == corners->len ? contour->len : 0), FALSE,
                     overrun_at(contour, before, swath), overrun_at(contour, after, swath)};

        if (run.last > run.first + 1)
            g_array_append_val(runs, run);
    }
    return runs;
}
