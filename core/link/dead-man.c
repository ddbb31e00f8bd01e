#include "core/link/dead-man.h"

#define SLACK 0.15          /* of a stick's travel, within which it may rest */
#define TIGHTEST_RADIUS 2.5 /* m, at full lock and full speed */

void tl_dead_man_hold(TlDeadMan *control, gboolean is_held)
{
    control->is_held = is_held;
    control->is_spent &= is_held;
}

void tl_dead_man_trip(TlDeadMan *control)
{
    *control = (TlDeadMan){control->is_held, control->is_held};
}

static double share(double axis)
{
    return fabs(axis) > SLACK ? copysign(fmin((fabs(axis) - SLACK) / (1 - SLACK), 1), axis) : 0;
}

gboolean tl_dead_man_read(const TlDeadMan *control, double top_speed, TlMotion *motion)
{
    if (!control->is_held || control->is_spent)
        return FALSE;
    *motion = (TlMotion){top_speed * share(control->forward),
                         top_speed / TIGHTEST_RADIUS * share(control->left)};
    return TRUE;
}
