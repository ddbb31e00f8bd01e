/* The tiles of one source that the view needs: loaded in the background, kept, and drawn. */
#pragma once

#include <gtk/gtk.h>

#include "core/tiles/tile-source.h"
#include "ui/map/view.h"

/* Emits "changed" when it would draw something else. */
#define TL_TYPE_TILE_SET (tl_tile_set_get_type())
G_DECLARE_FINAL_TYPE(TlTileSet, tl_tile_set, TL, TILE_SET, GObject)

TlTileSet *tl_tile_set_new(TlTileSource *source);
TlTileSource *tl_tile_set_get_source(TlTileSet *self);

/*
 * Where a tile is missing or the zoom is past the source's, a coarser one is scaled.
 * Returns whether anything was drawn.
 */
gboolean tl_tile_set_draw(TlTileSet *self, GtkSnapshot *snapshot, const TlView *view);
