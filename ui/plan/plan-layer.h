/* The picture of a plan. */
#pragma once

#include "ui/map/layer.h"
#include "ui/plan/picture.h"

#define TL_TYPE_PLAN_LAYER (tl_plan_layer_get_type())
G_DECLARE_FINAL_TYPE(TlPlanLayer, tl_plan_layer, TL, PLAN_LAYER, TlMapLayer)

/* Floating. */
TlPlanLayer *tl_plan_layer_new(ShumateViewport *viewport);

/* Keeps a reference. `picture` may be NULL. */
void tl_plan_layer_show(TlPlanLayer *self, TlPlanPicture *picture);
