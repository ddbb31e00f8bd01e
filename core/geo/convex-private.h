/* Convex polygons that remember which line each of their edges was cut along. */
#pragma once

#include "core/geo/polygon.h"

/* A cut adds one corner at most; whoever keeps a polygon halves it before it can overflow. */
#define TL_CONVEX_MAX_CORNERS 16

typedef struct {
    TlPoint at;
    guint line; /* of the edge that leaves this corner */
} TlConvexCorner;

/* Anticlockwise; empty with no corners. */
typedef struct {
    guint count;
    TlConvexCorner corners[TL_CONVEX_MAX_CORNERS];
} TlConvex;

/* The left of a directed line. */
typedef struct {
    TlPoint through;
    TlPoint along; /* of length 1 */
    guint line;
} TlHalfPlane;

TlHalfPlane tl_half_plane(TlPoint from, TlPoint to, guint line);

/* Leaves in `convex` the part inside `plane`, and the rest in `outside` unless that is NULL. */
void tl_convex_split(TlConvex *convex, const TlHalfPlane *plane, TlConvex *outside);

/* `centre` may be NULL. */
double tl_convex_area(const TlConvexCorner *corners, guint count, TlPoint *centre);

/* An edge of a convex polygon. */
typedef struct {
    TlPoint from, to;
    guint line;
} TlSeam;

/*
 * A new GPtrArray of TlPolygon: the union of convex polygons that do not overlap, given as a GArray
 * of all their TlSeam, which is reordered. Rings under `least_area` are left out.
 */
GPtrArray *tl_seams_merge(GArray *seams, double least_area);
