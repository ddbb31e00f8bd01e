/* Lone wild readings. */
#pragma once

#include "core/review/trace.h"

/*
 * Gives each the middle value of its neighbours, and returns how many there were. Where readings
 * lie so far apart that a real anomaly could show in just one, none is touched.
 */
guint tl_despike(TlTrace *trace);
