/*
 * A sensor map with coarser copies of itself, so that drawing it costs the same at any size and
 * scale. It never changes, and must not outlive the map or the frame.
 */
#pragma once

#include <cairo.h>

#include "core/review/sensor-map.h"
#include "ui/map/view.h"

typedef struct TlMosaic TlMosaic;

TlMosaic *tl_mosaic_new(const TlSensorMap *map, TlFrame *frame);
void tl_mosaic_free(TlMosaic *mosaic);

/* Far out, an anomaly keeps its peak's colour, and what is partly blank is partly transparent. */
void tl_mosaic_draw(const TlMosaic *mosaic, const TlPalette *palette, cairo_t *cr,
                    const TlView *view);
