/* A base map in an MBTiles file of pictures. Any thread may use one. */
#pragma once

#include "core/tiles/tile-source.h"

#define TL_MBTILES_EXTENSION "mbtiles"

#define TL_TYPE_MBTILES (tl_mbtiles_get_type())
G_DECLARE_FINAL_TYPE(TlMbtiles, tl_mbtiles, TL, MBTILES, GObject)

/* Blocks. The file must not change while it is open. The error names no file. */
TlMbtiles *tl_mbtiles_open(const char *path, GError **error);

const char *tl_mbtiles_get_path(TlMbtiles *self);
const char *tl_mbtiles_get_name(TlMbtiles *self);
goffset tl_mbtiles_get_size(TlMbtiles *self);

/* Round the tiles of the deepest zoom. */
TlMapArea tl_mbtiles_get_area(TlMbtiles *self);

/* Blocks; otherwise as tl_tile_source_load_finish(). */
GBytes *tl_mbtiles_read(TlMbtiles *self, TlTileId tile, GError **error);
