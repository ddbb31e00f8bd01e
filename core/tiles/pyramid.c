#include "core/tiles/pyramid.h"

#define HALF (TL_TILE_SIZE / 2)
#define SMALLEST_SIDE 8 /* pixels across the whole picture at the coarsest zoom */

typedef struct {
    TlTileId tile;
    TlPixels pixels;
} Parent;

struct TlPyramid {
    TlMbtilesWriter *writer;
    TlTileRange deepest;
    guint coarsest;
    GPtrArray *unfinished[TL_TILE_MAX_ZOOM]; /* of Parent: the current row of each zoom */
};

TlPyramid *tl_pyramid_new(TlMbtilesWriter *writer, TlTileRange deepest)
{
    TlPyramid *pyramid = g_new(TlPyramid, 1);
    guint levels = g_bit_storage(MAX(deepest.columns, deepest.rows) * TL_TILE_SIZE / SMALLEST_SIDE);

    *pyramid =
        (TlPyramid){writer, deepest, deepest.first.zoom - MIN(levels - 1, deepest.first.zoom)};
    for (guint zoom = 0; zoom < TL_TILE_MAX_ZOOM; zoom++)
        pyramid->unfinished[zoom] = g_ptr_array_new_with_free_func(g_free);
    return pyramid;
}

void tl_pyramid_free(TlPyramid *pyramid)
{
    for (guint zoom = 0; zoom < TL_TILE_MAX_ZOOM; zoom++)
        g_ptr_array_unref(pyramid->unfinished[zoom]);
    g_free(pyramid);
}

static gboolean is_blank(const TlPixels *pixels)
{
    for (guint y = 0; y < TL_TILE_SIZE; y++) {
        for (guint x = 0; x < TL_TILE_SIZE; x++) {
            if (pixels->at[y][x][3] != 0)
                return FALSE;
        }
    }
    return TRUE;
}

static TlPixels *parent_of(TlPyramid *pyramid, TlTileId tile)
{
    GPtrArray *row = pyramid->unfinished[tile.zoom - 1];

    for (guint i = row->len; i-- > 0;) {
        if (((Parent *)row->pdata[i])->tile.x == tile.x / 2)
            return &((Parent *)row->pdata[i])->pixels;
    }

    Parent *parent = g_new0(Parent, 1);
    parent->tile = (TlTileId){tile.zoom - 1, tile.x / 2, tile.y / 2};
    g_ptr_array_add(row, parent);
    return &parent->pixels;
}

/* Colours are weighed by alpha, so that the void beside a picture does not darken its edge. */
static void average(const TlPixels *pixels, gsize x, gsize y, guint8 mean[4])
{
    guint sums[4] = {0};

    for (guint k = 0; k < 4; k++) {
        const guint8 *pixel = pixels->at[2 * y + k / 2][2 * x + k % 2];

        for (guint c = 0; c < 3; c++)
            sums[c] += pixel[c] * pixel[3];
        sums[3] += pixel[3];
    }
    for (guint c = 0; c < 3 && sums[3] > 0; c++)
        mean[c] = (sums[c] + sums[3] / 2) / sums[3];
    mean[3] = (sums[3] + 2) / 4;
}

gboolean tl_pyramid_add(TlPyramid *pyramid, TlTileId tile, const TlPixels *pixels, GError **error)
{
    if (is_blank(pixels))
        return TRUE;
    if (tile.zoom > pyramid->coarsest) {
        TlPixels *parent = parent_of(pyramid, tile);

        for (guint y = 0; y < HALF; y++) {
            for (guint x = 0; x < HALF; x++)
                average(pixels, x, y, parent->at[tile.y % 2 * HALF + y][tile.x % 2 * HALF + x]);
        }
    }

    g_autoptr(GBytes) picture = tl_picture_encode(pixels, error);
    return picture != NULL && tl_mbtiles_writer_add(pyramid->writer, tile, picture, error);
}

gboolean tl_pyramid_end_row(TlPyramid *pyramid, guint row, GError **error)
{
    gboolean is_last = row + 1 >= pyramid->deepest.first.y + pyramid->deepest.rows;

    for (guint zoom = pyramid->deepest.first.zoom;
         zoom > pyramid->coarsest && (is_last || row % 2 == 1); zoom--, row /= 2) {
        GPtrArray *parents = pyramid->unfinished[zoom - 1];

        for (guint i = 0; i < parents->len; i++) {
            const Parent *parent = parents->pdata[i];
            if (!tl_pyramid_add(pyramid, parent->tile, &parent->pixels, error))
                return FALSE;
        }
        g_ptr_array_set_size(parents, 0);
    }
    return TRUE;
}
