/* One sheet of a review on the map. Each is drawn again only when what it shows is different. */
#pragma once

#include "ui/map/layer.h"
#include "ui/review/spotlight.h"

/* From the bottom up. */
typedef enum {
    TL_SHEET_SENSOR,
    TL_SHEET_GROUND,   /* with the track */
    TL_SHEET_FINDINGS, /* faults, targets and known items */
    TL_SHEETS,
} TlSheet;

#define TL_TYPE_REVIEW_LAYER (tl_review_layer_get_type())
G_DECLARE_FINAL_TYPE(TlReviewLayer, tl_review_layer, TL, REVIEW_LAYER, TlMapLayer)

/* Floating. */
GtkWidget *tl_review_layer_new(ShumateViewport *viewport, TlSpotlight *spotlight, TlSheet sheet);
