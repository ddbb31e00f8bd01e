/* Coverage made ready for the map. It is built off the main loop, and never changes. */
#pragma once

#include "core/review/review.h"
#include "ui/map/lines.h"

typedef struct TlGround TlGround;

/* Of a review that has coverage. */
TlGround *tl_ground_new(const TlReview *review);
void tl_ground_free(TlGround *ground);

/*
 * On an empty surface. What is not covered is always drawn, however small; what is, only where it
 * `is_tinted`.
 */
void tl_ground_draw(const TlGround *ground, cairo_t *cr, const TlView *view, gboolean is_tinted);
