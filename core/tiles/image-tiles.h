/* Cuts a georeferenced image into an MBTiles map, in memory that does not grow with its height. */
#pragma once

#include "core/tiles/image.h"
#include "core/tiles/progress.h"

/* Blocks. `crs` is as for tl_image_open(). The error names the image. */
gboolean tl_image_cut_tiles(const char *path, const char *crs, const char *output,
                            GPtrArray *warnings, TlProgress *progress, GCancellable *cancellable,
                            GError **error);
