/* The ground that a sensor swept. */
#pragma once

#include "core/geo/shards.h"

/*
 * A new GArray of TlQuad: `width` across the stations of a GPtrArray of TlTrace, ending square at
 * each break, and then `grown` all round. Its edge may stray by `tolerance`. A run that was driven
 * with a narrower swath keeps that. Where readings break off in mid-pass, those of the last `lag`
 * seconds never arrived, and their ground is left out.
 */
GArray *tl_swath_new(const GPtrArray *traces, double lag, double width, double grown,
                     double tolerance);

gboolean tl_swath_depends_on_lag(const GPtrArray *traces);
