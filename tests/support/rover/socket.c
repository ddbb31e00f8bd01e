#include "tests/support/rover/socket.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <pty.h>
#include <unistd.h>

#define STEP_MS 10
#define MOST_STEPS 20 /* that are caught up on at once */

static struct sockaddr_in loopback(guint16 port)
{
    return (struct sockaddr_in){AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
}

static int bind_port(int type, guint16 *port)
{
    int fd = socket(AF_INET, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0), yes = 1;
    struct sockaddr_in address = loopback(*port);
    socklen_t size = sizeof address;

    g_assert_no_errno(fd);
    if (type == SOCK_STREAM)
        g_assert_no_errno(setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes));
    g_assert_no_errno(bind(fd, (struct sockaddr *)&address, size));
    g_assert_no_errno(getsockname(fd, (struct sockaddr *)&address, &size));
    *port = ntohs(address.sin_port);
    return fd;
}

static void open_terminal(TestRoverSocket *self)
{
    struct termios raw = {.c_cflag = CREAD | B57600};

    cfmakeraw(&raw);
    g_assert_no_errno(openpty(&self->fd, &self->listener, NULL, &raw, NULL));
    g_assert_no_errno(fcntl(self->fd, F_SETFL, O_NONBLOCK));
    self->name = g_strdup_printf("%s:57600", ttyname(self->listener));
}

static void open_medium(TestRoverSocket *self, guint16 port)
{
    if (self->medium == TEST_ROVER_PTY) {
        open_terminal(self);
    } else if (self->medium == TEST_ROVER_TCP) {
        self->listener = bind_port(SOCK_STREAM, &port);
        g_assert_no_errno(listen(self->listener, 1));
        self->name = g_strdup_printf("tcp:127.0.0.1:%u", port);
    } else if (self->medium == TEST_ROVER_UDP_LISTEN) {
        self->fd = bind_port(SOCK_DGRAM, &port);
        self->name = g_strdup_printf("udp:127.0.0.1:%u", port);
    } else {
        self->fd = bind_port(SOCK_DGRAM, &(guint16){0});
        if (port == 0)
            close(bind_port(SOCK_DGRAM, &port));

        struct sockaddr_in station = loopback(port);
        g_assert_no_errno(connect(self->fd, (struct sockaddr *)&station, sizeof station));
        self->name = g_strdup_printf("udpin:127.0.0.1:%u", port);
    }
}

void test_rover_socket_hang_up(TestRoverSocket *self)
{
    if (self->fd >= 0)
        close(self->fd);
    self->fd = -1;
}

static gssize read_some(TestRoverSocket *self, guint8 *bytes, gsize size)
{
    struct sockaddr_in from = {0};
    socklen_t length = sizeof from;

    if (self->medium != TEST_ROVER_UDP_LISTEN)
        return read(self->fd, bytes, size);

    gssize got = recvfrom(self->fd, bytes, size, 0, (struct sockaddr *)&from, &length);
    if (got > 0) {
        self->peer = ntohs(from.sin_port);
    }
    return got;
}

static void receive(TestRoverSocket *self)
{
    guint8 bytes[4096];
    gssize size = -1;
    TlMavFrame frame;

    if (self->fd < 0 && (self->fd = accept(self->listener, NULL, NULL)) >= 0)
        g_assert_no_errno(fcntl(self->fd, F_SETFL, O_NONBLOCK));
    while (self->fd >= 0 && (size = read_some(self, bytes, sizeof bytes)) > 0) {
        tl_mav_parser_feed(self->parser, bytes, size);
        while (tl_mav_parser_next(self->parser, &frame)) {
            self->rover->is_version_1 &= frame.version == 1;
            if (frame.is_known && !self->is_cut)
                test_rover_take(self->rover, &frame.message);
        }
    }
    if (size == 0 && self->medium == TEST_ROVER_TCP)
        test_rover_socket_hang_up(self);
}

/* What cannot be sent is lost, as on a radio. */
static gssize write_frame(TestRoverSocket *self, const guint8 *bytes, gsize size)
{
    struct sockaddr_in peer = loopback(self->peer);

    if (self->medium == TEST_ROVER_PTY)
        return write(self->fd, bytes, size);
    if (self->medium != TEST_ROVER_UDP_LISTEN)
        return send(self->fd, bytes, size, MSG_NOSIGNAL);
    return self->peer != 0 ? sendto(self->fd, bytes, size, 0, (struct sockaddr *)&peer, sizeof peer)
                           : 0;
}

static gboolean on_timer(gpointer data)
{
    TestRoverSocket *self = data;
    gint64 steps = (g_get_monotonic_time() - self->stepped) / 1000 / STEP_MS;
    guint8 bytes[TL_MAV_MAX_FRAME];
    TlMavMessage message;

    if (self->sender.signing != NULL)
        tl_mav_signing_set_time(self->sender.signing, (double)g_get_real_time() / G_USEC_PER_SEC);
    receive(self);
    self->stepped += steps * 1000 * STEP_MS;
    for (gint64 i = 0; i < MIN(steps, MOST_STEPS) * self->speed_up; i++)
        test_rover_step(self->rover, STEP_MS / 1000.0);
    while (test_rover_next(self->rover, &message)) {
        self->sender.component = message.component;
        self->sender.is_version_1 = self->rover->is_version_1;
        if (self->fd >= 0 && !self->is_cut)
            write_frame(self, bytes, tl_mav_encode(&self->sender, &message, bytes));
    }
    return G_SOURCE_CONTINUE;
}

TestRoverSocket *test_rover_socket_new(TestRover *rover, TestRoverMedium medium, guint16 port,
                                       const char *passphrase)
{
    TestRoverSocket *self = g_new(TestRoverSocket, 1);
    TlMavSigning *signing =
        passphrase != NULL ? tl_mav_signing_new_for_passphrase(passphrase, 0) : NULL;

    *self = (TestRoverSocket){
        .speed_up = 1,
        .rover = rover,
        .medium = medium,
        .listener = -1,
        .fd = -1,
        .timer = g_timeout_source_new(STEP_MS / 2),
        .stepped = g_get_monotonic_time(),
        .sender = {.system = 1, .signing = signing},
        .parser = tl_mav_parser_new(signing),
    };
    open_medium(self, port);
    g_source_set_callback(self->timer, on_timer, self, NULL);
    g_source_attach(self->timer, g_main_context_get_thread_default());
    return self;
}

void test_rover_socket_free(TestRoverSocket *self)
{
    g_source_destroy(self->timer);
    g_source_unref(self->timer);
    test_rover_socket_hang_up(self);
    if (self->listener >= 0)
        close(self->listener);
    tl_mav_parser_free(self->parser);
    g_clear_pointer(&self->sender.signing, tl_mav_signing_free);
    g_free(self->name);
    g_free(self);
}
