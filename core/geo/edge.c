#include "core/geo/edge.h"

void tl_edges_add_ring(GArray *edges, const GArray *ring)
{
    for (guint i = 0; i < ring->len; i++) {
        TlEdge edge = {tl_ring_corner(ring, i), tl_ring_corner(ring, i + 1)};
        g_array_append_val(edges, edge);
    }
}

GArray *tl_edges_of_polygons(const GPtrArray *polygons)
{
    GArray *edges = g_array_new(FALSE, FALSE, sizeof(TlEdge));

    for (guint p = 0; p < polygons->len; p++) {
        const TlPolygon *polygon = polygons->pdata[p];
        for (guint r = 0; r < polygon->rings->len; r++)
            tl_edges_add_ring(edges, polygon->rings->pdata[r]);
    }
    return edges;
}
