#include "core/link/native/wire.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"

#define FRAME_IS_LAST 0x80
#define FRAME_IS_CONTROL 0x08

struct TlWire {
    SoupWebsocketConnection *connection;
    const TlWireHandlers *handlers;
    gpointer data;
    guint closing;
};

/* libsoup limits each frame, but not a message of many. An extension is shown every frame. */
#define TL_TYPE_SIZE_GUARD (tl_size_guard_get_type())
G_DECLARE_FINAL_TYPE(TlSizeGuard, tl_size_guard, TL, SIZE_GUARD, SoupWebsocketExtension)

struct _TlSizeGuard {
    SoupWebsocketExtension parent;
    gsize limit, size;
};

G_DEFINE_FINAL_TYPE(TlSizeGuard, tl_size_guard, SOUP_TYPE_WEBSOCKET_EXTENSION)

static GBytes *count_frame(SoupWebsocketExtension *extension,
                           guint8 *header, /* NOLINT(readability-non-const-parameter) */
                           GBytes *payload, GError **error)
{
    TlSizeGuard *self = TL_SIZE_GUARD(extension);

    if (header[0] & FRAME_IS_CONTROL)
        return payload;
    self->size += g_bytes_get_size(payload);
    if (self->size > self->limit) {
        g_bytes_unref(payload);
        g_set_error_literal(error, SOUP_WEBSOCKET_ERROR, SOUP_WEBSOCKET_CLOSE_TOO_BIG, "too big");
        return NULL;
    }
    if (header[0] & FRAME_IS_LAST)
        self->size = 0;
    return payload;
}

static void tl_size_guard_class_init(TlSizeGuardClass *class)
{
    SOUP_WEBSOCKET_EXTENSION_CLASS(class)->process_incoming_message = count_frame;
}

static void tl_size_guard_init(TlSizeGuard *self)
{
}

static void on_message(TlWire *wire, SoupWebsocketDataType type, GBytes *bytes)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(JsonNode) message = NULL;

    if (type == SOUP_WEBSOCKET_DATA_TEXT)
        message = tl_json_parse_bytes(bytes, &error);
    else
        tl_fail(&error, TL_ERROR_FORMAT, _("Messages are text, not binary"));
    wire->handlers->received(wire->data, message, error);
}

static void report_closed(gpointer data)
{
    TlWire *wire = data;

    wire->closing = 0;
    wire->handlers->closed(wire->data);
}

/* Later, since this can happen within a send. */
static void on_end(TlWire *wire)
{
    if (wire->closing == 0)
        wire->closing = g_timeout_add_once(0, report_closed, wire);
}

TlWire *tl_wire_new(SoupWebsocketConnection *connection, gsize limit,
                    const TlWireHandlers *handlers, gpointer data)
{
    TlWire *wire = g_new(TlWire, 1);

    *wire = (TlWire){connection, handlers, data};
    soup_websocket_connection_set_max_incoming_payload_size(connection, limit);
    g_signal_connect_swapped(connection, "message", G_CALLBACK(on_message), wire);
    g_signal_connect_swapped(connection, "error", G_CALLBACK(on_end), wire);
    g_signal_connect_swapped(connection, "closing", G_CALLBACK(on_end), wire);
    g_signal_connect_swapped(connection, "closed", G_CALLBACK(on_end), wire);
    return wire;
}

TlWire *tl_wire_accept(GIOStream *stream, GUri *uri, gsize limit, const TlWireHandlers *handlers,
                       gpointer data)
{
    TlSizeGuard *guard = g_object_new(TL_TYPE_SIZE_GUARD, NULL);

    guard->limit = limit;
    return tl_wire_new(soup_websocket_connection_new(stream, uri, SOUP_WEBSOCKET_CONNECTION_SERVER,
                                                     NULL, NULL, g_list_append(NULL, guard)),
                       limit, handlers, data);
}

static gboolean is_open(const TlWire *wire)
{
    return soup_websocket_connection_get_state(wire->connection) == SOUP_WEBSOCKET_STATE_OPEN;
}

void tl_wire_free(TlWire *wire)
{
    g_signal_handlers_disconnect_by_data(wire->connection, wire);
    g_clear_handle_id(&wire->closing, g_source_remove);
    if (is_open(wire))
        soup_websocket_connection_close(wire->connection, SOUP_WEBSOCKET_CLOSE_NORMAL, NULL);
    /* libsoup may be in the middle of reading from it. */
    g_timeout_add_once(0, g_object_unref, wire->connection);
    g_free(wire);
}

void tl_wire_send(TlWire *wire, GString *message)
{
    if (is_open(wire))
        soup_websocket_connection_send_text(wire->connection, g_string_append_c(message, '}')->str);
    g_string_free(message, TRUE);
}

gboolean tl_wire_is_clogged(TlWire *wire)
{
    GIOStream *stream = soup_websocket_connection_get_io_stream(wire->connection);

    return !is_open(wire) || !g_pollable_output_stream_is_writable(
                                 G_POLLABLE_OUTPUT_STREAM(g_io_stream_get_output_stream(stream)));
}
