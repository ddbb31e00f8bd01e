/* Listening, and who is let in. */
#include "core/robot/server/server-private.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/link/native/pairing.h"

#define TICK_MS 50
#define MOST_STATIONS 8
#define STATION_KEY "station"

static guint judge(TlServer *self, SoupServerMessage *request, const char *path, const char *id)
{
    SoupMessageHeaders *headers = soup_server_message_get_request_headers(request);
    const char *host = g_uri_get_host(soup_server_message_get_uri(request));

    /* Any web page can make a browser call loopback, under a name of the page's own if need be. */
    if (soup_message_headers_get_one(headers, "Origin") != NULL ||
        soup_message_headers_get_one(headers, "Sec-Fetch-Site") != NULL ||
        (self->setup.identity == NULL && (host == NULL || !tl_host_is_loopback(host))))
        return SOUP_STATUS_FORBIDDEN;
    if (self->setup.identity != NULL &&
        !tl_identity_admits(self->setup.identity,
                            soup_message_headers_get_one(headers, "Authorization")))
        return SOUP_STATUS_UNAUTHORIZED;
    if (!g_str_equal(path, TL_CONTROL_PATH) && !g_str_equal(path, TL_DATA_PATH) &&
        !(g_str_equal(path, TL_CAMERA_PATH) && self->setup.camera.grab != NULL))
        return SOUP_STATUS_NOT_FOUND;
    if (!g_str_equal(soup_server_message_get_method(request), SOUP_METHOD_GET) || id == NULL ||
        !g_uuid_string_is_valid(id))
        return SOUP_STATUS_BAD_REQUEST;
    if (tl_station_find(self, id) != NULL)
        return SOUP_STATUS_NONE;
    if (!g_str_equal(path, TL_CONTROL_PATH))
        return SOUP_STATUS_CONFLICT;
    return self->stations->len < MOST_STATIONS || g_str_equal(id, self->controller)
               ? SOUP_STATUS_NONE
               : SOUP_STATUS_SERVICE_UNAVAILABLE;
}

static void on_headers(SoupServer *http, SoupServerMessage *request, const char *path,
                       GHashTable *query, gpointer self)
{
    const char *id = query != NULL ? g_hash_table_lookup(query, STATION_KEY) : NULL;
    guint refusal = judge(self, request, path, id);

    if (refusal == SOUP_STATUS_NONE) {
        g_object_set_data_full(G_OBJECT(request), STATION_KEY, g_strdup(id), g_free);
        return;
    }
    soup_server_message_set_status(request, refusal, NULL);
    soup_message_headers_replace(soup_server_message_get_response_headers(request), "Connection",
                                 "close");
}

static void on_upgraded(SoupServerMessage *upgraded, gpointer data)
{
    TlServer *self = data;
    g_autoptr(SoupServerMessage) request = g_object_ref(upgraded);
    g_autoptr(GIOStream) stream = soup_server_message_steal_connection(request);
    GUri *uri = soup_server_message_get_uri(request);
    const char *id = g_object_get_data(G_OBJECT(request), STATION_KEY);
    TlStation *station = tl_station_find(self, id);

    if (g_object_get_data(G_OBJECT(request), TL_CONTROL_PATH) != NULL)
        tl_station_accept_control(self, id, stream, uri);
    else if (station != NULL)
        tl_station_accept_data(station, stream, uri);
}

static void on_request(SoupServer *http, SoupServerMessage *request, const char *path,
                       GHashTable *query, gpointer data)
{
    TlServer *self = data;
    const char *id = g_object_get_data(G_OBJECT(request), STATION_KEY);

    if (id == NULL) {
        soup_server_message_set_status(request, SOUP_STATUS_FORBIDDEN, NULL);
    } else if (g_str_equal(path, TL_CAMERA_PATH)) {
        tl_camera_stream_add(self->camera, request);
    } else if (soup_websocket_server_process_handshake(request, NULL, NULL, NULL, NULL)) {
        g_object_set_data(G_OBJECT(request), path, self);
        g_signal_connect(request, "wrote-informational", G_CALLBACK(on_upgraded), self);
    }
}

/* No request of ours has a body, so none is kept. */
static void on_request_started(SoupServer *http, SoupServerMessage *request)
{
    soup_message_body_set_accumulate(soup_server_message_get_request_body(request), FALSE);
}

static gboolean on_tick(gpointer self)
{
    tl_stations_tick(self);
    return G_SOURCE_CONTINUE;
}

TlServer *tl_server_new(const TlServerSetup *setup, GInetSocketAddress *address, GError **error)
{
    const TlIdentity *identity = setup->identity;
    g_autoptr(SoupServer) http =
        soup_server_new("tls-certificate", identity != NULL ? identity->certificate : NULL, NULL);

    g_return_val_if_fail(identity != NULL || g_inet_address_get_is_loopback(
                                                 g_inet_socket_address_get_address(address)),
                         NULL);
    if (!soup_server_listen(http, G_SOCKET_ADDRESS(address),
                            identity != NULL ? SOUP_SERVER_LISTEN_HTTPS : 0, error))
        return NULL;

    TlServer *self = g_new(TlServer, 1);
    *self = (TlServer){*setup,
                       g_object_ref(http),
                       tl_camera_stream_new(setup->camera),
                       g_ptr_array_new_with_free_func((GDestroyNotify)tl_station_free),
                       .controller_echo = -INFINITY,
                       .tick = g_timeout_add(TICK_MS, on_tick, self)};
    g_signal_connect(http, "request-started", G_CALLBACK(on_request_started), NULL);
    soup_server_add_early_handler(http, NULL, on_headers, self, NULL);
    soup_server_add_handler(http, NULL, on_request, self, NULL);
    return self;
}

void tl_server_free(TlServer *server)
{
    g_source_remove(server->tick);
    soup_server_disconnect(server->http);
    g_ptr_array_set_size(server->stations, 0);
    while (server->workers > 0)
        g_main_context_iteration(NULL, TRUE);
    tl_camera_stream_free(server->camera);
    g_ptr_array_unref(server->stations);
    g_object_unref(server->http);
    g_free(server);
}

char *tl_server_get_address(TlServer *server)
{
    g_autoptr(GSList) listeners = soup_server_get_listeners(server->http);
    g_autoptr(GSocketAddress) address = g_socket_get_local_address(listeners->data, NULL);

    return g_socket_connectable_to_string(G_SOCKET_CONNECTABLE(address));
}
