/* The places that the survey names, and the place of a planning error. */
#pragma once

#include "ui/map/layer.h"
#include "ui/plan/replanner.h"

#define TL_TYPE_MARKS_LAYER (tl_marks_layer_get_type())
G_DECLARE_FINAL_TYPE(TlMarksLayer, tl_marks_layer, TL, MARKS_LAYER, TlMapLayer)

/* Floating. Document and replanner must live for as long as it is shown. */
TlMarksLayer *tl_marks_layer_new(ShumateViewport *viewport, TlDocument *document,
                                 TlReplanner *replanner);
