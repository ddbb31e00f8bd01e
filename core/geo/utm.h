/* Universal Transverse Mercator on WGS 84, for display and export. Safe on any thread. */
#pragma once

#include "core/geo/frame.h"

typedef struct {
    int zone; /* 1 to 60 */
    gboolean south;
    double easting, northing; /* m */
} TlUtm;

/* In the place's own zone, Norway's and Svalbard's included. FALSE past 84° N and 80° S. */
gboolean tl_utm_from_lonlat(TlLonLat place, TlUtm *utm);

/* FALSE where the zone does not exist, or easting or northing is outside the grid. */
gboolean tl_utm_to_lonlat(TlUtm utm, TlLonLat *place);

/* In a given zone, however far off, with northings that are negative south of the equator. */
TlPoint tl_utm_project(int zone, TlLonLat place);
TlLonLat tl_utm_unproject(int zone, TlPoint point);

/* The letter of the latitude band, C to X. */
char tl_utm_band(double lat);

/* The latitudes of a band. FALSE where `band` is no such capital letter. */
gboolean tl_utm_band_range(char band, double *south, double *north);
