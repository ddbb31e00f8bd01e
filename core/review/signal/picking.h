/* Anomalies above a threshold: one for each thing in the ground, however many passes see it. */
#pragma once

#include "core/review/sensor-map.h"
#include "core/review/signal/spots.h"

/* Fills in `picks` and `has_more_picks`, by the map's threshold. Stops early when cancelled. */
void tl_pick_anomalies(TlSensorMap *map, const TlSpots *spots, double line_spacing,
                       GCancellable *cancellable);
