#include "core/formats/mavlink/telemetry.h"

#include <string.h>

#include "core/formats/mavlink/texts.h"
#include "core/motion/kinematics.h"

#define AUTOPILOT_COMPONENT 1
#define NAME_SIZE sizeof(((TlMavNamedValueFloat *)NULL)->name)

/* A named value holds for so many of its usual intervals, within these seconds. */
#define INTERVALS_HELD 2.5
#define LEAST_HOLD 0.5
#define MOST_HOLD 1.5

/* A fix holds for so many of the longest recent gaps between fixes, which fade by each new one. */
#define GAPS_HELD 3
#define GAP_FADING 0.98
#define LEAST_FIX_HOLD 0.6 /* s */
#define FIX_OVERDUE                                                                                \
    1.5 /* of the step between fixes, after which a copy tells of a dead receiver                  \
         */

#define BATTERY_STALE 10.0 /* s */
#define MOST_DELAY 2.0     /* s by which one message may overtake another */
#define CLOCK_DRIFT 0.001  /* s in a second */
#define FRAME_REACH 5000.0 /* m */
#define MODEL_STEP 0.05    /* m, or radians */
#define MOST_STEPS 200
#define FOLDED (G_PI / 2) /* in reverse the model folds, which a real hitch cannot */

typedef struct {
    char name[NAME_SIZE];
    double value, heard, interval;
} Named;

struct TlTelemetry {
    TlRig rig;
    gboolean has_vehicle;
    TlMavVehicle vehicle;
    TlMavTexts *texts;

    TlMavGpsRawInt gps;
    TlMavAttitude attitude;
    double battery;
    double gps_heard, attitude_heard, battery_heard, position_heard;
    double gps_gap, gps_step; /* s between fixes: as they arrive, and by the vehicle's clock */
    gboolean is_gps_stuck;

    double booted;   /* on our clock, by the least delayed position */
    double uptime;   /* s, in the last position */
    double measured; /* that position, on our clock */
    double speed;
    gboolean is_placed; /* that position was of use */

    TlFrame *frame;
    TlPose robot;
    double angle; /* of the hitch */
    gboolean is_angle_measured;

    Named hitch, channels[TL_MAX_CHANNELS];
    const char *names[TL_MAX_CHANNELS + 1];
    gboolean has_more_channels;
};

gboolean tl_mav_heartbeat_is_autopilots(const TlMavHeartbeat *heartbeat)
{
    /* An antenna tracker, a station, a companion, a gimbal, ADS-B and a camera. */
    static const guint8 OTHERS[] = {5, TL_MAV_TYPE_STATION, TL_MAV_TYPE_COMPANION, 26, 27, 30};

    return heartbeat->autopilot != TL_MAV_AUTOPILOT_NONE &&
           memchr(OTHERS, heartbeat->type, sizeof OTHERS) == NULL;
}

int tl_mav_fix_to_gga(guint fix_type)
{
    static const int QUALITIES[] = {
        [TL_MAV_FIX_2D] = 1,
        [TL_MAV_FIX_3D] = 1,
        [TL_MAV_FIX_DGPS] = 2,
        [TL_MAV_FIX_RTK_FLOAT] = TL_FIX_RTK_FLOAT,
        [TL_MAV_FIX_RTK_FIXED] = TL_FIX_RTK,
        [TL_MAV_FIX_STATIC] = 7,
        [TL_MAV_FIX_PPP] = 2,
    };

    return fix_type < G_N_ELEMENTS(QUALITIES) ? QUALITIES[fix_type] : TL_FIX_NONE;
}

const char *tl_mav_mode_name(guint32 mode)
{
    static const char *const NAMES[] = {
        [TL_MAV_MODE_MANUAL] = "Manual",     [TL_MAV_MODE_ACRO] = "Acro",
        [TL_MAV_MODE_STEERING] = "Steering", [TL_MAV_MODE_HOLD] = "Hold",
        [TL_MAV_MODE_LOITER] = "Loiter",     [TL_MAV_MODE_FOLLOW] = "Follow",
        [TL_MAV_MODE_SIMPLE] = "Simple",     [TL_MAV_MODE_DOCK] = "Dock",
        [TL_MAV_MODE_CIRCLE] = "Circle",     [TL_MAV_MODE_AUTO] = "Auto",
        [TL_MAV_MODE_RTL] = "RTL",           [TL_MAV_MODE_SMART_RTL] = "SmartRTL",
        [TL_MAV_MODE_GUIDED] = "Guided",     [TL_MAV_MODE_INITIALISING] = "Initialising",
    };

    return mode < G_N_ELEMENTS(NAMES) ? NAMES[mode] : NULL;
}

TlTelemetry *tl_telemetry_new(const TlRig *rig)
{
    TlTelemetry *self = g_new0(TlTelemetry, 1);

    tl_telemetry_set_rig(self, rig);
    self->texts = tl_mav_texts_new();
    self->vehicle.robot = (TlGeoPose){{NAN, NAN}, NAN};
    self->gps_heard = self->attitude_heard = self->battery_heard = self->position_heard = NAN;
    self->gps_gap = self->gps_step = TL_TELEMETRY_STALE / GAPS_HELD;
    self->hitch.heard = self->uptime = self->robot.heading = NAN;
    return self;
}

void tl_telemetry_free(TlTelemetry *telemetry)
{
    g_clear_pointer(&telemetry->frame, tl_frame_unref);
    tl_mav_texts_free(telemetry->texts);
    g_free(telemetry);
}

void tl_telemetry_set_rig(TlTelemetry *telemetry, const TlRig *rig)
{
    telemetry->rig = rig != NULL ? *rig : (TlRig){0};
}

/* Never, where `heard` is NaN. */
static gboolean is_within(double heard, double now, double seconds)
{
    return fabs(now - heard) <= seconds;
}

static double named_value(const Named *named, double now)
{
    double hold = CLAMP(INTERVALS_HELD * named->interval, LEAST_HOLD, MOST_HOLD);

    return is_within(named->heard, now, hold) && isfinite(named->value) ? named->value : NAN;
}

static void named_set(Named *named, double value, double now)
{
    double interval = fmin(fabs(now - named->heard), MOST_HOLD);

    named->interval += (isnan(named->heard) ? 1 : 0.25) * (interval - named->interval);
    named->value = value;
    named->heard = now;
}

static TlMavNews take_named(TlTelemetry *self, const TlMavNamedValueFloat *message, double now)
{
    char name[NAME_SIZE] = "";
    guint i = 0;

    for (gsize k = 0; k < NAME_SIZE - 1 && message->name[k] != '\0'; k++)
        name[k] = g_ascii_isprint(message->name[k]) ? message->name[k] : '_';
    if (g_ascii_strcasecmp(g_strstrip(name), TL_MAV_HITCH) == 0) {
        named_set(&self->hitch, fabsf(message->value) <= 180 ? message->value : NAN, now);
        return TL_NEWS_OTHER;
    }
    while (self->names[i] != NULL && !g_str_equal(self->names[i], name))
        i++;
    self->has_more_channels |= i == TL_MAX_CHANNELS && name[0] != '\0';
    if (i == TL_MAX_CHANNELS || name[0] == '\0')
        return TL_NEWS_OTHER;

    gboolean is_new = self->names[i] == NULL;
    if (is_new) {
        self->names[i] = memcpy(self->channels[i].name, name, NAME_SIZE);
        self->channels[i].heard = NAN;
    }
    named_set(&self->channels[i], message->value, now);
    return is_new ? TL_NEWS_CHANNEL : TL_NEWS_OTHER;
}

/* ArduPilot repeats its last fix for 4 s after the receiver dies, and reckons its position. */
static void take_fix(TlTelemetry *self, const TlMavGpsRawInt *gps, double now)
{
    gboolean is_timed = gps->time_usec != 0 && self->gps.time_usec != 0;
    double step = is_timed ? ((double)gps->time_usec - (double)self->gps.time_usec) / 1e6 : NAN;

    if (step < 0 && step > -MOST_DELAY && is_within(self->gps_heard, now, MOST_DELAY))
        return;
    self->gps = *gps;
    self->is_gps_stuck =
        step == 0 &&
        !is_within(self->gps_heard, now, fmax(FIX_OVERDUE * self->gps_step, LEAST_FIX_HOLD));
    if (step == 0)
        return;
    if (step > 0)
        self->gps_step = step;
    self->gps_gap = fmin(fmax(now - self->gps_heard, GAP_FADING * self->gps_gap),
                         TL_TELEMETRY_STALE / GAPS_HELD);
    self->gps_heard = now;
}

static gboolean has_fix(const TlTelemetry *self, double now)
{
    return !self->is_gps_stuck &&
           is_within(self->gps_heard, now, fmax(GAPS_HELD * self->gps_gap, LEAST_FIX_HOLD));
}

/* FALSE for a position that a later one has overtaken. */
static gboolean time_position(TlTelemetry *self, double uptime, double now)
{
    double step = uptime - self->uptime, booted = now - uptime;

    if (step < 0 && step > -MOST_DELAY && is_within(self->position_heard, now, MOST_DELAY))
        return FALSE;

    /* However late it is, the clock is the same, unless it may have begun since the last one. */
    if (step >= 0 && uptime > fabs(now - self->position_heard))
        booted = fmin(booted, self->booted + CLOCK_DRIFT * step);
    self->booted = booted;
    self->uptime = uptime;
    self->measured = booted + uptime;
    self->position_heard = now;
    return TRUE;
}

/* The hitch angle once the robot has gone from one pose to the other along an arc. */
static double model_angle(const TlRig *rig, double angle, TlPose from, TlPose to)
{
    double turn = tl_angle_wrap(to.heading - from.heading), middle = from.heading + turn / 2;
    double chord = (to.at.x - from.at.x) * cos(middle) + (to.at.y - from.at.y) * sin(middle);
    double arc = fabs(turn) > 1e-6 ? chord * (turn / 2) / sin(turn / 2) : chord;

    if (!isfinite(arc))
        return 0;

    int steps = (int)fmin(1 + fmax(fabs(arc), fabs(turn)) / MODEL_STEP, MOST_STEPS);
    TlRigPose pose = tl_rig_pose_behind(rig, from, angle);
    for (int i = 0; i < steps; i++)
        pose = tl_rig_advance(rig, pose, (TlMotion){arc, turn}, 1.0 / steps);
    return CLAMP(tl_rig_pose_angle(pose), -FOLDED, FOLDED);
}

static void move_to(TlTelemetry *self, TlGeoPose robot, double now)
{
    if (self->frame == NULL ||
        tl_lonlat_distance(tl_frame_get_origin(self->frame), robot.at) > FRAME_REACH) {
        g_clear_pointer(&self->frame, tl_frame_unref);
        self->frame = tl_frame_new(robot.at);
        if (tl_lonlat_is_valid(self->vehicle.robot.at))
            self->robot = tl_frame_pose_to_local(self->frame, self->vehicle.robot);
    }

    TlPose pose = tl_frame_pose_to_local(self->frame, robot);
    double hitch = named_value(&self->hitch, now);
    self->is_angle_measured = !isnan(hitch);
    self->angle = self->is_angle_measured ? tl_radians(hitch)
                                          : model_angle(&self->rig, self->angle, self->robot, pose);
    self->robot = pose;
    self->vehicle.robot = robot;
}

static gboolean is_towing(const TlTelemetry *self)
{
    return self->rig.tongue > 0 || self->rig.hitch_offset != 0;
}

static TlMavNews take_position(TlTelemetry *self, const TlMavGlobalPositionInt *message, double now)
{
    TlGeoPose robot = {{message->lon / 1e7, message->lat / 1e7}, NAN};

    if (!time_position(self, message->time_boot_ms / 1e3, now))
        return TL_NEWS_OTHER;
    if (message->hdg <= 36000)
        robot.heading_deg = message->hdg % 36000 / 100.0;
    else if (is_within(self->attitude_heard, now, LEAST_HOLD) && fabsf(self->attitude.yaw) < 7)
        robot.heading_deg = fmod(tl_degrees(self->attitude.yaw) + 720, 360);

    double course = tl_radians(robot.heading_deg);
    self->speed = hypot(message->vx, message->vy) / 100;
    if (message->vx * cos(course) + message->vy * sin(course) < 0)
        self->speed = -self->speed;

    /* Until an autopilot knows where it is, it sends zeros. */
    self->is_placed = tl_lonlat_is_valid(robot.at) && (message->lon != 0 || message->lat != 0) &&
                      !(isnan(course) && is_towing(self));
    if (self->is_placed)
        move_to(self, robot, now);
    return TL_NEWS_POSITION;
}

static TlMavNews take_heartbeat(TlTelemetry *self, const TlMavMessage *message, double now)
{
    const TlMavHeartbeat *beat = &message->heartbeat;
    TlMavVehicle *vehicle = &self->vehicle;

    /* A companion that passes itself off as an autopilot gives way to the real one. */
    if (!tl_mav_heartbeat_is_autopilots(beat) ||
        (self->has_vehicle && message->component != vehicle->component &&
         message->component != AUTOPILOT_COMPONENT))
        return TL_NEWS_NONE;
    self->has_vehicle = TRUE;
    vehicle->system = message->system;
    vehicle->component = message->component;
    vehicle->heartbeat = *beat;
    vehicle->heard = now;
    vehicle->is_armed = (beat->base_mode & TL_MAV_ARMED) != 0;
    vehicle->is_rover = beat->autopilot == TL_MAV_AUTOPILOT_ARDUPILOT &&
                        (beat->type == TL_MAV_TYPE_ROVER || beat->type == TL_MAV_TYPE_BOAT);
    return TL_NEWS_HEARTBEAT;
}

TlMavNews tl_telemetry_take(TlTelemetry *telemetry, const TlMavMessage *message, double now)
{
    if (telemetry->has_vehicle ? message->system != telemetry->vehicle.system
                               : message->id != TL_MAV_HEARTBEAT)
        return TL_NEWS_NONE;
    if (message->id == TL_MAV_HEARTBEAT)
        return take_heartbeat(telemetry, message, now);
    if (message->id == TL_MAV_NAMED_VALUE_FLOAT)
        return take_named(telemetry, &message->named_value_float, now);
    if (message->id == TL_MAV_STATUSTEXT) {
        tl_mav_texts_take(telemetry->texts, message, now);
        return TL_NEWS_OTHER;
    }
    if (message->component != telemetry->vehicle.component)
        return TL_NEWS_NONE;

    switch (message->id) {
    case TL_MAV_GLOBAL_POSITION_INT:
        return take_position(telemetry, &message->global_position_int, now);
    case TL_MAV_GPS_RAW_INT:
        take_fix(telemetry, &message->gps_raw_int, now);
        break;
    case TL_MAV_ATTITUDE:
        telemetry->attitude = message->attitude;
        telemetry->attitude_heard = now;
        break;
    case TL_MAV_SYS_STATUS:
        telemetry->battery = message->sys_status.battery_remaining;
        telemetry->battery_heard = now;
        break;
    default:
        break;
    }
    return TL_NEWS_OTHER;
}

const TlMavVehicle *tl_telemetry_get_vehicle(const TlTelemetry *telemetry)
{
    return telemetry->has_vehicle ? &telemetry->vehicle : NULL;
}

static double state_of(const TlMavVehicle *vehicle)
{
    if (!vehicle->is_rover)
        return NAN;
    if (!vehicle->is_armed)
        return TL_STATE_IDLE;
    switch (vehicle->heartbeat.custom_mode) {
    case TL_MAV_MODE_AUTO:
    case TL_MAV_MODE_GUIDED:
        return TL_STATE_DRIVING;
    case TL_MAV_MODE_HOLD:
    case TL_MAV_MODE_LOITER:
        return TL_STATE_PAUSED;
    default:
        return TL_STATE_MANUAL;
    }
}

static void place_trailer(const TlTelemetry *self, TlSample *sample)
{
    gboolean has_hitch = self->rig.tongue > 0;

    sample->trailer = self->vehicle.robot;
    if (is_towing(self) && !isnan(self->robot.heading))
        sample->trailer = tl_frame_pose_to_geo(
            self->frame, tl_rig_pose_behind(&self->rig, self->robot, self->angle).trailer);
    sample->hitch_deg = has_hitch || self->is_angle_measured ? tl_degrees(self->angle) : 0;
    sample->estimated = has_hitch && !self->is_angle_measured;
}

TlSample tl_telemetry_sample(const TlTelemetry *telemetry, double now)
{
    gboolean is_fresh = is_within(telemetry->position_heard, now, TL_TELEMETRY_STALE);
    TlSample sample = tl_sample_unknown();

    sample.time = is_fresh ? telemetry->measured : now;
    sample.speed = is_fresh ? telemetry->speed : NAN;
    sample.state = state_of(&telemetry->vehicle);
    sample.fix = TL_FIX_NONE;
    if (telemetry->frame != NULL)
        place_trailer(telemetry, &sample);
    if (has_fix(telemetry, now)) {
        if (is_fresh && telemetry->is_placed)
            sample.fix = tl_mav_fix_to_gga(telemetry->gps.fix_type);
        if (telemetry->gps.satellites_visible != G_MAXUINT8)
            sample.satellites = telemetry->gps.satellites_visible;
    }
    /* MAVLink turns clockwise. */
    if (is_within(telemetry->attitude_heard, now, TL_TELEMETRY_STALE) &&
        isfinite(telemetry->attitude.yawspeed))
        sample.yaw_rate = 0 - telemetry->attitude.yawspeed;
    if (is_within(telemetry->battery_heard, now, BATTERY_STALE) && telemetry->battery >= 0)
        sample.battery = fmin(telemetry->battery, 100);
    for (guint i = 0; telemetry->names[i] != NULL; i++)
        sample.channels[i] = named_value(&telemetry->channels[i], now);
    return sample;
}

const char *const *tl_telemetry_get_channels(const TlTelemetry *telemetry)
{
    return telemetry->names;
}

gboolean tl_telemetry_has_more_channels(const TlTelemetry *telemetry)
{
    return telemetry->has_more_channels;
}

char *tl_telemetry_next_text(TlTelemetry *telemetry, double now, TlMavSeverity *severity)
{
    return tl_mav_texts_next(telemetry->texts, now, severity);
}
