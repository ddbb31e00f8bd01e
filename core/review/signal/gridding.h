/* Spots to a map, by inverse-distance weighting. */
#pragma once

#include "core/review/grid.h"
#include "core/review/signal/spots.h"

/*
 * Fills the cells under `swath`, a GArray of TlQuad that reaches `reach` from the track; or with
 * NULL for that, those within `reach` of any spot. There is at least one spot.
 */
TlGrid *tl_grid_spots(const TlSpots *spots, double background, double cell, double reach,
                      const GArray *swath, GError **error);
