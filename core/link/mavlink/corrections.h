/* RTK corrections on their way to an autopilot's receiver. */
#pragma once

#include "core/link/mavlink/outlet.h"

/* One RTCM message, in as many fragments as it needs. `sequence` is kept from call to call. */
void tl_corrections_send(const TlOutlet *outlet, GBytes *message, guint *sequence);
