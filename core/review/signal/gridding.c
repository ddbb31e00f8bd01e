#include "core/review/signal/gridding.h"

#include "core/base/parallel.h"
#include "core/geo/shards.h"

/* Fixed, so that the map does not depend on the processor. */
#define BANDS 8

/* Lengths are in cells, from the grid's origin. */
typedef struct {
    const TlSpots *spots;
    const GArray *swath;
    TlGrid *grid;
    double background;
    double reach, radius; /* that a spot fills, and that it has a say in */
} Gridding;

typedef struct {
    const Gridding *gridding;
    int first_row, last_row, columns;
    float *sums, *weights;
    guint8 *is_surveyed;
} Band;

static TlPoint in_cells(const TlGrid *grid, TlPoint point)
{
    return tl_point_step((TlPoint){0, 0}, tl_point_sub(point, grid->origin), 1 / grid->cell);
}

static gsize offset_of(const Band *band, int row)
{
    return (gsize)(row - band->first_row) * band->columns;
}

static void mark_span(const Band *band, int row, double west, double east)
{
    for (int column = (int)fmax(ceil(west), 0); column <= east && column < band->columns; column++)
        band->is_surveyed[offset_of(band, row) + column] = TRUE;
}

static void mark_quad(const Band *band, const TlQuad *quad)
{
    TlPoint corners[4];
    TlBox box = TL_BOX_EMPTY;

    for (guint i = 0; i < 4; i++) {
        corners[i] = in_cells(band->gridding->grid, quad->corners[i]);
        tl_box_include(&box, corners[i]);
    }
    for (int row = (int)fmax(ceil(box.min.y), band->first_row);
         row <= box.max.y && row <= band->last_row; row++) {
        double west = box.max.x, east = box.min.x;

        for (guint i = 0; i < 4; i++) {
            TlPoint a = corners[i], b = corners[(i + 1) % 4];
            if (a.y == b.y || (a.y - row) * (b.y - row) > 0)
                continue;

            double x = a.x + (b.x - a.x) * (row - a.y) / (b.y - a.y);
            west = MIN(west, x);
            east = MAX(east, x);
        }
        mark_span(band, row, west, east);
    }
}

/* The weight falls to nothing at the radius, so that no rim shows round a spot. */
static void spread(const Band *band, TlPoint at, float value, double reach)
{
    double radius = band->gridding->radius;
    float outer = (float)(radius * radius), inner = outer / 100;

    for (int row = (int)fmax(ceil(at.y - radius), band->first_row);
         row <= at.y + radius && row <= band->last_row; row++) {
        float up = (float)((row - at.y) * (row - at.y));
        double half = sqrtf(MAX(outer - up, 0));
        int first = MAX((int)(at.x - half + 1), 0),
            last = MIN((int)(at.x + half), band->columns - 1);
        float *sums = band->sums + offset_of(band, row);
        float *weights = band->weights + offset_of(band, row);

        for (int column = first; column <= last; column++) {
            float across = (float)(column - at.x), squared = up + across * across;
            float weight = (outer - squared) * (outer - squared) / (squared + inner);

            sums[column] += weight * value;
            weights[column] += weight;
        }
        if (up < reach * reach)
            mark_span(band, row, at.x - sqrt(reach * reach - up), at.x + sqrt(reach * reach - up));
    }
}

static void add_spot(const Band *band, const TlSpot *spot)
{
    const Gridding *gridding = band->gridding;
    const TlSpot *before = spot->is_joined ? spot - 1 : spot;
    TlPoint at = in_cells(gridding->grid, spot->at), from = in_cells(gridding->grid, before->at);

    if (MAX(at.y, from.y) < band->first_row - gridding->radius ||
        MIN(at.y, from.y) > band->last_row + gridding->radius)
        return;

    /* A reading with no neighbours has no swath, and shows in the cell that holds it. */
    gboolean is_lone = !spot->is_joined && tl_spot_next(gridding->spots, spot, 1) == NULL;
    double reach = gridding->swath == NULL ? fmax(gridding->reach, M_SQRT1_2) : is_lone * M_SQRT1_2;
    int steps = 1 + (int)(3 * tl_point_distance(from, at) / gridding->radius);
    for (int step = 1; step <= steps; step++) {
        double share = (double)step / steps;

        spread(band, tl_point_between(from, at, share),
               (float)(before->value + (spot->value - before->value) * share), reach);
    }
}

static void fill_band(guint index, gpointer data)
{
    const Gridding *gridding = data;
    TlGrid *grid = gridding->grid;
    guint first_row = (guint)((guint64)grid->rows * index / BANDS);
    guint end_row = (guint)((guint64)grid->rows * (index + 1) / BANDS);
    gsize cells = (gsize)(end_row - first_row) * grid->columns;
    g_autofree float *sums = g_new0(float, cells);
    g_autofree float *weights = g_new0(float, cells);
    g_autofree guint8 *is_surveyed = g_new0(guint8, cells);
    Band band = {gridding, (int)first_row, (int)end_row - 1, (int)grid->columns,
                 sums,     weights,        is_surveyed};

    for (guint i = 0; gridding->swath != NULL && i < gridding->swath->len; i++)
        mark_quad(&band, &g_array_index(gridding->swath, TlQuad, i));
    for (guint i = 0; i < gridding->spots->count; i++)
        add_spot(&band, gridding->spots->all + i);
    for (gsize i = 0; i < cells; i++) {
        if (is_surveyed[i] && weights[i] > 0)
            tl_grid_row(grid, first_row)[i] = (float)(gridding->background + sums[i] / weights[i]);
    }
}

TlGrid *tl_grid_spots(const TlSpots *spots, double background, double cell, double reach,
                      const GArray *swath, GError **error)
{
    TlGrid *grid = tl_grid_new(tl_box_grown(spots->bounds, reach + cell), cell, error);

    if (grid != NULL)
        tl_parallel(BANDS, fill_band,
                    &(Gridding){spots, swath, grid, background, reach / cell,
                                fmax((swath != NULL ? 2 : 1.5) * reach / cell, 1.5)});
    return grid;
}
