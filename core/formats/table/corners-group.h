/* Which rows of a list make up one shape. */
#pragma once

#include "core/formats/reader.h"

/* Its strings are interned, so rows that say the same share the pointer. */
typedef struct {
    TlLonLat at; /* in the file's own system */
    TlLabels labels;
    const char *shape; /* all that the row says about which shape it is of */
    const char *ring;
    const char *code; /* a surveyor's, whose meaning we cannot know */
} TlListedCorner;

/* Adds the shapes in a GArray of TlListedCorner. `is_numbered` says that a column tells them apart.
 */
gboolean tl_corners_group(TlReader *reader, const GArray *corners, gboolean is_numbered,
                          GError **error);
