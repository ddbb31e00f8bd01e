#include "tests/support/relay.h"

struct TestRelay {
    GSocketListener *listener;
    guint16 port, to_port;
    GCancellable *cancellable;
    GThread *thread;
    int is_cut, rate; /* atomic */
};

/* One direction of one connection. */
typedef struct {
    TestRelay *relay;
    GSocketConnection *from, *to;
} Pump;

static gpointer pump(gpointer data)
{
    g_autofree Pump *self = data;
    g_autoptr(GSocketConnection) from = self->from;
    g_autoptr(GSocketConnection) to = self->to;
    GCancellable *cancellable = self->relay->cancellable;
    gboolean has_lost = FALSE;
    char bytes[1024];
    gssize size = 0;

    while ((size = g_socket_receive(g_socket_connection_get_socket(from), bytes, sizeof bytes,
                                    cancellable, NULL)) > 0) {
        int rate = g_atomic_int_get(&self->relay->rate);

        if (g_atomic_int_get(&self->relay->is_cut))
            has_lost = TRUE;
        else if (has_lost ||
                 !g_output_stream_write_all(g_io_stream_get_output_stream(G_IO_STREAM(to)), bytes,
                                            size, NULL, cancellable, NULL))
            break;
        if (rate > 0)
            g_usleep(size * G_USEC_PER_SEC / rate);
    }
    while (g_atomic_int_get(&self->relay->is_cut) && !g_cancellable_is_cancelled(cancellable))
        g_usleep(10000);
    g_socket_shutdown(g_socket_connection_get_socket(from), TRUE, TRUE, NULL);
    g_socket_shutdown(g_socket_connection_get_socket(to), TRUE, TRUE, NULL);
    return NULL;
}

static GThread *start_pump(TestRelay *relay, GSocketConnection *from, GSocketConnection *to)
{
    Pump ends = {relay, g_object_ref(from), g_object_ref(to)};

    return g_thread_new("pump", pump, g_memdup2(&ends, sizeof ends));
}

static gpointer serve(gpointer data)
{
    TestRelay *relay = data;
    g_autoptr(GSocketClient) client =
        g_object_new(G_TYPE_SOCKET_CLIENT, "enable-proxy", FALSE, NULL);
    g_autoptr(GPtrArray) pumps = g_ptr_array_new();

    while (!g_cancellable_is_cancelled(relay->cancellable)) {
        g_autoptr(GSocketConnection) near =
            g_socket_listener_accept(relay->listener, NULL, relay->cancellable, NULL);
        g_autoptr(GSocketConnection) far =
            near != NULL
                ? g_socket_client_connect_to_host(client, "127.0.0.1", relay->to_port, NULL, NULL)
                : NULL;

        if (far != NULL) {
            g_ptr_array_add(pumps, start_pump(relay, near, far));
            g_ptr_array_add(pumps, start_pump(relay, far, near));
        }
    }
    for (guint i = 0; i < pumps->len; i++)
        g_thread_join(pumps->pdata[i]);
    return NULL;
}

TestRelay *test_relay_new(guint16 to_port)
{
    TestRelay *relay = g_new(TestRelay, 1);
    g_autoptr(GSocketAddress) any_port = g_inet_socket_address_new_from_string("127.0.0.1", 0);
    g_autoptr(GSocketAddress) bound = NULL;

    *relay = (TestRelay){g_socket_listener_new(), 0, to_port, g_cancellable_new()};
    g_assert_true(g_socket_listener_add_address(relay->listener, any_port, G_SOCKET_TYPE_STREAM,
                                                G_SOCKET_PROTOCOL_TCP, NULL, &bound, NULL));
    relay->port = g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound));
    relay->thread = g_thread_new("relay", serve, relay);
    return relay;
}

void test_relay_free(TestRelay *relay)
{
    g_cancellable_cancel(relay->cancellable);
    g_thread_join(relay->thread);
    g_object_unref(relay->listener);
    g_object_unref(relay->cancellable);
    g_free(relay);
}

guint16 test_relay_port(const TestRelay *relay)
{
    return relay->port;
}

void test_relay_cut(TestRelay *relay, gboolean is_cut)
{
    g_atomic_int_set(&relay->is_cut, is_cut);
}

void test_relay_throttle(TestRelay *relay, guint bytes_a_second)
{
    g_atomic_int_set(&relay->rate, bytes_a_second);
}
