/* A sensor map on cells that are square with a projection's axes, made a row at a time. */
#pragma once

#include "core/report/projection.h"

typedef struct {
    TlProjection *projection;
    TlPoint origin; /* the centre of the south-west cell */
    TlPoint cell;   /* the same both ways, unless it is in degrees */
    guint columns, rows;

    const TlGrid *grid;
    TlPoint *mesh; /* where some of the cells lie in the grid's frame; NULL for the grid itself */
    guint mesh_columns;
} TlRaster;

/* Of the review's map, with cells of the same size, and at least two each way. */
TlRaster *tl_raster_new(const TlProductJob *job, GError **error);
void tl_raster_free(TlRaster *raster);

/* Fills `values` with a row, counted from the south. NaN is blank. */
void tl_raster_read_row(const TlRaster *raster, guint row, float *values);

static inline TlPoint tl_raster_node(const TlRaster *raster, double column, double row)
{
    return (TlPoint){raster->origin.x + column * raster->cell.x,
                     raster->origin.y + row * raster->cell.y};
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlRaster, tl_raster_free)
