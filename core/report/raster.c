#include "core/report/raster.h"

#include <glib/gi18n-lib.h>

/* Cells between exact points. A projection bends by far less than a cell over so few. */
#define MESH_STEP 32
#define EDGE_POINTS 16
/* A grid that is turned by 45° needs a box of twice its area, or more where it is long. */
#define MAX_CELLS (4.0 * TL_GRID_MAX_CELLS)

/* Empty where the projection cannot hold it all. */
static TlBox project_box(const TlProjection *projection, TlBox box)
{
    TlPoint corners[] = {box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}};
    TlBox projected = TL_BOX_EMPTY;

    for (guint i = 0; i < 4 * EDGE_POINTS; i++) {
        guint side = i / EDGE_POINTS;
        TlPoint point = tl_projection_from_frame(
            projection, tl_point_between(corners[side], corners[(side + 1) % 4],
                                         (double)(i % EDGE_POINTS) / EDGE_POINTS));

        if (isnan(point.x))
            return TL_BOX_EMPTY;
        tl_box_include(&projected, point);
    }
    return projected;
}

static TlPoint choose_cell(const TlProjection *projection, const TlGrid *grid)
{
    if (!projection->is_geographic)
        return (TlPoint){grid->cell / projection->unit, grid->cell / projection->unit};

    TlPoint from = tl_projection_from_frame(projection, grid->origin);
    TlPoint east =
        tl_projection_from_frame(projection, tl_point_add(grid->origin, (TlPoint){grid->cell, 0}));
    TlPoint north =
        tl_projection_from_frame(projection, tl_point_add(grid->origin, (TlPoint){0, grid->cell}));
    return (TlPoint){fabs(east.x - from.x), fabs(north.y - from.y)};
}

static gboolean lay_out(TlRaster *raster, GError **error)
{
    TlBox box = project_box(raster->projection, tl_grid_bounds(raster->grid));
    TlPoint cell = choose_cell(raster->projection, raster->grid);
    TlPoint first = {floor(box.min.x / cell.x), floor(box.min.y / cell.y)};
    double columns = ceil(box.max.x / cell.x) - first.x + 1;
    double rows = ceil(box.max.y / cell.y) - first.y + 1;

    if (tl_box_is_empty(box) || !(columns * rows <= MAX_CELLS)) {
        tl_fail(error, TL_ERROR_LIMIT,
                _("The map does not fit on a grid in %s; choose another coordinate system, or "
                  "larger cells"),
                raster->projection->name);
        tl_error_set_parameter(error, "to-crs");
        return FALSE;
    }
    raster->origin = (TlPoint){first.x * cell.x, first.y * cell.y};
    raster->cell = cell;
    raster->columns = (guint)columns;
    raster->rows = (guint)rows;
    return TRUE;
}

static void make_mesh(TlRaster *raster)
{
    guint rows = (raster->rows - 1) / MESH_STEP + 2;

    raster->mesh_columns = (raster->columns - 1) / MESH_STEP + 2;
    raster->mesh = g_new(TlPoint, (gsize)rows * raster->mesh_columns);
    for (guint row = 0; row < rows; row++) {
        for (guint column = 0; column < raster->mesh_columns; column++)
            raster->mesh[row * raster->mesh_columns + column] = tl_projection_to_frame(
                raster->projection, tl_raster_node(raster, column * MESH_STEP, row * MESH_STEP));
    }
}

TlRaster *tl_raster_new(const TlProductJob *job, GError **error)
{
    const TlGrid *grid = job->review->map->grid;
    TlProjection *projection = tl_projection_new(job, error);

    if (projection == NULL)
        return NULL;

    g_autoptr(TlRaster) raster = g_new(TlRaster, 1);
    *raster = (TlRaster){
        projection,         grid->origin, {grid->cell, grid->cell}, MAX(grid->columns, 2),
        MAX(grid->rows, 2), grid};
    if (!projection->is_local) {
        if (!lay_out(raster, error))
            return NULL;
        make_mesh(raster);
    }
    return g_steal_pointer(&raster);
}

void tl_raster_free(TlRaster *raster)
{
    tl_projection_free(raster->projection);
    g_free(raster->mesh);
    g_free(raster);
}

void tl_raster_read_row(const TlRaster *raster, guint row, float *values)
{
    const TlGrid *grid = raster->grid;

    if (raster->mesh == NULL) {
        for (guint i = 0; i < raster->columns; i++)
            values[i] = row < grid->rows && i < grid->columns ? tl_grid_row(grid, row)[i] : NAN;
        return;
    }

    const TlPoint *below = raster->mesh + (gsize)(row / MESH_STEP) * raster->mesh_columns;
    const TlPoint *above = below + raster->mesh_columns;
    double up = (double)(row % MESH_STEP) / MESH_STEP;
    for (guint first = 0; first < raster->columns; first += MESH_STEP, below++, above++) {
        TlPoint from = tl_point_between(below[0], above[0], up);
        TlPoint to = tl_point_between(below[1], above[1], up);

        for (guint i = 0; i < MIN(MESH_STEP, raster->columns - first); i++)
            values[first + i] =
                (float)tl_grid_sample(grid, tl_point_between(from, to, (double)i / MESH_STEP));
    }
}
