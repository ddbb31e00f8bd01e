/* The base maps that this computer has, and which of them the map shows. Emits "changed". */
#pragma once

#include "core/tiles/map-choices.h"
#include "core/tiles/mbtiles.h"
#include "ui/map/map.h"

#define TL_TYPE_BASE_MAPS (tl_base_maps_get_type())
G_DECLARE_FINAL_TYPE(TlBaseMaps, tl_base_maps, TL, BASE_MAPS, GObject)

/* The stored maps are listed in the background. */
TlBaseMaps *tl_base_maps_new(TlMap *map);

/* Change them in place, and then apply them, which also saves them. */
TlMapChoices *tl_base_maps_get_choices(TlBaseMaps *self);
void tl_base_maps_apply(TlBaseMaps *self);

/* NULL where no web source is chosen. */
const TlWebSource *tl_base_maps_get_source(TlBaseMaps *self);

/* Of TlMbtiles, the coarsest first. */
const GPtrArray *tl_base_maps_get_stored(TlBaseMaps *self);

/* Lists and shows a map that is in the store. */
void tl_base_maps_add(TlBaseMaps *self, TlMbtiles *map);
void tl_base_maps_forget(TlBaseMaps *self, TlMbtiles *map);

gboolean tl_base_maps_is_shown(TlBaseMaps *self, TlMbtiles *map);
void tl_base_maps_set_shown(TlBaseMaps *self, TlMbtiles *map, gboolean shown);
