/* Puts a supervisor on a port: frames, signing, the clock and the telemetry log. */
#include "core/link/mavlink/mavlink-link.h"

#include <glib/gi18n-lib.h>

#include "core/formats/mavlink/parser.h"
#include "core/formats/mavlink/tlog.h"
#include "core/link/mavlink/supervisor.h"
#include "core/link/port.h"

#define TICK_MS 50
#define FAREWELLS 5
#define FAREWELL_GAP                                                                               \
    (15 * G_TIME_SPAN_MILLISECOND)                  /* so that one lost packet is not all of them  \
                                                     */
#define HOLDS_APART (400 * G_TIME_SPAN_MILLISECOND) /* more than the repeats of one halt */
#define DEAD_AFTER (10 * G_TIME_SPAN_SECOND)
#define QUIET_AFTER (2 * G_TIME_SPAN_SECOND)

/* Bytes waiting to leave, beyond which a message would hold up a Stop, or itself come too late. */
#define ROOM_FOR_CORRECTIONS 1024
#define ROOM_FOR_ORDERS 2560

struct _TlMavlinkLink {
    TlLink parent;
    TlPort *port;
    gint64 opened;
    gint64 held; /* when Hold was last sent */
    TlMavSender sender;
    TlMavParser *parser;
    TlMavCounts counts; /* when the link was last up */
    TlSupervisor *supervisor;
    GSource *timer;

    char *tlog_folder; /* NULL once the log has been tried */
    TlTlogWriter *tlog;
    TlRig logged_rig;
};

G_DEFINE_FINAL_TYPE(TlMavlinkLink, tl_mavlink_link, TL_TYPE_LINK)

static void set_time(TlMavlinkLink *self)
{
    double unix_time = (double)g_get_real_time() / G_USEC_PER_SEC;

    if (self->sender.signing != NULL)
        tl_mav_signing_set_time(self->sender.signing, unix_time);
    tl_supervisor_set_time(self->supervisor, (double)g_get_monotonic_time() / G_USEC_PER_SEC,
                           unix_time);
}

static void record(TlMavlinkLink *self, const guint8 *frame, gsize size)
{
    if (self->tlog != NULL)
        tl_tlog_writer_add(self->tlog, g_get_real_time(), frame, size);
}

static gboolean is_hold(const TlMavMessage *message)
{
    return message->id == TL_MAV_COMMAND_LONG &&
           message->command_long.command == TL_MAV_CMD_SET_MODE &&
           message->command_long.param2 == TL_MAV_MODE_HOLD;
}

static gboolean only_stops(const TlMavMessage *message)
{
    const TlMavCommandLong *command = &message->command_long;

    if (message->id == TL_MAV_MANUAL_CONTROL)
        return message->manual_control.y == 0 && message->manual_control.z == 0;
    return is_hold(message) || (message->id == TL_MAV_COMMAND_LONG &&
                                command->command == TL_MAV_CMD_ARM && command->param1 == 0);
}

static void send_frame(TlMavlinkLink *self, const TlMavMessage *message)
{
    guint8 frame[TL_MAV_MAX_FRAME];
    gsize size = tl_mav_encode(&self->sender, message, frame);

    if (tl_port_send(self->port, frame, size))
        record(self, frame, size);
}

/* A frame that is cut short swallows what follows it, so filler ends it before the second copy. */
static void send_ahead(TlMavlinkLink *self, const TlMavMessage *message)
{
    static const guint8 FILLER[TL_MAV_MAX_FRAME] = {0};
    gboolean may_have_cut = tl_port_drop_waiting(self->port);

    send_frame(self, message);
    if (may_have_cut)
        tl_port_send(self->port, FILLER, sizeof FILLER);
    send_frame(self, message);
}

static void send_message(gpointer data, const TlMavMessage *message)
{
    TlMavlinkLink *self = data;
    gint64 now = g_get_monotonic_time();

    if (is_hold(message) && now > self->held + HOLDS_APART)
        send_ahead(self, message);
    else if (only_stops(message) || tl_port_count_waiting(self->port) <= ROOM_FOR_ORDERS)
        send_frame(self, message);
    if (is_hold(message))
        self->held = now;
}

static void report_tlog(TlMavlinkLink *self, const GError *error)
{
    g_autofree char *text =
        error != NULL ? g_strdup_printf(_("Telemetry is not being recorded. %s"), error->message)
                      : NULL;

    tl_link_set_notice(TL_LINK(self), "tlog", text, FALSE);
}

/* With the first frame, so that a call that is never answered leaves no file. */
static void open_tlog(TlMavlinkLink *self)
{
    g_autofree char *folder = g_steal_pointer(&self->tlog_folder);
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *name = g_date_time_format(now, "%Y%m%dT%H%M%SZ.tlog");
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autoptr(GError) error = NULL;

    g_mkdir_with_parents(folder, 0700);
    self->tlog = tl_tlog_writer_new(path, &error);
    report_tlog(self, error);
}

static void tend_tlog(TlMavlinkLink *self)
{
    const TlRig *rig = tl_supervisor_get_rig(self->supervisor);
    g_autoptr(GError) error = NULL;

    if (rig != NULL && !tl_rig_equal(rig, &self->logged_rig)) {
        self->logged_rig = *rig;
        tl_tlog_writer_add_rig(self->tlog, g_get_real_time(), rig);
    }
    tl_tlog_writer_check(self->tlog, &error);
    report_tlog(self, error);
}

static void on_opened(gpointer data)
{
    TlMavlinkLink *self = data;

    self->opened = g_get_monotonic_time();
    tl_mav_parser_reset(self->parser);
}

static void on_received(const guint8 *bytes, gsize size, gpointer data)
{
    TlMavlinkLink *self = data;
    TlMavFrame frame;

    set_time(self);
    tl_mav_parser_feed(self->parser, bytes, size);
    while (tl_mav_parser_next(self->parser, &frame)) {
        if (self->tlog_folder != NULL && frame.is_known)
            open_tlog(self);
        record(self, frame.bytes, frame.size);
        if (frame.is_signed && self->sender.signing == NULL && frame.message.id == TL_MAV_HEARTBEAT)
            tl_link_set_notice(TL_LINK(self), "signing",
                               _("The vehicle signs its messages, and may ignore this station, "
                                 "even its Stop. Connect again with the passphrase."),
                               FALSE);
        if (frame.is_known)
            tl_supervisor_take(self->supervisor, &frame.message);
    }
}

static const TlPortHandlers HANDLERS = {on_opened, on_received};

static const char *find_problem(TlMavlinkLink *self)
{
    const TlLinkView *view = tl_link_view(TL_LINK(self));
    TlMavCounts counts = tl_mav_parser_get_counts(self->parser);

    if (view->state == TL_LINK_UP) {
        self->counts = counts;
        return NULL;
    }
    if (view->state == TL_LINK_FAILED)
        return _(
            "This is not an ArduPilot rover or boat, and Towline drives nothing else over MAVLink");
    if (tl_port_get_trouble(self->port) != NULL)
        return tl_port_get_trouble(self->port);
    if (counts.wrong_key > self->counts.wrong_key)
        return _("The vehicle signs with another key. Check the passphrase.");
    if (counts.not_signed > self->counts.not_signed)
        return _("The vehicle does not sign its messages. Leave the passphrase empty, or set up "
                 "signing on it.");
    if (counts.old > self->counts.old && counts.frames == self->counts.frames)
        return _("The vehicle’s signatures are too old. Check this computer’s clock, and wait for "
                 "the vehicle’s fix.");
    if (self->opened == 0 || g_get_monotonic_time() < self->opened + QUIET_AFTER)
        return NULL;
    if (counts.frames == 0 && counts.noise > 0)
        return _("What arrives is not MAVLink. Check the baud rate, and the protocol of the "
                 "vehicle’s port.");
    return _("No heartbeat from an autopilot. Check that the vehicle is on and in range.");
}

/* A connection to a vehicle that has lost its power, or the network, may never be seen to close. */
static void redial(TlMavlinkLink *self)
{
    gint64 alive = MAX(self->opened, tl_link_view(TL_LINK(self))->heard);

    if (!g_str_has_prefix(tl_port_get_name(self->port), "tcp:") || !tl_port_is_open(self->port) ||
        g_get_monotonic_time() < alive + DEAD_AFTER)
        return;

    g_autoptr(TlPort) dead = self->port;
    self->port = tl_port_new(tl_port_get_name(dead), NULL);
    tl_port_watch(self->port, &HANDLERS, self);
}

static gboolean on_tick(gpointer data)
{
    TlMavlinkLink *self = data;
    TlLinkView *view = tl_link_edit_view(TL_LINK(self));

    set_time(self);
    redial(self);
    g_free(view->problem);
    view->problem = g_strdup(find_problem(self));
    if (self->tlog != NULL)
        tend_tlog(self);
    tl_supervisor_tick(self->supervisor);
    return G_SOURCE_CONTINUE;
}

static void command(TlLink *link, const TlCommand *order)
{
    set_time(TL_MAVLINK_LINK(link));
    tl_supervisor_command(TL_MAVLINK_LINK(link)->supervisor, order);
}

static void upload(TlLink *link, GBytes *route)
{
    set_time(TL_MAVLINK_LINK(link));
    tl_supervisor_upload(TL_MAVLINK_LINK(link)->supervisor, route);
}

static void send_corrections(TlLink *link, GBytes *message)
{
    TlMavlinkLink *self = TL_MAVLINK_LINK(link);

    if (tl_port_count_waiting(self->port) <= ROOM_FOR_CORRECTIONS)
        tl_supervisor_send_corrections(self->supervisor, message);
}

static void dispose(GObject *object)
{
    TlMavlinkLink *self = TL_MAVLINK_LINK(object);

    if (self->supervisor != NULL) {
        g_source_destroy(self->timer);
        g_source_unref(self->timer);
        set_time(self);
        self->held = 0;
        for (int i = 0; i < FAREWELLS && tl_supervisor_say_farewell(self->supervisor); i++)
            g_usleep(FAREWELL_GAP);
    }
    g_clear_pointer(&self->port, tl_port_free);
    g_clear_pointer(&self->supervisor, tl_supervisor_free);
    g_clear_pointer(&self->tlog, tl_tlog_writer_free);
    g_clear_pointer(&self->parser, tl_mav_parser_free);
    g_clear_pointer(&self->sender.signing, tl_mav_signing_free);
    g_clear_pointer(&self->tlog_folder, g_free);
    G_OBJECT_CLASS(tl_mavlink_link_parent_class)->dispose(object);
}

static void tl_mavlink_link_class_init(TlMavlinkLinkClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    TL_LINK_CLASS(class)->command = command;
    TL_LINK_CLASS(class)->upload = upload;
    TL_LINK_CLASS(class)->send_corrections = send_corrections;
}

static void tl_mavlink_link_init(TlMavlinkLink *self)
{
    self->sender = (TlMavSender){TL_MAV_STATION_SYSTEM, TL_MAV_STATION_COMPONENT};
}

TlLink *tl_mavlink_link_new(const char *port, const char *passphrase, TlRuns *library,
                            const char *tlog_folder, GError **error)
{
    TlPort *named = tl_port_new(port, error);

    if (named == NULL)
        return NULL;

    TlMavlinkLink *self = g_object_new(TL_TYPE_MAVLINK_LINK, NULL);
    self->port = named;
    self->tlog_folder = g_strdup(tlog_folder);
    if (passphrase != NULL && *passphrase != '\0')
        self->sender.signing = tl_mav_signing_new_for_passphrase(passphrase, 0);
    self->parser = tl_mav_parser_new(self->sender.signing);
    self->supervisor = tl_supervisor_new(TL_LINK(self), library, (TlOutlet){send_message, self});
    self->timer = g_timeout_source_new(TICK_MS);
    g_source_set_callback(self->timer, on_tick, self, NULL);
    g_source_attach(self->timer, g_main_context_get_thread_default());
    tl_port_watch(self->port, &HANDLERS, self);
    return TL_LINK(self);
}
