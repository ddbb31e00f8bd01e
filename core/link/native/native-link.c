#include "core/link/native/native-link.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/link/native/camera-feed.h"
#include "core/link/native/messages.h"
#include "core/link/native/recorder.h"
#include "core/link/native/uploader.h"

#define TICK_MS 250
#define MOST_NOTICES 16
#define LONGEST_NOTICE 400               /* letters */
#define SILENCE (3 * G_TIME_SPAN_SECOND) /* after which a connection is given up for a new one */

/* An attempt to open a connection. */
typedef struct {
    GCancellable *cancellable; /* NULL while there is none */
    gint64 began;
} Dial;

struct _TlNativeLink {
    TlLink parent;
    TlPairing *pairing;
    char *station;
    SoupSession *session;
    guint tick;

    Dial control_dial, data_dial;
    TlWire *control;
    gboolean is_greeted;
    guint last_id;
    guint stop_id, pause_id; /* of those that are not confirmed, or 0 */
    guint quiet_id;          /* of the request for control that nobody asked for */
    gboolean wants_control;

    TlAsker *asker;
    TlUploader *uploader;
    TlRecorder *recorder;
    gboolean is_watching;
    GCancellable *camera;
};

G_DEFINE_FINAL_TYPE(TlNativeLink, tl_native_link, TL_TYPE_LINK)

static TlLinkView *view_of(TlNativeLink *self)
{
    return tl_link_edit_view(TL_LINK(self));
}

static void cancel(GCancellable **cancellable)
{
    g_cancellable_cancel(*cancellable);
    g_clear_object(cancellable);
}

static void hang_up(TlNativeLink *self, TlLinkState state, const char *problem)
{
    TlLinkView *view = view_of(self);

    g_clear_pointer(&self->control, tl_wire_free);
    cancel(&self->control_dial.cancellable);
    cancel(&self->data_dial.cancellable);
    cancel(&self->camera);
    self->is_greeted = FALSE;
    g_array_set_size(view->notices, 0);
    view->state = state;
    g_free(view->problem);
    view->problem = g_strdup(problem);
    if (self->asker != NULL) {
        tl_asker_disconnect(self->asker);
        tl_recorder_poke(self->recorder);
    }
}

/* Returns its id. Pings and manual commands have none, and so get no answer. */
static guint send_command(TlNativeLink *self, const TlCommand *command)
{
    gboolean is_fleeting = command->kind == TL_DO_PING || command->kind == TL_DO_MANUAL;

    if (!self->is_greeted)
        return ++self->last_id;

    GString *message = tl_command_write(command);
    if (!is_fleeting)
        tl_json_put_number(message, "id", ++self->last_id);
    tl_wire_send(self->control, message);
    return self->last_id;
}

static void native_command(TlLink *link, const TlCommand *command)
{
    TlNativeLink *self = TL_NATIVE_LINK(link);

    if (command->kind >= TL_DO_ARM) {
        tl_link_emit_refused(link, _("This robot has no arming and no modes"));
    } else if (command->kind == TL_DO_STOP) {
        self->stop_id = send_command(self, command);
        view_of(self)->owes_stop = TRUE;
    } else if (command->kind == TL_DO_PAUSE) {
        self->pause_id = send_command(self, command);
    } else if (tl_link_is_live(link)) {
        send_command(self, command);
    } else if (command->kind != TL_DO_MANUAL) {
        tl_link_emit_refused(link, _("There is no link to the robot"));
    }
}

static void take_hello(TlNativeLink *self, JsonNode *message)
{
    g_autoptr(GError) error = NULL;
    TlRobotInfo *robot = tl_hello_read(message, &error);

    if (robot == NULL) {
        hang_up(self, TL_LINK_FAILED, error->message);
        return;
    }
    g_clear_pointer(&view_of(self)->robot, tl_robot_info_free);
    view_of(self)->robot = robot;
    view_of(self)->abilities &= ~TL_CAN_TAKE_CORRECTIONS;
    if (tl_json_get_flag(message, "corrections"))
        view_of(self)->abilities |= TL_CAN_TAKE_CORRECTIONS;
    self->is_greeted = TRUE;
    if (self->stop_id != 0)
        self->stop_id = send_command(self, &(TlCommand){TL_DO_STOP});
    if (self->wants_control)
        self->quiet_id = send_command(self, &(TlCommand){TL_DO_TAKE});
    if (self->pause_id != 0)
        self->pause_id = send_command(self, &(TlCommand){TL_DO_PAUSE});
}

static void take_ack(TlNativeLink *self, JsonNode *message)
{
    g_autoptr(GError) error = tl_ack_error(message);
    guint id = 0;

    if (!tl_json_get_count(message, "id", &id))
        return;
    if (id == self->stop_id && error == NULL)
        self->stop_id = 0;
    if (id == self->pause_id)
        self->pause_id = 0;
    view_of(self)->owes_stop = self->stop_id != 0;
    if (error != NULL && id != self->quiet_id)
        tl_link_emit_refused(TL_LINK(self), error->message);
}

static void keep_up(TlNativeLink *self);

static void take_status(TlNativeLink *self, JsonNode *message)
{
    TlLinkView *view = view_of(self);
    TlStatus status;

    if (!self->is_greeted || !tl_status_read(message, &status))
        return;
    view->status = status;
    view->heard = g_get_monotonic_time();
    /* A station that has been watching does not take over unasked when it connects again. */
    if (status.control != TL_CONTROL_NOBODY)
        self->wants_control = status.control == TL_CONTROL_YOU;
    if (view->state != TL_LINK_UP) {
        view->state = TL_LINK_UP;
        g_clear_pointer(&view->problem, g_free);
        keep_up(self);
    }
    tl_recorder_poke(self->recorder);
    tl_link_emit_changed(TL_LINK(self));
}

static void take_notices(TlNativeLink *self, JsonNode *notices)
{
    g_array_set_size(view_of(self)->notices, 0);
    for (guint i = 0; i < MIN(tl_json_length(notices), MOST_NOTICES); i++) {
        JsonNode *notice = tl_json_element(notices, i);
        const char *key = tl_json_get_text(notice, "key");
        g_autofree char *text =
            tl_message_tidy_text(tl_json_get_text(notice, "text"), LONGEST_NOTICE);

        if (key != NULL && *text != '\0')
            tl_link_set_notice(TL_LINK(self), key, text, TRUE);
    }
}

/* What a later version may add is passed over. */
static void on_received(gpointer data, JsonNode *message, const GError *error)
{
    TlNativeLink *self = data;
    const char *type = tl_json_get_text(message, "type");

    if (g_strcmp0(type, "status") == 0) {
        take_status(self, message);
    } else if (g_strcmp0(type, "ack") == 0) {
        take_ack(self, message);
    } else if (g_strcmp0(type, "hello") == 0) {
        take_hello(self, message);
    } else if (g_strcmp0(type, "notices") == 0) {
        take_notices(self, tl_json_member(message, "notices"));
    } else if (g_strcmp0(type, "approach") == 0) {
        g_array_unref(view_of(self)->approach);
        view_of(self)->approach = tl_approach_read(message);
    }
}

static void on_closed(gpointer self)
{
    hang_up(self, TL_LINK_CONNECTING, _("The connection was closed"));
    tl_link_emit_changed(self);
}

static void explain_failure(TlNativeLink *self, guint status, const GError *error)
{
    if (g_error_matches(error, G_TLS_ERROR, G_TLS_ERROR_BAD_CERTIFICATE))
        hang_up(self, TL_LINK_FAILED,
                _("This is not the robot that the pairing code belongs to. Check the address "
                  "and the code."));
    else if (status == SOUP_STATUS_UNAUTHORIZED)
        hang_up(self, TL_LINK_FAILED, _("The robot does not accept this pairing code."));
    else if (status == SOUP_STATUS_SERVICE_UNAVAILABLE)
        hang_up(self, TL_LINK_CONNECTING, _("Too many stations are connected to the robot"));
    else if (status >= SOUP_STATUS_OK)
        hang_up(self, TL_LINK_FAILED,
                _("What answers there is not a robot that this version of Towline can talk to."));
    else
        hang_up(self, TL_LINK_CONNECTING, error->message);
}

static void on_control_dialled(GObject *session, GAsyncResult *result, gpointer data)
{
    static const TlWireHandlers HANDLERS = {on_received, on_closed};
    TlNativeLink *self = data;
    g_autoptr(GError) error = NULL;
    SoupWebsocketConnection *connection =
        soup_session_websocket_connect_finish(SOUP_SESSION(session), result, &error);

    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;

    g_autoptr(GCancellable) cancellable = g_steal_pointer(&self->control_dial.cancellable);
    if (connection != NULL)
        self->control = tl_wire_new(connection, TL_MAX_TO_STATION, &HANDLERS, self);
    else
        explain_failure(
            self, soup_message_get_status(g_object_get_data(G_OBJECT(cancellable), "request")),
            error);
}

static void on_data_dialled(GObject *session, GAsyncResult *result, gpointer data)
{
    TlNativeLink *self = data;
    g_autoptr(GError) error = NULL;
    SoupWebsocketConnection *connection =
        soup_session_websocket_connect_finish(SOUP_SESSION(session), result, &error);

    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    g_clear_object(&self->data_dial.cancellable);
    if (connection != NULL) {
        tl_asker_connect(self->asker, connection);
        tl_uploader_poke(self->uploader);
    }
}

static void dial(TlNativeLink *self, Dial *attempt, const char *path, GAsyncReadyCallback done)
{
    if (attempt->cancellable != NULL && g_get_monotonic_time() < attempt->began + SILENCE)
        return;

    SoupMessage *request = tl_pairing_request(self->pairing, path, self->station);
    cancel(&attempt->cancellable);
    *attempt = (Dial){g_cancellable_new(), g_get_monotonic_time()};
    g_object_set_data_full(G_OBJECT(attempt->cancellable), "request", request, g_object_unref);
    soup_session_websocket_connect_async(self->session, request, NULL, NULL, G_PRIORITY_DEFAULT,
                                         attempt->cancellable, done, self);
}

/* All that a link that is up does by itself. */
static void keep_up(TlNativeLink *self)
{
    const TlLinkView *view = view_of(self);

    send_command(self, &(TlCommand){TL_DO_PING, view->status.clock});
    if (!tl_asker_is_connected(self->asker))
        dial(self, &self->data_dial, TL_DATA_PATH, on_data_dialled);
    if (!self->is_watching || g_cancellable_is_cancelled(self->camera))
        cancel(&self->camera);
    if (self->is_watching && self->camera == NULL && view->robot->has_camera) {
        g_autoptr(SoupMessage) request =
            tl_pairing_request(self->pairing, TL_CAMERA_PATH, self->station);

        self->camera = g_cancellable_new();
        tl_camera_feed_start(TL_LINK(self), self->session, request, self->camera);
    }
}

static gboolean on_tick(gpointer data)
{
    TlNativeLink *self = data;
    const TlLinkView *view = view_of(self);

    if (self->control != NULL &&
        g_get_monotonic_time() > MAX(view->heard, self->control_dial.began) + SILENCE)
        hang_up(self, TL_LINK_CONNECTING, _("The robot has fallen silent"));
    if (view->state == TL_LINK_UP)
        keep_up(self);
    else if (view->state == TL_LINK_CONNECTING && self->control == NULL)
        dial(self, &self->control_dial, TL_CONTROL_PATH, on_control_dialled);
    tl_link_emit_changed(TL_LINK(self));
    return G_SOURCE_CONTINUE;
}

static void native_upload(TlLink *link, GBytes *route)
{
    tl_recorder_offer_route(TL_NATIVE_LINK(link)->recorder, route);
    tl_uploader_begin(TL_NATIVE_LINK(link)->uploader, route);
}

static void native_watch(TlLink *link, gboolean is_watching)
{
    TL_NATIVE_LINK(link)->is_watching = is_watching;
}

/* They never pile up in front of a Stop. */
static void native_send_corrections(TlLink *link, GBytes *rtcm)
{
    TlNativeLink *self = TL_NATIVE_LINK(link);

    if (!self->is_greeted || !tl_link_is_live(link) ||
        !tl_link_can(link, TL_CAN_TAKE_CORRECTIONS) ||
        view_of(self)->status.control != TL_CONTROL_YOU || tl_wire_is_clogged(self->control))
        return;

    g_autofree char *data = g_base64_encode(g_bytes_get_data(rtcm, NULL), g_bytes_get_size(rtcm));
    GString *message = tl_message_new("corrections");
    tl_json_put_text(message, "data", data);
    tl_wire_send(self->control, message);
}

static void tl_native_link_dispose(GObject *object)
{
    TlNativeLink *self = TL_NATIVE_LINK(object);

    g_clear_handle_id(&self->tick, g_source_remove);
    g_clear_pointer(&self->asker, tl_asker_free);
    g_clear_pointer(&self->uploader, tl_uploader_free);
    g_clear_pointer(&self->recorder, tl_recorder_free);
    hang_up(self, TL_LINK_FAILED, NULL);
    g_clear_object(&self->session);
    g_clear_pointer(&self->pairing, tl_pairing_free);
    g_clear_pointer(&self->station, g_free);
    G_OBJECT_CLASS(tl_native_link_parent_class)->dispose(object);
}

static void tl_native_link_class_init(TlNativeLinkClass *class)
{
    G_OBJECT_CLASS(class)->dispose = tl_native_link_dispose;
    TL_LINK_CLASS(class)->command = native_command;
    TL_LINK_CLASS(class)->upload = native_upload;
    TL_LINK_CLASS(class)->watch = native_watch;
    TL_LINK_CLASS(class)->send_corrections = native_send_corrections;
}

static void tl_native_link_init(TlNativeLink *self)
{
    view_of(self)->abilities = TL_CAN_DRIVE | TL_CAN_MANUAL | TL_CAN_STEER | TL_CAN_LIMIT |
                               TL_CAN_CARRY_ON | TL_CAN_SHARE | TL_CAN_KEEP_LOG | TL_CAN_APPROACH;
    self->session = tl_pairing_session();
    self->wants_control = TRUE;
    self->asker = tl_asker_new();
    self->uploader = tl_uploader_new(TL_LINK(self), self->asker);
    self->tick = g_timeout_add(TICK_MS, on_tick, self);
}

TlLink *tl_native_link_new(TlPairing *pairing, const char *station, TlRuns *library)
{
    TlNativeLink *self = g_object_new(TL_TYPE_NATIVE_LINK, NULL);

    self->pairing = pairing;
    self->station = g_strdup(station);
    self->recorder = tl_recorder_new(TL_LINK(self), self->asker, library);
    dial(self, &self->control_dial, TL_CONTROL_PATH, on_control_dialled);
    return TL_LINK(self);
}
