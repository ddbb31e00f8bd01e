/*
 * Edges that two pieces share lie on one line and run opposite ways, so they cancel. What remains
 * has as many edges leaving each corner as arriving, bit for bit, and so always closes into rings.
 */
#include "core/geo/convex-private.h"

#include <stdlib.h>

#include "core/geo/edge.h"

/* A corner this near the line between its neighbours, in metres, is no corner. */
#define STRAIGHT 1e-7

typedef struct {
    double along;
    TlPoint at;
    int change; /* 1 where a seam starts, -1 where it ends */
} Event;

static int compare_points(TlPoint a, TlPoint b)
{
    if (a.x != b.x)
        return a.x < b.x ? -1 : 1;
    return (a.y > b.y) - (a.y < b.y);
}

static int compare_lines(gconstpointer a, gconstpointer b)
{
    const TlSeam *first = a, *second = b;

    return (first->line > second->line) - (first->line < second->line);
}

static int compare_events(gconstpointer a, gconstpointer b)
{
    const Event *first = a, *second = b;

    if (first->along != second->along)
        return first->along < second->along ? -1 : 1;
    return compare_points(first->at, second->at);
}

static int compare_starts(gconstpointer a, gconstpointer b)
{
    return compare_points(((const TlEdge *)a)->from, ((const TlEdge *)b)->from);
}

static void cancel_line(const TlSeam *seams, guint count, GArray *events, GArray *edges)
{
    TlPoint direction = {0, 0};
    int net = 0;

    for (guint i = 0; i < count; i++) {
        TlPoint span = tl_point_sub(seams[i].to, seams[i].from);
        if (tl_point_dot(span, span) > tl_point_dot(direction, direction))
            direction = span;
    }
    g_array_set_size(events, 0);
    for (guint i = 0; i < count; i++) {
        Event ends[] = {{tl_point_dot(seams[i].from, direction), seams[i].from, 1},
                        {tl_point_dot(seams[i].to, direction), seams[i].to, -1}};
        g_array_append_vals(events, ends, 2);
    }
    g_array_sort(events, compare_events);

    for (guint i = 0; i + 1 < events->len; i++) {
        const Event *event = &g_array_index(events, Event, i);

        net += event->change;
        for (int k = 0; k < abs(net) && compare_points(event[0].at, event[1].at) != 0; k++) {
            TlEdge edge = {event[net < 0].at, event[net > 0].at};
            g_array_append_val(edges, edge);
        }
    }
}

/* The first edge not yet used that starts at `corner`; the count of edges where there is none. */
static guint find_leaving(const GArray *edges, const guint8 *used, TlPoint corner)
{
    const TlEdge *all = (const TlEdge *)edges->data;
    guint low = 0;

    for (guint high = edges->len; low < high;) {
        guint middle = (low + high) / 2;
        if (compare_points(all[middle].from, corner) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    while (low < edges->len && used[low])
        low++;
    return low < edges->len && compare_points(all[low].from, corner) == 0 ? low : edges->len;
}

static void add_corner(GArray *ring, TlPoint corner)
{
    while (ring->len >= 2) {
        TlPoint before = tl_ring_corner(ring, ring->len - 2);
        TlPoint last = tl_ring_corner(ring, ring->len - 1);
        double twice_area = tl_point_cross(tl_point_sub(last, before), tl_point_sub(corner, last));

        if (fabs(twice_area) > STRAIGHT * tl_point_distance(before, corner))
            break;
        g_array_set_size(ring, ring->len - 1);
    }
    g_array_append_val(ring, corner);
}

static GArray *trace_ring(const GArray *edges, guint8 *used, guint first)
{
    GArray *ring = g_array_new(FALSE, FALSE, sizeof(TlPoint));
    TlPoint start = g_array_index(edges, TlEdge, first).from;

    add_corner(ring, start);
    for (guint at = first; at < edges->len;) {
        TlPoint corner = g_array_index(edges, TlEdge, at).to;

        used[at] = TRUE;
        add_corner(ring, corner);
        at = compare_points(corner, start) == 0 ? edges->len : find_leaving(edges, used, corner);
    }
    g_array_set_size(ring, ring->len - 1);
    return ring;
}

/* Gives `hole` to the smallest outline round it. */
static void place_hole(GPtrArray *polygons, const TlBox *boxes, GArray *hole)
{
    TlPoint probe = tl_point_between(tl_ring_corner(hole, 0), tl_ring_corner(hole, 1), 0.5);
    TlPolygon *owner = NULL;

    for (guint i = 0; i < polygons->len; i++) {
        TlPolygon *polygon = polygons->pdata[i];
        if (tl_box_meets(boxes[i], (TlBox){probe, probe}) &&
            tl_ring_contains(polygon->rings->pdata[0], probe) &&
            (owner == NULL || tl_ring_signed_area(polygon->rings->pdata[0]) <
                                  tl_ring_signed_area(owner->rings->pdata[0])))
            owner = polygon;
    }
    if (owner != NULL)
        g_ptr_array_add(owner->rings, g_array_ref(hole));
}

GPtrArray *tl_seams_merge(GArray *seams, double least_area)
{
    g_autoptr(GArray) events = g_array_new(FALSE, FALSE, sizeof(Event));
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(TlEdge));

    g_array_sort(seams, compare_lines);
    const TlSeam *all = (const TlSeam *)seams->data;
    for (guint first = 0, end = 0; first < seams->len; first = end) {
        while (end < seams->len && all[end].line == all[first].line)
            end++;
        cancel_line(all + first, end - first, events, edges);
    }
    g_array_sort(edges, compare_starts);

    GPtrArray *polygons = g_ptr_array_new_with_free_func((GDestroyNotify)tl_polygon_free);
    g_autoptr(GPtrArray) holes = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autofree guint8 *used = g_new0(guint8, edges->len);
    for (guint i = 0; i < edges->len; i++) {
        g_autoptr(GArray) ring = used[i] ? NULL : trace_ring(edges, used, i);
        double area = ring != NULL ? tl_ring_signed_area(ring) : 0;

        if (area >= least_area) {
            TlPolygon *polygon = tl_polygon_new();
            g_ptr_array_add(polygon->rings, g_steal_pointer(&ring));
            g_ptr_array_add(polygons, polygon);
        } else if (area <= -least_area) {
            g_ptr_array_add(holes, g_steal_pointer(&ring));
        }
    }

    g_autofree TlBox *boxes = g_new(TlBox, polygons->len);
    for (guint i = 0; i < polygons->len; i++)
        boxes[i] = tl_polygon_bounds(polygons->pdata[i]);
    for (guint i = 0; i < holes->len; i++)
        place_hole(polygons, boxes, holes->pdata[i]);
    return polygons;
}
