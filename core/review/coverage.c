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
    gap->area = tl_polygon_area(gap->polygon);
    gap->width = tl_polygon_widest(
        gap->polygon, fmax(0.01, tl_point_distance(box.min, box.max) / 2000), &gap->widest);
}

/* What a swath wider by a hairline leaves, grown back again, is all that is wider than that. */
static gboolean find_gaps(TlCoverage *coverage, TlShards *left, const GPtrArray *traces,
                          double swath, const TlRegion *target)
{
    g_autoptr(GArray) wider = tl_swath_new(traces, swath, TL_HAIRLINE / 2, 2 * TOLERANCE);

    tl_shards_cut_quads(left, wider);

    g_autoptr(GPtrArray) pieces = tl_shards_to_polygons(left, LEAST_AREA);
    g_autoptr(TlRegion) cores = tl_region_new_polygons(pieces);
    g_autoptr(TlRegion) grown = tl_region_grown_sharp(cores, TL_HAIRLINE / 2);
    g_autoptr(TlRegion) gaps = tl_region_intersection(grown, target);
    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(gaps);
    while (polygons->len > 0) {
        g_autoptr(TlPolygon) polygon = g_ptr_array_steal_index(polygons, polygons->len - 1);

        if (tl_polygon_area(polygon) >= LEAST_AREA)
            g_array_append_vals(coverage->gaps, &(TlCoverageGap){g_steal_pointer(&polygon)}, 1);
    }
    tl_parallel(coverage->gaps->len, measure_gap, coverage->gaps);
    g_array_sort(coverage->gaps, compare_gaps);
    coverage->hairline_area = fmax(coverage->hairline_area - tl_region_area(gaps), 0);
    return !tl_region_failed(gaps);
}

static void cut_swath(TlCoverage *coverage, TlShards *left, const GPtrArray *traces, double swath)
{
    g_autoptr(GArray) quads = tl_swath_new(traces, swath, 0, TOLERANCE);
    double swept = tl_shards_area_under_quads(left, quads);

    tl_shards_cut_quads(left, quads);
    coverage->hairline_area = tl_shards_area(left);

    double covered = fmax(coverage->target_area - coverage->hairline_area, 0);
    coverage->percent = 100 * covered / coverage->target_area;
    coverage->overlap_percent = 100 * fmax(swept - covered, 0) / coverage->target_area;
    coverage->uncovered = tl_shards_to_polygons(left, LEAST_AREA);
}

TlCoverage *tl_coverage_new(const TlMission *mission, const GPtrArray *traces, TlFrame *frame,
                            GCancellable *cancellable, GError **error)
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
    coverage->target = tl_region_to_polygons(target);
    coverage->gaps = g_array_new(FALSE, FALSE, sizeof(TlCoverageGap));
    g_array_set_clear_func(coverage->gaps, gap_clear);

    g_autoptr(TlShards) left = tl_shards_new(coverage->target, TILE * mission->rig.swath);
    cut_swath(coverage, left, traces, mission->rig.swath);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    if (!find_gaps(coverage, left, traces, mission->rig.swath, target)) {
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
