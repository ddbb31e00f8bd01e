/*
 * The trailer's true track, from positions that scatter by centimetres. Taken as they are, they
 * would widen the swath, and hide the strips that lie between passes.
 */
#pragma once

#include "core/review/trace.h"

/* Fills in `stations` and `length` from the spells. */
void tl_stations_find(TlTrace *trace);

/* The index after the last station that is joined to `first`. */
guint tl_stations_end(const GArray *stations, guint first);
