/* The ground that the sensor has swept with a good fix. New ground redraws only its own tiles. */
#pragma once

#include "ui/drive/record.h"
#include "ui/map/layer.h"

#define TL_TYPE_SWATH_LAYER (tl_swath_layer_get_type())
G_DECLARE_FINAL_TYPE(TlSwathLayer, tl_swath_layer, TL, SWATH_LAYER, TlMapLayer)

/* Floating. */
GtkWidget *tl_swath_layer_new(ShumateViewport *viewport, TlRecord *record);
