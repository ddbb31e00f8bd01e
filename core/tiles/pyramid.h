/* Writes tiles of one zoom, and makes the coarser zooms from them, holding one row of each. */
#pragma once

#include "core/tiles/mbtiles-writer.h"
#include "core/tiles/picture.h"

typedef struct TlPyramid TlPyramid;

TlPyramid *tl_pyramid_new(TlMbtilesWriter *writer, TlTileRange deepest);
void tl_pyramid_free(TlPyramid *pyramid);

/* A tile with nothing on it is left out. */
gboolean tl_pyramid_add(TlPyramid *pyramid, TlTileId tile, const TlPixels *pixels, GError **error);

/* To be called when all tiles down to `row` have been added: for each odd row, and for the last. */
gboolean tl_pyramid_end_row(TlPyramid *pyramid, guint row, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlPyramid, tl_pyramid_free)
