#include "core/review/coverage.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/model/bounds.h"
#include "core/review/swath.h"

#define TOLERANCE 0.001 /* m */
#define LEAST_AREA 1e-4 /* m²; what is smaller counts against the coverage, but is not drawn */
#define TILE 4          /* swaths */

static void gap_clear(gpointer gap)
{
    tl_polygon_free(((TlCoverageGap *)gap)->polygon);
}

static int compare_gaps(gconstpointer a, gconstpointer b)
{
    double first = ((const TlCoverageGap *)a)->area, second = ((const TlCoverageGap *)b)->area;

    return (first < second) - (first > second);
}

static void measure_gap(guint index, gpointer gaps)
{
    TlCoverageGap *gap = &g_array_index((GArray *)gaps, TlCoverageGap, index);
    TlBox box = tl_polygon_bounds(gap->polygon);

    /* The search takes as many steps as the tolerance goes into the gap's length. */
    gap->width = tl_polygon_widest(
        gap->polygon, fmax(0.01, tl_point_distance(box.min, box.max) / 2000), &gap->widest);
}

/* A piece of what a swath leaves that is wider by a hairline. */
typedef struct {
    const TlPolygon *core;
    GPtrArray *grown; /* of TlPolygon: back to its true size; NULL where that failed */
} Piece;

/* One at a time: GEOS takes minutes over thousands at once. */
static void grow_piece(guint index, gpointer pieces)
{
    Piece *piece = (Piece *)pieces + index;
    g_autoptr(TlRegion) core = tl_region_new_polygon(piece->core);
    g_autoptr(TlRegion) grown = tl_region_grown_sharp(core, TL_HAIRLINE / 2);

    piece->grown = tl_region_failed(grown) ? NULL : tl_region_to_polygons(grown);
}

static gboolean is_at_edge(const TlPolygon *core, const TlEdgeTree *edges)
{
    for (guint r = 0; r < core->rings->len; r++) {
        const GArray *ring = core->rings->pdata[r];

        for (guint i = 0; i < ring->len; i++) {
            TlEdge side = {tl_ring_corner(ring, i), tl_ring_corner(ring, i + 1)};
            if (tl_edge_tree_is_near(edges, side, 3 * TL_HAIRLINE))
                return TRUE;
        }
    }
    return FALSE;
}

/* A new GPtrArray of TlPolygon: the cores grown back, but not out of the target; or NULL. */
static GPtrArray *grow_back(const GPtrArray *cores, const TlRegion *target)
{
    g_autoptr(GPtrArray) inner = g_ptr_array_new_with_free_func((GDestroyNotify)tl_polygon_free);
    g_autoptr(GPtrArray) outer = g_ptr_array_new_with_free_func((GDestroyNotify)tl_polygon_free);
    g_autoptr(TlEdgeTree) edges = tl_region_to_edge_tree(target);
    g_autofree Piece *pieces = g_new0(Piece, cores->len);
    gboolean failed = FALSE;

    for (guint i = 0; i < cores->len; i++)
        pieces[i].core = cores->pdata[i];
    tl_parallel(cores->len, grow_piece, pieces);
    for (guint i = 0; i < cores->len; i++) {
        failed |= pieces[i].grown == NULL;
        if (pieces[i].grown != NULL)
            g_ptr_array_extend_and_steal(is_at_edge(pieces[i].core, edges) ? outer : inner,
                                         pieces[i].grown);
    }

    g_autoptr(TlRegion) jutting = tl_region_new_polygons(outer);
    g_autoptr(TlRegion) trimmed = tl_region_intersection(jutting, target);
    g_ptr_array_extend_and_steal(inner, tl_region_to_polygons(trimmed));
    return failed || tl_region_failed(trimmed) ? NULL : g_steal_pointer(&inner);
}

/* What a swath wider by a hairline leaves, grown back again, is all that is wider than that. */
static gboolean find_gaps(TlCoverage *coverage, TlShards *left, const GPtrArray *traces, double lag,
                          double swath, const TlRegion *target)
{
    g_autoptr(GArray) wider = tl_swath_new(traces, lag, swath, TL_HAIRLINE / 2, 2 * TOLERANCE);

    tl_shards_cut_quads(left, wider);

    g_autoptr(GPtrArray) cores = tl_shards_to_polygons(left, LEAST_AREA);
    g_autoptr(GPtrArray) polygons = grow_back(cores, target);
    if (polygons == NULL)
        return FALSE;
    while (polygons->len > 0) {
        g_autoptr(TlPolygon) polygon = g_ptr_array_steal_index(polygons, polygons->len - 1);
        double area = tl_polygon_area(polygon);

        coverage->hairline_area = fmax(coverage->hairline_area - area, 0);
        if (area >= LEAST_AREA)
            g_array_append_vals(coverage->gaps, &(TlCoverageGap){g_steal_pointer(&polygon), area},
                                1);
    }
    g_array_sort(coverage->gaps, compare_gaps);
    tl_parallel(coverage->gaps->len, measure_gap, coverage->gaps);
    return TRUE;
}

static void cut_swath(TlCoverage *coverage, TlShards *left, const GPtrArray *traces, double lag,
                      double swath)
{
    g_autoptr(GArray) quads = tl_swath_new(traces, lag, swath, 0, TOLERANCE);
    double swept = tl_shards_area_under_quads(left, quads);

    tl_shards_cut_quads(left, quads);
    coverage->hairline_area = tl_shards_area(left);

    double covered = fmax(coverage->target_area - coverage->hairline_area, 0);
    coverage->percent = 100 * covered / coverage->target_area;
    coverage->overlap_percent = 100 * fmax(swept - covered, 0) / coverage->target_area;
    coverage->uncovered = tl_shards_to_polygons(left, LEAST_AREA);
}

TlCoverage *tl_coverage_new(const TlMission *mission, const GPtrArray *traces, double lag,
                            TlFrame *frame, GCancellable *cancellable, GError **error)
{
    TlBox world = tl_mission_world(mission, frame, 1);
    g_autoptr(TlRegion) forbidden = tl_mission_forbidden(mission, frame, world);
    g_autoptr(TlRegion) target = tl_mission_target(mission, frame, forbidden);

    if (tl_region_area(target) < LEAST_AREA) {
        g_set_error_literal(error, TL_ERROR, TL_ERROR_INVALID,
                            _("There is no ground to cover: the field lies under obstacles, "
                              "outside the fence, or within their clearance"));
        return NULL;
    }

    g_autoptr(TlCoverage) coverage = g_new0(TlCoverage, 1);
    coverage->target_area = tl_region_area(target);
    g_autoptr(TlRegion) fields = tl_site_region(mission->site, TL_ROLE_FIELD, frame);
    coverage->barred_area = fmax(tl_region_area(fields) - coverage->target_area, 0);
    coverage->target = tl_region_to_polygons(target);
    coverage->gaps = g_array_new(FALSE, FALSE, sizeof(TlCoverageGap));
    g_array_set_clear_func(coverage->gaps, gap_clear);

    g_autoptr(TlShards) left = tl_shards_new(coverage->target, TILE * mission->rig.swath);
    cut_swath(coverage, left, traces, lag, mission->rig.swath);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    if (!find_gaps(coverage, left, traces, lag, mission->rig.swath, target)) {
        g_set_error_literal(error, TL_ERROR, TL_ERROR_FAILED,
                            _("The outlines of the gaps could not be worked out; change the swath "
                              "by a millimetre, and try again"));
        return NULL;
    }
    return g_steal_pointer(&coverage);
}

void tl_coverage_free(TlCoverage *coverage)
{
    g_ptr_array_unref(coverage->target);
    g_ptr_array_unref(coverage->uncovered);
    g_array_unref(coverage->gaps);
    g_free(coverage);
}
