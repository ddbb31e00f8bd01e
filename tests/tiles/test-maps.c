/* Pictures and MBTiles files as base maps. GDAL's tools make the input and read the output. */
#include <glib/gstdio.h>

#include "core/base/error.h"
#include "core/tiles/map-choices.h"
#include "core/tiles/map-store.h"
#include "tests/support/files.h"
#include "tests/support/images.h"

static int red_at(TlMbtiles *map, double east, double north)
{
    TlLonLat place = test_image_place(east, north);
    g_autofree char *lon = g_strdup_printf("%.9f", place.lon);
    g_autofree char *lat = g_strdup_printf("%.9f", place.lat);
    g_autofree char *value = test_run("gdallocationinfo", "-valonly", "-b", "1", "-wgs84",
                                      tl_mbtiles_get_path(map), lon, lat, NULL);

    g_assert_true(g_ascii_isdigit(value[0]));
    return (int)g_ascii_strtoll(value, NULL, 10);
}

/* The red quarter ends within two of the picture's pixels of where it should. */
static void assert_placed(TlMbtiles *map)
{
    g_assert_nonnull(map);
    g_assert_cmpint(red_at(map, -0.2, 0.2), >, 160);
    g_assert_cmpint(red_at(map, 0.2, 10), <, 95);
    g_assert_cmpint(red_at(map, -10, -0.2), <, 95);
}

static guint count_stored(void)
{
    g_autoptr(GPtrArray) maps = tl_map_store_list(NULL);

    return maps->len;
}

static void test_orthophoto(void)
{
    const char *path = test_image("Heath & <b>.tif");
    g_autoptr(TlMbtiles) map = tl_map_store_add(path, NULL, NULL, NULL, NULL, NULL);
    g_autoptr(TlMbtiles) again = tl_map_store_add(path, NULL, NULL, NULL, NULL, NULL);

    assert_placed(map);
    /* A pixel of zoom 20 is 9.1 cm at 52° N. */
    g_assert_cmpuint(tl_tile_source_get_max_zoom(TL_TILE_SOURCE(map)), ==, 20);
    g_assert_cmpstr(tl_mbtiles_get_name(again), ==, "Heath & <b>");
    g_assert_cmpuint(count_stored(), ==, 1);

    g_assert_true(tl_map_store_set_removed(map, TRUE, NULL));
    g_assert_cmpuint(count_stored(), ==, 0);
    g_assert_true(tl_map_store_set_removed(map, FALSE, NULL));
    g_assert_cmpuint(count_stored(), ==, 1);
}

static void test_world_file(void)
{
    g_autoptr(GError) error = NULL;

    g_free(test_run("gdal_translate", "--config", "GDAL_PAM_ENABLED", "NO", "-co", "WORLDFILE=YES",
                    test_image("a.tif"), test_path("b.png"), NULL));
    g_assert_null(tl_map_store_add(test_path("b.png"), NULL, NULL, NULL, NULL, &error));
    g_assert_cmpstr(tl_error_get_parameter(error), ==, "crs");
    test_assert_failure(&error, TL_ERROR_AMBIGUOUS, "coordinate system");

    g_autoptr(TlMbtiles) map =
        tl_map_store_add(test_path("b.png"), "EPSG:32632", NULL, NULL, NULL, NULL);
    assert_placed(map);

    g_assert_cmpint(g_unlink(test_path("b.wld")), ==, 0);
    g_assert_null(tl_map_store_add(test_path("b.png"), NULL, NULL, NULL, NULL, &error));
    test_assert_failure(&error, TL_ERROR_FORMAT, "world file");
}

static void test_foreign_mbtiles(void)
{
    TlLonLat middle = test_image_place(0, 0);

    g_free(test_run("gdal_translate", test_image("a.tif"), test_path("a.mbtiles"), NULL));

    g_autoptr(TlMbtiles) map =
        tl_map_store_add(test_path("a.mbtiles"), NULL, NULL, NULL, NULL, NULL);
    /* 9.5° E, 52.25° N is in column 2²⁰ × 189.5 / 360 and row 2²⁰ × (1/2 - asinh(tan φ) / 2π). */
    g_autoptr(GBytes) tile = tl_mbtiles_read(map, (TlTileId){20, 551958, 345174}, NULL);
    g_assert_nonnull(tile);
    g_assert_true(tl_map_areas_meet(tl_mbtiles_get_area(map), (TlMapArea){middle, middle}));
    g_assert_false(tl_tile_source_may_have(TL_TILE_SOURCE(map), (TlTileId){20, 551950, 345174}));
}

static void test_bad_files(void)
{
    g_autofree char *bytes = NULL;
    gsize size = 0;

    g_assert_true(g_file_get_contents(test_image("a.tif"), &bytes, &size, NULL));

    const char *const paths[] = {test_file_bytes("short.tif", bytes, size / 2),
                                 test_file_bytes("picture.mbtiles", bytes, size),
                                 test_file("empty.tif", ""),
                                 test_file("words.jpg", "not a picture")};
    for (guint i = 0; i < G_N_ELEMENTS(paths); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(tl_map_store_add(paths[i], NULL, NULL, NULL, NULL, &error));
        test_assert_failure(&error, TL_ERROR_FORMAT, paths[i]);
    }
    g_assert_cmpuint(count_stored(), ==, 0);
}

static void test_choices(void)
{
    g_autoptr(TlMapChoices) choices = tl_map_choices_load();
    TlWebSource source = {(char *)"[a]\nb=c;", (char *)"http://127.0.0.1/{z}/{x}/{-y}?a=1&b=%20",
                          (char *)"", 21, TRUE};

    g_ptr_array_add(choices->sources, tl_web_source_copy(&source));
    choices->chosen = 1;
    g_assert_true(tl_map_choices_save(choices, NULL));

    g_autoptr(TlMapChoices) back = tl_map_choices_load();
    const TlWebSource *chosen = back->sources->pdata[back->chosen];
    g_autofree char *address = tl_tile_address(chosen->address, (TlTileId){3, 2, 1});
    g_assert_cmpstr(chosen->name, ==, source.name);
    g_assert_cmpstr(address, ==, "http://127.0.0.1/3/2/6?a=1&b=%20");

    source.address = (char *)"file:///maps/{z}/{x}/{y}.png";
    g_assert_false(tl_web_source_check(&source, NULL));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/maps/orthophoto", test_orthophoto);
    g_test_add_func("/maps/world-file", test_world_file);
    g_test_add_func("/maps/foreign-mbtiles", test_foreign_mbtiles);
    g_test_add_func("/maps/bad-files", test_bad_files);
    g_test_add_func("/maps/choices", test_choices);
    return g_test_run();
}
