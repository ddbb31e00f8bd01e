/* Tells a person which way to steer, in words and shapes that can be read at arm's length. */
#pragma once

#include "core/link/cart/pass-guide.h"
#include "ui/drive/rig-layer.h"

#define TL_TYPE_LIGHT_BAR (tl_light_bar_get_type())
G_DECLARE_FINAL_TYPE(TlLightBar, tl_light_bar, TL, LIGHT_BAR, GtkBox)

/* Borrows them all. It marks the next pass on the layer. */
TlLightBar *tl_light_bar_new(TlSession *session, TlRecord *record, TlDispatch *dispatch,
                             TlRigLayer *layer);

/* It shows while it is active and a cart is connected. */
void tl_light_bar_set_active(TlLightBar *self, gboolean is_active);

/* All zeros while it has no plan. */
TlGuideTally tl_light_bar_get_tally(TlLightBar *self);
