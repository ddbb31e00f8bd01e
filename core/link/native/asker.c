#include "core/link/native/asker.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/link/native/messages.h"

#define PATIENCE_S 30 /* a small computer takes a while to verify a large plan */
#define MOST_LETTERS 300

typedef struct {
    GString *message; /* NULL once it is sent */
    TlAnswerFunc answered;
    gpointer data;
} Request;

struct TlAsker {
    TlWire *wire;
    GQueue requests;
    guint id; /* of the first of them */
    guint deadline;
};

static void request_free(gpointer data)
{
    Request *request = data;

    if (request->message != NULL)
        g_string_free(request->message, TRUE);
    g_free(request);
}

GError *tl_ack_error(JsonNode *ack)
{
    if (tl_json_get_flag(ack, "ok"))
        return NULL;

    g_autofree char *why = tl_message_tidy_text(tl_json_get_text(ack, "error"), MOST_LETTERS);
    return g_error_new_literal(TL_ERROR, TL_ERROR_FAILED,
                               *why != '\0' ? why : _("The robot refused"));
}

TlAsker *tl_asker_new(void)
{
    return g_new0(TlAsker, 1);
}

void tl_asker_free(TlAsker *asker)
{
    g_queue_clear_full(&asker->requests, request_free);
    tl_asker_disconnect(asker);
    g_free(asker);
}

static void answer_first(TlAsker *asker, JsonNode *answer, const GError *error)
{
    Request *request = g_queue_pop_head(&asker->requests);

    g_clear_handle_id(&asker->deadline, g_source_remove);
    request->answered(request->data, answer, error);
    request_free(request);
}

void tl_asker_disconnect(TlAsker *asker)
{
    g_autoptr(GError) error =
        g_error_new_literal(G_IO_ERROR, G_IO_ERROR_CLOSED, tl_event_describe(TL_EVENT_LINK_LOST));

    g_clear_pointer(&asker->wire, tl_wire_free);
    g_clear_handle_id(&asker->deadline, g_source_remove);
    while (asker->requests.length > 0)
        answer_first(asker, NULL, error);
}

static void give_up(gpointer asker)
{
    ((TlAsker *)asker)->deadline = 0;
    tl_asker_disconnect(asker);
}

static void send_first(TlAsker *asker)
{
    Request *request = g_queue_peek_head(&asker->requests);

    if (request == NULL || request->message == NULL)
        return;
    tl_json_put_number(request->message, "id", ++asker->id);
    tl_wire_send(asker->wire, g_steal_pointer(&request->message));
    asker->deadline = g_timeout_add_once(PATIENCE_S * 1000, give_up, asker);
}

static void on_received(gpointer data, JsonNode *message, const GError *malformed)
{
    TlAsker *asker = data;

    if (asker->requests.length == 0 || tl_json_get_number(message, "id") != asker->id)
        return;

    g_autoptr(GError) error = tl_ack_error(message);
    answer_first(asker, error == NULL ? message : NULL, error);
    send_first(asker);
}

static void on_closed(gpointer asker)
{
    tl_asker_disconnect(asker);
}

void tl_asker_connect(TlAsker *asker, SoupWebsocketConnection *connection)
{
    static const TlWireHandlers HANDLERS = {on_received, on_closed};

    tl_asker_disconnect(asker);
    asker->wire = tl_wire_new(connection, TL_MAX_TO_STATION, &HANDLERS, asker);
}

gboolean tl_asker_is_connected(const TlAsker *asker)
{
    return asker->wire != NULL;
}

void tl_asker_ask(TlAsker *asker, GString *request, TlAnswerFunc answered, gpointer data)
{
    g_return_if_fail(asker->wire != NULL);

    g_queue_push_tail(&asker->requests,
                      g_memdup2(&(Request){request, answered, data}, sizeof(Request)));
    send_first(asker);
}
