/* What a column holds, by its name. */
#pragma once

#include <glib.h>

typedef enum {
    TL_COLUMN_OTHER,
    TL_COLUMN_LONGITUDE,
    TL_COLUMN_LATITUDE,
    TL_COLUMN_EASTING,
    TL_COLUMN_NORTHING,
    TL_COLUMN_X,
    TL_COLUMN_Y,
    TL_COLUMN_ZONE,
    TL_COLUMN_CRS,
    TL_COLUMN_GEOMETRY,
    TL_COLUMN_MEANINGS,
} TlColumnMeaning;

/* `strength` is 3 for the word alone, 2 with a unit or the like, and 1 with other words. */
TlColumnMeaning tl_column_meaning(const char *name, guint *strength);

/* Whether the name has one of the words, which are in lower case between spaces: " w west ". */
gboolean tl_column_has_word(const char *name, const char *words);

/* Whether its letters, run together, are one of the words: "Line No." is " lineno ". */
gboolean tl_column_is_called(const char *name, const char *words);

/* Metres in the unit that the name states; 0 where it states none. */
double tl_column_unit(const char *name);
