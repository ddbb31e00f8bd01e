#include "core/link/mavlink/sticks.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define FULL 1000

/* The vehicle counts whole percents, and only a throttle that it sees as negative flips its turn.
 */
#define LEAST_REVERSE 0.02

/* Of PILOT_STEER_TYPE. */
enum {
    USUAL,
    TWO_PADDLES,
    FLIPPED_IN_REVERSE,
    SAME_IN_REVERSE,
};

/* Zero stands for the middle of the channel's range, but the vehicle measures from its trim. */
static char *check_channel(const TlSettings *settings, TlStick stick)
{
    const double *rc = settings->sticks[stick];
    double channel = settings->values[TL_RCMAP_ROLL + stick];
    double middle = floor((rc[TL_RC_MIN] + rc[TL_RC_MAX]) / 2);

    if (isnan(middle + rc[TL_RC_TRIM] + rc[TL_RC_DZ] + rc[TL_RC_REVERSED]))
        return g_strdup_printf(_("Driving by hand is off until the settings of radio channel %.0f "
                                 "have been read. Check the link."),
                               channel);
    if (rc[TL_RC_REVERSED] != 0)
        return g_strdup_printf(_("Driving by hand is off: the vehicle would go the wrong way. Set "
                                 "RC%.0f_REVERSED to 0, and reverse it on the transmitter."),
                               channel);
    if (fabs(middle - rc[TL_RC_TRIM]) > rc[TL_RC_DZ])
        return g_strdup_printf(_("Driving by hand is off: the vehicle would move with the control "
                                 "let go. Centre the stick, so that RC%.0f_TRIM is %.0f."),
                               channel, middle);
    if (rc[TL_RC_TRIM] - rc[TL_RC_DZ] <= rc[TL_RC_MIN] ||
        rc[TL_RC_TRIM] + rc[TL_RC_DZ] >= rc[TL_RC_MAX])
        return g_strdup_printf(_("Driving by hand is off: radio channel %.0f has no travel outside "
                                 "its dead zone. Calibrate the radio."),
                               channel);
    return NULL;
}

/* With no transmitter nothing replaces a lapsed override: only the radio failsafe ends it. */
static gboolean lapses(const TlSettings *settings)
{
    return settings->values[TL_FS_THR_ENABLE] > 0 && settings->values[TL_RC_OVERRIDE_TIME] > 0;
}

char *tl_sticks_find_objection(const TlSettings *settings)
{
    const double *values = settings->values;
    double type = values[TL_PILOT_STEER_TYPE];

    if (isnan(values[TL_GCS_SYSID] + values[TL_RCMAP_ROLL] + values[TL_RCMAP_THROTTLE] + type))
        return g_strdup(_("Driving by hand is off until the vehicle’s radio settings have been "
                          "read. Check the link."));
    if (values[TL_GCS_SYSID] != TL_MAV_STATION_SYSTEM)
        return g_strdup(_("The vehicle takes driving by hand from another station. Set "
                          "MAV_GCS_SYSID (or SYSID_MYGCS) to 255."));
    if (values[TL_RC_OVERRIDE_TIME] == 0)
        return g_strdup(
            _("The vehicle ignores driving by hand from here. Set RC_OVERRIDE_TIME to 0.5."));
    if (type != USUAL && type != FLIPPED_IN_REVERSE && type != SAME_IN_REVERSE)
        return g_strdup(_("Driving by hand is off: the vehicle does not take one stick for "
                          "throttle and one for steering. Set PILOT_STEER_TYPE to 0."));
    for (guint stick = 0; stick < TL_STICKS; stick++) {
        char *fault = check_channel(settings, stick);

        if (fault != NULL)
            return fault;
    }
    if (!tl_settings_stop_alone(settings) &&
        !(lapses(settings) && tl_settings_fail_in_place(settings)))
        return g_strdup(_("Driving by hand is off: nothing is known to stop the vehicle if the "
                          "link is lost. Set FS_GCS_ENABLE to 1 and FS_ACTION to 2."));
    return NULL;
}

char *tl_sticks_describe(const TlSettings *settings)
{
    double seconds = settings->values[TL_RC_OVERRIDE_TIME];
    char *objection = tl_sticks_find_objection(settings);

    if (objection != NULL)
        return objection;
    if (!lapses(settings))
        return g_strdup(_("Driven by hand, the vehicle may keep its last throttle on a lost link "
                          "until its station failsafe stops it. Set FS_THR_ENABLE to 1 and "
                          "RC_OVERRIDE_TIME to 0.5."));
    if (seconds > 1)
        return g_strdup_printf(_("Driven by hand, the vehicle may keep its last throttle for %g s "
                                 "if the link is lost. Set RC_OVERRIDE_TIME to 0.5."),
                               seconds);
    return NULL;
}

/* The vehicle measures from the edge of the dead zone. */
static gint16 deflect(const double *rc, double share)
{
    if (share == 0)
        return 0;

    double edge = rc[TL_RC_TRIM] + copysign(rc[TL_RC_DZ], share);
    double pulse = edge + fmin(fabs(share), 1) * (rc[share > 0 ? TL_RC_MAX : TL_RC_MIN] - edge);
    return (gint16)lround(2 * FULL * (pulse - rc[TL_RC_MIN]) / (rc[TL_RC_MAX] - rc[TL_RC_MIN]) -
                          FULL);
}

TlMavManualControl tl_sticks_place(const TlSettings *settings, double throttle, double turn)
{
    if (throttle < 0) {
        throttle = fmin(throttle, -LEAST_REVERSE);
        turn = settings->values[TL_PILOT_STEER_TYPE] == SAME_IN_REVERSE ? turn : -turn;
    }
    return (TlMavManualControl){.y = deflect(settings->sticks[TL_STICK_STEERING], turn),
                                .z = deflect(settings->sticks[TL_STICK_THROTTLE], throttle)};
}
