/*
 * A region that is worn away by many small cuts, held as convex shards in a grid of tiles.
 *
 * Taking a thousand swaths from a field costs GEOS most of a second; here a cut touches only the
 * shards under it, and areas stay exact.
 */
#pragma once

#include "core/geo/path.h"
#include "core/geo/polygon.h"

typedef struct TlShards TlShards;

/* A little of what is left, gathered at its centre. */
typedef struct {
    TlPoint at;
    double area;
} TlGrain;

/* Convex and anticlockwise. A piece of a swath starts at its rear right corner. */
typedef struct {
    TlPoint corners[4];
} TlQuad;

/* From a GPtrArray of TlPolygon that do not overlap. `tile` is best several swaths wide. */
TlShards *tl_shards_new(const GPtrArray *polygons, double tile);
void tl_shards_free(TlShards *shards);

/* Takes away the ground within `width` / 2 to either side of `path`. */
void tl_shards_cut(TlShards *shards, const TlPath *path, double width);

/* The area that tl_shards_cut() would take, with ground that the path crosses twice counted twice.
 */
double tl_shards_area_under(const TlShards *shards, const TlPath *path, double width);

/* The same for a straight line. */
double tl_shards_area_along(const TlShards *shards, TlPoint from, TlPoint to, double width);

/* Cut and area as above, for a GArray of TlQuad. */
void tl_shards_cut_quads(TlShards *shards, const GArray *quads);
double tl_shards_area_under_quads(const TlShards *shards, const GArray *quads);

double tl_shards_area(const TlShards *shards);

/* Appends to a GArray of TlGrain what is left in `box`, in grains about `size` across at most. */
void tl_shards_grains(const TlShards *shards, TlBox box, double size, GArray *grains);

/* A new GPtrArray of TlPolygon: what is left, but for specks under `least_area`. */
GPtrArray *tl_shards_to_polygons(const TlShards *shards, double least_area);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlShards, tl_shards_free)
