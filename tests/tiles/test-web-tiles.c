#include <glib/gstdio.h>
#include <libsoup/soup.h>
#include <utime.h>

#include "core/tiles/tile-cache.h"
#include "core/tiles/web-tiles.h"

#define PICTURE "\x89PNG tile"

typedef struct {
    SoupServer *server;
    char *address;
    TlTileSource *source;
    guint status;
    const char *body;
    guint requests;
} Fixture;

static void serve(SoupServer *server, SoupServerMessage *message, const char *path,
                  GHashTable *query, gpointer data)
{
    Fixture *fixture = data;
    SoupMessageHeaders *headers = soup_server_message_get_request_headers(message);

    fixture->requests++;
    g_assert_cmpstr(path, ==, "/7/66/42.png");
    g_assert_true(
        g_str_has_prefix(soup_message_headers_get_one(headers, "User-Agent"), "Towline/"));
    soup_server_message_set_status(message, fixture->status, NULL);
    soup_server_message_set_response(message, "image/png", SOUP_MEMORY_STATIC, fixture->body,
                                     strlen(fixture->body));
}

static void set_up(Fixture *fixture, gconstpointer data)
{
    g_unsetenv("TOWLINE_OFFLINE");
    *fixture = (Fixture){soup_server_new(NULL, NULL), .status = SOUP_STATUS_OK, .body = PICTURE};
    soup_server_add_handler(fixture->server, NULL, serve, fixture, NULL);
    g_assert_true(soup_server_listen_local(fixture->server, 0, SOUP_SERVER_LISTEN_IPV4_ONLY, NULL));

    GSList *addresses = soup_server_get_uris(fixture->server);
    fixture->address =
        g_strdup_printf("http://127.0.0.1:%d/{z}/{x}/{y}.png", g_uri_get_port(addresses->data));
    fixture->source = tl_web_tiles_new(&(TlWebSource){.address = fixture->address});
    g_slist_free_full(addresses, (GDestroyNotify)g_uri_unref);
}

static void tear_down(Fixture *fixture, gconstpointer data)
{
    /* Its threads may still hold it, and must be done before the test's home is removed. */
    g_object_add_weak_pointer(G_OBJECT(fixture->source), (gpointer *)&fixture->source);
    g_object_unref(fixture->source);
    while (g_atomic_pointer_get(&fixture->source) != NULL)
        g_main_context_iteration(NULL, FALSE);
    g_object_unref(fixture->server);
    g_free(fixture->address);
}

static void keep_result(GObject *source, GAsyncResult *result, gpointer place)
{
    *(GAsyncResult **)place = g_object_ref(result);
}

/* `picture` is NULL where the load must fail with `code`. */
static void assert_load(Fixture *fixture, const char *picture, int code, guint requests)
{
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GError) error = NULL;

    tl_tile_source_load_async(fixture->source, (TlTileId){7, 66, 42}, NULL, keep_result, &result);
    while (result == NULL)
        g_main_context_iteration(NULL, TRUE);

    g_autoptr(GBytes) bytes = tl_tile_source_load_finish(fixture->source, result, &error);
    if (picture != NULL)
        g_assert_cmpmem(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), picture,
                        strlen(picture));
    else
        g_assert_error(error, G_IO_ERROR, code);
    g_assert_cmpuint(fixture->requests, ==, requests);
}

static void make_old(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);

    g_assert_cmpint(g_utime(path, &(struct utimbuf){1000, 1000}), ==, 0);
}

static void test_cache(Fixture *fixture, gconstpointer data)
{
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA1, fixture->address, -1);
    g_autofree char *folder = g_build_filename(g_get_user_cache_dir(), "towline/tiles", hash, NULL);

    assert_load(fixture, PICTURE, 0, 1);
    assert_load(fixture, PICTURE, 0, 1);
    make_old(folder, "7-66-42.tile");
    fixture->status = SOUP_STATUS_SERVICE_UNAVAILABLE;
    assert_load(fixture, PICTURE, 0, 2);
    fixture->status = SOUP_STATUS_OK;
    fixture->body = PICTURE " renewed";
    assert_load(fixture, PICTURE " renewed", 0, 3);
}

static void test_failures(Fixture *fixture, gconstpointer data)
{
    fixture->status = SOUP_STATUS_NOT_FOUND;
    assert_load(fixture, NULL, G_IO_ERROR_NOT_FOUND, 1);
    fixture->status = 500;
    assert_load(fixture, NULL, G_IO_ERROR_FAILED, 2);
    fixture->status = SOUP_STATUS_OK;
    fixture->body = "<html>Please log in</html>";
    assert_load(fixture, NULL, G_IO_ERROR_FAILED, 3);
    fixture->body = PICTURE;
    assert_load(fixture, PICTURE, 0, 4);
}

static void test_offline(Fixture *fixture, gconstpointer data)
{
    g_setenv("TOWLINE_OFFLINE", "1", TRUE);
    assert_load(fixture, NULL, G_IO_ERROR_NOT_FOUND, 0);
    g_unsetenv("TOWLINE_OFFLINE");
    assert_load(fixture, PICTURE, 0, 1);
    g_setenv("TOWLINE_OFFLINE", "1", TRUE);
    assert_load(fixture, PICTURE, 0, 1);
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
    /* Straight to loopback, whatever proxy the desktop has. */
    g_setenv("GIO_USE_PROXY_RESOLVER", "dummy", TRUE);
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add("/web-tiles/cache", Fixture, NULL, set_up, test_cache, tear_down);
    g_test_add("/web-tiles/failures", Fixture, NULL, set_up, test_failures, tear_down);
    g_test_add("/web-tiles/offline", Fixture, NULL, set_up, test_offline, tear_down);
    g_test_add_func("/web-tiles/trim", test_trim);
    return g_test_run();
}
