/* The map with its controls. Modes put their layers, tools and buttons on it. */
#pragma once

#include <adwaita.h>

#include "core/model/site.h"
#include "core/tiles/tile-source.h"
#include "ui/map/legend.h"
#include "ui/map/tool.h"

#define TL_TYPE_MAP (tl_map_get_type())
G_DECLARE_FINAL_TYPE(TlMap, tl_map, TL, MAP, AdwBin)

ShumateViewport *tl_map_get_viewport(TlMap *self);
TlView tl_map_get_view(TlMap *self);
TlLegend *tl_map_get_legend(TlMap *self);

/* Of TlTileSource, the lowest first. Where they have nothing there is only the grid. */
void tl_map_set_base(TlMap *self, const GPtrArray *sources, double opacity);
void tl_map_set_base_menu(TlMap *self, GtkWidget *popover);

/* Takes a floating layer, and puts it above those added before; a TlMapTool above all others. */
void tl_map_add_layer(TlMap *self, gpointer layer);
void tl_map_add_layer_below(TlMap *self, gpointer layer, gpointer above);
void tl_map_remove_layer(TlMap *self, gpointer layer);

/* One that was added, or NULL. It starts afresh. */
void tl_map_set_tool(TlMap *self, gpointer tool);
TlMapTool *tl_map_get_tool(TlMap *self);

/* Shown at the top left; may be NULL. */
void tl_map_set_toolbar(TlMap *self, GtkWidget *toolbar);

/* Leaves the zoom as it is. */
void tl_map_centre_on(TlMap *self, TlLonLat place);

/* Centres on a valid place, with `metres` across the map's shorter side. */
void tl_map_show_place(TlMap *self, TlLonLat place, double metres);

/* Each fits it with `margin` metres all round. FALSE for a site that has no corner. */
void tl_map_show_area(TlMap *self, TlMapArea area, double margin);
gboolean tl_map_show_site(TlMap *self, const TlSite *site, double margin);

/* Opens the question "where to?". */
void tl_map_ask_place(TlMap *self);

/* By powers of two; in for positive `levels`. */
void tl_map_zoom(TlMap *self, double levels);
