/*
 * Coordinate reference systems, on PROJ, which is never let onto the network.
 * Points are always easting (or longitude), then northing, in the system's own unit.
 */
#pragma once

#include "core/geo/frame.h"

/* Belongs to one thread at a time. */
typedef struct TlCrs TlCrs;

/*
 * From "EPSG:32616", a bare EPSG number, "UTM 16N", a URN, WKT or a PROJ string. "local" is metres
 * east and north of 0° N 0° E, and "local:LAT,LON" of that place. The error's parameter is "crs".
 */
TlCrs *tl_crs_new(const char *definition, GError **error);

/* Costs nothing: PROJ's database is not opened. */
TlCrs *tl_crs_new_wgs84(void);

/* The UTM zone on WGS 84 that `place` lies in. */
int tl_crs_utm_zone(TlLonLat place);
TlCrs *tl_crs_new_utm(TlLonLat place, GError **error);
void tl_crs_free(TlCrs *crs);

const char *tl_crs_name(const TlCrs *crs);

/* "EPSG:32616", or NULL where it has no such code. */
const char *tl_crs_code(const TlCrs *crs);

/* Text that tl_crs_new() and GDAL both read as this system. */
const char *tl_crs_definition(const TlCrs *crs);

gboolean tl_crs_is_wgs84(const TlCrs *crs);
gboolean tl_crs_is_geographic(const TlCrs *crs);

/* Whether its own first axis, which its users call X, points north. */
gboolean tl_crs_is_north_first(const TlCrs *crs);

/* Whether it is plain "local", and so not tied to the Earth. */
gboolean tl_crs_is_adrift(const TlCrs *crs);

/* Whether it is "local", tied or not. */
gboolean tl_crs_is_local(const TlCrs *crs);

/* Of a system that is not geographic, in metres. */
double tl_crs_unit(const TlCrs *crs);

/* A system may name grid and init files by path, which PROJ would open. Those are refused. */
gboolean tl_crs_names_a_file(const char *definition);

/* FALSE for a point that the system cannot hold. */
gboolean tl_crs_to_lonlat(TlCrs *crs, TlPoint point, TlLonLat *place);
gboolean tl_crs_from_lonlat(TlCrs *crs, TlLonLat place, TlPoint *point);

/* Whether `place` is in or near the part of the world that the system is meant for. */
gboolean tl_crs_covers(const TlCrs *crs, TlLonLat place);

/* Warns where `place` is not covered, or the shift of datum there is worse than about a metre. */
void tl_crs_warn(TlCrs *crs, TlLonLat place, GPtrArray *warnings);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlCrs, tl_crs_free)
