#include "core/link/port-private.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gnetworking.h>
#include <glib/gi18n-lib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "core/base/error.h"
#include "core/formats/file.h"

#define PATIENCE_S 3
#define GPSD_PORT 2947

static const struct {
    const char *name;
    speed_t code;
} BAUDS[] = {
    {"4800", B4800},     {"9600", B9600},     {"19200", B19200},
    {"38400", B38400},   {"57600", B57600},   {"115200", B115200},
    {"230400", B230400}, {"460800", B460800}, {"921600", B921600},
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

static gboolean parse_host(TlPort *port, TlPortKind kind, const char *host, guint16 usual_port)
{
    port->kind = kind;
    port->address = g_network_address_parse(host, usual_port, NULL);
    return port->address != NULL &&
           *g_network_address_get_hostname(G_NETWORK_ADDRESS(port->address)) != '\0' &&
           g_network_address_get_port(G_NETWORK_ADDRESS(port->address)) > 0;
}

/* An address to listen at is in numbers, so that nobody listens more widely than they meant to. */
static gboolean parse_own_address(TlPort *port, const char *text)
{
    if (!parse_host(port, TL_PORT_UDP_IN, text, 0))
        return FALSE;

    g_autoptr(GNetworkAddress) named = G_NETWORK_ADDRESS(port->address);
    port->address = (GSocketConnectable *)g_inet_socket_address_new_from_string(
        g_network_address_get_hostname(named), g_network_address_get_port(named));
    return port->address != NULL;
}

static gboolean parse(TlPort *port, const char *name)
{
    if (*name == '/')
        return parse_device(port, name);
    if (g_str_has_prefix(name, "tcp:"))
        return parse_host(port, TL_PORT_TCP, name + strlen("tcp:"), 0);
    if (g_str_has_prefix(name, "udp:"))
        return parse_host(port, TL_PORT_UDP, name + strlen("udp:"), 0);
    if (g_str_has_prefix(name, "udpin:"))
        return parse_own_address(port, name + strlen("udpin:"));
    if (g_str_has_prefix(name, "gpsd:"))
        return parse_host(port, TL_PORT_GPSD, name + strlen("gpsd:"), GPSD_PORT);
    return g_str_equal(name, "gpsd") && parse_host(port, TL_PORT_GPSD, "127.0.0.1", GPSD_PORT);
}

TlPort *tl_port_new(const char *name, GError **error)
{
    g_autoptr(TlPort) port = g_memdup2(&(TlPort){.fd = -1, .retry = 1}, sizeof(TlPort));

    port->name = g_utf8_make_valid(name, -1);
    if (parse(port, name))
        return g_steal_pointer(&port);
    tl_fail(error, TL_ERROR_INVALID,
            _("“%s” is not a port. Write /dev/ttyUSB0:38400 (a usual rate from 4800 to 921600), "
              "tcp:HOST:PORT, udp:HOST:PORT, udpin:ADDRESS:PORT (to listen) or gpsd."),
            port->name);
    return NULL;
}

gsize tl_port_count_in_kernel(const TlPort *port)
{
    int waiting = 0;

    if (port->fd < 0 || tl_port_is_datagram(port) || ioctl(port->fd, TIOCOUTQ, &waiting) != 0)
        return 0;
    return (gsize)waiting;
}

void tl_port_close(TlPort *port)
{
    if (port->socket_owner == NULL && port->fd >= 0) {
        /* close() would wait up to 30 s for them. */
        if (tl_port_count_in_kernel(port) > 0)
            tcflush(port->fd, TCOFLUSH);
        close(port->fd);
    }
    g_clear_object(&port->socket_owner);
    port->fd = -1;
}

static gboolean fail_and_close(TlPort *port, GError **error)
{
    g_set_error_literal(error, G_IO_ERROR, g_io_error_from_errno(errno), g_strerror(errno));
    tl_port_close(port);
    return FALSE;
}

void tl_port_free(TlPort *port)
{
    if (port->watch != NULL)
        tl_port_unwatch(port);
    tl_port_close(port);
    g_clear_object(&port->address);
    g_free(port->device);
    g_free(port->name);
    g_free(port);
}

const char *tl_port_get_name(const TlPort *port)
{
    return port->name;
}

gboolean tl_port_takes_bytes(const TlPort *port)
{
    return port->kind != TL_PORT_GPSD;
}

gboolean tl_port_is_open(const TlPort *port)
{
    return port->fd >= 0;
}

void tl_port_set_retry(TlPort *port, double seconds)
{
    port->retry = seconds;
}

gboolean tl_port_open_device(TlPort *port, GError **error)
{
    struct termios line;

    port->fd = open(port->device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (port->fd < 0 || tcgetattr(port->fd, &line) != 0)
        return fail_and_close(port, error);
    /* Two readers would each get half of the bytes. */
    if (port->watch != NULL && flock(port->fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        errno = EBUSY;
        return fail_and_close(port, error);
    }
    cfmakeraw(&line);
    cfsetspeed(&line, port->baud);
    line.c_iflag &= ~(tcflag_t)IXOFF;
    line.c_cflag = (line.c_cflag | CLOCAL | CREAD) & ~(tcflag_t)(CRTSCTS | CSTOPB);
    if (tcsetattr(port->fd, TCSANOW, &line) != 0)
        return fail_and_close(port, error);
    if (port->watch != NULL)
        tcflush(port->fd, TCIFLUSH); /* what came while nobody read is not news */
    return TRUE;
}

GSocketClient *tl_port_new_client(const TlPort *port)
{
    return g_object_new(G_TYPE_SOCKET_CLIENT, "type",
                        tl_port_is_datagram(port) ? G_SOCKET_TYPE_DATAGRAM : G_SOCKET_TYPE_STREAM,
                        "timeout", PATIENCE_S, "enable-proxy", FALSE, NULL);
}

void tl_port_adopt(TlPort *port, GSocketConnection *connection)
{
    GSocket *socket = g_socket_connection_get_socket(connection);

    port->socket_owner = G_OBJECT(connection);
    port->fd = g_socket_get_fd(socket);
    if (tl_port_is_datagram(port))
        return;
    g_socket_set_option(socket, IPPROTO_TCP, TCP_NODELAY, TRUE, NULL);
    /* A peer that loses its power says no goodbye. */
    g_socket_set_keepalive(socket, TRUE);
    g_socket_set_option(socket, IPPROTO_TCP, TCP_KEEPIDLE, PATIENCE_S, NULL);
    g_socket_set_option(socket, IPPROTO_TCP, TCP_KEEPINTVL, 1, NULL);
    g_socket_set_option(socket, IPPROTO_TCP, TCP_USER_TIMEOUT, 2000 * PATIENCE_S, NULL);
}

gboolean tl_port_open(TlPort *port, GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(port->watch == NULL, FALSE);

    if (port->fd >= 0)
        return TRUE;
    if (port->kind == TL_PORT_SERIAL)
        return tl_port_open_device(port, error);
    if (port->kind == TL_PORT_UDP_IN || port->kind == TL_PORT_GPSD)
        return tl_fail(error, TL_ERROR_INVALID,
                       _("%s is a port to listen to. Send to a device, tcp:HOST:PORT or "
                         "udp:HOST:PORT."),
                       port->name);

    g_autoptr(GSocketClient) client = tl_port_new_client(port);
    GSocketConnection *connection =
        g_socket_client_connect(client, port->address, cancellable, error);
    if (connection != NULL)
        tl_port_adopt(port, connection);
    return connection != NULL;
}

gssize tl_port_put(TlPort *port, const void *bytes, gsize size)
{
    return port->socket_owner != NULL ? send(port->fd, bytes, size, MSG_NOSIGNAL)
                                      : write(port->fd, bytes, size);
}

gboolean tl_port_write(TlPort *port, const char *bytes, gsize size, GError **error)
{
    if (port->watch != NULL && port->fd < 0)
        return tl_fail(error, TL_ERROR_FAILED, "%s", tl_port_get_trouble(port));
    if (tl_port_count_waiting(port) > 2 * size)
        return TRUE;
    if (port->watch != NULL) {
        tl_port_send(port, bytes, size);
        return TRUE;
    }
    return tl_port_put(port, bytes, size) >= 0 || errno == EAGAIN || fail_and_close(port, error);
}
