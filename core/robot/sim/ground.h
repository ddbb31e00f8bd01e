/*
 * What is buried in the simulated world: one metal item in each cell of about 15 m, all over the
 * Earth. They depend on nothing but the place, so every run over a field finds the same ones.
 */
#pragma once

#include "core/geo/frame.h"

typedef struct {
    TlLonLat at;
    double depth; /* m below the sensor */
    double peak;  /* mV right above it */
} TlBuriedItem;

/* The one in the cell that holds `place`. */
TlBuriedItem tl_sim_ground_item(TlLonLat place);

/* In mV. */
double tl_sim_ground_response(TlLonLat place);

/* From 0 to 1, and unrelated to that of any other pair. */
double tl_sim_hash(gint64 a, gint64 b);
