/* Straight edges. */
#pragma once

#include "core/geo/polygon.h"

typedef struct {
    TlPoint from, to;
} TlEdge;

static inline double tl_edge_squared_distance_to(TlEdge edge, TlPoint point)
{
    TlPoint apart = tl_point_sub(point, tl_point_on_edge(point, edge.from, edge.to));

    return tl_point_dot(apart, apart);
}

/* Whether the ends of `b` lie on different sides of the line through `a`. */
static inline gboolean tl_edge_separates(TlEdge a, TlEdge b)
{
    TlPoint along = tl_point_sub(a.to, a.from);

    return tl_point_cross(along, tl_point_sub(b.from, a.from)) *
               tl_point_cross(along, tl_point_sub(b.to, a.from)) <
           0;
}

/* Between their nearest points. Either edge may have no length. */
static inline double tl_edge_distance(TlEdge a, TlEdge b)
{
    if (tl_edge_separates(a, b) && tl_edge_separates(b, a))
        return 0;

    double first = tl_edge_squared_distance_to(a, b.from);
    double second = tl_edge_squared_distance_to(a, b.to);
    double third = tl_edge_squared_distance_to(b, a.from);
    double fourth = tl_edge_squared_distance_to(b, a.to);
    first = MIN(first, second);
    third = MIN(third, fourth);
    return sqrt(MIN(first, third));
}

/* Appends the edges of `ring` to a GArray of TlEdge. */
void tl_edges_add_ring(GArray *edges, const GArray *ring);

/* A new GArray of TlEdge: every edge of a GPtrArray of TlPolygon. */
GArray *tl_edges_of_polygons(const GPtrArray *polygons);
