#include "ui/review/mosaic.h"

#define MOST_LEVELS 28
#define PATCH                                                                                      \
    64 /* pixels over which the projection is taken as linear; divides a layer's tiles             \
        */
#define SHADES 1024 /* of the palette */
#define FULL 255
#define FAINTEST 110 /* so that a lone line of readings shows from afar */

typedef struct {
    guint columns, rows;
    float *values;
    guint8 *filled; /* how much of each cell is not blank, to FULL; NULL for all or nothing */
} Level;

struct TlMosaic {
    const TlSensorMap *map;
    TlFrame *frame;
    guint count;
    Level levels[MOST_LEVELS]; /* the first is the grid itself, and each halves the one before */
};

static void merge_cells(const TlSensorMap *map, const Level *fine, Level *coarse, guint column,
                        guint row)
{
    double sum = 0, peak = map->background;
    guint count = 0, filled = 0;

    for (guint y = 2 * row; y < MIN(2 * row + 2, fine->rows); y++) {
        for (guint x = 2 * column; x < MIN(2 * column + 2, fine->columns); x++) {
            gsize index = (gsize)y * fine->columns + x;
            double value = fine->values[index];
            if (isnan(value))
                continue;
            sum += value;
            count++;
            filled += fine->filled != NULL ? fine->filled[index] : FULL;
            if (fabs(value - map->background) > fabs(peak - map->background))
                peak = value;
        }
    }

    gsize index = (gsize)row * coarse->columns + column;
    coarse->filled[index] = filled / 4;
    coarse->values[index] = count == 0                                       ? NAN
                            : fabs(peak - map->background) >= map->threshold ? peak
                                                                             : sum / count;
}

static Level halved(const TlSensorMap *map, const Level *fine)
{
    Level coarse = {(fine->columns + 1) / 2, (fine->rows + 1) / 2};

    coarse.values = g_new(float, (gsize)coarse.columns *coarse.rows);
    coarse.filled = g_new(guint8, (gsize)coarse.columns * coarse.rows);
    for (guint row = 0; row < coarse.rows; row++) {
        for (guint column = 0; column < coarse.columns; column++)
            merge_cells(map, fine, &coarse, column, row);
    }
    return coarse;
}

TlMosaic *tl_mosaic_new(const TlSensorMap *map, TlFrame *frame)
{
    TlMosaic *mosaic = g_new(TlMosaic, 1);

    *mosaic = (TlMosaic){map, frame, 1, {{map->grid->columns, map->grid->rows, map->grid->values}}};
    for (Level *level = mosaic->levels;
         mosaic->count < MOST_LEVELS && MAX(level->columns, level->rows) > 1; level++)
        mosaic->levels[mosaic->count++] = halved(map, level);
    return mosaic;
}

void tl_mosaic_free(TlMosaic *mosaic)
{
    for (guint i = 1; i < mosaic->count; i++) {
        g_free(mosaic->levels[i].values);
        g_free(mosaic->levels[i].filled);
    }
    g_free(mosaic);
}

typedef struct {
    const TlGrid *grid;
    const Level *level;
    TlBox bounds;
    double cells_a_metre;
    gboolean is_magnified;
    double low, shades_a_unit;
    guint32 shades[SHADES];
} Brush;

static guint32 colour_at(const Brush *brush, TlPoint point)
{
    const Level *level = brush->level;
    double x = (point.x - brush->bounds.min.x) * brush->cells_a_metre;
    double y = (point.y - brush->bounds.min.y) * brush->cells_a_metre;

    if (!(x >= 0 && y >= 0 && x < level->columns && y < level->rows))
        return 0;

    gsize index = (gsize)y * level->columns + (gsize)x;
    double value = brush->is_magnified ? tl_grid_sample(brush->grid, point) : level->values[index];
    double shade = (value - brush->low) * brush->shades_a_unit + 0.5;
    if (isnan(shade))
        return 0;

    guint32 colour = brush->shades[(int)CLAMP(shade, 0, SHADES - 1)];
    guint32 filled = level->filled != NULL ? MAX(level->filled[index], FAINTEST) : FULL;
    if (filled == FULL)
        return colour;
    return ((colour >> 8 & 0xff00ff) * filled & 0xff00ff00) |
           ((colour & 0xff00ff) * filled >> 8 & 0xff00ff);
}

static void paint_patch(const TlMosaic *mosaic, const Brush *brush, const TlView *view, int left,
                        int top, guint32 *pixels)
{
    TlPoint corners[4];
    TlBox box = TL_BOX_EMPTY;

    for (int i = 0; i < 4; i++) {
        TlPoint pixel = {left + (i & 1 ? PATCH : 0), top + (i & 2 ? PATCH : 0)};
        corners[i] = tl_frame_to_local(mosaic->frame, tl_view_place(view, pixel));
        if (!isfinite(corners[i].x + corners[i].y))
            return;
        tl_box_include(&box, corners[i]);
    }
    if (!tl_box_meets(box, brush->bounds))
        return;
    for (int y = 0; y < MIN(PATCH, view->height - top); y++) {
        TlPoint from = tl_point_between(corners[0], corners[2], (y + 0.5) / PATCH);
        TlPoint to = tl_point_between(corners[1], corners[3], (y + 0.5) / PATCH);
        guint32 *row = pixels + (gsize)(top + y) * view->width + left;
        for (int x = 0; x < MIN(PATCH, view->width - left); x++)
            row[x] = colour_at(brush, tl_point_between(from, to, (x + 0.5) / PATCH));
    }
}

void tl_mosaic_draw(const TlMosaic *mosaic, const TlPalette *palette, cairo_t *cr,
                    const TlView *view)
{
    const TlGrid *grid = mosaic->map->grid;
    double cell = grid->cell * tl_view_resolution(view, tl_frame_get_origin(mosaic->frame).lat);
    /* Cells of at least a pixel, so that none is passed over. */
    int level = (int)CLAMP(ceil(-log2(cell)), 0, mosaic->count - 1);
    Brush brush = {grid,
                   &mosaic->levels[level],
                   tl_grid_bounds(grid),
                   1 / ldexp(grid->cell, level),
                   cell > 2,
                   palette->low,
                   (SHADES - 1) / (palette->high - palette->low)};
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, view->width, view->height);

    for (int i = 0; i < SHADES; i++)
        brush.shades[i] = tl_palette_colour(palette, palette->low + i / brush.shades_a_unit);
    for (int top = 0; top < view->height; top += PATCH) {
        for (int left = 0; left < view->width; left += PATCH)
            paint_patch(mosaic, &brush, view, left, top,
                        (guint32 *)cairo_image_surface_get_data(image));
    }
    cairo_surface_mark_dirty(image);
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_PAD);
    cairo_paint(cr);
    cairo_surface_destroy(image);
}
