#include "core/link/mavlink/settings.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define EAGER_ROUNDS 8
#define EAGER_REPEAT 0.5 /* s */
#define IDLE_REPEAT 10.0

#define OLD_GCS_TIMEOUT 2.0 /* s, fixed in firmware that has no FS_GCS_TIMEOUT */
#define POLYGON_FENCE 4     /* the bit of FENCE_TYPE */
#define TYPE_INT8 2

/* Of FS_ACTION and FENCE_ACTION. */
enum {
    NOTHING,
    RETURN,
    HOLD,
    RETRACE_OR_RETURN,
    RETRACE_OR_HOLD,
    DISARM,
};

/* Each with the name that it has in older firmware, if any. */
static const char *const NAMES[TL_SETTINGS][2] = {
    [TL_FS_GCS_ENABLE] = {"FS_GCS_ENABLE"},
    [TL_FS_ACTION] = {"FS_ACTION"},
    [TL_FS_TIMEOUT] = {"FS_TIMEOUT"},
    [TL_FS_GCS_TIMEOUT] = {"FS_GCS_TIMEOUT"},
    [TL_GCS_SYSID] = {"MAV_GCS_SYSID", "SYSID_MYGCS"},
    [TL_RC_OVERRIDE_TIME] = {"RC_OVERRIDE_TIME"},
    [TL_FS_THR_ENABLE] = {"FS_THR_ENABLE"},
    [TL_PILOT_STEER_TYPE] = {"PILOT_STEER_TYPE"},
    [TL_RCMAP_ROLL] = {"RCMAP_ROLL"},
    [TL_RCMAP_THROTTLE] = {"RCMAP_THROTTLE"},
    [TL_FENCE_ENABLE] = {"FENCE_ENABLE"},
    [TL_FENCE_TYPE] = {"FENCE_TYPE"},
    [TL_FENCE_ACTION] = {"FENCE_ACTION"},
    [TL_FENCE_MARGIN] = {"FENCE_MARGIN"},
    [TL_WP_RADIUS] = {"WP_RADIUS"},
    [TL_MIS_RESTART] = {"MIS_RESTART"},
    [TL_CRUISE_SPEED] = {"CRUISE_SPEED"},
    [TL_CRUISE_THROTTLE] = {"CRUISE_THROTTLE"},
    [TL_SIM_SPEEDUP] = {"SIM_SPEEDUP"},
};

static const char *const RC_NAMES[TL_RC_SETTINGS] = {"MIN", "MAX", "TRIM", "DZ", "REVERSED"};

static char *name_rc_setting(double channel, TlRcSetting setting)
{
    return g_strdup_printf("RC%.0f_%s", channel, RC_NAMES[setting]);
}

static void forget_stick(TlSettings *settings, TlStick stick)
{
    for (guint i = 0; i < TL_RC_SETTINGS; i++)
        settings->sticks[stick][i] = NAN;
}

TlSettings tl_settings_unknown(void)
{
    TlSettings settings = {.due = -INFINITY};

    for (guint i = 0; i < TL_SETTINGS; i++)
        settings.values[i] = NAN;
    for (guint stick = 0; stick < TL_STICKS; stick++)
        forget_stick(&settings, stick);
    return settings;
}

static void take_for_stick(TlSettings *settings, TlStick stick, const TlMavParamValue *value)
{
    double channel = settings->values[TL_RCMAP_ROLL + stick];

    if (g_str_equal(value->param_id, NAMES[TL_RCMAP_ROLL + stick][0]) &&
        value->param_value != channel) {
        forget_stick(settings, stick);
        settings->due = -INFINITY;
    }
    for (guint i = 0; i < TL_RC_SETTINGS && isfinite(channel); i++) {
        g_autofree char *name = name_rc_setting(channel, i);

        if (g_str_equal(value->param_id, name))
            settings->sticks[stick][i] = value->param_value;
    }
}

void tl_settings_take(TlSettings *settings, const TlMavParamValue *value)
{
    if (!isfinite(value->param_value) || fabsf(value->param_value) >= 1e6)
        return;
    for (guint stick = 0; stick < TL_STICKS; stick++)
        take_for_stick(settings, stick, value);
    for (guint i = 0; i < TL_SETTINGS; i++) {
        if (g_str_equal(value->param_id, NAMES[i][0]) ||
            g_strcmp0(value->param_id, NAMES[i][1]) == 0)
            settings->values[i] = value->param_value;
    }
}

static void ask(const TlOutlet *outlet, const char *name)
{
    TlMavParamRequestRead request = {-1, outlet->system, outlet->component};

    g_strlcpy(request.param_id, name, sizeof request.param_id);
    tl_outlet_send(outlet,
                   (TlMavMessage){TL_MAV_PARAM_REQUEST_READ, .param_request_read = request});
}

void tl_settings_tick(TlSettings *settings, const TlOutlet *outlet, double now)
{
    if (now < settings->due)
        return;
    settings->due = now + (++settings->rounds <= EAGER_ROUNDS ? EAGER_REPEAT : IDLE_REPEAT);
    for (guint i = 0; i < TL_SETTINGS; i++) {
        for (guint n = 0; n < 2 && NAMES[i][n] != NULL && isnan(settings->values[i]); n++)
            ask(outlet, NAMES[i][n]);
    }
    for (guint stick = 0; stick < TL_STICKS; stick++) {
        double channel = settings->values[TL_RCMAP_ROLL + stick];

        for (guint i = 0; i < TL_RC_SETTINGS && isfinite(channel); i++) {
            g_autofree char *name = name_rc_setting(channel, i);

            if (isnan(settings->sticks[stick][i]))
                ask(outlet, name);
        }
    }
}

gboolean tl_settings_are_settled(const TlSettings *settings)
{
    double sum = 0;

    for (guint i = 0; i < TL_SIM_SPEEDUP; i++)
        sum += settings->values[i];
    for (guint i = 0; i < TL_RC_SETTINGS; i++)
        sum += settings->sticks[TL_STICK_STEERING][i] + settings->sticks[TL_STICK_THROTTLE][i];
    return !isnan(sum) || settings->rounds > EAGER_ROUNDS;
}

static gboolean is_stop(double action)
{
    return action == HOLD || action == DISARM;
}

gboolean tl_settings_stop_alone(const TlSettings *settings)
{
    const double *values = settings->values;

    return values[TL_FS_GCS_ENABLE] == 1 && is_stop(values[TL_FS_ACTION]) &&
           values[TL_GCS_SYSID] == TL_MAV_STATION_SYSTEM && isfinite(values[TL_FS_TIMEOUT]);
}

gboolean tl_settings_fail_in_place(const TlSettings *settings)
{
    return settings->values[TL_FS_ACTION] == NOTHING || is_stop(settings->values[TL_FS_ACTION]);
}

static gboolean has_polygons(const TlSettings *settings)
{
    return settings->values[TL_FENCE_TYPE] > 0 &&
           ((int)settings->values[TL_FENCE_TYPE] & POLYGON_FENCE) != 0;
}

gboolean tl_settings_want_fence(const TlSettings *settings)
{
    return settings->values[TL_FENCE_ENABLE] == 0 && has_polygons(settings) &&
           is_stop(settings->values[TL_FENCE_ACTION]);
}

void tl_settings_enable_fence(const TlOutlet *outlet)
{
    tl_outlet_send(
        outlet, (TlMavMessage){TL_MAV_PARAM_SET, .param_set = {1, outlet->system, outlet->component,
                                                               "FENCE_ENABLE", TYPE_INT8}});
}

char *tl_settings_describe_failsafe(const TlSettings *settings)
{
    const double *values = settings->values;
    double enable = values[TL_FS_GCS_ENABLE], action = values[TL_FS_ACTION];
    double timeout = isnan(values[TL_FS_GCS_TIMEOUT]) ? OLD_GCS_TIMEOUT : values[TL_FS_GCS_TIMEOUT];

    if (tl_settings_stop_alone(settings))
        return g_strdup_printf(
            isnan(values[TL_FS_GCS_TIMEOUT])
                ? _("If the link is lost, the vehicle drives on for at least %.1f s and then "
                    "stops. FS_GCS_TIMEOUT could not be read.")
                : _("If the link is lost, the vehicle drives on for %.1f s and then stops."),
            timeout + values[TL_FS_TIMEOUT]);
    if (enable == 0)
        return g_strdup(_("The vehicle will NOT stop if the link is lost. Set FS_GCS_ENABLE to 1 "
                          "and FS_ACTION to 2."));
    if (isfinite(values[TL_GCS_SYSID]) && values[TL_GCS_SYSID] != TL_MAV_STATION_SYSTEM)
        return g_strdup_printf(_("The vehicle will NOT stop if this link is lost: it listens for "
                                 "station %.0f. Set MAV_GCS_SYSID (or SYSID_MYGCS) to 255."),
                               values[TL_GCS_SYSID]);
    if (isfinite(enable) && enable != 1)
        return g_strdup(_("The vehicle will NOT stop if the link is lost: it carries on with its "
                          "mission. Set FS_GCS_ENABLE to 1."));
    if (action >= RETURN && action <= RETRACE_OR_HOLD && action != HOLD)
        return g_strdup(_("The vehicle will NOT stop if the link is lost: it drives back to its "
                          "launch point, and may cross obstacles on the way. Set FS_ACTION to 2."));
    if (isfinite(action) && !is_stop(action))
        return g_strdup(_("The vehicle will NOT stop if the link is lost: its failsafe does not "
                          "hold it. Set FS_ACTION to 2."));
    return g_strdup(_("The failsafe settings could not be read. Assume that the vehicle will NOT "
                      "stop if the link is lost."));
}

char *tl_settings_describe_fence(const TlSettings *settings, double room)
{
    const double *values = settings->values;
    double action = values[TL_FENCE_ACTION];

    if (isnan(values[TL_FENCE_ENABLE] + values[TL_FENCE_TYPE] + action))
        return g_strdup(
            _("The fence settings could not be read. Assume that the vehicle’s fence is OFF."));
    if (!has_polygons(settings))
        return g_strdup(_("The vehicle’s fence is OFF. Add 4 (polygons) to FENCE_TYPE."));
    if (!is_stop(action))
        return g_strdup(
            values[TL_FENCE_ENABLE] == 0 || action == NOTHING
                ? _("The vehicle’s fence is OFF, or would not hold it. Set FENCE_ACTION to 2.")
                : _("At its fence the vehicle will NOT stop: it may drive back to its launch "
                    "point, across obstacles. Set FENCE_ACTION to 2."));
    if (values[TL_FENCE_MARGIN] > room)
        return g_strdup_printf(
            _("The route comes within %.1f m of the fence or an obstacle, and the vehicle may "
              "stall there. Set FENCE_MARGIN (now %g m) under that."),
            room, values[TL_FENCE_MARGIN]);
    return values[TL_FENCE_ENABLE] == 0
               ? g_strdup(_("The vehicle’s fence is OFF. Start switches it on."))
               : NULL;
}

char *tl_settings_describe_corners(const TlSettings *settings, double spare)
{
    double radius = settings->values[TL_WP_RADIUS];

    if (isnan(radius))
        return g_strdup(
            _("WP_RADIUS could not be read. The vehicle may cut corners by 2 m or more."));
    if (radius > spare)
        return g_strdup_printf(
            _("The vehicle may cut corners by %g m, and the rig has only %.2f m to spare beside an "
              "obstacle or the fence. Set WP_RADIUS well under that."),
            radius, spare);
    return NULL;
}
