#include "core/link/port.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gnetworking.h>
#include <glib/gi18n-lib.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "core/base/error.h"
#include "core/formats/file.h"

#define PATIENCE_S 3

static const struct {
    const char *name;
    speed_t code;
} BAUDS[] = {
    {"4800", B4800},     {"9600", B9600},     {"19200", B19200},
    {"38400", B38400},   {"57600", B57600},   {"115200", B115200},
    {"230400", B230400}, {"460800", B460800}, {"921600", B921600},
};

struct TlPort {
    char *device; /* or else: */
    speed_t baud;
    GSocketConnectable *address;
    GSocketType socket_type;

    GSocketConnection *connection;
    int fd; /* -1 while it is closed */
};

static gboolean parse_device(TlPort *port, const char *name)
{
    const char *colon = strrchr(name, ':');
    /* The names under /dev/serial/by-path have colons of their own. */
    gboolean has_baud = colon != NULL && strspn(colon + 1, "0123456789") == strlen(colon + 1);

    port->device = has_baud ? g_strndup(name, colon - name) : g_strdup(name);
    for (guint i = 0; i < G_N_ELEMENTS(BAUDS); i++) {
        if (g_str_equal(has_baud ? colon + 1 : "115200", BAUDS[i].name))
            port->baud = BAUDS[i].code;
    }
    return port->baud != B0;
}

static gboolean parse_socket(TlPort *port, const char *name)
{
    gboolean is_tcp = g_str_has_prefix(name, "tcp:");

    port->socket_type = is_tcp ? G_SOCKET_TYPE_STREAM : G_SOCKET_TYPE_DATAGRAM;
    if (is_tcp || g_str_has_prefix(name, "udp:"))
        port->address = g_network_address_parse(name + strlen("tcp:"), 0, NULL);
    return port->address != NULL &&
           g_network_address_get_port(G_NETWORK_ADDRESS(port->address)) > 0;
}

TlPort *tl_port_new(const char *name, GError **error)
{
    g_autoptr(TlPort) port = g_memdup2(&(TlPort){.fd = -1}, sizeof(TlPort));

    if (*name == '/' ? parse_device(port, name) : parse_socket(port, name))
        return g_steal_pointer(&port);
    tl_fail(error, TL_ERROR_INVALID,
            _("“%s” is not a port. Write /dev/ttyUSB0:38400 (a usual rate from 4800 to 921600), "
              "tcp:HOST:PORT or udp:HOST:PORT."),
            name);
    return NULL;
}

static void close_port(TlPort *port)
{
    if (port->connection == NULL && port->fd >= 0)
        close(port->fd);
    g_clear_object(&port->connection);
    port->fd = -1;
}

static gboolean fail_and_close(TlPort *port, GError **error)
{
    tl_fail_errno(error);
    close_port(port);
    return FALSE;
}

void tl_port_free(TlPort *port)
{
    close_port(port);
    g_clear_object(&port->address);
    g_free(port->device);
    g_free(port);
}

static gboolean open_device(TlPort *port, GError **error)
{
    struct termios line;

    port->fd = open(port->device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (port->fd < 0 || tcgetattr(port->fd, &line) != 0)
        return fail_and_close(port, error);
    cfmakeraw(&line);
    cfsetspeed(&line, port->baud);
    line.c_cflag = (line.c_cflag | CLOCAL | CREAD) & ~(tcflag_t)(CRTSCTS | CSTOPB);
    return tcsetattr(port->fd, TCSANOW, &line) == 0 || fail_and_close(port, error);
}

static gboolean open_socket(TlPort *port, GCancellable *cancellable, GError **error)
{
    g_autoptr(GSocketClient) client =
        g_object_new(G_TYPE_SOCKET_CLIENT, "type", port->socket_type, "timeout", PATIENCE_S,
                     "enable-proxy", FALSE, NULL);

    port->connection = g_socket_client_connect(client, port->address, cancellable, error);
    if (port->connection == NULL)
        return FALSE;

    GSocket *socket = g_socket_connection_get_socket(port->connection);
    if (port->socket_type == G_SOCKET_TYPE_STREAM)
        g_socket_set_option(socket, IPPROTO_TCP, TCP_NODELAY, TRUE, NULL);
    port->fd = g_socket_get_fd(socket);
    return TRUE;
}

gboolean tl_port_open(TlPort *port, GCancellable *cancellable, GError **error)
{
    if (port->fd >= 0)
        return TRUE;
    return port->device != NULL ? open_device(port, error) : open_socket(port, cancellable, error);
}

gboolean tl_port_write(TlPort *port, const char *bytes, gsize size, GError **error)
{
    int waiting = 0;

    if (ioctl(port->fd, TIOCOUTQ, &waiting) == 0 && (gsize)waiting > 2 * size &&
        port->socket_type != G_SOCKET_TYPE_DATAGRAM)
        return TRUE;

    gssize written = port->connection != NULL ? send(port->fd, bytes, size, MSG_NOSIGNAL)
                                              : write(port->fd, bytes, size);
    return written >= 0 || errno == EAGAIN || fail_and_close(port, error);
}
