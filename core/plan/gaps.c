#include "core/plan/gaps.h"

/* Specks under a square centimetre count against the coverage, but are not listed. */
#define LEAST_GAP 1e-4

TlShards *tl_gaps_start(const TlScene *scene, const TlRegion *ground)
{
    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(ground);

    return tl_shards_new(polygons, 6 * fmax(scene->rig->swath, scene->survey->spacing));
}

static gboolean holds_any(const TlPolygon *polygon, const GArray *points)
{
    TlBox box = tl_polygon_bounds(polygon);

    for (guint i = 0; i < points->len; i++) {
        TlPoint point = g_array_index(points, TlPoint, i);
        if (tl_box_meets(box, (TlBox){point, point}) && tl_polygon_contains(polygon, point))
            return TRUE;
    }
    return FALSE;
}

static gboolean is_near_wall(const TlScene *scene, const GArray *ring, double distance)
{
    for (guint i = 0; i < ring->len; i++) {
        TlPoint corner = tl_ring_corner(ring, i);
        if (tl_edge_tree_is_near(scene->walls, (TlEdge){corner, corner}, distance))
            return TRUE;
    }
    return FALSE;
}

/* Of the gap's ground that the rig's centre line could be on, whether it cannot get to most. */
static gboolean is_walled_in(const TlScene *scene, TlBeacon *path, const TlPolygon *polygon)
{
    if (!scene->has_pockets || tl_polygon_area(polygon) < scene->sweep.keep * scene->sweep.keep)
        return FALSE;

    g_autoptr(TlRegion) gap = tl_region_new_polygon(polygon);
    g_autoptr(TlRegion) core =
        tl_region_grown(gap, -1.1 * (scene->sweep.keep - scene->survey->clearance));
    g_autoptr(GPtrArray) parts = tl_region_to_polygons(core);
    double balance = 0;

    /* The strip along a fence joins ground beyond a ditch to corners on this side of it. */
    for (guint i = 0; i < parts->len; i++) {
        const TlPolygon *part = parts->pdata[i];
        TlPoint toward;
        double way = tl_beacon_distance(path, tl_ring_corner(part->rings->pdata[0], 0), &toward);

        balance += isfinite(way) ? -tl_polygon_area(part) : tl_polygon_area(part);
    }
    return balance > 0;
}

static TlGapReason reason_for(const TlScene *scene, const GArray *cut_off, TlBeacon *path,
                              const TlPolygon *polygon)
{
    const GArray *outline = polygon->rings->pdata[0];
    gboolean is_sparse = scene->survey->spacing > scene->rig->swath;
    gboolean by_wall =
        is_near_wall(scene, outline, is_sparse ? scene->sweep.keep : scene->sweep.circle);

    if (holds_any(polygon, cut_off) || (by_wall && is_walled_in(scene, path, polygon)))
        return TL_GAP_CUT_OFF;
    /* What lies between sparse lanes may touch a wall too, but is mostly far from it. */
    if (is_sparse &&
        (!by_wall || tl_polygon_area(polygon) > 4 * scene->sweep.circle * scene->survey->spacing))
        return TL_GAP_BETWEEN_LANES;
    return by_wall ? TL_GAP_NO_ROOM : TL_GAP_NOT_WORTH;
}

static int compare_gaps(gconstpointer a, gconstpointer b)
{
    double first = ((const TlGap *)a)->area, second = ((const TlGap *)b)->area;

    return (first < second) - (first > second);
}

static void cut_legs(TlShards *uncovered, const TlPlan *plan, gboolean passes)
{
    g_autoptr(TlPath) part = tl_path_new();

    for (guint i = 0; i < plan->path->len; i++) {
        const TlSegment *segment = tl_path_segment(plan->path, i);
        if ((segment->kind == TL_LEG_PASS) == passes)
            g_array_append_vals(part, segment, 1);
    }
    tl_shards_cut(uncovered, part, plan->mission->rig.swath);
}

void tl_gaps_measure(const TlScene *scene, const GArray *cut_off, TlShards *left, TlPlan *plan)
{
    g_autoptr(TlShards) fresh = left == NULL ? tl_gaps_start(scene, scene->target) : NULL;
    TlShards *uncovered = left != NULL ? left : fresh;
    g_autoptr(TlBeacon) path =
        tl_beacon_new(scene->guide, tl_path_segment(plan->path, 0)->start.at);

    /* Passes go first: they leave little for the many short pieces of the turns to split. */
    if (left == NULL)
        cut_legs(uncovered, plan, TRUE);
    cut_legs(uncovered, plan, FALSE);
    plan->target_area = tl_region_area(scene->target);
    plan->coverage_percent = 100 * fmax(1 - tl_shards_area(uncovered) / plan->target_area, 0);

    g_autoptr(GPtrArray) polygons = tl_shards_to_polygons(uncovered, LEAST_GAP);
    g_ptr_array_set_free_func(polygons, NULL);
    for (guint i = 0; i < polygons->len; i++) {
        TlGap gap = {polygons->pdata[i], tl_polygon_area(polygons->pdata[i]),
                     reason_for(scene, cut_off, path, polygons->pdata[i])};
        g_array_append_val(plan->gaps, gap);
    }
    g_array_sort(plan->gaps, compare_gaps);
}
