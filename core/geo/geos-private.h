/* For the files of this folder that call GEOS. */
#pragma once

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include "core/geo/region.h"

struct TlRegion {
    GEOSGeometry *geometry; /* NULL in a failed region */
};

/* The calling thread's own. */
GEOSContextHandle_t tl_geos(void);

/* A line through `count` points, or the point itself where there is one. */
GEOSGeometry *tl_geos_line(const TlPoint *points, guint count);
