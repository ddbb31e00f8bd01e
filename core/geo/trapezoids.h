/* Polygons cut into trapezoids, none of which crosses a tile's border. */
#pragma once

#include "core/geo/convex-private.h"

/* Square tiles, numbered row by row from `origin`. */
typedef struct {
    TlPoint origin;
    double size;
    guint columns, rows;
} TlTiling;

/* May change the trapezoid. */
typedef void (*TlTrapezoidSink)(guint tile, TlConvex *trapezoid, gpointer data);

/*
 * `polygons` is a GPtrArray of TlPolygon that do not overlap, all within the tiling.
 * Lines are numbered from `*next_line` on.
 */
void tl_trapezoids(const GPtrArray *polygons, const TlTiling *tiling, guint *next_line,
                   TlTrapezoidSink sink, gpointer data);
