/* Measuring and changing shapes in WGS 84, as an editor does. They need not be sound. */
#pragma once

#include "core/model/site.h"

/* One corner of a shape, or the edge that starts there. */
typedef struct {
    guint ring, index;
} TlCorner;

static inline GArray *tl_shape_ring(const TlShape *shape, guint ring)
{
    return shape->rings->pdata[ring];
}

/* Counted round and round its ring, which must not be empty. */
static inline TlLonLat *tl_shape_corner(const TlShape *shape, TlCorner corner)
{
    GArray *ring = tl_shape_ring(shape, corner.ring);

    return &g_array_index(ring, TlLonLat, corner.index % ring->len);
}

/* In all its rings. */
guint tl_shape_count_corners(const TlShape *shape);

/* Corner `number` of those, from 0. FALSE where there are not so many. */
gboolean tl_shape_find_corner(const TlShape *shape, guint number, TlCorner *corner);

/* A hole goes with its third corner. An outline keeps its last three, and the error says so. */
gboolean tl_shape_remove_corner(TlShape *shape, TlCorner corner, GError **error);

/* Carries the shape as far as from `from` to `to`, keeping its size in metres. */
void tl_shape_move(TlShape *shape, TlLonLat from, TlLonLat to);

/* Of the outline less the holes, in square metres. */
double tl_shape_area(const TlShape *shape);

/* The ends of the edge of a field's outline that is nearest to `place`. FALSE where none is. */
gboolean tl_site_nearest_edge(const TlSite *site, TlLonLat place, TlLonLat ends[2]);

/*
 * A new shape of the ground that a track's last loop goes round; NULL where that is next to none.
 * `leap` gets the metres of the longest piece of its outline that is not on the track.
 */
TlShape *tl_shape_new_from_track(TlRole role, const TlLonLat *places, guint count, double *leap);

/* A share of the shortest way between two valid places. */
TlLonLat tl_lonlat_between(TlLonLat from, TlLonLat to, double share);

/* Degrees clockwise from true north. */
double tl_lonlat_bearing(TlLonLat from, TlLonLat to);
