/* Reading through GDAL's vector drivers. For this folder alone. */
#pragma once

#include "core/formats/reader.h"

typedef struct {
    const char *driver;
    TlUnstated unstated;
    gboolean sketched;
    gboolean no_polygons; /* so a closed line is an area */
} TlOgrFormat;

/* Reads `path` in place of the reader's own. `positions`, if not NULL, gets how many it met. */
gboolean tl_read_ogr(TlReader *reader, const TlOgrFormat *format, const char *path,
                     guint *positions, GError **error);

/* The same for text, which GDAL gets as a file with the reader's name and `ending`. */
gboolean tl_read_ogr_text(TlReader *reader, const TlOgrFormat *format, const GString *text,
                          const char *ending, guint *positions, GError **error);
