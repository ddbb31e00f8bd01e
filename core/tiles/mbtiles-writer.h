/* Writes an MBTiles file, which appears whole or not at all. The same tiles give the same bytes. */
#pragma once

#include "core/tiles/tile-grid.h"

typedef struct TlMbtilesWriter TlMbtilesWriter;

TlMbtilesWriter *tl_mbtiles_writer_new(const char *path, GError **error);
gboolean tl_mbtiles_writer_add(TlMbtilesWriter *writer, TlTileId tile, GBytes *picture,
                               GError **error);

/* Fails where no tile was added. */
gboolean tl_mbtiles_writer_finish(TlMbtilesWriter *writer, const char *name,
                                  const char *attribution, TlMapArea area, GError **error);

/* Before it is finished, this leaves nothing behind. */
void tl_mbtiles_writer_free(TlMbtilesWriter *writer);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlMbtilesWriter, tl_mbtiles_writer_free)
