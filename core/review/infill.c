/* The gaps of a review, as a mission. */
#include "core/review/review.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/model/bounds.h"

#define TOLERANCE 0.002 /* m */
#define OVERLAP 1e-3    /* m, so that the parts of a gap leave no crack */

/* m. The gap of one missed lane is a few millimetres wider or narrower than a lane. */
#define OVERHANG 0.015

/*
 * The holes of a field are obstacles, and those of a gap are covered ground. So a gap that has any
 * is parted through its first, and the parts in their turn.
 */
static void add_gap(TlSite *site, const TlPolygon *polygon, const char *name, TlFrame *frame)
{
    TlBox hole = TL_BOX_EMPTY;
    const GArray *ring = polygon->rings->len > 1 ? polygon->rings->pdata[1] : NULL;

    if (ring == NULL) {
        g_ptr_array_add(site->shapes,
                        tl_shape_new_from_polygon(TL_ROLE_FIELD, name, polygon, frame));
        return;
    }
    for (guint i = 0; i < ring->len; i++)
        tl_box_include(&hole, tl_ring_corner(ring, i));

    g_autoptr(TlRegion) whole = tl_region_new_polygon(polygon);
    double middle = (hole.min.x + hole.max.x) / 2;
    for (int side = 0; side < 2; side++) {
        TlBox half = tl_box_grown(tl_polygon_bounds(polygon), 1);

        if (side == 0)
            half.max.x = middle + fmin(OVERLAP, (hole.max.x - hole.min.x) / 4);
        else
            half.min.x = middle;

        g_autoptr(TlRegion) box = tl_region_new_box(half);
        g_autoptr(TlRegion) part = tl_region_intersection(whole, box);
        g_autoptr(GPtrArray) parts = tl_region_to_polygons(part);
        for (guint i = 0; i < parts->len; i++)
            add_gap(site, parts->pdata[i], name, frame);
    }
}

static void add_gaps(TlSite *site, const TlReview *review)
{
    for (guint i = 0; i < review->coverage->gaps->len; i++) {
        const TlCoverageGap *gap = &g_array_index(review->coverage->gaps, TlCoverageGap, i);
        g_autofree char *name = g_strdup_printf(_("Gap %u"), i + 1);
        g_autoptr(TlRegion) exact = tl_region_new_polygon(gap->polygon);
        g_autoptr(TlRegion) plain = tl_region_simplified(exact, TOLERANCE);
        g_autoptr(GPtrArray) polygons = tl_region_to_polygons(plain);

        for (guint k = 0; k < polygons->len; k++)
            add_gap(site, polygons->pdata[k], name, review->frame);
    }
}

/* With the fields gone, their holes have to stand as obstacles, and their margin as a fence. */
static void add_bounds(TlSite *site, const TlMission *mission)
{
    for (guint i = 0; i < mission->site->shapes->len; i++) {
        const TlShape *shape = tl_site_shape(mission->site, i);

        if (shape->role == TL_ROLE_OBSTACLE ||
            (shape->role == TL_ROLE_FENCE && !mission->survey.has_margin))
            g_ptr_array_add(site->shapes, tl_shape_copy(shape));
        for (guint r = 1; shape->role == TL_ROLE_FIELD && r < shape->rings->len; r++) {
            const GArray *ring = shape->rings->pdata[r];
            TlShape *hole = tl_shape_new(TL_ROLE_OBSTACLE, NULL);

            tl_shape_add_ring(hole, (const TlLonLat *)ring->data, ring->len);
            g_ptr_array_add(site->shapes, hole);
        }
    }
    if (!mission->survey.has_margin)
        return;

    g_autoptr(TlFrame) frame = tl_site_frame(mission->site);
    g_autoptr(TlRegion) fence = tl_mission_fence(mission, frame);
    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(fence);
    for (guint i = 0; i < polygons->len; i++)
        g_ptr_array_add(site->shapes,
                        tl_shape_new_from_polygon(TL_ROLE_FENCE, NULL, polygons->pdata[i], frame));
}

TlMission *tl_review_infill(const TlReview *review, GError **error)
{
    const TlMission *original = review->mission;

    if (review->coverage == NULL) {
        g_set_error_literal(error, TL_ERROR, TL_ERROR_INVALID,
                            _("There are no gaps without a field to cover; give the site one"));
        return NULL;
    }

    g_autofree char *name = g_strdup_printf(_("%s, gaps"), original->name);
    g_autoptr(TlMission) infill = tl_mission_new(name);
    g_free(infill->rig_name);
    infill->rig_name = g_strdup(original->rig_name);
    infill->rig = original->rig;
    infill->survey.spacing = fmin(original->survey.spacing, original->rig.swath);
    infill->survey.clearance = original->survey.clearance;
    infill->survey.speed = original->survey.speed;
    infill->survey.run_in = original->survey.run_in;
    infill->survey.overhang = OVERHANG;
    add_gaps(infill->site, review);
    add_bounds(infill->site, original);

    g_autoptr(GError) fault = NULL;
    if (review->coverage->gaps->len > 0 && !tl_site_check(infill->site, &fault)) {
        if (fault->code == TL_ERROR_LIMIT)
            g_set_error(error, TL_ERROR, TL_ERROR_LIMIT,
                        _("The %u gaps are too many to plan one by one; survey the field again, "
                          "with the passes closer together"),
                        review->coverage->gaps->len);
        else
            g_propagate_prefixed_error(error, g_steal_pointer(&fault), "%s",
                                       _("The gaps cannot be planned. "));
        return NULL;
    }
    return g_steal_pointer(&infill);
}
