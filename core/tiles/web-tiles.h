/*
 * Tiles from a web server, through a cache under $XDG_CACHE_HOME. An old tile is fetched again,
 * and serves where that fails. With TOWLINE_OFFLINE=1 there is only the cache.
 */
#pragma once

#include "core/tiles/tile-source.h"

#define TL_TYPE_WEB_TILES (tl_web_tiles_get_type())
G_DECLARE_FINAL_TYPE(TlWebTiles, tl_web_tiles, TL, WEB_TILES, GObject)

/* `address` holds {z}, {x} and {y}. */
TlTileSource *tl_web_tiles_new(const char *address, guint max_zoom, const char *attribution);
TlTileSource *tl_web_tiles_new_openstreetmap(void);
