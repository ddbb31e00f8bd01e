#include "core/link/ntrip/call.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/link/native/pairing.h"

/* Each pending operation holds a reference. */
struct TlCall {
    TlCaster *caster;
    char *requests[2]; /* by version */
    guint version;
    const TlCallHandlers *handlers;
    gpointer data;

    GCancellable *cancellable;
    GIOStream *stream;
    TlReply *reply;
    char *sending;
    guint8 buffer[8192];
};

static void call_clear(gpointer data)
{
    TlCall *call = data;

    for (guint i = 0; i < G_N_ELEMENTS(call->requests); i++) {
        explicit_bzero(call->requests[i], strlen(call->requests[i]));
        g_free(call->requests[i]);
    }
    tl_caster_free(call->caster);
    tl_reply_free(call->reply);
    g_object_unref(call->cancellable);
    g_clear_object(&call->stream);
}

static void call_unref(TlCall *call)
{
    g_rc_box_release_full(call, call_clear);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlCall, call_unref)

G_GNUC_PRINTF(3, 4) static void end(TlCall *call, gboolean is_final, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *problem = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!g_cancellable_is_cancelled(call->cancellable))
        call->handlers->ended(call->reply, problem, is_final, call->data);
}

/* Nothing that the caster says is quoted: it may be echoing the request. */
static void end_with_refusal(TlCall *call)
{
    const char *host = call->caster->host;
    guint code = call->reply->code;

    if (code == 401)
        end(call, TRUE, _("%s refused the user name or password. Check both."), host);
    else if (code == 403)
        end(call, TRUE, _("%s does not let this account use that mount point. Ask its operator."),
            host);
    else
        end(call, FALSE, _("%s answered with error %u. It may be busy, or not be a caster."), host,
            code);
}

static void dial(TlCall *call);

/* `error` is NULL where the caster has had its say. */
static void finish(TlCall *call, const GError *error)
{
    const TlReply *reply = call->reply;
    gboolean is_baffled =
        reply->kind == TL_REPLY_PENDING || reply->code == 400 || reply->code == 505;

    if (is_baffled && call->version == 2) {
        call->version = 1;
        dial(call);
    } else if (reply->kind == TL_REPLY_REFUSAL) {
        end_with_refusal(call);
    } else if (reply->kind == TL_REPLY_NONSENSE) {
        end(call, FALSE,
            _("%s does not answer as a caster does. Check the port, and that this network needs no "
              "signing in."),
            call->caster->host);
    } else if (error != NULL) {
        end(call, FALSE, _("The connection to %s broke: %s"), call->caster->host, error->message);
    } else {
        end(call, FALSE, _("%s closed the connection."), call->caster->host);
    }
}

static void listen_on(TlCall *call);

static void on_read(GObject *stream, GAsyncResult *result, gpointer data)
{
    g_autoptr(TlCall) call = data;
    g_autoptr(GError) error = NULL;
    gssize size = g_input_stream_read_finish(G_INPUT_STREAM(stream), result, &error);

    if (size > 0 && !g_cancellable_is_cancelled(call->cancellable)) {
        tl_reply_feed(call->reply, call->buffer, size);
        if (call->reply->kind == TL_REPLY_STREAM || call->reply->kind == TL_REPLY_TABLE)
            call->handlers->heard(call->reply, call->data);
    }
    if (g_cancellable_is_cancelled(call->cancellable))
        return;
    if (size <= 0 || call->reply->kind >= TL_REPLY_REFUSAL || call->reply->has_ended)
        finish(call, error);
    else
        listen_on(call);
}

static void listen_on(TlCall *call)
{
    g_input_stream_read_async(g_io_stream_get_input_stream(call->stream), call->buffer,
                              sizeof call->buffer, G_PRIORITY_DEFAULT, call->cancellable, on_read,
                              g_rc_box_acquire(call));
}

/* A failure to write shows in the reading. */
static void on_asked(GObject *stream, GAsyncResult *result, gpointer data)
{
    g_autoptr(TlCall) call = data;

    g_output_stream_write_all_finish(G_OUTPUT_STREAM(stream), result, NULL, NULL);
    listen_on(call);
}

static void on_connected(GObject *client, GAsyncResult *result, gpointer data)
{
    g_autoptr(TlCall) call = data;
    g_autoptr(GError) error = NULL;
    const char *request = call->requests[call->version - 1], *host = call->caster->host;

    call->stream =
        (GIOStream *)g_socket_client_connect_finish(G_SOCKET_CLIENT(client), result, &error);
    if (call->stream != NULL)
        g_output_stream_write_all_async(g_io_stream_get_output_stream(call->stream), request,
                                        strlen(request), G_PRIORITY_DEFAULT, call->cancellable,
                                        on_asked, g_rc_box_acquire(call));
    else if (g_error_matches(error, G_TLS_ERROR, G_TLS_ERROR_BAD_CERTIFICATE))
        end(call, TRUE,
            _("The certificate of %s cannot be trusted, so no password was sent. Check the "
              "address, "
              "and this computer’s date."),
            host);
    else
        end(call, FALSE, _("%s cannot be reached (%s). Check the address and the network."), host,
            error->message);
}

static void dial(TlCall *call)
{
    g_autoptr(GSocketClient) client = g_socket_client_new();
    g_autoptr(GSocketConnectable) address =
        g_network_address_new(call->caster->host, call->caster->port);

    g_clear_object(&call->stream);
    g_clear_pointer(&call->reply, tl_reply_free);
    call->reply = tl_reply_new();
    g_socket_client_set_enable_proxy(client, FALSE);
    g_socket_client_set_tls(client, call->caster->is_tls);
    g_socket_client_connect_async(client, address, call->cancellable, on_connected,
                                  g_rc_box_acquire(call));
}

static gboolean is_barred(const char *host)
{
    const char *offline = g_getenv("TOWLINE_OFFLINE");

    return offline != NULL && offline[0] != '\0' && !g_str_equal(offline, "0") &&
           !tl_host_is_loopback(host);
}

static void refuse(gpointer data)
{
    g_autoptr(TlCall) call = data;

    end(call, TRUE, _("TOWLINE_OFFLINE is set, so %s is not called."), call->caster->host);
}

TlCall *tl_call_new(const TlCaster *caster, const char *password, const char *gga,
                    const TlCallHandlers *handlers, gpointer data)
{
    TlCall *call = g_rc_box_new0(TlCall);

    call->caster = tl_caster_copy(caster);
    for (guint i = 0; i < G_N_ELEMENTS(call->requests); i++)
        call->requests[i] = tl_ntrip_request(call->caster, i + 1, password, gga);
    call->version = 2;
    call->handlers = handlers;
    call->data = data;
    call->cancellable = g_cancellable_new();
    call->reply = tl_reply_new();
    if (is_barred(caster->host))
        g_idle_add_once(refuse, g_rc_box_acquire(call));
    else
        dial(call);
    return call;
}

void tl_call_hang_up(TlCall *call)
{
    g_cancellable_cancel(call->cancellable);
    call_unref(call);
}

static void on_sent(GObject *stream, GAsyncResult *result, gpointer data)
{
    g_autoptr(TlCall) call = data;

    g_output_stream_write_all_finish(G_OUTPUT_STREAM(stream), result, NULL, NULL);
    g_clear_pointer(&call->sending, g_free);
}

void tl_call_send(TlCall *call, const char *text)
{
    if (call->reply->kind != TL_REPLY_STREAM || call->sending != NULL)
        return;
    call->sending = g_strdup(text);
    g_output_stream_write_all_async(g_io_stream_get_output_stream(call->stream), call->sending,
                                    strlen(text), G_PRIORITY_DEFAULT, call->cancellable, on_sent,
                                    g_rc_box_acquire(call));
}
