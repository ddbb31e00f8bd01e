/* Fetching an area from a tile server into an MBTiles map. These block, on a thread of their own.
 */
#pragma once

#include <gio/gio.h>

#include "core/tiles/progress.h"
#include "core/tiles/web-source.h"

#define TL_DOWNLOAD_MAX_TILES 20000

typedef struct {
    const TlWebSource *source;
    TlMapArea area;
    guint zoom;       /* the deepest; those above it come too */
    const char *name; /* of the map */
    guint timeout_s;  /* of silence before a request is tried again; 0 for the usual */
} TlDownload;

guint64 tl_download_count(const TlDownload *download);

/* Whether the source allows it, and it is within the limit. Makes no request. */
gboolean tl_download_check(const TlDownload *download, GError **error);

/* The mean bytes of a few tiles from the area, which it fetches; 0 on failure. */
gsize tl_download_sample(const TlDownload *download, GCancellable *cancellable, GError **error);

/*
 * Tiles that the server lacks are left out, with a warning. Any other failure is tried again a few
 * times, and then ends it. What was fetched stays in the cache, so starting again resumes.
 */
gboolean tl_download_run(const TlDownload *download, const char *output, GPtrArray *warnings,
                         TlProgress *progress, GCancellable *cancellable, GError **error);
