/* The shapes of a file, ready for the map. */
#pragma once

#include "core/formats/import.h"
#include "ui/map/lines.h"

typedef struct {
    TlImport *import;
    GPtrArray *lines;    /* a TlMapLines for each feature */
    GPtrArray *warnings; /* from reading the file */
    guint readers;       /* jobs that need the roles to stay as they are */
} TlShapes;

/* Takes the import, and shares the warnings. Slow for a large file; any thread may call it. */
TlShapes *tl_shapes_new(TlImport *import, GPtrArray *warnings);
TlShapes *tl_shapes_ref(TlShapes *shapes);
void tl_shapes_unref(TlShapes *shapes);

/* A new site that borrows the features' shapes, index for index. */
TlSite *tl_shapes_as_site(const TlShapes *shapes);
