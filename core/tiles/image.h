/* A georeferenced image, seen as tiles of its own resolution. For one thread at a time. */
#pragma once

#include <gio/gio.h>

#include "core/tiles/picture.h"

#define TL_IMAGE_MAX_TILES 200000 /* 13 gigapixels */

typedef struct TlImage TlImage;

/* Whether the name is that of a GeoTIFF, PNG, JPEG, JPEG 2000 or WebP file. */
gboolean tl_path_is_image(const char *path);

/*
 * `crs` is for a file that states none; without it that is TL_ERROR_AMBIGUOUS, as in import.h.
 * The errors name no file.
 */
TlImage *tl_image_open(const char *path, const char *crs, GPtrArray *warnings, GError **error);
void tl_image_free(TlImage *image);

TlTileRange tl_image_get_range(const TlImage *image);

/* Fills `tiles`, one for each of the block's. What the image does not cover is transparent. */
gboolean tl_image_render(TlImage *image, TlTileRange block, TlPixels *tiles, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlImage, tl_image_free)
