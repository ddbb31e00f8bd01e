/* The fields, obstacles and fences of a site. */
#pragma once

#include "ui/document.h"
#include "ui/map/ink.h"
#include "ui/map/layer.h"

#define TL_TYPE_SITE_LAYER (tl_site_layer_get_type())
G_DECLARE_FINAL_TYPE(TlSiteLayer, tl_site_layer, TL, SITE_LAYER, TlMapLayer)

/* Floating. It shows a copy of what it is given; NULL for nothing. */
TlSiteLayer *tl_site_layer_new(ShumateViewport *viewport);
void tl_site_layer_show(TlSiteLayer *self, const TlSite *site, guint selection);

/* A tinted field would falsify the colours of a layer below, or pass for covered. */
void tl_site_layer_set_tinted(TlSiteLayer *self, gboolean is_tinted);

TlInk tl_role_ink(TlRole role);
