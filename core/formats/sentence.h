/* The parts of an NMEA 0183 sentence, for logs and live streams. A sentence starts after its "$".
 */
#pragma once

#include "core/formats/table/cells.h"
#include "core/geo/frame.h"

/* Of any talker, but not a maker's own: "GGA" matches "GNGGA,…" and not "PSGGA,…". */
gboolean tl_sentence_is(const char *sentence, const char *type);

/*
 * `length` runs up to the "*", or the end. Some loggers leave out the checksum; a GGA must then
 * show that it is not cut short.
 */
gboolean tl_sentence_is_sound(const char *sentence, gsize length);

/* Field 0 is the talker and type. */
void tl_sentence_split(TlRow *row, const char *sentence, gsize length);

/* Each gives NaN for what is missing or makes no sense. */
double tl_sentence_number(const TlRow *row, guint field);
TlLonLat tl_sentence_place(const TlRow *row, guint first_field);

/* The date of a valid RMC or a ZDA, in Unix seconds. */
double tl_sentence_midnight(const TlRow *row);
