#include "core/model/rig.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/geo/point.h"

const TlParameter tl_rig_parameters[] = {
    {"swath", N_("Swath"), N_("m"), N_("Width that the sensor sees"), 0.05, 500,
     G_STRUCT_OFFSET(TlRig, swath)},
    {"turn-radius", N_("Turn radius"), N_("m"), N_("Least radius of the trailer’s path"), 0.1, 200,
     G_STRUCT_OFFSET(TlRig, turn_radius)},
    {"hitch-offset", N_("Hitch offset"), N_("m"), N_("From the robot’s centre to the hitch"), 0, 20,
     G_STRUCT_OFFSET(TlRig, hitch_offset)},
    {"tongue", N_("Tongue"), N_("m"), N_("From the hitch to the trailer’s axle"), 0, 50,
     G_STRUCT_OFFSET(TlRig, tongue)},
    {"width", N_("Width"), N_("m"), N_("Of the wider of robot and trailer"), 0.05, 50,
     G_STRUCT_OFFSET(TlRig, width)},
    {"max-hitch", N_("Hitch limit"), N_("degrees"), N_("Largest angle between robot and trailer"),
     5, 85, G_STRUCT_OFFSET(TlRig, max_hitch_deg)},
    {"max-yaw-rate", N_("Yaw-rate limit"), N_("rad/s"), N_("How fast the robot can turn"), 0.01, 20,
     G_STRUCT_OFFSET(TlRig, max_yaw_rate)},
    {NULL},
};

const TlRigPreset tl_rig_presets[] = {
    {"coil", N_("1 m metal-detector coil"), {1, 3, 0.95, 2.11, 1, 69, 3}},
    {"magnetometer", N_("Magnetometer cart"), {2, 5, 0.95, 4, 2, 69, 3}},
    {"robot", N_("Robot alone"), {0.6, 0.5, 0, 0, 0.7, 69, 3}},
    {NULL},
};

TlRig tl_rig_default(void)
{
    return tl_rig_presets[0].rig;
}

gboolean tl_rig_equal(const TlRig *a, const TlRig *b)
{
    return tl_parameters_equal(tl_rig_parameters, a, b);
}

double tl_rig_hitch_angle(const TlRig *rig, double radius)
{
    double hitch_radius = hypot(radius, rig->tongue);

    if (rig->hitch_offset >= hitch_radius)
        return G_PI; /* the robot cannot keep its hitch on so small a circle */
    return atan2(rig->tongue, radius) + asin(rig->hitch_offset / hitch_radius);
}

double tl_rig_least_radius(const TlRig *rig)
{
    double limit = tl_radians(rig->max_hitch_deg);

    return (rig->hitch_offset + rig->tongue * cos(limit)) / sin(limit);
}

gboolean tl_rig_check(const TlRig *rig, GError **error)
{
    if (!tl_parameters_check(tl_rig_parameters, rig, error))
        return FALSE;
    if (rig->turn_radius < tl_rig_least_radius(rig)) {
        g_set_error(error, TL_ERROR, TL_ERROR_INVALID,
                    _("A turn radius of %g m would fold the rig past its hitch limit of %g°; "
                      "use %.2f m or more"),
                    rig->turn_radius, rig->max_hitch_deg,
                    ceil(tl_rig_least_radius(rig) * 100) / 100);
        tl_error_set_parameter(error, "turn-radius");
        return FALSE;
    }
    return TRUE;
}
