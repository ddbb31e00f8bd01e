/* Angles and places as people type them. Text must be UTF-8. */
#pragma once

#include "core/geo/utm.h"

typedef enum {
    TL_AXIS_UNKNOWN,
    TL_AXIS_LATITUDE,
    TL_AXIS_LONGITUDE,
} TlAxis;

typedef enum {
    TL_NOTATION_DEGREES, /* 52.25000000, 9.50000000 */
    TL_NOTATION_DMS,     /* 52°15′00.0000″N 9°30′00.0000″E */
    TL_NOTATION_UTM,     /* 32U 534133.624 5788962.281 */
} TlNotation;

/*
 * Reads all of `text` as one angle: "-9,5", "52°15.5'", "N 52 15 30", "9-30-00W", "52d15m30s".
 * `axis`, which may be NULL, gets what a hemisphere letter says. The range is not checked.
 */
gboolean tl_angle_parse(const char *text, double *degrees, TlAxis *axis);

/*
 * Reads all of `text` as one place: two angles, latitude first unless letters say otherwise; or
 * a UTM zone with its band or hemisphere ("32U", "32N", "19 south"), easting and northing.
 * Fails with TL_ERROR_INVALID, or TL_ERROR_AMBIGUOUS where the text could mean several places.
 */
gboolean tl_place_parse(const char *text, TlLonLat *place, GError **error);

/*
 * A new GArray of TlLonLat from a place a line, as pasted from a table. Empty lines and a first
 * column of names or row numbers are passed over, and a heading may put longitude first.
 * The error names the line.
 */
GArray *tl_places_parse(const char *text, guint limit, GError **error);

/*
 * These write to about a millimetre, the same in every locale, and read back through the above.
 * Where UTM does not reach, a place is written in degrees. Free the result.
 */
char *tl_angle_format_dms(double degrees, TlAxis axis);
char *tl_place_format(TlLonLat place, TlNotation notation);
