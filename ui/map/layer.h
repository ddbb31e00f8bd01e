/*
 * A layer of the map that is drawn with cairo. What it has drawn is kept as tiles, so panning
 * costs the same however much it holds. Make one with "viewport" set to tl_map_get_viewport().
 */
#pragma once

#include <shumate/shumate.h>

#include "ui/map/view.h"

#define TL_TYPE_MAP_LAYER (tl_map_layer_get_type())
G_DECLARE_DERIVABLE_TYPE(TlMapLayer, tl_map_layer, TL, MAP_LAYER, ShumateLayer)

struct _TlMapLayerClass {
    ShumateLayerClass parent;

    /* `view` is some part of the map. The picture must not depend on which. */
    void (*draw)(TlMapLayer *self, cairo_t *cr, const TlView *view);
};

/* Lets it be drawn on several threads at once, while the main loop waits. */
void tl_map_layer_use_threads(gpointer layer);

/* Of the whole map. */
TlView tl_map_layer_get_view(gpointer layer);

/* To be called when the layer would draw something else. */
void tl_map_layer_redraw(gpointer layer);

/* The same where only a box of the world has changed. */
void tl_map_layer_redraw_box(gpointer layer, TlBox world);
