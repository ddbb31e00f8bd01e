/* Taking away the background: a zero that drifts, and the stripes of passes that differ. */
#pragma once

#include "core/review/trace.h"

/* At least one of the two is set. Afterwards the background of `values` is 0. */
void tl_level(TlTrace *trace, gboolean drift, gboolean stripes);
