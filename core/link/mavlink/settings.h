/* The vehicle's parameters that bear on safety, and what they mean to its operator. No clock. */
#pragma once

#include "core/link/mavlink/outlet.h"

typedef enum {
    TL_FS_GCS_ENABLE,
    TL_FS_ACTION,
    TL_FS_TIMEOUT,
    TL_FS_GCS_TIMEOUT,
    TL_GCS_SYSID,
    TL_RC_OVERRIDE_TIME,
    TL_FS_THR_ENABLE,
    TL_PILOT_STEER_TYPE,
    TL_RCMAP_ROLL,
    TL_RCMAP_THROTTLE,
    TL_FENCE_ENABLE,
    TL_FENCE_TYPE,
    TL_FENCE_ACTION,
    TL_FENCE_MARGIN,
    TL_WP_RADIUS,
    TL_MIS_RESTART,
    TL_CRUISE_SPEED,
    TL_CRUISE_THROTTLE,
    TL_SIM_SPEEDUP, /* only ArduPilot's simulator has it, so it is not waited for */
    TL_SETTINGS
} TlSetting;

/* In the order of their RCMAP_ settings. */
typedef enum {
    TL_STICK_STEERING,
    TL_STICK_THROTTLE,
    TL_STICKS
} TlStick;

/* Of a stick's radio channel. All but the last are in microseconds. */
typedef enum {
    TL_RC_MIN,
    TL_RC_MAX,
    TL_RC_TRIM,
    TL_RC_DZ,
    TL_RC_REVERSED,
    TL_RC_SETTINGS
} TlRcSetting;

typedef struct {
    double values[TL_SETTINGS]; /* NaN where it has not been read */
    double sticks[TL_STICKS][TL_RC_SETTINGS];
    guint rounds; /* of asking */
    double due;
} TlSettings;

TlSettings tl_settings_unknown(void);
void tl_settings_take(TlSettings *settings, const TlMavParamValue *value);

/* Asks for what is missing: often at first, and then now and again. */
void tl_settings_tick(TlSettings *settings, const TlOutlet *outlet, double now);

/* Whether all are read, or have been asked for long enough. */
gboolean tl_settings_are_settled(const TlSettings *settings);

/* Whether it is known to stop when the link is lost. */
gboolean tl_settings_stop_alone(const TlSettings *settings);

/* Whether the failsafe, where it acts, is known not to drive the vehicle anywhere. */
gboolean tl_settings_fail_in_place(const TlSettings *settings);

/* Whether the fence is off, and is known to do no more than hold the vehicle once it is on. */
gboolean tl_settings_want_fence(const TlSettings *settings);
void tl_settings_enable_fence(const TlOutlet *outlet);

/* Each gives a new text for the operator, or NULL where there is nothing to say. */
char *tl_settings_describe_failsafe(const TlSettings *settings);

/* `room` is the least distance from a waypoint to a wall, and `spare` that from the rig's side. */
char *tl_settings_describe_fence(const TlSettings *settings, double room);
char *tl_settings_describe_corners(const TlSettings *settings, double spare);
