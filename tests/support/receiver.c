#include "tests/support/receiver.h"

#include <fcntl.h>
#include <gio/gnetworking.h>
#include <stdlib.h>
#include <unistd.h>

#include "tests/support/sites.h"

static GSocket *bind_loopback(GSocketType type, guint16 *port)
{
    GSocket *socket = g_socket_new(G_SOCKET_FAMILY_IPV4, type, G_SOCKET_PROTOCOL_DEFAULT, NULL);
    g_autoptr(GSocketAddress) any = g_inet_socket_address_new_from_string("127.0.0.1", 0);

    g_assert_true(g_socket_bind(socket, any, FALSE, NULL));
    g_socket_set_blocking(socket, FALSE);

    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(socket, NULL);
    *port = g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound));
    return socket;
}

TestReceiver *test_receiver_new(TestReceiverKind kind)
{
    TestReceiver *self = g_new(TestReceiver, 1);
    guint16 port = 0;

    *self = (TestReceiver){.beat = 0.1, .fix = 4, .clock = 43200, .terminal = -1};
    if (kind == TEST_RECEIVER_PTY) {
        self->terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
        g_assert_cmpint(unlockpt(self->terminal), ==, 0);
        self->name = g_strdup(ptsname(self->terminal));
    } else if (kind == TEST_RECEIVER_TCP) {
        self->socket = bind_loopback(G_SOCKET_TYPE_STREAM, &port);
        g_assert_true(g_socket_listen(self->socket, NULL));
        self->name = g_strdup_printf("tcp:127.0.0.1:%u", port);
    } else {
        self->peer = bind_loopback(G_SOCKET_TYPE_DATAGRAM, &port);
        g_object_unref(bind_loopback(G_SOCKET_TYPE_DATAGRAM, &port));

        g_autoptr(GSocketAddress) station =
            g_inet_socket_address_new_from_string("127.0.0.1", port);
        g_assert_true(g_socket_connect(self->peer, station, NULL, NULL));
        self->name = g_strdup_printf("udpin:127.0.0.1:%u", port);
    }
    return self;
}

void test_receiver_free(TestReceiver *receiver)
{
    g_clear_object(&receiver->peer);
    g_clear_object(&receiver->socket);
    if (receiver->terminal >= 0)
        close(receiver->terminal);
    g_free(receiver->name);
    g_free(receiver);
}

void test_receiver_say(TestReceiver *receiver, const char *format, ...)
{
    va_list arguments;
    guint sum = 0;

    va_start(arguments, format);
    g_autofree char *body = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    for (const char *letter = body; *letter != '\0'; letter++)
        sum ^= (guchar)*letter;

    g_autofree char *line = g_strdup_printf("$%s*%02X\r\n", body, sum);
    GSocket *caller =
        receiver->socket != NULL ? g_socket_accept(receiver->socket, NULL, NULL) : NULL;
    if (caller != NULL) {
        g_clear_object(&receiver->peer);
        receiver->peer = caller;
        g_socket_set_option(caller, IPPROTO_TCP, TCP_NODELAY, TRUE, NULL);
    }
    if (receiver->peer != NULL)
        g_socket_send(receiver->peer, line, strlen(line), NULL, NULL);
    else if (receiver->terminal >= 0 && write(receiver->terminal, line, strlen(line)) < 0)
        g_test_message("The terminal is not open yet");
}

void test_receiver_put(TestReceiver *receiver, TlPoint at)
{
    TlLonLat place = test_place(at.x, at.y);

    receiver->at = at;
    receiver->clock += receiver->beat;

    long hundredths = lround(100 * receiver->clock);
    if (!receiver->is_mute)
        test_receiver_say(receiver,
                          "GNGGA,%02ld%02ld%02ld.%02ld,%02.0f%011.8f,N,%03.0f%011.8f,E,%d,18,0.7,"
                          "60.0,M,45.0,M,1.0,0000",
                          hundredths / 360000, hundredths / 6000 % 60, hundredths / 100 % 60,
                          hundredths % 100, floor(place.lat), 60 * fmod(place.lat, 1),
                          floor(place.lon), 60 * fmod(place.lon, 1), receiver->fix);
    g_usleep(200);
    g_main_context_iteration(NULL, FALSE);
}

void test_receiver_walk(TestReceiver *receiver, TlPoint to, double step)
{
    TlPoint from = receiver->at;
    long steps = lround(tl_point_distance(from, to) / step);

    for (long i = 1; i <= steps; i++)
        test_receiver_put(receiver, tl_point_between(from, to, (double)i / (double)steps));
}

guint test_receiver_read(TestReceiver *receiver, GByteArray *bytes)
{
    char buffer[2048];
    gssize size = receiver->peer != NULL
                      ? g_socket_receive_with_blocking(receiver->peer, buffer, sizeof buffer, FALSE,
                                                       NULL, NULL)
                      : read(receiver->terminal, buffer, sizeof buffer);

    return g_byte_array_append(bytes, (const guint8 *)buffer, MAX(size, 0))->len;
}
