/*
 * What one vehicle's messages add up to, for the live link and for logs alike. It has no clock:
 * `now` is in seconds on any that does not jump.
 *
 * The vehicle is the first autopilot whose heartbeat is heard. Named values and text are taken
 * from any component of that system, and all else from the autopilot alone.
 */
#pragma once

#include "core/formats/mavlink/messages.h"
#include "core/formats/mavlink/values.h"
#include "core/model/rig.h"
#include "core/model/sample.h"

/* The named value that is the hitch angle: degrees that the robot is turned left of the trailer. */
#define TL_MAV_HITCH "HITCH"

/* Seconds for which a position holds, and a fix at most. Unasked, they come once a second. */
#define TL_TELEMETRY_STALE 2.5

typedef struct TlTelemetry TlTelemetry;

typedef struct {
    guint8 system, component;
    TlMavHeartbeat heartbeat; /* the latest */
    double heard;             /* when that came */
    gboolean is_armed;
    gboolean is_rover; /* an ArduPilot rover or boat, whose custom_mode is a TlMavMode */
    TlGeoPose robot;   /* the last known; NaN before that */
} TlMavVehicle;

typedef enum {
    TL_NEWS_NONE, /* the message is not this vehicle's */
    TL_NEWS_OTHER,
    TL_NEWS_HEARTBEAT,
    TL_NEWS_POSITION, /* the moment to take a sample */
    TL_NEWS_CHANNEL,  /* there is one more */
} TlMavNews;

/* With no rig, the sensor is taken to be at the vehicle's own position. */
TlTelemetry *tl_telemetry_new(const TlRig *rig);
void tl_telemetry_free(TlTelemetry *telemetry);
void tl_telemetry_set_rig(TlTelemetry *telemetry, const TlRig *rig);

TlMavNews tl_telemetry_take(TlTelemetry *telemetry, const TlMavMessage *message, double now);

/* NULL until its heartbeat is heard. */
const TlMavVehicle *tl_telemetry_get_vehicle(const TlTelemetry *telemetry);

/*
 * Its `time` is when the position was measured, on the clock of `now` and less the link's jitter;
 * or `now` where that is stale. Progress and cross-track error are left unknown.
 */
TlSample tl_telemetry_sample(const TlTelemetry *telemetry, double now);

/* The names of the sample's channels, in the order first heard. They are only ever added to. */
const char *const *tl_telemetry_get_channels(const TlTelemetry *telemetry);

/* Whether there were more names than a sample has room for. */
gboolean tl_telemetry_has_more_channels(const TlTelemetry *telemetry);

/* The next whole STATUSTEXT as a new string of UTF-8, or NULL. Call it until it gives NULL. */
char *tl_telemetry_next_text(TlTelemetry *telemetry, double now, TlMavSeverity *severity);

/* Whether it is from something that steers a vehicle, and not a station, camera or companion. */
gboolean tl_mav_heartbeat_is_autopilots(const TlMavHeartbeat *heartbeat);

/* GPS_RAW_INT's fix_type as a GGA quality. */
int tl_mav_fix_to_gga(guint fix_type);

/* ArduPilot's own name for a TlMavMode, or NULL. */
const char *tl_mav_mode_name(guint32 mode);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlTelemetry, tl_telemetry_free)
