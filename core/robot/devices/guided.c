#include "core/robot/devices/guided.h"

#include <string.h>

#define AUTOPILOT_COMPONENT 1
#define SPEED_AND_YAW_RATE 1511 /* the mask that ignores all else */
#define BODY_FRAME 8

/* Seconds. */
#define GREETING_PERIOD 1.0
#define ASKING_PERIOD 5.0 /* a request may be lost, or undone by another station */
#define SHORTEST_PERIOD 0.02
#define LONGEST_PERIOD 0.1
#define BATTERY_LIFE 5.0
#define ZEROS_LAST 1.0  /* after a halt */
#define TARGET_LIFE 3.0 /* ArduPilot's own */
#define BRAKING_GRACE 0.5

#define STANDING 0.2 /* m/s */

static const struct {
    TlMavId id;
    float rate; /* Hz */
    gboolean is_position;
} STREAMS[] = {
    {TL_MAV_HEARTBEAT, 10},
    {TL_MAV_SYS_STATUS, 1},
    {TL_MAV_VFR_HUD, 5},
    {TL_MAV_GLOBAL_POSITION_INT, 20, TRUE},
    {TL_MAV_GPS_RAW_INT, 10, TRUE},
};

TlGuided tl_guided_init(const TlGuidedSetup *setup)
{
    return (TlGuided){
        .setup = *setup,
        .sender = {setup->system, TL_MAV_COMPANION_COMPONENT},
        .heard = -INFINITY,
        .greeted = -INFINITY,
        .asked = -INFINITY,
        .battery_heard = -INFINITY,
        .commanded = -INFINITY,
        .sent_at = -INFINITY,
        .halted = -INFINITY,
    };
}

static gboolean is_zero(TlMotion motion)
{
    return motion.speed == 0 && motion.yaw_rate == 0;
}

TlFaults tl_guided_get_faults(const TlGuided *guided, double now)
{
    const TlMavHeartbeat *beat = &guided->heartbeat;
    TlFaults faults = 0;

    if (now - guided->heard > guided->setup.heartbeat_patience)
        return TL_FAULT_AUTOPILOT;
    if (!(beat->base_mode & TL_MAV_HAS_CUSTOM_MODE) || beat->custom_mode != TL_MAV_MODE_GUIDED)
        faults |= TL_FAULT_MODE;
    if (!(beat->base_mode & TL_MAV_ARMED))
        faults |= TL_FAULT_DISARMED;
    return faults;
}

static TlFaults find_faults(const TlGuided *self, double now)
{
    gboolean has_hung = !is_zero(self->command) && now - self->commanded > self->setup.watchdog;

    return self->unseen | tl_guided_get_faults(self, now) | (has_hung ? TL_FAULT_HUNG : 0);
}

/* A motion that a fault has cut short is never taken up again. */
static void note_faults(TlGuided *self, double now)
{
    self->unseen = find_faults(self, now);
    if (self->unseen != 0)
        self->command = (TlMotion){0, 0};
}

TlFaults tl_guided_take_faults(TlGuided *guided, double now)
{
    note_faults(guided, now);

    TlFaults faults = guided->unseen;
    guided->unseen = 0;
    return faults;
}

/* Mode 15 is something else on a copter, and a plane cannot stop. */
static gboolean is_rover(const TlMavHeartbeat *beat)
{
    return beat->autopilot == TL_MAV_AUTOPILOT_ARDUPILOT &&
           (beat->type == TL_MAV_TYPE_ROVER || beat->type == TL_MAV_TYPE_BOAT);
}

static gboolean send(TlGuided *self, const TlMavMessage *message)
{
    guint8 frame[TL_MAV_MAX_FRAME];

    return self->setup.send(frame, tl_mav_encode(&self->sender, message, frame), self->setup.data);
}

/* A transmitter's throttle above its centre overrides a target of zero. Hold ignores the sticks. */
static void hold_if_running_on(TlGuided *self, double speed, double now)
{
    TlMavCommandLong hold = {TL_MAV_HAS_CUSTOM_MODE, TL_MAV_MODE_HOLD,
                             .command = TL_MAV_CMD_SET_MODE, .target_system = self->setup.system,
                             .target_component = AUTOPILOT_COMPONENT};

    if (fabs(speed) > STANDING && is_zero(self->sent) && now >= self->stands_by &&
        now < self->halted + ZEROS_LAST + TARGET_LIFE &&
        !(tl_guided_get_faults(self, now) & TL_FAULT_MODE))
        send(self, &(TlMavMessage){TL_MAV_COMMAND_LONG, .command_long = hold});
}

gboolean tl_guided_take(TlGuided *guided, const TlMavMessage *message, double now)
{
    gboolean is_heartbeat = message->id == TL_MAV_HEARTBEAT && is_rover(&message->heartbeat);

    if (is_heartbeat && message->system != guided->setup.system)
        guided->stranger = message->system;
    if (message->system != guided->setup.system || message->component != AUTOPILOT_COMPONENT)
        return FALSE;
    if (message->id == TL_MAV_HEARTBEAT)
        guided->is_no_rover = !is_heartbeat;
    if (is_heartbeat) {
        note_faults(guided, now);
        if (tl_guided_get_faults(guided, now) & TL_FAULT_AUTOPILOT)
            guided->asked = -INFINITY;
        guided->heartbeat = message->heartbeat;
        guided->heard = now;
        note_faults(guided, now);
    } else if (message->id == TL_MAV_SYS_STATUS && message->sys_status.battery_remaining >= 0) {
        guided->battery = message->sys_status.battery_remaining;
        guided->battery_heard = now;
    } else if (message->id == TL_MAV_VFR_HUD) {
        hold_if_running_on(guided, message->vfr_hud.groundspeed, now);
    }
    return TRUE;
}

void tl_guided_forget(TlGuided *guided)
{
    guided->heard = guided->greeted = -INFINITY;
    guided->corrections_size = 0;
}

void tl_guided_command(TlGuided *guided, TlMotion motion, double now)
{
    note_faults(guided, now);
    guided->command =
        guided->unseen == 0 && isfinite(motion.speed + motion.yaw_rate) ? motion : (TlMotion){0, 0};
    guided->commanded = now;
}

TlMotion tl_guided_get_motion(const TlGuided *guided, double now)
{
    return find_faults(guided, now) == 0 ? guided->command : (TlMotion){0, 0};
}

double tl_guided_get_battery(const TlGuided *guided, double now)
{
    return now - guided->battery_heard <= BATTERY_LIFE ? guided->battery : NAN;
}

/* MAVLink's yaw is about an axis that points down, so to the right. */
static TlMavMessage target_for(const TlGuided *self, TlMotion motion)
{
    return (TlMavMessage){TL_MAV_SET_POSITION_TARGET_LOCAL_NED,
                          .set_position_target_local_ned = {
                              .vx = (float)motion.speed,
                              .yaw_rate = (float)(0 - motion.yaw_rate),
                              .type_mask = SPEED_AND_YAW_RATE,
                              .target_system = self->setup.system,
                              .target_component = AUTOPILOT_COMPONENT,
                              .coordinate_frame = BODY_FRAME,
                          }};
}

gboolean tl_guided_may_command(const TlGuided *guided)
{
    return !guided->setup.only_listens && !guided->is_no_rover;
}

gsize tl_guided_encode_halt(TlGuided *guided, guint8 frame[TL_MAV_MAX_FRAME])
{
    TlMavMessage halt = target_for(guided, (TlMotion){0, 0});

    return tl_mav_encode(&guided->sender, &halt, frame);
}

/*
 * Zeros go even to an autopilot that is not heard, since it may still hear. But they soon end: a
 * rover with no target stands whatever the sticks say, and one with a target of zero does not.
 */
static void send_motion(TlGuided *self, double now)
{
    TlMotion motion = self->command;
    gboolean is_halting = is_zero(motion) && !is_zero(self->sent);
    double period = self->commanded > self->sent_at ? SHORTEST_PERIOD : LONGEST_PERIOD;
    TlMavMessage target = target_for(self, motion);

    if (!is_halting && is_zero(motion) && now > self->halted + ZEROS_LAST)
        return;
    if (!is_halting &&
        (now - self->sent_at < period || tl_guided_get_faults(self, now) & TL_FAULT_MODE))
        return;
    if (!send(self, &target))
        return;
    if (is_halting) {
        self->halted = now;
        self->stands_by = now + fabs(self->sent.speed) / TL_DRIVE_BRAKING + BRAKING_GRACE;
    }
    self->sent = motion;
    self->sent_at = now;
}

static void ask_for_streams(TlGuided *self)
{
    for (guint i = 0; i < G_N_ELEMENTS(STREAMS); i++) {
        TlMavCommandLong request = {
            (float)STREAMS[i].id, 1e6F / STREAMS[i].rate, .command = TL_MAV_CMD_MESSAGE_INTERVAL,
            .target_system = self->setup.system, .target_component = AUTOPILOT_COMPONENT};

        if (!STREAMS[i].is_position || self->setup.wants_position)
            send(self, &(TlMavMessage){TL_MAV_COMMAND_LONG, .command_long = request});
    }
}

void tl_guided_tick(TlGuided *guided, double now)
{
    static const TlMavMessage GREETING = {
        TL_MAV_HEARTBEAT, .heartbeat = {.type = TL_MAV_TYPE_COMPANION,
                                        .autopilot = TL_MAV_AUTOPILOT_NONE,
                                        .system_status = TL_MAV_STATUS_ACTIVE,
                                        .mavlink_version = TL_MAV_HEARTBEAT_VERSION}};

    note_faults(guided, now);
    if (tl_guided_may_command(guided))
        send_motion(guided, now);
    if (now - guided->greeted >= GREETING_PERIOD && send(guided, &GREETING))
        guided->greeted = now;
    if (now - guided->asked >= ASKING_PERIOD &&
        !(tl_guided_get_faults(guided, now) & TL_FAULT_AUTOPILOT)) {
        ask_for_streams(guided);
        guided->asked = now;
    }
}

void tl_guided_add_corrections(TlGuided *guided, const guint8 *bytes, gsize size)
{
    if (guided->corrections_size + size > sizeof guided->corrections)
        return;
    memcpy(guided->corrections + guided->corrections_size, bytes, size);
    guided->corrections_size += size;
}

/* ArduPilot hands unfragmented data straight on, so on a wire the frames are a plain stream. */
void tl_guided_send_corrections(TlGuided *guided)
{
    TlMavMessage message = {TL_MAV_GPS_RTCM_DATA};
    gsize size = MIN(guided->corrections_size, sizeof message.gps_rtcm_data.data);

    message.gps_rtcm_data.len = (guint8)size;
    memcpy(message.gps_rtcm_data.data, guided->corrections, size);
    if (size == 0 || !send(guided, &message))
        return;
    guided->corrections_size -= size;
    memmove(guided->corrections, guided->corrections + size, guided->corrections_size);
}
