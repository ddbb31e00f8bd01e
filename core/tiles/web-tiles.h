/*
 * Tiles from a web server, through a cache under $XDG_CACHE_HOME. An old tile is fetched again,
 * and serves where that fails. With TOWLINE_OFFLINE=1 there is only the cache.
 */
#pragma once

#include "core/tiles/tile-source.h"
#include "core/tiles/web-source.h"

#define TL_TYPE_WEB_TILES (tl_web_tiles_get_type())
G_DECLARE_FINAL_TYPE(TlWebTiles, tl_web_tiles, TL, WEB_TILES, GObject)

TlTileSource *tl_web_tiles_new(const TlWebSource *source);

/* Before the first load: the seconds of silence after which a request fails. */
void tl_web_tiles_set_timeout(TlWebTiles *self, guint seconds);

/* How much longer the server has asked to be left alone. Until then loads fail without a request.
 */
GTimeSpan tl_web_tiles_get_pause(TlWebTiles *self);

/* Whether TOWLINE_OFFLINE is set. */
gboolean tl_web_tiles_are_off(void);
