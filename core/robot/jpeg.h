/* Pictures for the camera's stream. */
#pragma once

#include <glib.h>

/* Three bytes a pixel. */
typedef enum {
    TL_PIXELS_RGB,
    TL_PIXELS_YCBCR,
} TlPixels;

/* Width and height are from 1 to 8192, and the rows have no padding. */
GBytes *tl_jpeg_encode(const guint8 *pixels, guint width, guint height, TlPixels kind);
