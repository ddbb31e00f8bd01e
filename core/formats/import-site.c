/* From the features of a file to a site: points and lines grow, and outlines are mended. */
#include "core/formats/reader.h"

#include <glib/gi18n-lib.h>

#include "core/model/site-edit.h"

/* Round corners are chords; this much more radius puts them outside the true circle. */
#define CHORD_ALLOWANCE 1.0013

/* m that a mended obstacle keeps round every edge, so that a spike is not lost with its area. */
#define SPIKE_WIDTH 0.01

/* An outline this many times as long as it is across is a track or a jumble, and slow to mend. */
#define MAX_WINDING 20

#define MAX_REACH 60.0 /* degrees of longitude */

const TlParameter tl_radius_parameter = {
    "radius", N_("Radius"), N_("m"), N_("Of the obstacle round each point or line"), 0.01, 5000,
};

static TlFrame *frame_at(const TlShape *shape)
{
    return tl_frame_new(g_array_index((GArray *)shape->rings->pdata[0], TlLonLat, 0));
}

static gboolean add_region(TlSite *site, TlRole role, const char *name, const TlRegion *region,
                           TlFrame *frame, GError **error)
{
    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(region);

    for (guint i = 0; i < polygons->len; i++)
        g_ptr_array_add(site->shapes,
                        tl_shape_new_from_polygon(role, name, polygons->pdata[i], frame));
    return polygons->len > 0 || tl_fail(error, TL_ERROR_INVALID,
                                        _("it encloses no ground; draw it again, or delete it"));
}

/* NULL where the shape reaches round to the far side of the Earth. */
static TlPolygon *to_polygon(const TlShape *shape, TlFrame *frame, GError **error)
{
    g_autoptr(TlPolygon) polygon = tl_shape_to_polygon(shape, frame);

    if (isfinite(tl_polygon_area(polygon)) && isfinite(tl_polygon_bounds(polygon).max.x))
        return g_steal_pointer(&polygon);
    tl_fail(error, TL_ERROR_LIMIT, _("it reaches across the Earth; check its coordinates"));
    return NULL;
}

static gboolean add_grown(TlSite *site, const TlShape *shape, double radius, GError **error)
{
    g_autoptr(TlFrame) frame = frame_at(shape);
    g_autoptr(TlPolygon) polygon = to_polygon(shape, frame, error);

    if (polygon == NULL)
        return FALSE;

    const GArray *line = polygon->rings->pdata[0];
    g_autoptr(TlRegion) region =
        tl_region_new_around((const TlPoint *)line->data, line->len,
                             radius * (shape->role == TL_ROLE_OBSTACLE ? CHORD_ALLOWANCE : 1));
    return add_region(site, shape->role, shape->name, region, frame, error);
}

static TlRegion *ring_region(const GArray *ring, gboolean keep_spikes)
{
    g_autoptr(TlPolygon) alone = tl_polygon_new();

    tl_polygon_add_ring(alone, (const TlPoint *)ring->data, ring->len);

    g_autoptr(TlRegion) inside = tl_region_new_polygon(alone);
    TlPoint where;
    if (!keep_spikes || tl_polygon_find_fault(alone, &where) == TL_OUTLINE_SOUND)
        return g_steal_pointer(&inside);

    GArray *edge = g_array_append_vals(alone->rings->pdata[0], ring->data, 1);
    g_autoptr(TlRegion) edges =
        tl_region_new_around((const TlPoint *)edge->data, edge->len, SPIKE_WIDTH);
    return tl_region_union(inside, edges);
}

/* Errs to the safe side: holes of a field or fence become obstacles, and an obstacle's are filled.
 */
static gboolean add_mended(TlSite *site, const TlShape *shape, const TlPolygon *polygon,
                           TlFrame *frame, double *area, GError **error)
{
    gboolean is_obstacle = shape->role == TL_ROLE_OBSTACLE;
    g_autoptr(TlRegion) outline = ring_region(polygon->rings->pdata[0], is_obstacle);

    if (!add_region(site, shape->role, shape->name, outline, frame, error))
        return FALSE;
    for (guint i = 1; i < polygon->rings->len && !is_obstacle; i++) {
        g_autoptr(TlRegion) hole = ring_region(polygon->rings->pdata[i], TRUE);
        g_autoptr(TlRegion) whole = g_steal_pointer(&outline);

        outline = tl_region_difference(whole, hole);
        if (!add_region(site, TL_ROLE_OBSTACLE, NULL, hole, frame, error))
            return FALSE;
    }
    *area = tl_region_area(outline);
    return TRUE;
}

static gboolean check_mendable(const TlPolygon *polygon, TlOutlineFault fault, TlLonLat place,
                               GError **error)
{
    TlBox box = tl_polygon_bounds(polygon);
    double across = tl_point_distance(box.min, box.max);

    if (fault == TL_OUTLINE_TOO_FEW_CORNERS)
        return tl_fail(error, TL_ERROR_INVALID,
                       _("the outline at %.7f, %.7f has fewer than three corners"), place.lat,
                       place.lon);
    for (guint r = 0; r < polygon->rings->len; r++) {
        const GArray *ring = polygon->rings->pdata[r];
        double length = 0;

        for (guint i = 0; i < ring->len; i++)
            length += tl_point_distance(tl_ring_corner(ring, i), tl_ring_corner(ring, i + 1));
        if (length > MAX_WINDING * across || across > 2 * TL_SITE_MAX_SPAN)
            return tl_fail(error, TL_ERROR_INVALID,
                           _("the outline crosses itself at %.7f, %.7f, and is too tangled or too "
                             "wide to repair; check the order of its corners"),
                           place.lat, place.lon);
    }
    return TRUE;
}

static gboolean add_repaired(TlSite *site, const TlShape *shape, const char *title,
                             GPtrArray *warnings, GError **error)
{
    g_autoptr(TlFrame) frame = frame_at(shape);
    g_autoptr(TlPolygon) polygon = to_polygon(shape, frame, error);
    TlPoint where = {0, 0};
    double area = 0;

    if (polygon == NULL)
        return FALSE;

    TlOutlineFault fault = tl_polygon_find_fault(polygon, &where);
    TlLonLat place = tl_frame_to_lonlat(frame, where);
    if (fault == TL_OUTLINE_SOUND) {
        g_ptr_array_add(site->shapes, tl_shape_copy(shape));
        return TRUE;
    }
    if (!check_mendable(polygon, fault, place, error) ||
        !add_mended(site, shape, polygon, frame, &area, error)) {
        tl_error_set_place(error, place.lon, place.lat);
        return FALSE;
    }
    tl_warn(warnings, _("%s was repaired at %.7f, %.7f; its area went from %.1f to %.1f m²"), title,
            place.lat, place.lon, tl_polygon_area(polygon), area);
    return TRUE;
}

/* Beyond this no one frame holds the site, and not even its area can be found. */
static gboolean check_reach(const TlSite *site, GError **error)
{
    TlLonLat south_west, north_east;

    if (!tl_site_bounds(site, &south_west, &north_east) ||
        fmod(north_east.lon - south_west.lon + 360, 360) <= MAX_REACH)
        return TRUE;
    return tl_fail(error, TL_ERROR_LIMIT,
                   _("The shapes reach from longitude %.1f° to %.1f°; look for a mistyped or zero "
                     "coordinate"),
                   south_west.lon, north_east.lon);
}

/* A line that the operator calls a field or fence is its outline. */
static gboolean is_outline(const TlFeature *feature)
{
    return feature->kind == TL_FEATURE_AREA ||
           (feature->kind == TL_FEATURE_LINE && feature->radius == 0 &&
            feature->shape->role != TL_ROLE_OBSTACLE);
}

gboolean tl_feature_is_sizeless(const TlFeature *feature)
{
    return !is_outline(feature) && feature->radius == 0;
}

TlSite *tl_import_to_site(const TlImport *import, const TlReadOptions *options, GPtrArray *warnings,
                          GError **error)
{
    g_autoptr(TlSite) site = tl_site_new();
    double radius = options != NULL ? options->radius : 0;
    guint sizeless = 0;

    if (radius != 0 && !tl_parameter_check(&tl_radius_parameter, radius, error))
        return NULL;
    for (guint i = 0; i < import->features->len; i++) {
        const TlFeature *feature = tl_import_feature(import, i);
        const TlShape *shape = feature->shape;
        g_autofree char *title =
            shape->name[0] != '\0' ? g_strdup(shape->name) : g_strdup_printf(_("Shape %u"), i + 1);
        gboolean added = TRUE;

        if (feature->left_out)
            continue;
        if (!is_outline(feature)) {
            double stated = feature->radius > 0 ? feature->radius : radius;
            sizeless += stated == 0;
            added = add_grown(site, shape, stated > 0 ? stated : TL_DEFAULT_RADIUS, error);
        } else if (options != NULL && options->repair && tl_shape_count_corners(shape) > 0) {
            added = add_repaired(site, shape, title, warnings, error);
        } else {
            g_ptr_array_add(site->shapes, tl_shape_copy(shape));
        }
        if (!added) {
            g_prefix_error(error, "%s: ", title);
            return NULL;
        }
    }
    if (!check_reach(site, error))
        return NULL;
    if (sizeless > 0)
        tl_warn(warnings,
                ngettext("%u point or line has no size and was given a radius of %g m; state a "
                         "radius if that is too little",
                         "%u points or lines have no size and were given a radius of %g m; state "
                         "a radius if that is too little",
                         sizeless),
                sizeless, TL_DEFAULT_RADIUS);
    return g_steal_pointer(&site);
}
