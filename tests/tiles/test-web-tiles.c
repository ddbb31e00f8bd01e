#include <glib/gstdio.h>
#include <utime.h>

#include "core/tiles/tile-cache.h"
#include "core/tiles/web-tiles.h"
#include "tests/support/tile-server.h"

#define PICTURE "\x89PNG tile"
#define LOADED (-1)

typedef struct {
    TestTileServer *server;
    TlTileSource *source;
} Fixture;

static void set_up(Fixture *fixture, gconstpointer data)
{
    fixture->server = test_tile_server_new();
    fixture->source = tl_web_tiles_new(test_tile_server_source(fixture->server));
}

static void tear_down(Fixture *fixture, gconstpointer data)
{
    /* Its threads may still hold it, and must be done before the test's home is removed. */
    g_object_add_weak_pointer(G_OBJECT(fixture->source), (gpointer *)&fixture->source);
    g_object_unref(fixture->source);
    while (g_atomic_pointer_get(&fixture->source) != NULL)
        g_main_context_iteration(NULL, FALSE);
    test_tile_server_free(fixture->server);
}

static void keep_result(GObject *source, GAsyncResult *result, gpointer place)
{
    *(GAsyncResult **)place = g_object_ref(result);
}

/* `outcome` is LOADED, or the error's code. */
static void assert_load(Fixture *fixture, int outcome, guint requests)
{
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GError) error = NULL;

    tl_tile_source_load_async(fixture->source, (TlTileId){7, 66, 42}, NULL, keep_result, &result);
    while (result == NULL)
        g_main_context_iteration(NULL, TRUE);

    g_autoptr(GBytes) bytes = tl_tile_source_load_finish(fixture->source, result, &error);
    if (outcome == LOADED)
        g_assert_true(g_bytes_equal(bytes, test_tile_server_picture(fixture->server)));
    else
        g_assert_error(error, G_IO_ERROR, outcome);
    g_assert_cmpuint(test_tile_server_requests(fixture->server), ==, requests);
}

static void make_old(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);

    g_assert_cmpint(g_utime(path, &(struct utimbuf){1000, 1000}), ==, 0);
}

static void test_cache(Fixture *fixture, gconstpointer data)
{
    g_autofree char *hash = g_compute_checksum_for_string(
        G_CHECKSUM_SHA1, test_tile_server_source(fixture->server)->address, -1);
    g_autofree char *folder = g_build_filename(g_get_user_cache_dir(), "towline/tiles", hash, NULL);
    g_autoptr(GBytes) outdated = g_bytes_new_static(PICTURE, strlen(PICTURE));

    assert_load(fixture, LOADED, 1);
    g_assert_cmpstr(test_tile_server_last_path(fixture->server), ==, "/7/66/42.png");
    assert_load(fixture, LOADED, 1);

    /* An old tile serves while the server fails, and is replaced once it answers. */
    make_old(folder, "7-66-42.tile");
    test_tile_server_refuse(fixture->server, 503, 1);
    assert_load(fixture, LOADED, 2);
    tl_tile_cache_write(folder, (TlTileId){7, 66, 42}, outdated);
    make_old(folder, "7-66-42.tile");
    assert_load(fixture, LOADED, 3);
}

static void test_failures(Fixture *fixture, gconstpointer data)
{
    tl_web_tiles_set_timeout(TL_WEB_TILES(fixture->source), 1);
    test_tile_server_refuse(fixture->server, 404, 1);
    assert_load(fixture, G_IO_ERROR_NOT_FOUND, 1);
    test_tile_server_refuse(fixture->server, 500, 1);
    assert_load(fixture, G_IO_ERROR_FAILED, 2);
    test_tile_server_refuse(fixture->server, TEST_TILE_LOGIN_PAGE, 1);
    assert_load(fixture, G_IO_ERROR_FAILED, 3);
    test_tile_server_refuse(fixture->server, TEST_TILE_STALL, 1);
    assert_load(fixture, G_IO_ERROR_FAILED, 4);
    assert_load(fixture, LOADED, 5);
}

static void test_too_many_requests(Fixture *fixture, gconstpointer data)
{
    test_tile_server_refuse(fixture->server, 429, 1);
    assert_load(fixture, G_IO_ERROR_BUSY, 1);
    assert_load(fixture, G_IO_ERROR_BUSY, 1);
    g_usleep(G_USEC_PER_SEC);
    assert_load(fixture, LOADED, 2);
}

static void test_offline(Fixture *fixture, gconstpointer data)
{
    g_setenv("TOWLINE_OFFLINE", "1", TRUE);
    assert_load(fixture, G_IO_ERROR_NOT_FOUND, 0);
    g_unsetenv("TOWLINE_OFFLINE");
    assert_load(fixture, LOADED, 1);
    g_setenv("TOWLINE_OFFLINE", "1", TRUE);
    assert_load(fixture, LOADED, 1);
}

static void test_trim(void)
{
    const char *folder = g_get_user_cache_dir();
    g_autoptr(GBytes) picture = g_bytes_new_static(PICTURE, strlen(PICTURE));
    GTimeSpan age = 0;

    for (guint x = 0; x < 3; x++)
        tl_tile_cache_write(folder, (TlTileId){2, x, 0}, picture);
    make_old(folder, "2-1-0.tile");
    tl_tile_cache_trim(folder, 2 * strlen(PICTURE));
    for (guint x = 0; x < 3; x++) {
        g_autoptr(GBytes) kept = tl_tile_cache_read(folder, (TlTileId){2, x, 0}, &age);
        g_assert_cmpint(kept != NULL, ==, x != 1);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add("/web-tiles/cache", Fixture, NULL, set_up, test_cache, tear_down);
    g_test_add("/web-tiles/failures", Fixture, NULL, set_up, test_failures, tear_down);
    g_test_add("/web-tiles/too-many-requests", Fixture, NULL, set_up, test_too_many_requests,
               tear_down);
    g_test_add("/web-tiles/offline", Fixture, NULL, set_up, test_offline, tear_down);
    g_test_add_func("/web-tiles/trim", test_trim);
    return g_test_run();
}
