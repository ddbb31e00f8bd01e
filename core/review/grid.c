#include "core/review/grid.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"

TlGrid *tl_grid_new(TlBox box, double cell, GError **error)
{
    TlPoint first = {round(box.min.x / cell), round(box.min.y / cell)};
    double columns = round(box.max.x / cell) - first.x + 1;
    double rows = round(box.max.y / cell) - first.y + 1;

    if (!(columns * rows <= TL_GRID_MAX_CELLS)) {
        g_set_error(error, TL_ERROR, TL_ERROR_LIMIT,
                    _("Cells of %g m make a map of %.0f by %.0f, and the limit is %d million "
                      "cells; choose larger ones"),
                    cell, columns, rows, TL_GRID_MAX_CELLS / 1000000);
        tl_error_set_parameter(error, "cell");
        return NULL;
    }

    gsize count = (gsize)(columns * rows);
    TlGrid grid = {
        {first.x * cell, first.y * cell}, cell, (guint)columns, (guint)rows, g_new(float, count)};
    for (gsize i = 0; i < count; i++)
        grid.values[i] = NAN;
    return g_memdup2(&grid, sizeof grid);
}

void tl_grid_free(TlGrid *grid)
{
    g_free(grid->values);
    g_free(grid);
}

TlBox tl_grid_bounds(const TlGrid *grid)
{
    TlPoint span = {grid->columns - 1, grid->rows - 1};

    return tl_box_grown((TlBox){grid->origin, tl_point_step(grid->origin, span, grid->cell)},
                        grid->cell / 2);
}

static double value_at(const TlGrid *grid, double column, double row)
{
    if (!(column >= 0 && column < grid->columns && row >= 0 && row < grid->rows))
        return NAN;
    return tl_grid_row(grid, (guint)row)[(guint)column];
}

double tl_grid_sample(const TlGrid *grid, TlPoint point)
{
    double x = (point.x - grid->origin.x) / grid->cell, y = (point.y - grid->origin.y) / grid->cell;
    double sum = 0, weights = 0;

    if (isnan(value_at(grid, x + 0.5, y + 0.5)))
        return NAN;
    for (int up = 0; up < 2; up++) {
        for (int right = 0; right < 2; right++) {
            double column = floor(x) + right, row = floor(y) + up;
            double value = value_at(grid, column, row);
            double weight = (1 - fabs(x - column)) * (1 - fabs(y - row));

            if (!isnan(value)) {
                sum += weight * value;
                weights += weight;
            }
        }
    }
    return sum / weights;
}
