#include "core/tiles/image-tiles.h"

#include "core/formats/file.h"
#include "core/tiles/pyramid.h"

/* Blocks are wide and low, and go row by row, since many formats can only be read from the top. */
#define BLOCK_COLUMNS 32

static gboolean cut(TlImage *image, TlPyramid *pyramid, TlProgress *progress,
                    GCancellable *cancellable, GError **error)
{
    TlTileRange all = tl_image_get_range(image);
    g_autofree TlPixels *tiles = g_new(TlPixels, (gsize)2 * BLOCK_COLUMNS);
    TlTileRange block = {all.first};
    guint bottom = all.first.y + all.rows, right = all.first.x + all.columns, done = 0;

    for (; block.first.y < bottom; block.first.y += block.rows) {
        block.rows = MIN(2 - block.first.y % 2, bottom - block.first.y);
        for (block.first.x = all.first.x; block.first.x < right; block.first.x += block.columns) {
            block.columns = MIN(BLOCK_COLUMNS, right - block.first.x);
            if (g_cancellable_set_error_if_cancelled(cancellable, error) ||
                !tl_image_render(image, block, tiles, error))
                return FALSE;
            for (guint i = 0; i < tl_tile_range_count(block); i++, done++) {
                if (!tl_pyramid_add(pyramid, tl_tile_range_nth(block, i), &tiles[i], error))
                    return FALSE;
            }
            tl_progress_set(progress, (double)done / (double)tl_tile_range_count(all));
        }
        if (!tl_pyramid_end_row(pyramid, block.first.y + block.rows - 1, error))
            return FALSE;
    }
    return TRUE;
}

gboolean tl_image_cut_tiles(const char *path, const char *crs, const char *output,
                            GPtrArray *warnings, TlProgress *progress, GCancellable *cancellable,
                            GError **error)
{
    g_autoptr(TlImage) image = tl_image_open(path, crs, warnings, error);
    g_autoptr(TlMbtilesWriter) writer = image != NULL ? tl_mbtiles_writer_new(output, error) : NULL;
    g_autoptr(TlPyramid) pyramid =
        writer != NULL ? tl_pyramid_new(writer, tl_image_get_range(image)) : NULL;
    g_autofree char *file = g_filename_display_basename(path);
    g_autofree char *name = tl_path_with_ending(file, "");

    if (pyramid != NULL && cut(image, pyramid, progress, cancellable, error) &&
        tl_mbtiles_writer_finish(writer, name, "", tl_tile_range_area(tl_image_get_range(image)),
                                 error))
        return TRUE;
    tl_error_name_file(error, path);
    return FALSE;
}
