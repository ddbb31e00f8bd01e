/* The control connection: status out, commands in. Nothing here waits. */
#include "core/robot/server/server-private.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/link/ntrip/rtcm.h"
#include "core/robot/pilot.h"

#define SILENCE 5.0 /* s after which a station is dropped */

GString *tl_ack_new(double id, const GError *error)
{
    GString *ack = tl_message_new("ack");

    tl_json_put_number(ack, "id", id);
    tl_json_put_flag(ack, "ok", error == NULL);
    if (error != NULL)
        tl_json_put_text(ack, "error", error->message);
    return ack;
}

TlStation *tl_station_find(TlServer *server, const char *id)
{
    for (guint i = 0; i < server->stations->len; i++) {
        if (g_str_equal(((TlStation *)server->stations->pdata[i])->id, id))
            return server->stations->pdata[i];
    }
    return NULL;
}

void tl_station_free(TlStation *station)
{
    tl_station_drop_data(station);
    tl_wire_free(station->control);
    g_clear_pointer(&station->approach, g_array_unref);
    g_free(station->notices);
    g_free(station);
}

static void drop(gpointer station)
{
    g_ptr_array_remove(((TlStation *)station)->server->stations, station);
}

static TlControl control_for(const TlStation *station)
{
    const TlServer *server = station->server;

    if (g_str_equal(server->controller, station->id))
        return TL_CONTROL_YOU;
    return tl_onboard_clock(server->setup.onboard) <= server->controller_echo + TL_LINK_PATIENCE
               ? TL_CONTROL_OTHER
               : TL_CONTROL_NOBODY;
}

gboolean tl_station_check_control(const TlStation *station, GError **error)
{
    return control_for(station) == TL_CONTROL_YOU ||
           tl_fail(error, TL_ERROR_LOCKED,
                   _("This station only watches. It can Stop the robot, and no more."));
}

/* What is wrong with the devices, whenever that changes. */
static void send_notices(TlStation *station)
{
    const TlHealth *health = &tl_onboard_get_hardware(station->server->setup.onboard)->health;

    if (health->explain == NULL)
        return;

    g_autoptr(GString) message = tl_message_new("notices");
    tl_json_open(message, "notices", '[');
    for (guint i = 0; i < TL_FAULT_COUNT; i++) {
        TlEventKind alarm = tl_fault_event(1U << i);
        g_autofree char *cause = health->explain(health->self, 1U << i);

        if (cause != NULL) {
            g_autofree char *text = g_strdup_printf("%s. %s", tl_event_describe(alarm), cause);

            tl_json_append_comma(message, "{");
            tl_json_put_text(message, "key", tl_event_name(alarm));
            tl_json_put_text(message, "text", text);
            g_string_append_c(message, '}');
        }
    }
    g_string_append_c(message, ']');
    if (g_strcmp0(message->str, station->notices) == 0)
        return;
    g_free(station->notices);
    station->notices = g_strdup(message->str);
    tl_wire_send(station->control, g_steal_pointer(&message));
}

static void send_status(TlStation *station)
{
    TlOnboard *onboard = station->server->setup.onboard;
    g_autoptr(GArray) approach = tl_onboard_approach(onboard);
    TlStatus status = tl_onboard_status(onboard);

    if (approach != station->approach) {
        GString *news = tl_message_new("approach");

        tl_approach_write(news, approach);
        tl_wire_send(station->control, news);
        g_clear_pointer(&station->approach, g_array_unref);
        station->approach = g_array_ref(approach);
    }

    send_notices(station);

    GString *message = tl_message_new("status");
    status.control = control_for(station);
    tl_status_write(message, &status, g_strv_length(tl_onboard_get_info(onboard)->channels));
    tl_wire_send(station->control, message);
}

static gboolean take_control(TlStation *station, GError **error)
{
    TlServer *server = station->server;

    if (control_for(station) == TL_CONTROL_OTHER)
        return tl_fail(error, TL_ERROR_LOCKED, _("Another station has control"));
    g_strlcpy(server->controller, station->id, TL_UUID_SIZE);
    server->controller_echo = tl_onboard_clock(server->setup.onboard);
    return TRUE;
}

/* A quoted time shows that the link works both ways, and how late the message is. */
static void note_echo(TlStation *station, double clock)
{
    TlServer *server = station->server;

    if (clock > tl_onboard_clock(server->setup.onboard))
        return;
    station->echo = fmax(station->echo, clock);
    if (control_for(station) == TL_CONTROL_YOU)
        server->controller_echo = fmax(server->controller_echo, clock);
}

static gboolean obey(TlStation *station, const TlCommand *command, GError **error)
{
    TlServer *server = station->server;

    note_echo(station, command->clock);
    if (command->kind == TL_DO_TAKE)
        return take_control(station, error);
    if (command->kind == TL_DO_PING && control_for(station) != TL_CONTROL_YOU)
        return TRUE;
    if (command->kind != TL_DO_STOP && !tl_station_check_control(station, error))
        return FALSE;
    if (command->kind == TL_DO_AIM)
        return tl_camera_stream_aim(server->camera, command->pan_deg, command->tilt_deg, error);
    return tl_onboard_obey(server->setup.onboard, command, error);
}

/* Only sound RTCM gets through, and from one station: two bases' corrections do not mix. */
static void take_corrections(TlStation *station, JsonNode *message)
{
    const TlReceiver *receiver = &tl_onboard_get_hardware(station->server->setup.onboard)->receiver;
    const char *text = tl_json_get_text(message, "data");
    gsize size = 0;

    if (text == NULL || receiver->correct == NULL || control_for(station) != TL_CONTROL_YOU)
        return;

    guint8 *bytes = g_base64_decode(text, &size);
    g_autoptr(GByteArray) held = g_byte_array_new_take(bytes, size);
    for (GBytes *rtcm; (rtcm = tl_rtcm_take(held)) != NULL; g_bytes_unref(rtcm))
        receiver->correct(receiver->self, g_bytes_get_data(rtcm, NULL), g_bytes_get_size(rtcm));
}

static void on_received(gpointer data, JsonNode *message, const GError *malformed)
{
    TlStation *station = data;

    if (g_strcmp0(tl_json_get_text(message, "type"), "corrections") == 0) {
        take_corrections(station, message);
        return;
    }

    g_autoptr(GError) error = malformed != NULL ? g_error_copy(malformed) : NULL;
    double id = tl_json_get_number(message, "id");
    TlCommand command;
    gboolean is_command = error == NULL && tl_command_read(message, &command, &error);

    if (is_command)
        obey(station, &command, &error);
    if (is_command && isnan(id))
        return;
    if (tl_wire_is_clogged(station->control)) {
        drop(station);
        return;
    }
    /* So that whoever has the answer also knows what came of it. */
    if (is_command)
        send_status(station);
    tl_wire_send(station->control, tl_ack_new(id, error));
}

void tl_station_accept_control(TlServer *server, const char *id, GIOStream *stream, GUri *uri)
{
    static const TlWireHandlers HANDLERS = {on_received, drop};
    TlStation *station = g_new(TlStation, 1);
    GString *hello = tl_message_new("hello");

    g_ptr_array_remove(server->stations, tl_station_find(server, id));
    *station =
        (TlStation){server, "", tl_wire_accept(stream, uri, TL_MAX_TO_ROBOT, &HANDLERS, station),
                    tl_onboard_clock(server->setup.onboard)};
    g_strlcpy(station->id, id, TL_UUID_SIZE);
    g_ptr_array_add(server->stations, station);
    tl_hello_write(hello, tl_onboard_get_info(server->setup.onboard));
    tl_json_put_flag(hello, "corrections",
                     tl_onboard_get_hardware(server->setup.onboard)->receiver.correct != NULL);
    tl_wire_send(station->control, hello);
    send_status(station);
}

void tl_stations_tick(TlServer *server)
{
    double now = tl_onboard_clock(server->setup.onboard);

    for (guint i = server->stations->len; i-- > 0;) {
        TlStation *station = server->stations->pdata[i];

        if (now > station->echo + SILENCE)
            drop(station);
        else if (!tl_wire_is_clogged(station->control))
            send_status(station);
    }
}
