#include "core/robot/jpeg.h"

#include <stdio.h>
#include <stdlib.h>

#include <jpeglib.h>

#define QUALITY 70

GBytes *tl_jpeg_encode(const guint8 *pixels, guint width, guint height, TlPixels kind)
{
    struct jpeg_compress_struct encoder;
    struct jpeg_error_mgr errors;
    unsigned char *data = NULL;
    unsigned long size = 0;

    encoder.err = jpeg_std_error(&errors);
    jpeg_create_compress(&encoder);
    jpeg_mem_dest(&encoder, &data, &size);
    encoder.image_width = width;
    encoder.image_height = height;
    encoder.input_components = 3;
    encoder.in_color_space = kind == TL_PIXELS_RGB ? JCS_RGB : JCS_YCbCr;
    jpeg_set_defaults(&encoder);
    jpeg_set_quality(&encoder, QUALITY, TRUE);
    jpeg_start_compress(&encoder, TRUE);
    for (gsize y = 0; y < height; y++)
        jpeg_write_scanlines(&encoder, &(JSAMPROW){(JSAMPROW)pixels + y * width * 3}, 1);
    jpeg_finish_compress(&encoder);
    jpeg_destroy_compress(&encoder);
    return g_bytes_new_with_free_func(data, size, free, data);
}
