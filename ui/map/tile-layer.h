/* A base map. Where a tile is missing or the zoom is past the source's, a coarser one is scaled. */
#pragma once

#include "core/tiles/tile-source.h"
#include "ui/map/layer.h"

/* Emits "loaded" when a tile has arrived. */
#define TL_TYPE_TILE_LAYER (tl_tile_layer_get_type())
G_DECLARE_FINAL_TYPE(TlTileLayer, tl_tile_layer, TL, TILE_LAYER, TlMapLayer)

/* `source` may be NULL. */
void tl_tile_layer_set_source(TlTileLayer *self, TlTileSource *source);

/* NULL until there is a tile to credit. */
const char *tl_tile_layer_get_attribution(TlTileLayer *self);

/* Whether the view is so close that the source's tiles are a blur. */
gboolean tl_tile_layer_is_outzoomed(TlTileLayer *self);
