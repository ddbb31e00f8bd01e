/* Where the pictures of a base map come from: square Web Mercator tiles, numbered as XYZ. */
#pragma once

#include <gio/gio.h>

/* Columns run east from 180° W and rows south from the top, 2^zoom of each. */
typedef struct {
    guint zoom, x, y;
} TlTileId;

#define TL_TYPE_TILE_SOURCE (tl_tile_source_get_type())
G_DECLARE_INTERFACE(TlTileSource, tl_tile_source, TL, TILE_SOURCE, GObject)

struct _TlTileSourceInterface {
    GTypeInterface parent;

    guint (*get_max_zoom)(TlTileSource *self);
    const char *(*get_attribution)(TlTileSource *self);
    /* Takes `task`, and in time returns a GBytes or an error through it. Must not block. */
    void (*load)(TlTileSource *self, TlTileId tile, GTask *task);
};

/* The deepest zoom that has tiles. */
guint tl_tile_source_get_max_zoom(TlTileSource *self);

/* Plain text to show wherever the tiles are shown. The source owns it. */
const char *tl_tile_source_get_attribution(TlTileSource *self);

void tl_tile_source_load_async(TlTileSource *self, TlTileId tile, GCancellable *cancellable,
                               GAsyncReadyCallback callback, gpointer data);

/*
 * A PNG or JPEG. G_IO_ERROR_NOT_FOUND says that the source has no such tile; after any other
 * error it is worth asking again later.
 */
GBytes *tl_tile_source_load_finish(TlTileSource *self, GAsyncResult *result, GError **error);
