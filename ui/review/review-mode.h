/* Review mode. It takes its turn on the map as Plan mode does. */
#pragma once

#include "ui/review/context.h"

#define TL_TYPE_REVIEW_MODE (tl_review_mode_get_type())
G_DECLARE_FINAL_TYPE(TlReviewMode, tl_review_mode, TL, REVIEW_MODE, GtkBox)

/* The sensor map goes below `site_layer`. */
TlReviewMode *tl_review_mode_new(TlWindow *window, gpointer site_layer);
const TlReviewContext *tl_review_mode_get_context(TlReviewMode *self);
