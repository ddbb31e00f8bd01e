/* A sensor that has died or frozen goes on giving numbers, and they look like quiet ground. */
#pragma once

#include "core/review/trace.h"

/*
 * Takes the good verdict from readings that repeat one value for longer than this sensor's noise
 * can explain. One that never shows noise cannot be judged, and gets `is_flat` if it never changes.
 */
void tl_trace_find_stuck(TlTrace *trace);
