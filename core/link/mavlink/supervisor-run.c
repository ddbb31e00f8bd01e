/* A run: starting it, watching over it, and going from part to part. */
#include "core/link/mavlink/supervisor-private.h"

#include <glib/gi18n-lib.h>

#define FIX_PATIENCE 1.0   /* s without a position */
#define QUIET 0.3          /* s without a word, which puts a lost fix down to the link */
#define DELAY 0.3          /* s for a position to get here and Hold to get back */
#define AT_REST 0.3        /* s */
#define GIVEN_UP 3.0       /* s of standing in Auto after which its mission is taken to be over */
#define USUAL_RADIUS 2.0   /* m, of a waypoint */
#define ARRIVAL 1.0        /* m beyond that */
#define ON_COURSE 0.2      /* m */
#define COASTING 1.0       /* m/s² at the least: Hold only cuts the throttle */
#define RECKONING_STEP 0.1 /* s */

gboolean tl_supervisor_has_run(const TlSupervisor *self)
{
    return tl_run_log_get_run(self->log) != NULL;
}

gboolean tl_supervisor_is_placed(const TlSupervisor *self)
{
    return tl_sample_is_placed(&self->status->sample) && self->now <= self->placed + FIX_PATIENCE &&
           isfinite(self->status->sample.trailer.heading_deg);
}

gboolean tl_supervisor_is_in_charge(const TlSupervisor *self)
{
    return self->part != NULL || tl_supervisor_has_run(self);
}

static TlRigPose last_pose(const TlSupervisor *self)
{
    return tl_charter_locate(self->itinerary->charter,
                             tl_telemetry_get_vehicle(self->telemetry)->robot,
                             self->status->sample.hitch_deg);
}

static TlMotion last_motion(const TlSupervisor *self)
{
    const TlSample *sample = &self->status->sample;

    return (TlMotion){isfinite(sample->speed) ? sample->speed : 0,
                      isfinite(sample->yaw_rate) ? sample->yaw_rate : 0};
}

TlRigPose tl_supervisor_locate(const TlSupervisor *self)
{
    const TlRig *rig = &self->itinerary->charter->plan->mission->rig;
    double age = CLAMP(self->now - self->placed, 0, FIX_PATIENCE);
    int steps = (int)ceil(age / RECKONING_STEP);
    TlRigPose pose = last_pose(self);

    for (int i = 0; i < steps; i++)
        pose = tl_rig_advance(rig, pose, last_motion(self), age / steps);
    return pose;
}

/* The motion that brakes in the distance in which `motion` coasts to rest, `delay` seconds late. */
static TlMotion with_coasting(TlMotion motion, double delay)
{
    double speed = fabs(motion.speed), lag = TL_REACTION * TL_DRIVE_BRAKING;
    double reach = (TL_REACTION + delay) * speed + speed * speed / (2 * COASTING);

    motion.speed = copysign(sqrt(lag * lag + 2 * TL_DRIVE_BRAKING * reach) - lag, motion.speed);
    return motion;
}

TlMotion tl_motion_with_delay(TlMotion motion)
{
    return with_coasting(motion, DELAY);
}

/* On its course no delay is allowed for, since plans leave no room for one. */
static TlEventKind foresee(const TlSupervisor *self)
{
    gboolean is_on_course = fabs(self->status->sample.cross_track) < ON_COURSE;

    return tl_walls_foresee(self->itinerary->charter->walls, tl_supervisor_locate(self),
                            with_coasting(last_motion(self), is_on_course ? 0 : DELAY));
}

TlEventKind tl_supervisor_find_trouble(const TlSupervisor *self)
{
    if (self->now > self->heard + QUIET && !tl_supervisor_is_placed(self))
        return TL_EVENT_LINK_LOST;
    if (!tl_supervisor_is_placed(self))
        return TL_EVENT_FIX_LOST;
    if (self->status->arming != TL_ARMING_ARMED)
        return TL_EVENT_OVERRULED;
    if (self->status->sample.battery <= self->driving.min_battery)
        return TL_EVENT_BATTERY;
    if (tl_charter_is_folded(self->itinerary->charter, last_pose(self)))
        return TL_EVENT_HITCH;
    return foresee(self);
}

static const char *find_objection(const TlSupervisor *self, const TlCommand *command)
{
    const TlRun *run = tl_run_log_get_run(self->log);

    if (self->status->state == TL_STATE_STOPPED)
        return _("Stop has not been cleared");
    if (command->kind == TL_DO_RESUME && (run == NULL || !g_str_equal(run->id, command->run)))
        return _("That run is not open");
    if (command->kind == TL_DO_START && run != NULL)
        return _("A run is open; resume it or end it");
    if (command->kind == TL_DO_START &&
        (!self->is_loaded || !g_str_equal(command->plan, self->itinerary->charter->sha256)))
        return _("The robot does not have that plan");
    if (self->status->state == TL_STATE_MANUAL)
        return _("The robot is still moving");
    if (self->status->arming != TL_ARMING_ARMED)
        return _("The vehicle is disarmed. Arm it first.");
    return tl_link_get_bar(self->link);
}

static void open_run(TlSupervisor *self, const TlCommand *command)
{
    const TlCharter *charter = self->itinerary->charter;
    const TlRobotInfo *robot = self->view->robot;
    TlRun *run = tl_run_new(command->run, charter->plan->mission->id, charter->sha256, robot->name,
                            (const char *const *)robot->channels);

    run->driving = self->driving;
    run->simulated = robot->simulated;
    run->continues = command->continues;
    run->started = self->unix_time;
    tl_run_log_begin(self->log, run, charter->route);
}

static void prepare(TlSupervisor *self)
{
    self->status->state = TL_STATE_PREPARING;
    self->hands.has_taken_mode = self->has_replanned = self->is_between_parts = FALSE;
    tl_supervisor_hold(self);
    tl_supervisor_go_to_step(self, TL_STEP_WAITING);
}

void tl_supervisor_go(TlSupervisor *self, const TlCommand *command)
{
    g_autoptr(GError) error = NULL;

    if (tl_robot_state_is_automatic(self->status->state))
        return;

    const char *objection = find_objection(self, command);
    if (objection == NULL && !tl_parameters_check(tl_driving_parameters, &command->driving, &error))
        objection = error->message;
    if (objection == NULL) {
        self->driving = command->driving;
        self->driving.carry_on = FALSE;

        TlEventKind trouble = tl_supervisor_find_trouble(self);
        objection = trouble != TL_EVENT_NONE ? tl_event_describe(trouble) : NULL;
    }
    if (objection != NULL) {
        tl_supervisor_refuse(self, objection);
        return;
    }
    if (command->kind == TL_DO_START)
        open_run(self, command);
    tl_supervisor_enter(self, TL_STATE_PREPARING,
                        command->kind == TL_DO_START ? TL_EVENT_STARTED : TL_EVENT_RESUMED);
    prepare(self);
}

void tl_supervisor_set_off(TlSupervisor *self)
{
    const GArray *approach = self->itinerary->approach;

    tl_supervisor_go_to_step(self, TL_STEP_NONE);
    self->set_off = self->now;
    g_array_append_vals(g_array_set_size(self->view->approach, 0), approach->data, approach->len);
    if (self->along < self->itinerary->lead)
        self->status->state = TL_STATE_APPROACHING;
    else
        tl_supervisor_enter(self, TL_STATE_DRIVING, TL_EVENT_ON_PATH);

    /* On entering Auto it forgets the speed that the mission had set. */
    self->speed_change =
        tl_request_make(&self->outlet, TL_MAV_CMD_CHANGE_SPEED, 1,
                        tl_itinerary_get_speed(self->itinerary, self->target), self->now);
}

void tl_supervisor_follow_auto(TlSupervisor *self)
{
    TlEventKind trouble = tl_supervisor_find_trouble(self);

    if (trouble == TL_EVENT_NONE) {
        self->target = tl_supervisor_find_target(self, ON_COURSE);
        if (!self->is_loaded || self->settings.values[TL_MIS_RESTART] != 0 ||
            !tl_supervisor_is_current(self, self->target))
            trouble = TL_EVENT_OVERRULED;
    }
    if (trouble == TL_EVENT_NONE) {
        tl_supervisor_let_go(self);
        self->hands.has_taken_mode = FALSE;
        tl_supervisor_enter(self, TL_STATE_PREPARING, TL_EVENT_RESUMED);
        tl_supervisor_set_off(self);
    } else {
        tl_supervisor_halt(self, trouble);
        tl_supervisor_refuse(self, _("Auto was chosen elsewhere, and the way from here has not "
                                     "been checked. Use Resume."));
    }
}

void tl_supervisor_end_run(TlSupervisor *self, TlEventKind reason)
{
    if (!tl_supervisor_has_run(self))
        return;
    tl_supervisor_halt(self, reason);
    tl_run_log_end(self->log);
    if (self->status->state != TL_STATE_STOPPED)
        self->status->state = TL_STATE_IDLE;

    /* What is on board may be a last part, or begin with the way from some other place. */
    self->is_loaded = FALSE;
}

static gboolean is_under_way(const TlSupervisor *self)
{
    return self->status->state == TL_STATE_APPROACHING || self->status->state == TL_STATE_DRIVING;
}

void tl_supervisor_measure(TlSupervisor *self, TlSample *sample)
{
    sample->cross_track = NAN;
    if (is_under_way(self) && tl_sample_is_placed(sample)) {
        const TlItinerary *itinerary = self->itinerary;

        tl_gauge_follow(self->gauge, sample, 0, INFINITY);
        self->along = sample->progress;
        if (self->along >= itinerary->lead && self->status->state == TL_STATE_APPROACHING)
            tl_supervisor_enter(self, TL_STATE_DRIVING, TL_EVENT_ON_PATH);
        if (self->status->state == TL_STATE_DRIVING)
            self->progress = fmax(itinerary->joins + self->along - itinerary->lead, 0);
    }
    sample->progress = self->progress;
    sample->state = self->status->state;
}

/* It stays in Auto at the end, and stops short of the last waypoint by its radius. */
static void watch_for_end(TlSupervisor *self)
{
    gboolean is_complete = self->current.mission_state == TL_MAV_PROGRESS_COMPLETE;
    double stood = self->now - fmax(self->moved, self->set_off);
    double radius = self->settings.values[TL_WP_RADIUS];
    double left =
        g_array_index(self->part, TlMissionItem, self->part->len - 1).distance - self->along;
    gboolean is_there = left < (radius >= 0 ? radius : USUAL_RADIUS) + ARRIVAL;

    if (self->current.mission_state == TL_MAV_PROGRESS_ACTIVE ||
        stood < (is_complete && is_there ? AT_REST : GIVEN_UP))
        return;
    if (!is_there) {
        if (is_complete)
            tl_supervisor_halt(self, TL_EVENT_PLAN_LOST);
    } else if (self->first + self->part->len - TL_PART_PREAMBLE == self->itinerary->items->len) {
        tl_supervisor_end_run(self, TL_EVENT_FINISHED);
    } else {
        self->is_loaded = FALSE;
        prepare(self);
        self->is_between_parts = TRUE;
    }
}

void tl_supervisor_tick_run(TlSupervisor *self)
{
    TlEventKind trouble = TL_EVENT_NONE;

    tl_request_tick(&self->speed_change, &self->outlet, self->now);
    if (tl_robot_state_is_automatic(self->status->state)) {
        trouble = tl_supervisor_find_trouble(self);
    } else if (self->status->state == TL_STATE_MANUAL && tl_mode_drives_itself(self->mode) &&
               self->itinerary != NULL) {
        /* The site is known, though no route is on board yet. */
        if (!tl_supervisor_is_placed(self))
            trouble = TL_EVENT_FIX_LOST;
        else if (fabs(self->status->sample.speed) > TL_STANDING)
            trouble = foresee(self);
    }
    if (trouble == TL_EVENT_NONE && is_under_way(self)) {
        if (fabs(self->status->sample.cross_track) > self->driving.max_error)
            trouble = TL_EVENT_OFF_PATH;
        else if (tl_request_has_failed(&self->speed_change))
            trouble = TL_EVENT_OVERRULED;
    }
    if (trouble != TL_EVENT_NONE)
        tl_supervisor_halt(self, trouble);
    else if (is_under_way(self))
        watch_for_end(self);
}
