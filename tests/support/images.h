/* A georeferenced picture for tests, made with GDAL's own tools. */
#pragma once

#include "core/geo/frame.h"

/*
 * A GeoTIFF in UTM zone 32, 64 m square at 10 cm a pixel, whose north-west quarter is red and the
 * rest blue. Returns test_path(name).
 */
const char *test_image(const char *name);

/* Metres east and north of its middle. */
TlLonLat test_image_place(double east, double north);
