/* A sensor map: values on square cells of a frame, blank where nothing was surveyed. */
#pragma once

#include "core/geo/point.h"

#define TL_GRID_MAX_CELLS 100000000

typedef struct {
    TlPoint origin; /* the centre of the south-west cell, a whole number of cells from 0 */
    double cell;    /* m */
    guint columns, rows;
    float *values; /* row by row from the south; NaN is blank */
} TlGrid;

/* All blank, and just large enough to hold `box`. Fails past the limit on cells. */
TlGrid *tl_grid_new(TlBox box, double cell, GError **error);
void tl_grid_free(TlGrid *grid);

static inline float *tl_grid_row(const TlGrid *grid, guint row)
{
    return grid->values + (gsize)row * grid->columns;
}

/* To the outer edges of its cells. */
TlBox tl_grid_bounds(const TlGrid *grid);

/* Between the cells round `point`. NaN where the cell that holds it is blank, or there is none. */
double tl_grid_sample(const TlGrid *grid, TlPoint point);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlGrid, tl_grid_free)
