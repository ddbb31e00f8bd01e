/* What the vehicle says, and what the operator asks, on their way to the parts that act on them. */
#include "core/link/mavlink/supervisor-private.h"

#include <glib/gi18n-lib.h>

#include "core/link/mavlink/corrections.h"

/* Seconds. */
#define BEAT 0.5
#define SILENCE 2.0
#define STREAM_CHECK 3.0

#define REBOOT_MS 3000 /* by which the vehicle's clock goes back further than any reordering */
#define LEAST_RATE 4.0 /* positions a second that leave no gaps in a swath */

/* Together about 1.2 kB/s, which a telemetry radio can carry. */
static const struct {
    TlMavId id;
    double rate;
} STREAMS[] = {
    {TL_MAV_GLOBAL_POSITION_INT, 10}, {TL_MAV_HEARTBEAT, 4},
    {TL_MAV_GPS_RAW_INT, 5},          {TL_MAV_ATTITUDE, 5},
    {TL_MAV_MISSION_CURRENT, 4},      {TL_MAV_SYS_STATUS, 2},
};

/* As on first meeting it. */
static void forget_vehicle(TlSupervisor *self)
{
    self->settings = tl_settings_unknown();
    self->streams_asked = self->noticed = -INFINITY;
    self->stream_rounds = self->positions = 0;
}

TlSupervisor *tl_supervisor_new(TlLink *link, TlRuns *library, TlOutlet outlet)
{
    TlSupervisor *self = g_new(TlSupervisor, 1);
    TlLinkView *view = tl_link_edit_view(link);
    TlRig rig = tl_rig_default();

    *self = (TlSupervisor){
        .link = link,
        .view = view,
        .status = &view->status,
        .outlet = outlet,
        .log = tl_run_log_new(link, library),
        .telemetry = tl_telemetry_new(&rig),
        .heard = -INFINITY,
        .placed = -INFINITY,
        .moved = -INFINITY,
        .beat_sent = -INFINITY,
        .halted = -INFINITY,
        .mode = TL_MAV_MODE_INITIALISING,
        .capacity = G_MAXUINT16,
        .driving = tl_driving_default(),
    };
    forget_vehicle(self);
    view->abilities = TL_CAN_DRIVE | TL_CAN_MANUAL | TL_CAN_ARM | TL_CAN_SET_MODE | TL_CAN_LIMIT |
                      TL_CAN_APPROACH | TL_CAN_TAKE_CORRECTIONS;
    view->modes = tl_modes_to_choose();
    view->status.control = TL_CONTROL_YOU;
    return self;
}

void tl_supervisor_free(TlSupervisor *self)
{
    tl_supervisor_go_to_step(self, TL_STEP_NONE);
    tl_run_log_add_event(self->log, (TlEvent){self->unix_time, TL_EVENT_ENDED});
    tl_run_log_free(self->log);
    tl_telemetry_free(self->telemetry);
    g_clear_pointer(&self->itinerary, tl_itinerary_free);
    g_clear_pointer(&self->gauge, tl_gauge_free);
    g_clear_pointer(&self->part, g_array_unref);
    g_free(self->refusal);
    g_free(self);
}

/* It is emitted later, since a handler may give the next command. */
void tl_supervisor_refuse(TlSupervisor *self, const char *why)
{
    g_free(self->refusal);
    self->refusal = g_strdup(why);
}

static void lose_link(TlSupervisor *self)
{
    if (tl_robot_state_is_automatic(self->status->state) || self->hands.is_driving)
        tl_supervisor_halt(self, TL_EVENT_LINK_LOST);
    else if (tl_supervisor_is_in_charge(self))
        tl_supervisor_hold(self); /* a failsafe may set it going unseen */
    self->arming = self->arming.command.param1 != 0 ? (TlRequest){0} : self->arming;
    self->mode_change = (TlRequest){0};
    self->view->state = TL_LINK_CONNECTING;
}

void tl_supervisor_set_time(TlSupervisor *self, double now, double unix_time)
{
    /* The steady clock stands still while a computer sleeps, and the vehicle does not. */
    gboolean has_slept = unix_time - self->unix_time > SILENCE;

    self->now = self->status->clock = now;
    self->unix_time = unix_time;
    if (self->view->state == TL_LINK_UP && (has_slept || now > self->heard + SILENCE))
        lose_link(self);
}

static void describe_robot(TlSupervisor *self)
{
    const char *const *channels = tl_telemetry_get_channels(self->telemetry);

    if (self->view->robot == NULL) {
        self->view->robot = g_new0(TlRobotInfo, 1);
        self->view->robot->name = g_strdup_printf("ArduPilot %u", self->outlet.system);
        self->view->robot->antenna = TL_ANTENNA_ROBOT;
    }
    g_strfreev(self->view->robot->channels);
    self->view->robot->channels = g_strdupv((GStrv)channels);
    tl_run_log_set_channels(self->log, channels);
}

static void take_heartbeat(TlSupervisor *self, const TlMavVehicle *vehicle)
{
    const char *name = tl_mav_mode_name(vehicle->heartbeat.custom_mode);

    /* The number that holds a rover means something else to an aircraft. */
    self->outlet.system = vehicle->is_rover ? vehicle->system : 0;
    self->outlet.component = vehicle->component;
    if (!vehicle->is_rover) {
        lose_link(self);
        self->view->state = TL_LINK_FAILED;
        return;
    }
    if (self->view->state != TL_LINK_UP) {
        forget_vehicle(self);
        describe_robot(self);
        self->view->state = TL_LINK_UP;
    }
    self->mode = vehicle->heartbeat.custom_mode;
    self->status->arming = vehicle->is_armed ? TL_ARMING_ARMED : TL_ARMING_DISARMED;
    g_strlcpy(self->status->mode, name != NULL ? name : "?", TL_MODE_SIZE);
    tl_supervisor_follow_mode(self);
}

static void watch_uptime(TlSupervisor *self, guint32 boot_ms)
{
    gboolean has_rebooted = (gint64)self->boot_ms - boot_ms > REBOOT_MS;

    self->boot_ms = boot_ms;
    if (!has_rebooted)
        return;
    forget_vehicle(self);
    tl_link_add_message(self->link, TL_SEVERITY_WARNING, tl_event_describe(TL_EVENT_RESTARTED));
    self->is_loaded = FALSE;
    if (tl_supervisor_has_run(self))
        tl_supervisor_halt(self, TL_EVENT_RESTARTED);
    else if (self->step > TL_STEP_WAITING)
        tl_supervisor_go_to_step(self, TL_STEP_WAITING);
}

static void take_sample(TlSupervisor *self)
{
    TlSample sample = tl_telemetry_sample(self->telemetry, self->now);

    sample.time += self->unix_time - self->now;
    if (fabs(sample.speed) > TL_STANDING)
        self->moved = self->now;
    tl_supervisor_measure(self, &sample);
    self->status->sample = sample;
    self->status->is_estimated = sample.estimated == 1;
}

static void take_from_autopilot(TlSupervisor *self, const TlMavMessage *message)
{
    TlRequest *requests[] = {&self->arming, &self->mode_change, &self->step_request,
                             &self->speed_change};

    self->heard = self->now;
    self->view->heard = (gint64)(self->now * G_USEC_PER_SEC);
    if (message->id == TL_MAV_GLOBAL_POSITION_INT)
        watch_uptime(self, message->global_position_int.time_boot_ms);
    else if (message->id == TL_MAV_PARAM_VALUE)
        tl_settings_take(&self->settings, &message->param_value);
    else if (message->id == TL_MAV_MISSION_CURRENT)
        self->current = message->mission_current;
    for (guint i = 0; message->id == TL_MAV_COMMAND_ACK && i < G_N_ELEMENTS(requests); i++)
        tl_request_take(requests[i], &message->command_ack, self->now);
    tl_supervisor_watch_board(self, message);
}

void tl_supervisor_take(TlSupervisor *self, const TlMavMessage *message)
{
    TlMavNews news = tl_telemetry_take(self->telemetry, message, self->now);

    if (news == TL_NEWS_HEARTBEAT)
        take_heartbeat(self, tl_telemetry_get_vehicle(self->telemetry));
    if (news == TL_NEWS_NONE || self->outlet.system == 0)
        return;
    if (message->component == self->outlet.component)
        take_from_autopilot(self, message);
    if (news == TL_NEWS_CHANNEL)
        describe_robot(self);
    if (news == TL_NEWS_POSITION) {
        self->positions++;
        take_sample(self);
        self->placed = self->now - (self->unix_time - self->status->sample.time);
        tl_run_log_add_sample(self->log, &self->status->sample);
    }
}

/* Their acknowledgements cannot be told apart, so they are judged by what comes. */
static void tend_streams(TlSupervisor *self)
{
    if (self->now < self->streams_asked + STREAM_CHECK)
        return;

    gboolean is_slow = self->positions < LEAST_RATE * STREAM_CHECK;
    for (guint i = 0; (is_slow || self->stream_rounds < 3) && i < G_N_ELEMENTS(STREAMS); i++)
        tl_request_send(&self->outlet, TL_MAV_CMD_MESSAGE_INTERVAL, STREAMS[i].id,
                        1e6 / STREAMS[i].rate);
    tl_link_set_notice(self->link, "rate",
                       is_slow && self->stream_rounds > 1
                           ? _("Positions arrive too seldom, and the swath will have gaps. Use a "
                               "faster link, or move nearer.")
                           : NULL,
                       FALSE);
    tl_link_set_notice(self->link, "delay",
                       !is_slow && self->now > self->placed + SILENCE
                           ? _("Positions arrive too late to drive by. Use a faster link, or have "
                               "the vehicle send less.")
                           : NULL,
                       FALSE);
    self->stream_rounds++;
    self->streams_asked = self->now;
    self->positions = 0;
}

static void show_plan(TlSupervisor *self)
{
    gboolean has_plan = self->is_loaded || tl_supervisor_has_run(self);

    g_strlcpy(self->status->plan, has_plan ? self->itinerary->charter->sha256 : "", TL_HASH_SIZE);
    if (self->status->state != TL_STATE_APPROACHING)
        g_array_set_size(self->view->approach, 0);
    self->status->sample.state = self->status->state;
}

void tl_supervisor_tick(TlSupervisor *self)
{
    if (self->now >= self->beat_sent + BEAT) {
        self->beat_sent = self->now;
        tl_outlet_send(
            &self->outlet,
            (TlMavMessage){TL_MAV_HEARTBEAT,
                           .heartbeat = {0, TL_MAV_TYPE_STATION, TL_MAV_AUTOPILOT_NONE, 0,
                                         TL_MAV_STATUS_ACTIVE, TL_MAV_HEARTBEAT_VERSION}});
    }
    if (self->view->state == TL_LINK_UP) {
        take_sample(self);
        tend_streams(self);
        tl_settings_tick(&self->settings, &self->outlet, self->now);
    }
    tl_supervisor_tick_run(self);
    tl_supervisor_tick_loading(self);
    tl_supervisor_tick_hands(self);
    tl_supervisor_tick_modes(self);
    tl_supervisor_tick_notices(self);
    show_plan(self);

    g_autofree char *refusal = g_steal_pointer(&self->refusal);
    if (refusal != NULL)
        tl_link_emit_refused(self->link, refusal);
    tl_link_emit_changed(self->link);
}

static void pause_vehicle(TlSupervisor *self)
{
    if (tl_robot_state_is_automatic(self->status->state) || self->status->state == TL_STATE_MANUAL)
        tl_supervisor_halt(self, TL_EVENT_PAUSED);
    else
        tl_supervisor_hold(self);
}

static void obey_while_up(TlSupervisor *self, const TlCommand *command)
{
    switch (command->kind) {
    case TL_DO_START:
    case TL_DO_RESUME:
        tl_supervisor_go(self, command);
        break;
    case TL_DO_CLEAR:
        if (self->view->owes_stop)
            tl_supervisor_refuse(self, _("The vehicle has yet to confirm that it is held"));
        else if (self->status->state == TL_STATE_STOPPED)
            tl_supervisor_enter(self, tl_supervisor_state_at_rest(self), TL_EVENT_CLEARED);
        break;
    case TL_DO_MANUAL:
        tl_supervisor_drive(self, command->motion);
        break;
    case TL_DO_ARM:
    case TL_DO_DISARM:
        tl_supervisor_arm(self, command->kind == TL_DO_ARM);
        break;
    case TL_DO_SET_MODE:
        tl_supervisor_choose_mode(self, command->mode);
        break;
    case TL_DO_PING:
    case TL_DO_TAKE:
    case TL_DO_END:
        break;
    default:
        tl_supervisor_refuse(self, _("This vehicle cannot do that"));
    }
}

void tl_supervisor_command(TlSupervisor *self, const TlCommand *command)
{
    if (command->kind == TL_DO_STOP)
        tl_supervisor_halt(self, TL_EVENT_STOP);
    else if (command->kind == TL_DO_PAUSE)
        pause_vehicle(self);
    else if (command->kind == TL_DO_END && g_str_equal(command->run, self->status->run))
        tl_supervisor_end_run(self, TL_EVENT_ENDED);
    else if (self->view->state == TL_LINK_UP)
        obey_while_up(self, command);
    else
        tl_supervisor_refuse(self, _("There is no link to the vehicle"));
    show_plan(self);
}

void tl_supervisor_send_corrections(TlSupervisor *self, GBytes *message)
{
    if (self->outlet.system != 0)
        tl_corrections_send(&self->outlet, message, &self->corrections);
}

const TlRig *tl_supervisor_get_rig(const TlSupervisor *self)
{
    return self->itinerary != NULL ? &self->itinerary->course->mission->rig : NULL;
}

gboolean tl_supervisor_say_farewell(TlSupervisor *self)
{
    gboolean had_sticks = self->hands.is_driving || self->now < self->hands.zeros_until;
    gboolean must_hold = had_sticks || self->owes_hold || self->hands.has_taken_mode ||
                         tl_robot_state_is_automatic(self->status->state);

    tl_supervisor_let_go(self);
    if (had_sticks)
        tl_supervisor_send_sticks(self);
    if (must_hold)
        tl_supervisor_hold(self);
    return must_hold;
}
