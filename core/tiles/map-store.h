/*
 * The maps kept on this computer: MBTiles files under $XDG_DATA_HOME, each named by its checksum,
 * so that adding one twice keeps one. These block, and may be called from any thread.
 */
#pragma once

#include "core/tiles/download.h"
#include "core/tiles/mbtiles.h"

/* Free it. */
char *tl_map_store_folder(void);

/* A new GPtrArray of TlMbtiles. Clears away what was removed, or left unfinished, a day ago. */
GPtrArray *tl_map_store_list(GPtrArray *warnings);

/* Whether the name is that of an MBTiles file or an image. */
gboolean tl_path_is_map(const char *path);

/* Copies an MBTiles file, or cuts an image into tiles. `crs` is as for tl_image_open(). */
TlMbtiles *tl_map_store_add(const char *path, const char *crs, GPtrArray *warnings,
                            TlProgress *progress, GCancellable *cancellable, GError **error);

TlMbtiles *tl_map_store_download(const TlDownload *download, GPtrArray *warnings,
                                 TlProgress *progress, GCancellable *cancellable, GError **error);

/* Removes a map, or takes that back. These are quick. */
gboolean tl_map_store_set_removed(TlMbtiles *map, gboolean removed, GError **error);

/* Frees the space of a map that was removed. */
void tl_map_store_purge(TlMbtiles *map);
