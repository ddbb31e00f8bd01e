#include "core/base/error.h"
#include "core/tiles/map-store.h"
#include "tests/support/files.h"
#include "tests/support/tile-server.h"

/* It straddles the equator and the prime meridian, so it has one tile at zoom 0 and four after. */
static TlDownload download_from(TestTileServer *server)
{
    return (TlDownload){
        test_tile_server_source(server), {{-1, -1}, {1, 1}}, 3, "Gulf", .timeout_s = 1};
}

static void test_whole(void)
{
    g_autoptr(TestTileServer) server = test_tile_server_new();
    TlDownload download = download_from(server);
    TlProgress progress = {0};

    g_assert_cmpuint(tl_download_count(&download), ==, 13);

    g_autoptr(TlMbtiles) map = tl_map_store_download(&download, NULL, &progress, NULL, NULL);
    g_autoptr(GBytes) tile = tl_mbtiles_read(map, (TlTileId){3, 4, 3}, NULL);
    g_assert_true(g_bytes_equal(tile, test_tile_server_picture(server)));
    g_assert_null(tl_mbtiles_read(map, (TlTileId){3, 5, 3}, NULL));
    g_assert_cmpstr(tl_tile_source_get_attribution(TL_TILE_SOURCE(map)), ==, "© Us & <ours>");
    g_assert_cmpuint(test_tile_server_requests(server), ==, 13);
    g_assert_cmpfloat(tl_progress_get(&progress), ==, 1);
    g_assert_cmpuint(tl_download_sample(&download, NULL, NULL), ==, g_bytes_get_size(tile));
}

static void test_setbacks(gconstpointer status)
{
    g_autoptr(TestTileServer) server = test_tile_server_new();
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    TlDownload download = download_from(server);
    gboolean is_final = GPOINTER_TO_INT(status) == 404;

    test_tile_server_refuse(server, GPOINTER_TO_INT(status), 1);

    g_autoptr(TlMbtiles) map = tl_map_store_download(&download, warnings, NULL, NULL, NULL);
    g_assert_cmpuint(tl_tile_source_get_min_zoom(TL_TILE_SOURCE(map)), ==, is_final);
    g_assert_cmpuint(test_tile_server_requests(server), ==, 13 + !is_final);
    if (is_final)
        test_assert_warned(warnings, "lacks 1 of the 13");
}

static gpointer cancel_when_asked(gpointer data)
{
    while (test_tile_server_requests(g_object_get_data(data, "server")) == 0)
        g_usleep(G_TIME_SPAN_MILLISECOND);
    g_cancellable_cancel(data);
    return NULL;
}

static void test_unfinished(void)
{
    g_autoptr(TestTileServer) server = test_tile_server_new();
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autofree char *folder = tl_map_store_folder();
    g_autoptr(GError) error = NULL;
    TlDownload download = download_from(server);

    test_tile_server_refuse(server, TEST_TILE_STALL, 100);
    g_object_set_data(G_OBJECT(cancellable), "server", server);

    GThread *canceller = g_thread_new("canceller", cancel_when_asked, cancellable);
    g_assert_null(tl_map_store_download(&download, NULL, NULL, cancellable, &error));
    g_thread_join(canceller);
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_clear_error(&error);

    test_tile_server_refuse(server, 500, 100);
    g_assert_null(tl_map_store_download(&download, NULL, NULL, NULL, &error));
    test_assert_failure(&error, TL_ERROR_FAILED, "500");

    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_assert_null(g_dir_read_name(listing));
}

/* tl_download_check() makes no request. */
static void test_refusals(void)
{
    g_autoptr(TlWebSource) source = tl_web_source_new_openstreetmap();
    g_autoptr(GError) error = NULL;
    TlDownload download = {source, {{9, 52}, {10, 53}}, 19};

    g_setenv("TOWLINE_OFFLINE", "1", TRUE);
    source->allows_download = TRUE;
    g_assert_false(tl_download_check(&download, &error));
    test_assert_failure(&error, TL_ERROR_INVALID, "OpenStreetMap’s own servers");

    g_free(source->address);
    source->address = g_strdup("http://127.0.0.1/{z}/{x}/{y}.png");
    g_assert_false(tl_download_check(&download, &error));
    test_assert_failure(&error, TL_ERROR_LIMIT, "20000 tiles");
    download.zoom = 10;
    g_assert_false(tl_download_check(&download, &error));
    test_assert_failure(&error, TL_ERROR_FAILED, "TOWLINE_OFFLINE");
    source->allows_download = FALSE;
    g_assert_false(tl_download_check(&download, &error));
    test_assert_failure(&error, TL_ERROR_INVALID, "check its terms");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/download/whole", test_whole);
    g_test_add_data_func("/download/404", GINT_TO_POINTER(404), test_setbacks);
    g_test_add_data_func("/download/429", GINT_TO_POINTER(429), test_setbacks);
    g_test_add_data_func("/download/stall", GINT_TO_POINTER(TEST_TILE_STALL), test_setbacks);
    g_test_add_func("/download/unfinished", test_unfinished);
    g_test_add_func("/download/refusals", test_refusals);
    return g_test_run();
}
