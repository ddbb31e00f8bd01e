#include "core/model/driving.h"

#include <glib/gi18n-lib.h>

const TlParameter tl_driving_parameters[] = {
    {"max_error", N_("Tracking limit"), N_("m"), N_("Halt this far from the path"), 0.1, 5,
     G_STRUCT_OFFSET(TlDriving, max_error)},
    {"min_battery", N_("Battery limit"), N_("%"), N_("Halt with this much left"), 0, 90,
     G_STRUCT_OFFSET(TlDriving, min_battery)},
    {NULL},
};

TlDriving tl_driving_default(void)
{
    return (TlDriving){TL_CONTROLLER_PREVIEW, FALSE, 0.5, 15};
}

const char *tl_controller_name(TlController controller)
{
    return controller == TL_CONTROLLER_FEEDBACK ? "feedback" : "preview";
}

gboolean tl_controller_from_name(const char *name, TlController *controller)
{
    *controller = g_strcmp0(name, "feedback") == 0 ? TL_CONTROLLER_FEEDBACK : TL_CONTROLLER_PREVIEW;
    return g_strcmp0(name, tl_controller_name(*controller)) == 0;
}

const char *tl_antenna_name(TlAntenna antenna)
{
    return antenna == TL_ANTENNA_TRAILER ? "trailer" : "robot";
}

gboolean tl_antenna_from_name(const char *name, TlAntenna *antenna)
{
    *antenna = g_strcmp0(name, "trailer") == 0 ? TL_ANTENNA_TRAILER : TL_ANTENNA_ROBOT;
    return g_strcmp0(name, tl_antenna_name(*antenna)) == 0;
}
