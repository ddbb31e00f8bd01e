/* A server of XYZ tiles, as the operator describes it. */
#pragma once

#include "core/tiles/tile-grid.h"

typedef struct {
    char *name;
    char *address; /* with {z}, {x}, and {y} or else {-y} for rows counted from the south */
    char *attribution;
    guint max_zoom;
    gboolean allows_download; /* its terms do, says the operator */
} TlWebSource;

TlWebSource *tl_web_source_new_openstreetmap(void);
TlWebSource *tl_web_source_copy(const TlWebSource *source);
void tl_web_source_free(TlWebSource *source);

gboolean tl_web_source_check(const TlWebSource *source, GError **error);

/* Whether an area may be fetched from it in bulk. From OpenStreetMap's servers, never. */
gboolean tl_web_source_check_download(const TlWebSource *source, GError **error);

/* The address of one tile. Free it. */
char *tl_tile_address(const char *pattern, TlTileId tile);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlWebSource, tl_web_source_free)
