#include "core/model/site-edit.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"

#define TRACK_NOISE 0.15       /* m */
#define LOOP_REACH 2.0         /* m */
#define LEAST_TRACKED_AREA 1.0 /* m² */

guint tl_shape_count_corners(const TlShape *shape)
{
    guint count = 0;

    for (guint r = 0; r < shape->rings->len; r++)
        count += tl_shape_ring(shape, r)->len;
    return count;
}

gboolean tl_shape_find_corner(const TlShape *shape, guint number, TlCorner *corner)
{
    for (guint r = 0; r < shape->rings->len; r++) {
        if (number < tl_shape_ring(shape, r)->len) {
            *corner = (TlCorner){r, number};
            return TRUE;
        }
        number -= tl_shape_ring(shape, r)->len;
    }
    return FALSE;
}

gboolean tl_shape_remove_corner(TlShape *shape, TlCorner corner, GError **error)
{
    GArray *ring = tl_shape_ring(shape, corner.ring);

    if (corner.ring == 0 && ring->len == 3) {
        g_set_error_literal(error, TL_ERROR, TL_ERROR_INVALID,
                            _("A shape needs at least three corners"));
        return FALSE;
    }
    if (corner.ring > 0 && ring->len <= 3)
        g_ptr_array_remove_index(shape->rings, corner.ring);
    else
        g_array_remove_index(ring, corner.index);
    return TRUE;
}

void tl_shape_move(TlShape *shape, TlLonLat from, TlLonLat to)
{
    g_autoptr(TlFrame) before = tl_frame_new(from);
    g_autoptr(TlFrame) after = tl_frame_new(to);

    for (guint r = 0; r < shape->rings->len; r++) {
        for (guint i = 0; i < tl_shape_ring(shape, r)->len; i++) {
            TlLonLat *corner = tl_shape_corner(shape, (TlCorner){r, i});
            TlLonLat moved = tl_frame_to_lonlat(after, tl_frame_to_local(before, *corner));
            if (tl_lonlat_is_valid(moved))
                *corner = moved;
        }
    }
}

double tl_shape_area(const TlShape *shape)
{
    double area = 0;

    for (guint r = 0; r < shape->rings->len; r++) {
        const GArray *ring = tl_shape_ring(shape, r);
        area += (r == 0 ? 1 : -1) * tl_lonlat_ring_area((const TlLonLat *)ring->data, ring->len);
    }
    return area;
}

gboolean tl_site_nearest_edge(const TlSite *site, TlLonLat place, TlLonLat ends[2])
{
    const TlPoint here = {0, 0};
    double least = INFINITY;

    if (!tl_lonlat_is_valid(place))
        return FALSE;

    g_autoptr(TlFrame) frame = tl_frame_new(place);
    for (guint s = 0; s < site->shapes->len; s++) {
        const TlShape *shape = tl_site_shape(site, s);
        if (shape->role != TL_ROLE_FIELD || shape->rings->len == 0)
            continue;
        g_autoptr(TlPolygon) polygon = tl_shape_to_polygon(shape, frame);
        const GArray *outline = polygon->rings->pdata[0];
        for (guint i = 0; i < outline->len; i++) {
            TlPoint nearest =
                tl_point_on_edge(here, tl_ring_corner(outline, i), tl_ring_corner(outline, i + 1));
            if (tl_point_distance(here, nearest) < least) {
                least = tl_point_distance(here, nearest);
                ends[0] = *tl_shape_corner(shape, (TlCorner){0, i});
                ends[1] = *tl_shape_corner(shape, (TlCorner){0, i + 1});
            }
        }
    }
    return isfinite(least);
}

/* On a sphere, which strays from the ellipsoid by under a millimetre along a kilometre. */
static void add_direction(double sum[3], TlLonLat place, double weight)
{
    double lon = tl_radians(place.lon), lat = tl_radians(place.lat);

    sum[0] += weight * cos(lat) * cos(lon);
    sum[1] += weight * cos(lat) * sin(lon);
    sum[2] += weight * sin(lat);
}

TlLonLat tl_lonlat_between(TlLonLat from, TlLonLat to, double share)
{
    double sum[3] = {0};

    add_direction(sum, from, 1 - share);
    add_direction(sum, to, share);
    return (TlLonLat){tl_degrees(atan2(sum[1], sum[0])),
                      tl_degrees(atan2(sum[2], hypot(sum[0], sum[1])))};
}

double tl_lonlat_bearing(TlLonLat from, TlLonLat to)
{
    g_autoptr(TlFrame) frame = tl_frame_new(from);

    return tl_heading_to_compass(
        tl_point_heading_to((TlPoint){0, 0}, tl_frame_to_local(frame, to)));
}

/* Where the loop begins that ends at the last place; 0 where the track does not come back. */
static guint find_loop(const TlLonLat *places, guint count)
{
    double least = LOOP_REACH;
    guint first = 0, i = count - 1;

    while (i > 0 && tl_lonlat_distance(places[i], places[count - 1]) <= LOOP_REACH)
        i--;
    while (i-- > 0) {
        double apart = tl_lonlat_distance(places[i], places[count - 1]);

        if (apart < least) {
            least = apart;
            first = i;
        } else if (apart > LOOP_REACH && least < LOOP_REACH) {
            break;
        }
    }
    return first;
}

TlShape *tl_shape_new_from_track(TlRole role, const TlLonLat *places, guint count, double *leap)
{
    if (count < 3)
        return NULL;

    g_autoptr(TlFrame) frame = tl_frame_new(places[0]);
    g_autoptr(TlShape) track = tl_shape_new(role, NULL);
    guint first = find_loop(places, count);
    *leap = tl_lonlat_distance(places[first], places[count - 1]);
    for (guint i = first + 1; i < count; i++)
        *leap = fmax(*leap, tl_lonlat_distance(places[i - 1], places[i]));
    tl_shape_add_ring(track, places + first, count - first);

    g_autoptr(TlPolygon) loop = tl_shape_to_polygon(track, frame);
    g_autoptr(TlRegion) enclosed = tl_region_new_polygon(loop);
    /* This takes off the slivers that noise makes where the track runs over itself. */
    g_autoptr(TlRegion) core = tl_region_grown(enclosed, -TRACK_NOISE);
    g_autoptr(TlRegion) whole = tl_region_grown_sharp(core, TRACK_NOISE);
    g_autoptr(TlRegion) plain = tl_region_simplified(whole, TRACK_NOISE / 2);
    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(plain);
    TlPolygon *largest = NULL;
    for (guint i = 0; i < polygons->len; i++) {
        TlPolygon *polygon = polygons->pdata[i];

        g_ptr_array_set_size(polygon->rings, 1);
        if (tl_polygon_area(polygon) >
            (largest != NULL ? tl_polygon_area(largest) : LEAST_TRACKED_AREA))
            largest = polygon;
    }
    return largest != NULL ? tl_shape_new_from_polygon(role, NULL, largest, frame) : NULL;
}
