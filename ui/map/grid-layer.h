/* The UTM grid of the zone in view, or whole degrees from farther away. */
#pragma once

#include "ui/map/layer.h"

#define TL_TYPE_GRID_LAYER (tl_grid_layer_get_type())
G_DECLARE_FINAL_TYPE(TlGridLayer, tl_grid_layer, TL, GRID_LAYER, TlMapLayer)

/* Suits the grid to the view, and returns what it now is: "UTM grid 10 m". Free it. */
char *tl_grid_layer_update(TlGridLayer *self);
