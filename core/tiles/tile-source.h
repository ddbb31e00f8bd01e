/* Where the pictures of a base map come from. */
#pragma once

#include <gio/gio.h>

#include "core/tiles/tile-grid.h"

#define TL_TYPE_TILE_SOURCE (tl_tile_source_get_type())
G_DECLARE_INTERFACE(TlTileSource, tl_tile_source, TL, TILE_SOURCE, GObject)

struct _TlTileSourceInterface {
    GTypeInterface parent;

    guint (*get_max_zoom)(TlTileSource *self);
    const char *(*get_attribution)(TlTileSource *self);
    /* Takes `task`, and in time returns a GBytes or an error through it. Must not block. */
    void (*load)(TlTileSource *self, TlTileId tile, GTask *task);

    /* A source of the whole world needs neither of these. */
    guint (*get_min_zoom)(TlTileSource *self);
    gboolean (*may_have)(TlTileSource *self, TlTileId tile);
};

/* FALSE where the tile lies outside the source. */
gboolean tl_tile_source_may_have(TlTileSource *self, TlTileId tile);

/* The coarsest and the deepest zoom that have tiles. */
guint tl_tile_source_get_min_zoom(TlTileSource *self);
guint tl_tile_source_get_max_zoom(TlTileSource *self);

/* Plain text to show wherever the tiles are shown. The source owns it. */
const char *tl_tile_source_get_attribution(TlTileSource *self);

void tl_tile_source_load_async(TlTileSource *self, TlTileId tile, GCancellable *cancellable,
                               GAsyncReadyCallback callback, gpointer data);

/*
 * A PNG, JPEG or WebP. G_IO_ERROR_NOT_FOUND says that the source has no such tile; after any other
 * error it is worth asking again later.
 */
GBytes *tl_tile_source_load_finish(TlTileSource *self, GAsyncResult *result, GError **error);
