/* What a vehicle makes of MANUAL_CONTROL, which it takes for the sticks of a transmitter. */
#pragma once

#include "core/link/mavlink/settings.h"

/* A new text that says why it may not be driven by hand, or NULL. */
char *tl_sticks_find_objection(const TlSettings *settings);

/* The same, or else a warning, or NULL. */
char *tl_sticks_describe(const TlSettings *settings);

/*
 * `throttle` is forwards and `turn` clockwise, from -1 to 1. Zeros give zeros whatever the
 * settings; anything else needs settings with no objection.
 */
TlMavManualControl tl_sticks_place(const TlSettings *settings, double throttle, double turn);
