/* The popover in which base maps are chosen, added and removed. */
#pragma once

#include "ui/window.h"

#define TL_TYPE_BASE_MAP_MENU (tl_base_map_menu_get_type())
G_DECLARE_FINAL_TYPE(TlBaseMapMenu, tl_base_map_menu, TL, BASE_MAP_MENU, GtkPopover)

/* For the map of `window`, whose base maps must exist. */
GtkWidget *tl_base_map_menu_new(TlWindow *window);
