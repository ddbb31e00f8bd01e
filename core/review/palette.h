/* The colours of a sensor map, the same on screen and on paper. */
#pragma once

#include <glib.h>

typedef struct {
    double low, high; /* the values at its ends, dark violet and yellow */
} TlPalette;

/* As cairo's ARGB32 has it: opaque, or 0 for NaN. Values past an end have that end's colour. */
guint32 tl_palette_colour(const TlPalette *palette, double value);
