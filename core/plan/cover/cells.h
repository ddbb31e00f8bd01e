/* Splits ground into cells that are cheaper to cover each at a heading of its own. */
#pragma once

#include "core/geo/region.h"
#include "core/plan/cover/heading.h"

/*
 * A new GPtrArray of TlPolygon: plain outlines that together hold all of `ground`, with narrow
 * bays and small holes filled in. NULL where they cannot be made.
 */
GPtrArray *tl_cells_outline(const TlRegion *ground, const TlLaneRules *rules);

/*
 * A new GPtrArray of TlRegion that together make up `ground`, by cutting its `outlines` wherever
 * that promises to save more than `least_gain` metres.
 */
GPtrArray *tl_cells_split(const TlRegion *ground, const GPtrArray *outlines,
                          const TlLaneRules *rules, double least_gain);
