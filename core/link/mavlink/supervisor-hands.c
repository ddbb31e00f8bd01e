/* Driving by hand. A vehicle keeps its last stick values for seconds, so the end is many zeros. */
#include "core/link/mavlink/supervisor-private.h"

#include <glib/gi18n-lib.h>

#include "core/link/mavlink/sticks.h"

/* Seconds. */
#define LIFE 0.3
#define REPEAT 0.1
#define ZEROS 2.0

#define TOP_SPEED 1.5       /* m/s */
#define BLIND_SPEED 0.5     /* m/s, where the walls cannot be watched */
#define FULL_LOCK 0.6       /* rad/s that stand for the stick's whole travel */
#define USUAL_THROTTLE 0.25 /* of full, for each m/s, by ArduPilot's defaults */

void tl_supervisor_send_sticks(TlSupervisor *self)
{
    const double *values = self->settings.values;
    double throttle = values[TL_CRUISE_THROTTLE] / 100 / values[TL_CRUISE_SPEED];
    TlMotion motion = self->hands.motion;

    throttle = motion.speed * (throttle > 0 && isfinite(throttle) ? throttle : USUAL_THROTTLE);

    TlMavManualControl sticks =
        tl_sticks_place(&self->settings, throttle, -motion.yaw_rate / FULL_LOCK);
    sticks.target = self->outlet.system;
    self->hands.sent = self->now;
    tl_outlet_send(&self->outlet, (TlMavMessage){TL_MAV_MANUAL_CONTROL, .manual_control = sticks});
}

void tl_supervisor_let_go(TlSupervisor *self)
{
    if (!self->hands.is_driving)
        return;
    self->hands.is_driving = FALSE;
    self->hands.motion = (TlMotion){0, 0};
    self->hands.zeros_until = self->now + ZEROS;
    tl_supervisor_send_sticks(self);
}

static char *find_objection(const TlSupervisor *self)
{
    if (self->status->state == TL_STATE_STOPPED)
        return g_strdup(_("Stop has not been cleared"));
    if (tl_robot_state_is_automatic(self->status->state) || tl_mode_drives_itself(self->mode))
        return g_strdup(_("Pause the run before driving by hand"));
    if (self->status->arming != TL_ARMING_ARMED)
        return g_strdup(_("The vehicle is disarmed. Arm it first."));
    return tl_sticks_find_objection(&self->settings);
}

/* It may lead out of any trouble, but not further into it. */
static TlEventKind foresee(const TlSupervisor *self, TlMotion motion)
{
    if (self->itinerary == NULL || !tl_supervisor_is_placed(self))
        return TL_EVENT_NONE;

    const TlCharter *charter = self->itinerary->charter;
    TlRigPose pose = tl_supervisor_locate(self);
    TlRigPose rest = tl_rig_brake(&charter->plan->mission->rig, pose, motion);
    if (tl_charter_is_folded(charter, rest) &&
        fabs(tl_rig_pose_angle(rest)) > fabs(tl_rig_pose_angle(pose)))
        return TL_EVENT_HITCH;

    /* A throttle is no speed, so it may be going faster than it is told to. */
    if (self->status->sample.speed / motion.speed > 1 && motion.speed != 0)
        motion.speed = self->status->sample.speed;
    return tl_walls_foresee_by_hand(charter->walls, pose, tl_motion_with_delay(motion));
}

void tl_supervisor_drive(TlSupervisor *self, TlMotion motion)
{
    double top = tl_supervisor_is_placed(self) ? TOP_SPEED : BLIND_SPEED;
    g_autofree char *objection = find_objection(self);

    if ((motion.speed == 0 && motion.yaw_rate == 0) || !isfinite(motion.speed + motion.yaw_rate)) {
        tl_supervisor_let_go(self);
        return;
    }
    if (objection != NULL || self->owes_hold) {
        tl_supervisor_let_go(self);
        if (objection != NULL)
            tl_supervisor_refuse(self, objection);
        return;
    }
    motion.speed = CLAMP(motion.speed, -top, top);

    TlEventKind trouble = foresee(self, motion);
    if (trouble != TL_EVENT_NONE) {
        tl_supervisor_halt(self, trouble);
        return;
    }

    gboolean is_news =
        motion.speed != self->hands.motion.speed || motion.yaw_rate != self->hands.motion.yaw_rate;
    self->hands.motion = motion;
    self->hands.given = self->now;
    if (is_news && self->now > self->hands.sent + REPEAT / 4)
        tl_supervisor_send_sticks(self);
    if (self->hands.is_driving)
        return;
    self->hands.is_driving = TRUE;
    tl_supervisor_enter(self, TL_STATE_MANUAL, TL_EVENT_MANUAL);
    if (self->mode != TL_MAV_MODE_MANUAL) {
        self->hands.has_taken_mode = TRUE;
        self->mode_change = tl_request_make(&self->outlet, TL_MAV_CMD_SET_MODE,
                                            TL_MAV_HAS_CUSTOM_MODE, TL_MAV_MODE_MANUAL, self->now);
    }
}

void tl_supervisor_tick_hands(TlSupervisor *self)
{
    /* The settings may have changed, or been forgotten, since the last command. */
    g_autofree char *objection =
        self->hands.is_driving ? tl_sticks_find_objection(&self->settings) : NULL;

    if (objection != NULL || self->now > self->hands.given + LIFE)
        tl_supervisor_let_go(self);
    if (self->hands.is_driving || self->now < self->hands.zeros_until) {
        if (self->now >= self->hands.sent + REPEAT)
            tl_supervisor_send_sticks(self);
    } else if (self->hands.has_taken_mode) {
        /* In Manual it would obey whatever its transmitter's sticks happen to say. */
        self->hands.has_taken_mode = FALSE;
        tl_supervisor_hold(self);
    }
}
