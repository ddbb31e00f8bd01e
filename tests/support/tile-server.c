#include "tests/support/tile-server.h"

#include <libsoup/soup.h>

/* A PNG of one pixel. */
static const char PICTURE[] =
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAIAAACQd1PeAAAADElEQVR4nGNQWOAAAAHkAQEOXdw5AAAAAElFTkSuQmCC";

struct TestTileServer {
    TlWebSource source;
    GBytes *picture;
    GMainLoop *loop;
    GThread *thread;
    GAsyncQueue *addresses;

    /* Atomic. */
    int status, refusals, requests;
    const char *last_path;
};

static void serve(SoupServer *soup, SoupServerMessage *message, const char *path, GHashTable *query,
                  gpointer data)
{
    TestTileServer *server = data;
    int status = g_atomic_int_add(&server->refusals, -1) > 0 ? g_atomic_int_get(&server->status)
                                                             : SOUP_STATUS_OK;
    const char *agent = soup_message_headers_get_one(
        soup_server_message_get_request_headers(message), "User-Agent");

    g_assert_true(g_str_has_prefix(agent, "Towline/"));
    g_atomic_pointer_set(&server->last_path, g_intern_string(path));
    g_atomic_int_inc(&server->requests);
    soup_server_message_set_status(message, MAX(status, SOUP_STATUS_OK), NULL);
    soup_message_headers_append(soup_server_message_get_response_headers(message), "Retry-After",
                                "1");
    if (status == TEST_TILE_STALL)
        soup_server_message_pause(message);
    else if (status == SOUP_STATUS_OK)
        soup_message_body_append_bytes(soup_server_message_get_response_body(message),
                                       server->picture);
    else
        soup_server_message_set_response(message, "text/html", SOUP_MEMORY_STATIC, "<p>Log in", 9);
}

static gpointer run(gpointer data)
{
    TestTileServer *server = data;
    GMainContext *context = g_main_loop_get_context(server->loop);

    g_main_context_push_thread_default(context);

    SoupServer *soup = soup_server_new(NULL, NULL);
    soup_server_add_handler(soup, NULL, serve, server, NULL);
    g_assert_true(soup_server_listen_local(soup, 0, SOUP_SERVER_LISTEN_IPV4_ONLY, NULL));

    g_autoslist(GUri) uris = soup_server_get_uris(soup);
    g_async_queue_push(server->addresses, g_strdup_printf("http://127.0.0.1:%d/{z}/{x}/{y}.png",
                                                          g_uri_get_port(uris->data)));
    g_main_loop_run(server->loop);
    soup_server_disconnect(soup);
    g_object_unref(soup);
    while (g_main_context_iteration(context, FALSE))
        continue;
    g_main_context_pop_thread_default(context);
    return NULL;
}

TestTileServer *test_tile_server_new(void)
{
    TestTileServer *server = g_new0(TestTileServer, 1);
    g_autoptr(GMainContext) context = g_main_context_new();
    gsize size = 0;
    guchar *picture = g_base64_decode(PICTURE, &size);

    /* Straight to loopback, whatever proxy the desktop has. */
    g_setenv("GIO_USE_PROXY_RESOLVER", "dummy", TRUE);
    g_unsetenv("TOWLINE_OFFLINE");
    server->picture = g_bytes_new_take(picture, size);
    server->loop = g_main_loop_new(context, FALSE);
    server->addresses = g_async_queue_new();
    server->thread = g_thread_new("tile-server", run, server);
    server->source = (TlWebSource){(char *)"Loopback", g_async_queue_pop(server->addresses),
                                   (char *)"© Us & <ours>", 19, TRUE};
    return server;
}

static gboolean quit(gpointer loop)
{
    g_main_loop_quit(loop);
    return G_SOURCE_REMOVE;
}

void test_tile_server_free(TestTileServer *server)
{
    g_autoptr(GSource) idle = g_idle_source_new();

    g_setenv("TOWLINE_OFFLINE", "1", TRUE);
    g_source_set_callback(idle, quit, server->loop, NULL);
    g_source_attach(idle, g_main_loop_get_context(server->loop));
    g_thread_join(server->thread);
    g_main_loop_unref(server->loop);
    g_async_queue_unref(server->addresses);
    g_bytes_unref(server->picture);
    g_free(server->source.address);
    g_free(server);
}

const TlWebSource *test_tile_server_source(TestTileServer *server)
{
    return &server->source;
}

void test_tile_server_refuse(TestTileServer *server, int status, int count)
{
    g_atomic_int_set(&server->status, status);
    g_atomic_int_set(&server->refusals, count);
}

guint test_tile_server_requests(TestTileServer *server)
{
    return g_atomic_int_get(&server->requests);
}

const char *test_tile_server_last_path(TestTileServer *server)
{
    return g_atomic_pointer_get(&server->last_path);
}

GBytes *test_tile_server_picture(TestTileServer *server)
{
    return server->picture;
}
