#include "core/model/site.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static const char *const ROLE_NAMES[] = {"field", "obstacle", "fence"};

const char *tl_role_name(TlRole role)
{
    return ROLE_NAMES[role];
}

gboolean tl_role_from_name(const char *name, TlRole *role)
{
    for (guint i = 0; i < G_N_ELEMENTS(ROLE_NAMES); i++) {
        if (g_ascii_strcasecmp(name, ROLE_NAMES[i]) == 0) {
            *role = (TlRole)i;
            return TRUE;
        }
    }
    return FALSE;
}

TlShape *tl_shape_new(TlRole role, const char *name)
{
    TlShape *shape = g_new(TlShape, 1);

    shape->role = role;
    shape->name = g_strdup(name != NULL ? name : "");
    shape->rings = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    return shape;
}

TlShape *tl_shape_new_from_polygon(TlRole role, const char *name, const TlPolygon *polygon,
                                   TlFrame *frame)
{
    TlShape *shape = tl_shape_new(role, name);

    for (guint r = 0; r < polygon->rings->len; r++) {
        const GArray *ring = polygon->rings->pdata[r];
        g_autofree TlLonLat *corners = g_new(TlLonLat, ring->len);

        for (guint i = 0; i < ring->len; i++)
            corners[i] = tl_frame_to_lonlat(frame, tl_ring_corner(ring, i));
        tl_shape_add_ring(shape, corners, ring->len);
    }
    return shape;
}

TlShape *tl_shape_copy(const TlShape *shape)
{
    TlShape *copy = tl_shape_new(shape->role, shape->name);

    for (guint r = 0; r < shape->rings->len; r++) {
        const GArray *ring = shape->rings->pdata[r];
        tl_shape_add_ring(copy, (const TlLonLat *)ring->data, ring->len);
    }
    return copy;
}

void tl_shape_free(TlShape *shape)
{
    g_ptr_array_unref(shape->rings);
    g_free(shape->name);
    g_free(shape);
}

void tl_shape_add_ring(TlShape *shape, const TlLonLat *corners, guint count)
{
    GArray *ring = g_array_sized_new(FALSE, FALSE, sizeof(TlLonLat), count);

    g_ptr_array_add(shape->rings, g_array_append_vals(ring, corners, count));
}

static void add_local_ring(TlPolygon *polygon, const GArray *ring, TlFrame *frame)
{
    g_autofree TlPoint *corners = g_new(TlPoint, ring->len);

    for (guint i = 0; i < ring->len; i++)
        corners[i] = tl_frame_to_local(frame, g_array_index(ring, TlLonLat, i));
    tl_polygon_add_ring(polygon, corners, ring->len);
}

TlPolygon *tl_shape_to_polygon(const TlShape *shape, TlFrame *frame)
{
    TlPolygon *polygon = tl_polygon_new();

    for (guint r = 0; r < shape->rings->len; r++)
        add_local_ring(polygon, shape->rings->pdata[r], frame);
    return polygon;
}

static gboolean shape_equal(const TlShape *a, const TlShape *b)
{
    if (a->role != b->role || !g_str_equal(a->name, b->name) || a->rings->len != b->rings->len)
        return FALSE;
    for (guint r = 0; r < a->rings->len; r++) {
        const GArray *ours = a->rings->pdata[r];
        const GArray *theirs = b->rings->pdata[r];

        if (ours->len != theirs->len ||
            (ours->len > 0 && memcmp(ours->data, theirs->data, ours->len * sizeof(TlLonLat)) != 0))
            return FALSE;
    }
    return TRUE;
}

TlSite *tl_site_new(void)
{
    TlSite *site = g_new(TlSite, 1);

    site->shapes = g_ptr_array_new_with_free_func((GDestroyNotify)tl_shape_free);
    return site;
}

TlSite *tl_site_copy(const TlSite *site)
{
    TlSite *copy = tl_site_new();

    for (guint i = 0; i < site->shapes->len; i++)
        g_ptr_array_add(copy->shapes, tl_shape_copy(tl_site_shape(site, i)));
    return copy;
}

void tl_site_free(TlSite *site)
{
    g_ptr_array_unref(site->shapes);
    g_free(site);
}

gboolean tl_site_equal(const TlSite *a, const TlSite *b)
{
    if (a->shapes->len != b->shapes->len)
        return FALSE;
    for (guint i = 0; i < a->shapes->len; i++) {
        if (!shape_equal(tl_site_shape(a, i), tl_site_shape(b, i)))
            return FALSE;
    }
    return TRUE;
}

static guint count_before(const TlSite *site, TlRole role, guint end)
{
    guint count = 0;

    for (guint i = 0; i < end; i++)
        count += tl_site_shape(site, i)->role == role;
    return count;
}

guint tl_site_count(const TlSite *site, TlRole role)
{
    return count_before(site, role, site->shapes->len);
}

char *tl_site_shape_title(const TlSite *site, guint index)
{
    const TlShape *shape = tl_site_shape(site, index);

    if (shape->name[0] != '\0')
        return g_strdup(shape->name);

    guint number = count_before(site, shape->role, index + 1);
    if (shape->role == TL_ROLE_FIELD)
        return g_strdup_printf(_("Field %u"), number);
    if (shape->role == TL_ROLE_OBSTACLE)
        return g_strdup_printf(_("Obstacle %u"), number);
    return g_strdup_printf(_("Fence %u"), number);
}

/* Longitudes run on past ±180° from the first corner, so that the box does not go round the world.
 */
static TlBox degree_box(const TlSite *site, gboolean fields_only)
{
    TlBox box = TL_BOX_EMPTY;

    for (guint s = 0; s < site->shapes->len; s++) {
        const TlShape *shape = tl_site_shape(site, s);
        if (fields_only && shape->role != TL_ROLE_FIELD)
            continue;
        for (guint r = 0; r < shape->rings->len; r++) {
            const GArray *ring = shape->rings->pdata[r];
            for (guint i = 0; i < ring->len; i++) {
                TlLonLat corner = g_array_index(ring, TlLonLat, i);
                if (!tl_lonlat_is_valid(corner))
                    continue;
                if (!tl_box_is_empty(box))
                    corner.lon += 360 * round((box.min.x - corner.lon) / 360);
                tl_box_include(&box, (TlPoint){corner.lon, corner.lat});
            }
        }
    }
    return box;
}

gboolean tl_site_bounds(const TlSite *site, TlLonLat *south_west, TlLonLat *north_east)
{
    TlBox box = degree_box(site, FALSE);

    if (tl_box_is_empty(box))
        return FALSE;
    *south_west = (TlLonLat){remainder(box.min.x, 360), box.min.y};
    *north_east = (TlLonLat){remainder(box.max.x, 360), box.max.y};
    return TRUE;
}

TlFrame *tl_site_frame(const TlSite *site)
{
    TlBox box = degree_box(site, tl_site_count(site, TL_ROLE_FIELD) > 0);

    if (tl_box_is_empty(box))
        return tl_frame_new((TlLonLat){0, 0});

    TlPoint centre = tl_point_between(box.min, box.max, 0.5);
    return tl_frame_new((TlLonLat){remainder(centre.x, 360), centre.y});
}

TlRegion *tl_site_region(const TlSite *site, TlRole role, TlFrame *frame)
{
    g_autoptr(GPtrArray) polygons = g_ptr_array_new_with_free_func((GDestroyNotify)tl_polygon_free);

    for (guint s = 0; s < site->shapes->len; s++) {
        const TlShape *shape = tl_site_shape(site, s);

        if (shape->role == role) {
            g_ptr_array_add(polygons, tl_shape_to_polygon(shape, frame));
        } else if (shape->role == TL_ROLE_FIELD && role == TL_ROLE_OBSTACLE) {
            for (guint r = 1; r < shape->rings->len; r++) {
                TlPolygon *hole = tl_polygon_new();
                add_local_ring(hole, shape->rings->pdata[r], frame);
                g_ptr_array_add(polygons, hole);
            }
        }
    }
    return tl_region_new_polygons(polygons);
}

double tl_site_area(const TlSite *site)
{
    g_autoptr(TlFrame) frame = tl_site_frame(site);
    g_autoptr(TlRegion) fields = tl_site_region(site, TL_ROLE_FIELD, frame);
    g_autoptr(TlRegion) obstacles = tl_site_region(site, TL_ROLE_OBSTACLE, frame);
    g_autoptr(TlRegion) open = tl_region_difference(fields, obstacles);
    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(open);
    double area = 0;

    for (guint p = 0; p < polygons->len; p++) {
        g_autoptr(TlShape) shape =
            tl_shape_new_from_polygon(TL_ROLE_FIELD, NULL, polygons->pdata[p], frame);
        for (guint r = 0; r < shape->rings->len; r++) {
            const GArray *ring = shape->rings->pdata[r];
            area +=
                (r == 0 ? 1 : -1) * tl_lonlat_ring_area((const TlLonLat *)ring->data, ring->len);
        }
    }
    return area;
}
