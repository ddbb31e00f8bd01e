/* How readings become the sensor map, and how that is coloured. */
#pragma once

#include "ui/review/context.h"

#define TL_TYPE_MAP_PAGE (tl_map_page_get_type())
G_DECLARE_FINAL_TYPE(TlMapPage, tl_map_page, TL, MAP_PAGE, AdwBin)

GtkWidget *tl_map_page_new(const TlReviewContext *context);
