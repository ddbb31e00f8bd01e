/* The rig as it stands, to scale, with its way to the path and any outline that it is tracing. */
#pragma once

#include "ui/drive/dispatch.h"
#include "ui/map/layer.h"

#define TL_TYPE_RIG_LAYER (tl_rig_layer_get_type())
G_DECLARE_FINAL_TYPE(TlRigLayer, tl_rig_layer, TL, RIG_LAYER, TlMapLayer)

/* Floating. */
TlRigLayer *tl_rig_layer_new(ShumateViewport *viewport, TlSession *session, TlDispatch *dispatch);

/* Borrows a GArray of TlLonLat, or NULL; to be called again when it has grown. */
void tl_rig_layer_set_trace(TlRigLayer *self, const GArray *places, TlRole role);

/* Marks where a person is to go next. NULL for `name` takes the mark away. */
void tl_rig_layer_set_goal(TlRigLayer *self, TlGeoPose goal, const char *name);
