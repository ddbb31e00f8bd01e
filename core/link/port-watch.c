/* A port in a main loop: reading, the queue of what is to be sent, and opening it again. */
#include "core/link/port-private.h"

#include <errno.h>
#include <gio/gnetworking.h>
#include <glib/gi18n-lib.h>
#include <unistd.h>

#define PEER_PATIENCE (2 * G_TIME_SPAN_SECOND)
#define LAST_WORDS_MS 100
#define GPSD_REQUEST "?WATCH={\"enable\":true,\"nmea\":true};\n"

/* A source outlives its own dispatch, so a handler may free the port. */
struct TlPortWatch {
    GSource source;
    TlPort *port;
    TlPortHandlers handlers;
    gpointer data;
    gpointer tag; /* of the port's fd */
    GCancellable *cancellable;
    GByteArray *queue;
    char *trouble;
    int write_errno; /* to be reported from the main loop */

    struct sockaddr_storage peer; /* of a port that listens */
    socklen_t peer_size;
    gint64 peer_heard;
};

static const char *remedy_for(const TlPort *port, GIOErrorEnum code)
{
    if (port->kind == TL_PORT_GPSD)
        return _("Check that gpsd is running.");
    if (port->kind == TL_PORT_UDP_IN)
        return code == G_IO_ERROR_ADDRESS_IN_USE ? _("Close the other program that listens there.")
                                                 : _("Give an address of this computer.");
    if (port->kind != TL_PORT_SERIAL)
        return _("Check the address, and that the other end is on.");
    if (code == G_IO_ERROR_PERMISSION_DENIED)
        return _("Add the user to the device's group, usually dialout.");
    return code == G_IO_ERROR_BUSY ? _("Close the other program that uses it.")
                                   : _("Check the cable and the device's name.");
}

static char *explain(const TlPort *port, GIOErrorEnum code, const char *cause)
{
    return g_strdup_printf("%s: %s. %s", port->name, cause, remedy_for(port, code));
}

/* The port may be gone when this returns. */
static void go_down(TlPortWatch *self, GIOErrorEnum code, const char *cause)
{
    g_autofree char *trouble = explain(self->port, code, cause);
    gboolean is_news = self->tag != NULL || g_strcmp0(trouble, self->trouble) != 0;

    if (self->tag != NULL)
        g_source_remove_unix_fd(&self->source, g_steal_pointer(&self->tag));
    tl_port_close(self->port);
    g_byte_array_set_size(self->queue, 0);
    self->write_errno = 0;
    self->peer_size = 0;
    g_free(self->trouble);
    self->trouble = g_strdup(trouble);
    g_source_set_ready_time(&self->source, g_get_monotonic_time() +
                                               (gint64)(self->port->retry * G_TIME_SPAN_SECOND));
    if (is_news && self->handlers.closed != NULL)
        self->handlers.closed(trouble, self->data);
}

/* The socket is kept, because a peer that comes back answers the address that it knew. */
static void note_absent_peer(TlPortWatch *self, int code)
{
    g_free(self->trouble);
    self->trouble = explain(self->port, g_io_error_from_errno(code), g_strerror(code));
}

static void flush(TlPortWatch *self)
{
    gssize written =
        self->queue->len > 0 ? tl_port_put(self->port, self->queue->data, self->queue->len) : 0;

    if (written > 0) {
        g_byte_array_remove_range(self->queue, 0, (guint)written);
    } else if (written < 0 && errno != EAGAIN && errno != EINTR) {
        self->write_errno = errno;
        g_source_set_ready_time(&self->source, 0);
    }
    g_source_modify_unix_fd(&self->source, self->tag,
                            self->queue->len > 0 ? G_IO_IN | G_IO_OUT : G_IO_IN);
}

static void come_up(TlPortWatch *self)
{
    self->tag = g_source_add_unix_fd(&self->source, self->port->fd, G_IO_IN);
    g_clear_pointer(&self->trouble, g_free);
    if (self->port->kind == TL_PORT_GPSD) {
        g_byte_array_append(self->queue, (const guint8 *)GPSD_REQUEST, strlen(GPSD_REQUEST));
        flush(self);
    }
    if (self->handlers.opened != NULL)
        self->handlers.opened(self->data);
}

static void on_connected(GObject *client, GAsyncResult *result, gpointer data)
{
    g_autoptr(GSource) held = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(GSocketConnection) connection =
        g_socket_client_connect_finish(G_SOCKET_CLIENT(client), result, &error);
    TlPortWatch *self = (TlPortWatch *)held;

    if (self->port == NULL)
        return;
    if (connection == NULL) {
        go_down(self, G_IO_ERROR_FAILED, error->message);
        return;
    }
    tl_port_adopt(self->port, g_steal_pointer(&connection));
    come_up(self);
}

static gboolean bind_socket(TlPort *port, GError **error)
{
    GSocketAddress *address = G_SOCKET_ADDRESS(port->address);
    g_autoptr(GSocket) socket = g_socket_new(g_socket_address_get_family(address),
                                             G_SOCKET_TYPE_DATAGRAM, G_SOCKET_PROTOCOL_UDP, error);

    if (socket == NULL || !g_socket_bind(socket, address, FALSE, error))
        return FALSE;
    port->fd = g_socket_get_fd(socket);
    port->socket_owner = G_OBJECT(g_steal_pointer(&socket));
    return TRUE;
}

static void try_to_open(TlPortWatch *self)
{
    TlPort *port = self->port;
    g_autoptr(GError) error = NULL;

    if (port->kind != TL_PORT_SERIAL && port->kind != TL_PORT_UDP_IN) {
        g_autoptr(GSocketClient) client = tl_port_new_client(port);
        GMainContext *context = g_source_get_context(&self->source);

        g_main_context_push_thread_default(context);
        g_socket_client_connect_async(client, port->address, self->cancellable, on_connected,
                                      g_source_ref(&self->source));
        g_main_context_pop_thread_default(context);
    } else if (port->kind == TL_PORT_SERIAL ? tl_port_open_device(port, &error)
                                            : bind_socket(port, &error)) {
        come_up(self);
    } else {
        go_down(self, error->code, error->message);
    }
}

/* Gives 0 for a stranger's datagram: two vehicles must not be taken for one. */
static gssize read_from_peer(TlPortWatch *self, guint8 *bytes, gsize room)
{
    struct sockaddr_storage sender = {0};
    socklen_t sender_size = sizeof sender;
    gssize size =
        recvfrom(self->port->fd, bytes, room, 0, (struct sockaddr *)&sender, &sender_size);
    gint64 now = g_get_monotonic_time();

    if (size <= 0)
        return size;
    if (self->peer_size > 0 && now - self->peer_heard < PEER_PATIENCE &&
        memcmp(&sender, &self->peer, sender_size) != 0)
        return 0;
    self->peer = sender;
    self->peer_size = sender_size;
    self->peer_heard = now;
    return size;
}

static void receive(TlPortWatch *self, GIOCondition condition)
{
    TlPort *port = self->port;
    guint8 bytes[G_MAXUINT16];
    gssize size = port->kind == TL_PORT_UDP_IN ? read_from_peer(self, bytes, sizeof bytes)
                                               : read(port->fd, bytes, sizeof bytes);
    int code = size < 0 ? errno : 0;
    gboolean is_dry = code == EAGAIN || code == EINTR;

    if (size > 0) {
        g_clear_pointer(&self->trouble, g_free);
        if (self->handlers.received != NULL)
            self->handlers.received(bytes, (gsize)size, self->data);
    } else if (tl_port_is_datagram(port)) {
        if (code != 0 && !is_dry)
            note_absent_peer(self, code);
    } else if (!is_dry || condition & (G_IO_HUP | G_IO_ERR | G_IO_NVAL)) {
        go_down(self, G_IO_ERROR_CLOSED,
                port->kind == TL_PORT_SERIAL ? _("The device has gone")
                : code == 0 || is_dry        ? _("The other end has closed the connection")
                                             : g_strerror(code));
    }
}

static gboolean dispatch(GSource *source, GSourceFunc callback, gpointer data)
{
    TlPortWatch *self = (TlPortWatch *)source;

    g_source_set_ready_time(source, -1);
    if (self->tag == NULL) {
        try_to_open(self);
    } else if (self->write_errno != 0) {
        go_down(self, G_IO_ERROR_CLOSED, g_strerror(self->write_errno));
    } else {
        GIOCondition condition = g_source_query_unix_fd(source, self->tag);

        if (condition & G_IO_OUT)
            flush(self);
        if (condition & ~(guint)G_IO_OUT)
            receive(self, condition);
    }
    return G_SOURCE_CONTINUE;
}

static void finalize(GSource *source)
{
    TlPortWatch *self = (TlPortWatch *)source;

    g_object_unref(self->cancellable);
    g_byte_array_unref(self->queue);
    g_free(self->trouble);
}

void tl_port_watch(TlPort *port, const TlPortHandlers *handlers, gpointer data)
{
    static GSourceFuncs functions = {.dispatch = dispatch, .finalize = finalize};

    g_return_if_fail(port->watch == NULL && port->fd < 0);

    TlPortWatch *self = (TlPortWatch *)g_source_new(&functions, sizeof(TlPortWatch));
    self->port = port;
    self->handlers = *handlers;
    self->data = data;
    self->cancellable = g_cancellable_new();
    self->queue = g_byte_array_new();
    self->trouble = g_strdup_printf(_("%s is being opened."), port->name);
    port->watch = self;
    g_source_set_ready_time(&self->source, 0);
    g_source_attach(&self->source, g_main_context_get_thread_default());
}

void tl_port_unwatch(TlPort *port)
{
    TlPortWatch *self = port->watch;

    /* The last bytes may be those that stop a vehicle. A socket sends its own after closing. */
    for (guint ms = 0; ms < LAST_WORDS_MS && self->tag != NULL && self->write_errno == 0; ms++) {
        if ((port->kind == TL_PORT_SERIAL ? tl_port_count_waiting(port) : self->queue->len) == 0)
            break;
        flush(self);
        g_usleep(G_TIME_SPAN_MILLISECOND);
    }
    self->port = NULL;
    port->watch = NULL;
    g_cancellable_cancel(self->cancellable);
    g_source_destroy(&self->source);
    g_source_unref(&self->source);
}

const char *tl_port_get_trouble(const TlPort *port)
{
    return port->watch != NULL ? port->watch->trouble : NULL;
}

gsize tl_port_count_waiting(const TlPort *port)
{
    return tl_port_count_in_kernel(port) + (port->watch != NULL ? port->watch->queue->len : 0);
}

gboolean tl_port_drop_waiting(TlPort *port)
{
    g_return_val_if_fail(port->watch != NULL, FALSE);

    gboolean is_serial = port->kind == TL_PORT_SERIAL;
    if ((is_serial ? tl_port_count_waiting(port) : port->watch->queue->len) == 0)
        return FALSE;
    g_byte_array_set_size(port->watch->queue, 0);
    if (is_serial)
        tcflush(port->fd, TCOFLUSH);
    return TRUE;
}

static gboolean send_datagram(TlPortWatch *self, const void *bytes, gsize size)
{
    TlPort *port = self->port;

    if (port->kind == TL_PORT_UDP_IN)
        return self->peer_size > 0 && sendto(port->fd, bytes, size, 0,
                                             (struct sockaddr *)&self->peer, self->peer_size) >= 0;
    if (tl_port_put(port, bytes, size) >= 0)
        return TRUE;
    if (errno != EAGAIN)
        note_absent_peer(self, errno);
    return FALSE;
}

gboolean tl_port_send(TlPort *port, const void *bytes, gsize size)
{
    TlPortWatch *self = port->watch;

    g_return_val_if_fail(self != NULL, FALSE);

    if (port->fd < 0 || self->write_errno != 0 || !tl_port_takes_bytes(port))
        return FALSE;
    if (tl_port_is_datagram(port))
        return send_datagram(self, bytes, size);
    if (tl_port_count_waiting(port) + size > TL_PORT_QUEUE)
        return FALSE;
    g_byte_array_append(self->queue, bytes, (guint)size);
    flush(self);
    return self->write_errno == 0;
}

void tl_port_write_in_crash(TlPort *port, const void *bytes, gsize size)
{
    const TlPortWatch *self = port->watch;

    if (port->kind != TL_PORT_UDP_IN)
        tl_port_put(port, bytes, size);
    else if (self != NULL && self->peer_size > 0)
        sendto(port->fd, bytes, size, 0, (const struct sockaddr *)&self->peer, self->peer_size);
}
