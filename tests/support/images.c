#include "tests/support/images.h"

#include "core/geo/utm.h"
#include "tests/support/files.h"

#define SIDE 640 /* pixels */

const char *test_image(const char *name)
{
    g_autoptr(GString) pixels = g_string_new("P6 640 640 255\n");

    for (guint i = 0; i < SIDE * SIDE; i++)
        g_string_append_len(
            pixels, i % SIDE < SIDE / 2 && i / SIDE < SIDE / 2 ? "\xff\0\0" : "\0\0\xff", 3);
    g_free(test_run("gdal_translate", "-a_srs", "EPSG:32632", "-a_ullr", "534100", "5788994",
                    "534164", "5788930", test_file_bytes("image.ppm", pixels->str, pixels->len),
                    test_path(name), NULL));
    return test_path(name);
}

TlLonLat test_image_place(double east, double north)
{
    TlLonLat place = {0, 0};

    g_assert_true(tl_utm_to_lonlat((TlUtm){32, FALSE, 534132 + east, 5788962 + north}, &place));
    return place;
}
