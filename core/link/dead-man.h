/* Driving by hand, from a keyboard or a gamepad: what the operator asks for, if anything. */
#pragma once

#include "core/motion/kinematics.h"

/* All zeros is let go. */
typedef struct {
    gboolean is_held;
    gboolean is_spent;    /* it has to be let go before it counts again */
    double forward, left; /* from -1 to 1 */
} TlDeadMan;

void tl_dead_man_hold(TlDeadMan *control, gboolean is_held);

/* After a halt, a lost link or lost focus. A control that is still held then drives nothing. */
void tl_dead_man_trip(TlDeadMan *control);

/* FALSE while it is not to drive. `top_speed` is in m/s. */
gboolean tl_dead_man_read(const TlDeadMan *control, double top_speed, TlMotion *motion);
