#include "core/model/site.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"

static gboolean check_corners(const TlSite *site, GError **error)
{
    guint64 total = 0;

    for (guint s = 0; s < site->shapes->len; s++) {
        const GPtrArray *rings = tl_site_shape(site, s)->rings;
        for (guint r = 0; r < rings->len; r++) {
            const GArray *ring = rings->pdata[r];
            total += ring->len;
            for (guint i = 0; i < ring->len; i++) {
                TlLonLat corner = g_array_index(ring, TlLonLat, i);
                if (tl_lonlat_is_valid(corner))
                    continue;
                g_autofree char *title = tl_site_shape_title(site, s);
                g_set_error(error, TL_ERROR, TL_ERROR_INVALID,
                            _("%s: corner %u (latitude %g, longitude %g) is not a place on Earth"),
                            title, i + 1, corner.lat, corner.lon);
                return FALSE;
            }
        }
    }
    if (total > TL_SITE_MAX_CORNERS) {
        g_set_error(error, TL_ERROR, TL_ERROR_LIMIT,
                    _("The site has %.0f corners and the limit is %d; simplify its outlines"),
                    (double)total, TL_SITE_MAX_CORNERS);
        return FALSE;
    }
    return TRUE;
}

/* The corner farthest from the mean of all: most likely the mistyped one. */
static TlLonLat outlying_corner(const TlSite *site)
{
    g_autoptr(GArray) corners = g_array_new(FALSE, FALSE, sizeof(TlLonLat));
    TlPoint sum = {0, 0};
    TlLonLat outlier = {0, 0};
    double farthest = -1;

    for (guint s = 0; s < site->shapes->len; s++) {
        const GPtrArray *rings = tl_site_shape(site, s)->rings;
        for (guint r = 0; r < rings->len; r++) {
            const GArray *ring = rings->pdata[r];
            g_array_append_vals(corners, ring->data, ring->len);
        }
    }
    for (guint i = 0; i < corners->len; i++) {
        TlLonLat corner = g_array_index(corners, TlLonLat, i);
        sum = tl_point_add(sum, (TlPoint){corner.lon, corner.lat});
    }
    for (guint i = 0; i < corners->len; i++) {
        TlLonLat corner = g_array_index(corners, TlLonLat, i);
        double distance =
            hypot(corner.lon - sum.x / corners->len, corner.lat - sum.y / corners->len);
        if (distance > farthest) {
            farthest = distance;
            outlier = corner;
        }
    }
    return outlier;
}

static gboolean check_span(const TlSite *site, GError **error)
{
    TlLonLat south_west, north_east;

    if (!tl_site_bounds(site, &south_west, &north_east))
        return TRUE;

    double middle = (south_west.lat + north_east.lat) / 2;
    double span = MAX(
        tl_lonlat_distance(south_west, (TlLonLat){south_west.lon, north_east.lat}),
        tl_lonlat_distance((TlLonLat){south_west.lon, middle}, (TlLonLat){north_east.lon, middle}));
    if (span <= TL_SITE_MAX_SPAN)
        return TRUE;

    TlLonLat outlier = outlying_corner(site);
    g_set_error(error, TL_ERROR, TL_ERROR_LIMIT,
                _("The site is %.1f km wide and the limit is %.0f km; check the corner at "
                  "%.6f, %.6f for a typing slip"),
                span / 1000, TL_SITE_MAX_SPAN / 1000, outlier.lat, outlier.lon);
    tl_error_set_place(error, outlier.lon, outlier.lat);
    return FALSE;
}

static gboolean check_outline(const TlSite *site, guint index, TlFrame *frame, GError **error)
{
    g_autoptr(TlPolygon) polygon = tl_shape_to_polygon(tl_site_shape(site, index), frame);
    TlPoint where = {0, 0};
    TlOutlineFault fault = tl_polygon_find_fault(polygon, &where);

    if (fault == TL_OUTLINE_SOUND)
        return TRUE;

    g_autofree char *title = tl_site_shape_title(site, index);
    TlLonLat place = tl_frame_to_lonlat(frame, where);
    if (fault == TL_OUTLINE_TOO_FEW_CORNERS)
        g_set_error(error, TL_ERROR, TL_ERROR_INVALID,
                    _("%s has fewer than three corners; add one or delete the shape"), title);
    else if (fault == TL_OUTLINE_CROSSES)
        g_set_error(
            error, TL_ERROR, TL_ERROR_INVALID,
            _("%s: the outline crosses itself at %.7f, %.7f; move or delete a corner there"), title,
            place.lat, place.lon);
    else
        g_set_error(error, TL_ERROR, TL_ERROR_INVALID,
                    _("%s: the hole at %.7f, %.7f does not lie wholly inside it; move the hole or "
                      "make it an obstacle"),
                    title, place.lat, place.lon);
    tl_error_set_place(error, place.lon, place.lat);
    return FALSE;
}

gboolean tl_site_check(const TlSite *site, GError **error)
{
    if (!check_corners(site, error) || !check_span(site, error))
        return FALSE;
    if (tl_site_count(site, TL_ROLE_FIELD) == 0) {
        g_set_error_literal(error, TL_ERROR, TL_ERROR_INVALID,
                            _("The site has no field; add one, or give a shape the role “field”"));
        return FALSE;
    }

    g_autoptr(TlFrame) frame = tl_site_frame(site);
    for (guint s = 0; s < site->shapes->len; s++) {
        if (!check_outline(site, s, frame, error))
            return FALSE;
    }
    return TRUE;
}
