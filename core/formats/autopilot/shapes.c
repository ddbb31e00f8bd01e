#include "core/formats/autopilot/shapes.h"

#include <glib/gi18n-lib.h>

gboolean tl_autopilot_add(TlReader *reader, TlRole role, GArray *ring, double radius,
                          GError **error)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    TlLabels labels = {.number = reader->import->features->len + 1,
                       .role = tl_role_name(role),
                       .radius = g_ascii_dtostr(text, sizeof text, radius)};
    TlFeatureKind kind = radius == 0      ? TL_FEATURE_AREA
                         : ring->len == 1 ? TL_FEATURE_POINT
                                          : TL_FEATURE_LINE;

    return tl_reader_add_ring(reader, kind, &labels, ring, error);
}

void tl_autopilot_note_waypoint(GArray *route, const TlMissionItem *item)
{
    if ((item->command == TL_COMMAND_WAYPOINT || item->command == TL_COMMAND_SPLINE_WAYPOINT) &&
        (item->place.lat != 0 || item->place.lon != 0))
        g_array_append_val(route, item->place);
}

static GPtrArray *find_role(const TlReader *reader, guint first, TlRole role)
{
    GPtrArray *found = g_ptr_array_new();

    for (guint i = first; i < reader->import->features->len; i++) {
        if (tl_import_feature(reader->import, i)->shape->role == role)
            g_ptr_array_add(found, tl_import_feature(reader->import, i));
    }
    return found;
}

static void add_feature(TlReader *reader, TlFeatureKind kind, TlShape *shape, double radius)
{
    TlFeature feature = {kind, shape, g_strdup(""), .role_stated = TRUE, .radius = radius};

    g_ptr_array_add(reader->import->features, g_memdup2(&feature, sizeof feature));
    reader->placed++;
}

/* Our fences add up, but ArduPilot keeps a vehicle inside all of its own at once. */
static gboolean intersect_fences(TlReader *reader, guint first, GError **error)
{
    g_autoptr(GPtrArray) fences = find_role(reader, first, TL_ROLE_FENCE);

    if (fences->len < 2)
        return TRUE;

    g_autoptr(TlSite) site = tl_import_to_site(&(TlImport){.features = fences}, NULL, NULL, error);
    if (site == NULL)
        return FALSE;

    g_autoptr(TlFrame) frame = tl_site_frame(site);
    g_autoptr(TlRegion) common = tl_site_region(site, TL_ROLE_FENCE, frame);
    for (guint i = 0; i < site->shapes->len; i++) {
        g_autoptr(TlPolygon) polygon = tl_shape_to_polygon(tl_site_shape(site, i), frame);
        g_autoptr(TlRegion) fence = tl_region_new_polygon(polygon);
        g_autoptr(TlRegion) before = g_steal_pointer(&common);
        common = tl_region_intersection(before, fence);
    }

    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(common);
    if (polygons->len == 0)
        return TRUE;
    for (guint i = 0; i < fences->len; i++, reader->placed--)
        g_ptr_array_remove(reader->import->features, fences->pdata[i]);
    for (guint i = 0; i < polygons->len; i++)
        add_feature(reader, TL_FEATURE_AREA,
                    tl_shape_new_from_polygon(TL_ROLE_FENCE, NULL, polygons->pdata[i], frame), 0);
    tl_warn(reader->warnings,
            _("The %u inclusion fences overlap; the fence is the ground inside "
              "all of them, as it is for ArduPilot"),
            fences->len);
    return TRUE;
}

static gboolean is_outline(const GArray *route)
{
    g_autoptr(TlSite) site = tl_site_new();
    TlShape *shape = tl_shape_new(TL_ROLE_FIELD, NULL);

    tl_shape_add_ring(shape, (const TlLonLat *)route->data, route->len);
    g_ptr_array_add(site->shapes, shape);
    return tl_site_check(site, NULL);
}

static gboolean find_field(TlReader *reader, guint first, const GArray *route, GError **error)
{
    g_autoptr(GPtrArray) fences = find_role(reader, first, TL_ROLE_FENCE);

    if (is_outline(route)) {
        tl_warn(reader->warnings,
                _("The file has no survey polygon; its %u waypoints were joined as the corners of "
                  "a field"),
                route->len);
        return tl_reader_add_ring(reader, TL_FEATURE_AREA, &(TlLabels){0},
                                  g_array_copy((GArray *)route), error) &&
               tl_reader_place(reader, NULL, TL_UNSTATED_WGS84, error);
    }
    for (guint i = 0; i < fences->len; i++) {
        const TlFeature *fence = fences->pdata[i];
        TlShape *field = tl_shape_copy(fence->shape);

        field->role = TL_ROLE_FIELD;
        add_feature(reader, fence->kind, field, fence->radius);
        tl_warn(reader->warnings,
                _("The file has no survey polygon; the ground inside its fence is the field"));
    }
    if (reader->import->features->len > first)
        return TRUE;
    if (route->len < 3)
        return tl_fail(error, TL_ERROR_FORMAT,
                       _("The file has no survey polygon, no fence, and too few waypoints for the "
                         "boundary of a field"));
    return tl_fail(
        error, TL_ERROR_FORMAT,
        _("The file has no survey polygon and no fence, and its %u waypoints are a route "
          "that crosses itself, not the boundary of a field"),
        route->len);
}

gboolean tl_autopilot_finish(TlReader *reader, guint first, const GArray *route, GError **error)
{
    if (!tl_reader_place(reader, NULL, TL_UNSTATED_WGS84, error) ||
        !intersect_fences(reader, first, error))
        return FALSE;

    g_autoptr(GPtrArray) fields = find_role(reader, first, TL_ROLE_FIELD);
    return fields->len > 0 || find_field(reader, first, route, error);
}
