#include "core/review/done.h"

#define STEP 0.1     /* m */
#define OVERLAP 1e-3 /* m, so that neighbours leave no crack */

/* On a bend that is tighter than the band, the inner edge stops short of the centre. */
static TlPolygon *band_new(const TlSegment *segment, double width)
{
    double half = width / 2 + OVERLAP, inner = fmin(half, 0.99 / fabs(segment->curvature));
    guint steps = segment->curvature != 0 ? (guint)ceil(segment->length / STEP) : 1;
    guint count = 2 * (steps + 1);
    g_autofree TlPoint *ring = g_new(TlPoint, count);
    TlPolygon *band = tl_polygon_new();

    for (guint i = 0; i <= steps; i++) {
        TlPose pose =
            tl_segment_pose(segment, (segment->length + 2 * OVERLAP) * i / steps - OVERLAP);

        ring[i] = tl_pose_beside(pose, segment->curvature < 0 ? -inner : -half);
        ring[count - 1 - i] = tl_pose_beside(pose, segment->curvature > 0 ? inner : half);
    }
    tl_polygon_add_ring(band, ring, count);
    return band;
}

static void sort_bands(const TlPath *driven, const TlPlan *plan, GPtrArray *along,
                       GPtrArray *across)
{
    const TlSurvey *survey = &plan->mission->survey;
    double swath = plan->mission->rig.swath;

    for (guint i = 0; i < driven->len; i++) {
        const TlSegment *segment = tl_path_segment(driven, i);
        double turned = segment->start.heading - tl_heading_from_compass(plan->heading_deg);

        /* Where passes are meant to lie apart, each stands for the ground half way to the next. */
        if (segment->kind == TL_LEG_PASS)
            g_ptr_array_add(survey->cross_hatch && fabs(cos(turned)) < M_SQRT1_2 ? across : along,
                            band_new(segment, fmax(swath, survey->spacing)));
        else if (!survey->cross_hatch)
            g_ptr_array_add(along, band_new(segment, swath));
    }
}

static GPtrArray *overlap_new(const GPtrArray *along, const GPtrArray *across)
{
    g_autoptr(TlRegion) once = tl_region_new_polygons(along);
    g_autoptr(TlRegion) again = tl_region_new_polygons(across);
    g_autoptr(TlRegion) twice = tl_region_intersection(once, again);

    return tl_region_to_polygons(twice);
}

void tl_stretches_cover(const GArray *stretches, const TlPlan *plan, TlSite *done)
{
    g_autoptr(TlPath) driven = tl_path_new();
    g_autoptr(GPtrArray) along = g_ptr_array_new_with_free_func((GDestroyNotify)tl_polygon_free);
    g_autoptr(GPtrArray) across = g_ptr_array_new_with_free_func((GDestroyNotify)tl_polygon_free);

    for (guint i = 0; i < stretches->len; i++) {
        TlStretch stretch = g_array_index(stretches, TlStretch, i);

        if (stretch.to > stretch.from)
            tl_path_append_part(driven, plan->path, stretch.from, stretch.to);
    }
    sort_bands(driven, plan, along, across);

    g_autoptr(GPtrArray) polygons =
        plan->mission->survey.cross_hatch ? overlap_new(along, across) : g_ptr_array_ref(along);
    for (guint i = 0; i < polygons->len; i++)
        g_ptr_array_add(done->shapes, tl_shape_new_from_polygon(TL_ROLE_FIELD, NULL,
                                                                polygons->pdata[i], plan->frame));
}
