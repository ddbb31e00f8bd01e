/* Downloaded tiles, as files in one folder. These block, and may be called from any thread. */
#pragma once

#include "core/tiles/tile-source.h"

/* NULL where the tile is not there. `age` is the time since it was stored. */
GBytes *tl_tile_cache_read(const char *folder, TlTileId tile, GTimeSpan *age);

/* A cache that cannot be written is merely empty, so there is no error. */
void tl_tile_cache_write(const char *folder, TlTileId tile, GBytes *picture);

/* Removes the oldest tiles until the rest take `limit` bytes at most. */
void tl_tile_cache_trim(const char *folder, guint64 limit);
