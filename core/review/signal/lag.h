/* Readings that arrive after the position that they belong to. */
#pragma once

#include "core/review/signal/spots.h"

/*
 * Seconds, from how far an anomaly lies apart on passes that run opposite ways. The spots have
 * times and are not yet corrected. FALSE where too few anomalies show it, or they disagree.
 */
gboolean tl_lag_find(const TlSpots *spots, double noise, double line_spacing, double *lag);

/* Fills in `sensed`: where the trailer was `lag` before each reading, if that is known. */
void tl_lag_apply(TlTrace *trace, double lag);
