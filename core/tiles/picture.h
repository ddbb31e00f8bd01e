/* The pictures of tiles, as PNG, JPEG or WebP. */
#pragma once

#include "core/tiles/tile-grid.h"

/* Red, green, blue and alpha, not premultiplied; the top row first. */
typedef struct {
    guint8 at[TL_TILE_SIZE][TL_TILE_SIZE][4];
} TlPixels;

/* "png", "jpg" or "webp", as MBTiles names them; NULL for anything else. */
const char *tl_picture_format(GBytes *picture);

/* These two load GDAL. A JPEG where every pixel is opaque, else a PNG. */
GBytes *tl_picture_encode(const TlPixels *pixels, GError **error);

/* A new reference: the picture itself, or a PNG of it where it is a WebP, which GTK cannot read. */
GBytes *tl_picture_make_plain(GBytes *picture, GError **error);
