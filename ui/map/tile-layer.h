/* The base maps, one above another. */
#pragma once

#include "core/tiles/tile-source.h"
#include "ui/map/layer.h"

/* Emits "shown" when other sources have come into view. */
#define TL_TYPE_TILE_LAYER (tl_tile_layer_get_type())
G_DECLARE_FINAL_TYPE(TlTileLayer, tl_tile_layer, TL, TILE_LAYER, TlMapLayer)

/* Of TlTileSource, the lowest first. */
void tl_tile_layer_set_sources(TlTileLayer *self, const GPtrArray *sources);

/* Of the sources that are in view; "" for none. */
const char *tl_tile_layer_get_attribution(TlTileLayer *self);

/* Whether the view is so close that the sharpest of those is a blur. */
gboolean tl_tile_layer_is_outzoomed(TlTileLayer *self);
