/* A polygon as plain data. */
#pragma once

#include "core/geo/point.h"

typedef struct {
    /* Each a GArray of TlPoint, the first corner not repeated: the outline, then any holes. */
    GPtrArray *rings;
} TlPolygon;

TlPolygon *tl_polygon_new(void);
void tl_polygon_free(TlPolygon *polygon);

/* Copies the corners. */
void tl_polygon_add_ring(TlPolygon *polygon, const TlPoint *corners, guint count);

double tl_polygon_area(const TlPolygon *polygon);
TlBox tl_polygon_bounds(const TlPolygon *polygon);

/* Positive where the ring winds anticlockwise. */
double tl_ring_signed_area(const GArray *ring);

/* A point on the ring itself may come out either way. */
gboolean tl_ring_contains(const GArray *ring, TlPoint point);
gboolean tl_polygon_contains(const TlPolygon *polygon, TlPoint point);

/* Corner `index`, counted round and round. The ring must not be empty. */
static inline TlPoint tl_ring_corner(const GArray *ring, guint index)
{
    if (index >= ring->len) {
        g_assert(ring->len > 0);
        index %= ring->len;
    }
    return g_array_index(ring, TlPoint, index);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlPolygon, tl_polygon_free)
