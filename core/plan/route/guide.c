#include "core/plan/route/guide.h"

#include "core/base/heap.h"
#include "core/geo/edge-tree.h"

/* Sight lines pass this far from a corner, in metres, and are blocked by less than half of it. */
#define STAND_OFF 1e-3

/* A corner that ways bend round. */
typedef struct {
    TlPoint at;
    TlPoint before, after; /* along its two edges */
    GArray *in_sight;      /* of guint, the corners that a way can go on to; made on first use */
} Corner;

struct TlGuide {
    TlEdgeTree *outline;
    GArray *corners;
};

/* Dijkstra's search from the goal, carried on only as far as the questions need. */
struct TlBeacon {
    const TlGuide *guide;
    TlPoint goal;
    double *distances; /* of each corner; NULL until the goal is first out of sight */
    guint8 *settled;
    TlHeap *frontier;
    TlHeap *choices;
    double radius; /* every corner nearer than this is settled */
};

static void add_corners(GArray *corners, const GArray *ring)
{
    for (guint i = 0; i < ring->len; i++) {
        TlPoint at = tl_ring_corner(ring, i + 1);
        Corner corner = {at, tl_point_sub(tl_ring_corner(ring, i), at),
                         tl_point_sub(tl_ring_corner(ring, i + 2), at), NULL};
        TlPoint origin = {0, 0};

        if (tl_point_cross(corner.after, corner.before) <= 0)
            continue;
        TlPoint back =
            tl_point_step(origin, corner.before, 1 / tl_point_distance(origin, corner.before));
        TlPoint on =
            tl_point_step(origin, corner.after, 1 / tl_point_distance(origin, corner.after));
        corner.at = tl_point_step(at, tl_point_left(tl_point_sub(back, on)), STAND_OFF);
        corner.at = tl_point_step(corner.at, tl_point_add(back, on), -STAND_OFF);
        g_array_append_val(corners, corner);
    }
}

static void corner_clear(gpointer data)
{
    g_clear_pointer(&((Corner *)data)->in_sight, g_array_unref);
}

TlGuide *tl_guide_new(const TlRegion *keep_out, double keep)
{
    /* Shrinking makes room to simplify, and leaves shut the gaps that the rig cannot pass. */
    g_autoptr(TlRegion) core = tl_region_grown(keep_out, -0.45 * keep);
    g_autoptr(TlRegion) simple = tl_region_simplified(core, 0.4 * keep);
    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(simple);
    g_autoptr(GArray) edges = tl_edges_of_polygons(polygons);
    TlGuide *guide = g_new(TlGuide, 1);

    guide->outline = tl_edge_tree_new(edges);
    guide->corners = g_array_new(FALSE, FALSE, sizeof(Corner));
    g_array_set_clear_func(guide->corners, corner_clear);
    for (guint p = 0; p < polygons->len; p++) {
        const TlPolygon *polygon = polygons->pdata[p];
        for (guint r = 0; r < polygon->rings->len; r++)
            add_corners(guide->corners, polygon->rings->pdata[r]);
    }
    return guide;
}

void tl_guide_free(TlGuide *guide)
{
    tl_edge_tree_free(guide->outline);
    g_array_unref(guide->corners);
    g_free(guide);
}

gboolean tl_guide_sees(const TlGuide *guide, TlPoint from, TlPoint to)
{
    return !tl_edge_tree_is_near(guide->outline, (TlEdge){from, to}, STAND_OFF / 4);
}

/* A shortest way only brushes a corner: both its edges lie to one side. */
static gboolean brushes(const Corner *corner, TlPoint from)
{
    TlPoint way = tl_point_sub(corner->at, from);
    double before = tl_point_cross(way, corner->before);
    double after = tl_point_cross(way, corner->after);
    double slack = 8 * STAND_OFF * (fabs(way.x) + fabs(way.y));

    return before * after >= 0 || fabs(before) < slack || fabs(after) < slack;
}

static const GArray *in_sight_of(const TlGuide *guide, guint index)
{
    Corner *corners = (Corner *)guide->corners->data;
    Corner *corner = &corners[index];

    if (!g_once_init_enter(&corner->in_sight))
        return corner->in_sight;

    GArray *in_sight = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0; i < guide->corners->len; i++) {
        if (i != index && brushes(corner, corners[i].at) && brushes(&corners[i], corner->at) &&
            tl_guide_sees(guide, corner->at, corners[i].at))
            g_array_append_val(in_sight, i);
    }
    g_once_init_leave(&corner->in_sight, in_sight);
    return in_sight;
}

TlBeacon *tl_beacon_new(const TlGuide *guide, TlPoint goal)
{
    TlBeacon *beacon = g_new(TlBeacon, 1);

    *beacon = (TlBeacon){.guide = guide, .goal = goal};
    return beacon;
}

void tl_beacon_free(TlBeacon *beacon)
{
    g_free(beacon->distances);
    g_free(beacon->settled);
    g_clear_pointer(&beacon->frontier, tl_heap_free);
    g_clear_pointer(&beacon->choices, tl_heap_free);
    g_free(beacon);
}

/* Entries of the frontier from this number on are sight lines from the goal, not yet checked. */
static guint unchecked(const TlBeacon *beacon)
{
    return beacon->guide->corners->len;
}

static void light(TlBeacon *beacon)
{
    const GArray *corners = beacon->guide->corners;

    beacon->distances = g_new(double, corners->len + 1);
    beacon->settled = g_new0(guint8, corners->len + 1);
    beacon->frontier = tl_heap_new();
    beacon->choices = tl_heap_new();
    for (guint i = 0; i < corners->len; i++) {
        const Corner *corner = &g_array_index(corners, Corner, i);

        beacon->distances[i] = INFINITY;
        if (brushes(corner, beacon->goal))
            tl_heap_push(beacon->frontier, tl_point_distance(corner->at, beacon->goal),
                         unchecked(beacon) + i);
    }
}

/* Settles the next nearest corner; FALSE where none is left. */
static gboolean settle_next(TlBeacon *beacon, guint *settled)
{
    const Corner *corners = (const Corner *)beacon->guide->corners->data;
    guint entry = 0;

    while (tl_heap_pop(beacon->frontier, &beacon->radius, &entry)) {
        guint index = entry % unchecked(beacon);
        if (beacon->settled[index] ||
            (entry != index && !tl_guide_sees(beacon->guide, beacon->goal, corners[index].at)))
            continue;
        beacon->settled[index] = TRUE;
        beacon->distances[index] = beacon->radius;

        const GArray *in_sight = in_sight_of(beacon->guide, index);
        for (guint i = 0; i < in_sight->len; i++) {
            guint next = g_array_index(in_sight, guint, i);
            double distance =
                beacon->radius + tl_point_distance(corners[index].at, corners[next].at);
            if (distance < beacon->distances[next]) {
                beacon->distances[next] = distance;
                tl_heap_push(beacon->frontier, distance, next);
            }
        }
        *settled = index;
        return TRUE;
    }
    beacon->radius = INFINITY;
    return FALSE;
}

static void offer(TlBeacon *beacon, guint index, TlPoint from)
{
    const Corner *corner = &g_array_index(beacon->guide->corners, Corner, index);

    if (brushes(corner, from))
        tl_heap_push(beacon->choices,
                     beacon->distances[index] + tl_point_distance(from, corner->at), index);
}

double tl_beacon_distance(TlBeacon *beacon, TlPoint from, TlPoint *toward)
{
    const GArray *corners = beacon->guide->corners;

    *toward = beacon->goal;
    if (tl_guide_sees(beacon->guide, from, beacon->goal))
        return tl_point_distance(from, beacon->goal);
    if (beacon->distances == NULL)
        light(beacon);

    g_array_set_size(beacon->choices, 0);
    for (guint i = 0; i < corners->len; i++) {
        if (beacon->settled[i])
            offer(beacon, i, from);
    }
    for (;;) {
        double distance = INFINITY;
        guint index = 0;
        gboolean has_choice = tl_heap_pop(beacon->choices, &distance, &index);
        guint fresh = 0;

        if (has_choice &&
            !tl_guide_sees(beacon->guide, from, g_array_index(corners, Corner, index).at))
            continue;
        /* A corner not yet settled could still give a shorter way. */
        gboolean offered = FALSE;
        while (beacon->radius < distance && !(offered && !has_choice) &&
               settle_next(beacon, &fresh)) {
            offer(beacon, fresh, from);
            offered = TRUE;
        }
        if (!offered) {
            if (has_choice)
                *toward = g_array_index(corners, Corner, index).at;
            return distance;
        }
        if (has_choice)
            tl_heap_push(beacon->choices, distance, index);
    }
}
