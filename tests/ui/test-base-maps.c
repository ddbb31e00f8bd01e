/* Base maps from a tile server on loopback, from a picture, and from a bundle. */
#include "core/tiles/map-store.h"
#include "tests/support/fields.h"
#include "tests/support/files.h"
#include "tests/support/images.h"
#include "tests/support/tile-server.h"
#include "tests/ui/driver.h"

typedef enum {
    BLUE = 0,
    GREEN = 8,
    RED = 16
} Channel; /* its shift */

static const TlPoint BESIDE_FIELD = {20, 300};

/* Whether that channel stands out from the others, however faded the map is. */
static gboolean shows(TlPoint pixel, Channel channel)
{
    guint32 colour = ui_colour_at(pixel);

    for (Channel other = BLUE; other <= RED; other += GREEN) {
        if (other != channel && (colour >> other & 0xff) + 30 > (colour >> channel & 0xff))
            return FALSE;
    }
    return TRUE;
}

/* A computer that has no map yet, and asks no server for one. */
static void forget_maps(void)
{
    g_autofree char *folder = tl_map_store_folder();

    g_free(test_run("rm", "-rf", folder, NULL));

    g_autoptr(TlMapChoices) choices = tl_map_choices_load();
    choices->chosen = TL_NO_WEB_SOURCE;
    g_assert_true(tl_map_choices_save(choices, NULL));
}

static void use_menu(const char *item)
{
    ui_click(ui_named("Base Maps"));
    ui_click(ui_text(item));
}

static void add_server(TestTileServer *server)
{
    use_menu("Add a Server…");
    ui_fill(ui_named("name"), "Ours");
    ui_fill(ui_named("attribution"), "Us & <ours>");
    ui_click(ui_named("allows-download"));
    ui_fill(ui_named("address"), "http://127.0.0.1/{z}.png");
    ui_text("must hold {z}, {x} and {y}");
    ui_enter(ui_named("address"), test_tile_server_source(server)->address);
}

static void test_network_returns(void)
{
    forget_maps();

    g_autoptr(TestTileServer) server = test_tile_server_new();
    ui_start_with(test_mission_box(30, 30));
    test_tile_server_refuse(server, 503, G_MAXINT);
    add_server(server);
    WAIT_UNTIL(test_tile_server_requests(server) > 0);
    g_assert_false(shows(BESIDE_FIELD, GREEN));
    ui_text("UTM grid");

    test_tile_server_refuse(server, 0, 0);
    WAIT_UNTIL(shows(BESIDE_FIELD, GREEN));
    ui_text("Us & <ours>");
    ui_quit();
}

static void test_to_the_field(void)
{
    forget_maps();

    TestTileServer *server = test_tile_server_new();
    TlWindow *window = ui_start_with(test_mission_box(30, 30));
    add_server(server);
    WAIT_UNTIL(shows(BESIDE_FIELD, GREEN));

    use_menu("Download Area…");
    ui_text("tiles, about");
    test_tile_server_refuse(server, TEST_TILE_STALL, G_MAXINT);
    ui_click(ui_text("Download"));
    ui_click(ui_named("cancel-job"));
    ui_finish_jobs();
    g_assert_cmpuint(tl_base_maps_get_stored(tl_window_get_base_maps(window))->len, ==, 0);

    test_tile_server_refuse(server, 0, 0);
    use_menu("Download Area…");
    ui_click(ui_text("Download"));
    ui_text("works with no network");
    ui_click(ui_text("Export"));
    ui_click(ui_text("Bundle for Another Computer…"));
    ui_choose_file(test_path("field.towline"));
    ui_text("with 1 map");
    ui_quit();
    test_tile_server_free(server);

    forget_maps();
    for (int times = 0; times < 2; times++) {
        window = ui_start(test_path("laptop.sqlite"), test_path("field.towline"));
        WAIT_UNTIL(shows(BESIDE_FIELD, GREEN));
        ui_text("Plan from File");
        g_assert_cmpuint(ui_count_missions(), ==, 1);
        g_assert_cmpuint(tl_base_maps_get_stored(tl_window_get_base_maps(window))->len, ==, 1);
        ui_quit();
    }
}

static void test_orthophoto(void)
{
    forget_maps();
    ui_start(ui_library(), test_image("drone.tif"));
    WAIT_UNTIL(shows(ui_pixel(test_image_place(-0.6, 0.6)), RED));
    WAIT_UNTIL(shows(ui_pixel(test_image_place(0.6, 0.6)), BLUE));
    WAIT_UNTIL(shows(ui_pixel(test_image_place(-0.6, -0.6)), BLUE));
    g_assert_false(shows(ui_pixel(test_image_place(-34, 5)), RED));

    ui_click(ui_named("Base Maps"));
    ui_click(ui_named("Delete This Map"));
    g_assert_false(shows(ui_pixel(test_image_place(-5, 5)), RED));
    ui_click(ui_text("Undo"));
    WAIT_UNTIL(shows(ui_pixel(test_image_place(-5, 5)), RED));
    ui_quit();
}

int main(int argc, char **argv)
{
    ui_test_init(&argc, &argv);
    g_test_add_func("/base-maps/network-returns", test_network_returns);
    g_test_add_func("/base-maps/to-the-field", test_to_the_field);
    g_test_add_func("/base-maps/orthophoto", test_orthophoto);
    return g_test_run();
}
