#include "core/tiles/tile-source.h"

G_DEFINE_INTERFACE(TlTileSource, tl_tile_source, G_TYPE_OBJECT)

static void tl_tile_source_default_init(TlTileSourceInterface *interface)
{
}

gboolean tl_tile_source_may_have(TlTileSource *self, TlTileId tile)
{
    const TlTileSourceInterface *interface = TL_TILE_SOURCE_GET_IFACE(self);

    return interface->may_have == NULL || interface->may_have(self, tile);
}

guint tl_tile_source_get_min_zoom(TlTileSource *self)
{
    const TlTileSourceInterface *interface = TL_TILE_SOURCE_GET_IFACE(self);

    return interface->get_min_zoom != NULL ? interface->get_min_zoom(self) : 0;
}

guint tl_tile_source_get_max_zoom(TlTileSource *self)
{
    return TL_TILE_SOURCE_GET_IFACE(self)->get_max_zoom(self);
}

const char *tl_tile_source_get_attribution(TlTileSource *self)
{
    return TL_TILE_SOURCE_GET_IFACE(self)->get_attribution(self);
}

void tl_tile_source_load_async(TlTileSource *self, TlTileId tile, GCancellable *cancellable,
                               GAsyncReadyCallback callback, gpointer data)
{
    TL_TILE_SOURCE_GET_IFACE(self)->load(self, tile, g_task_new(self, cancellable, callback, data));
}

GBytes *tl_tile_source_load_finish(TlTileSource *self, GAsyncResult *result, GError **error)
{
    g_return_val_if_fail(g_task_is_valid(result, self), NULL);

    return g_task_propagate_pointer(G_TASK(result), error);
}
