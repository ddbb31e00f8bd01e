/* Coverage made ready for the map. It is built off the main loop, and never changes. */
#pragma once

#include "core/review/review.h"
#include "ui/map/lines.h"

typedef struct TlGround TlGround;

/* Of a review that has coverage. */
TlGround *tl_ground_new(const TlReview *review);
void tl_ground_free(TlGround *ground);

/*
 * On an empty surface. Covered ground is drawn only where it `is_tinted`, and then all that is not
 * covered is drawn too, however small. Gaps always are.
 */
void tl_ground_draw(const TlGround *ground, cairo_t *cr, const TlView *view, gboolean is_tinted);
