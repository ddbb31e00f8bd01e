#include "core/geo/polygon.h"

TlPolygon *tl_polygon_new(void)
{
    TlPolygon *polygon = g_new(TlPolygon, 1);

    polygon->rings = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    return polygon;
}

void tl_polygon_free(TlPolygon *polygon)
{
    g_ptr_array_unref(polygon->rings);
    g_free(polygon);
}

void tl_polygon_add_ring(TlPolygon *polygon, const TlPoint *corners, guint count)
{
    GArray *ring = g_array_sized_new(FALSE, FALSE, sizeof(TlPoint), count);

    g_ptr_array_add(polygon->rings, g_array_append_vals(ring, corners, count));
}

double tl_polygon_area(const TlPolygon *polygon)
{
    double area = 0;

    for (guint i = 0; i < polygon->rings->len; i++)
        area += (i == 0 ? 1 : -1) * fabs(tl_ring_signed_area(polygon->rings->pdata[i]));
    return area;
}

TlBox tl_polygon_bounds(const TlPolygon *polygon)
{
    TlBox box = TL_BOX_EMPTY;

    if (polygon->rings->len > 0) {
        const GArray *outline = polygon->rings->pdata[0];
        for (guint i = 0; i < outline->len; i++)
            tl_box_include(&box, tl_ring_corner(outline, i));
    }
    return box;
}

double tl_ring_signed_area(const GArray *ring)
{
    double twice = 0;

    for (guint i = 1; i + 1 < ring->len; i++) {
        TlPoint first = tl_ring_corner(ring, 0);
        twice += tl_point_cross(tl_point_sub(tl_ring_corner(ring, i), first),
                                tl_point_sub(tl_ring_corner(ring, i + 1), first));
    }
    return twice / 2;
}

gboolean tl_ring_contains(const GArray *ring, TlPoint point)
{
    gboolean inside = FALSE;

    for (guint i = 0; i < ring->len; i++) {
        TlPoint a = tl_ring_corner(ring, i), b = tl_ring_corner(ring, i + 1);
        if ((a.y > point.y) != (b.y > point.y) &&
            point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y))
            inside = !inside;
    }
    return inside;
}

gboolean tl_polygon_contains(const TlPolygon *polygon, TlPoint point)
{
    for (guint i = 0; i < polygon->rings->len; i++) {
        if (tl_ring_contains(polygon->rings->pdata[i], point) != (i == 0))
            return FALSE;
    }
    return polygon->rings->len > 0;
}
