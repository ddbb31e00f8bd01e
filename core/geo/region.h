/*
 * Regions of the plane and their algebra, on GEOS.
 *
 * A region never changes, and belongs to one thread at a time. Every function that returns one
 * returns a new one, never NULL. Where GEOS gives up the result is a failed region: it is empty,
 * and so is everything made from it, so one tl_region_failed() at the end of a calculation is
 * enough.
 */
#pragma once

#include "core/geo/edge-tree.h"

typedef struct TlRegion TlRegion;

typedef enum {
    TL_OUTLINE_SOUND,
    TL_OUTLINE_TOO_FEW_CORNERS,
    TL_OUTLINE_CROSSES,
    TL_OUTLINE_STRAY_HOLE, /* outside the outline, inside another hole, or cutting it in two */
} TlOutlineFault;

/* What keeps `polygon` from being a region as it stands, and where. */
TlOutlineFault tl_polygon_find_fault(const TlPolygon *polygon, TlPoint *where);

/* The diameter of the largest circle in a sound polygon, too small by `tolerance` at most. */
double tl_polygon_widest(const TlPolygon *polygon, double tolerance, TlPoint *centre);

TlRegion *tl_region_new_empty(void);
TlRegion *tl_region_new_box(TlBox box);

/* An unsound polygon is repaired: all that its outline encloses, less its holes. */
TlRegion *tl_region_new_polygon(const TlPolygon *polygon);

/* The union of a GPtrArray of TlPolygon. */
TlRegion *tl_region_new_polygons(const GPtrArray *polygons);

/* All within `radius` of a line, or of a single point. */
TlRegion *tl_region_new_around(const TlPoint *points, guint count, double radius);

TlRegion *tl_region_copy(const TlRegion *region);
void tl_region_free(TlRegion *region);

TlRegion *tl_region_union(const TlRegion *a, const TlRegion *b);
TlRegion *tl_region_intersection(const TlRegion *a, const TlRegion *b);
TlRegion *tl_region_difference(const TlRegion *a, const TlRegion *b);

/* Shrinks where `by` is negative. Round corners are chords that cut in by 0.13% of `by` at most. */
TlRegion *tl_region_grown(const TlRegion *region, double by);

/* The same with corners left pointed, up to five times `by`. */
TlRegion *tl_region_grown_sharp(const TlRegion *region, double by);

/* With fewer corners, its edge moved by `tolerance` at most. */
TlRegion *tl_region_simplified(const TlRegion *region, double tolerance);

gboolean tl_region_failed(const TlRegion *region);
gboolean tl_region_is_empty(const TlRegion *region);
gboolean tl_region_contains(const TlRegion *region, TlPoint point);
double tl_region_area(const TlRegion *region);
TlBox tl_region_bounds(const TlRegion *region);

/* A new GPtrArray of TlPolygon, with the region to the left of every edge. */
GPtrArray *tl_region_to_polygons(const TlRegion *region);

/* A new tree of all its edges. */
TlEdgeTree *tl_region_to_edge_tree(const TlRegion *region);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlRegion, tl_region_free)
