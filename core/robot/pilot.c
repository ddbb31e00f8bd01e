#include "core/robot/pilot.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/motion/tracker.h"
#include "core/plan/verify.h"

/* Degrees. A plan may use all of the hitch's limit, and steering needs some more. */
#define HITCH_SLACK 2.0

#define FIX_PATIENCE 0.2 /* s: a few missed epochs are not a lost fix */
#define BLIND_SPEED 0.5  /* m/s by hand, where the walls cannot be watched */
#define STANDING 0.01    /* m/s and rad/s */

#define DRIVE_FAULTS (TL_FAULT_AUTOPILOT | TL_FAULT_MODE | TL_FAULT_DISARMED | TL_FAULT_HUNG)
#define POSE_FAULTS (TL_FAULT_RECEIVER | TL_FAULT_HITCH | TL_FAULT_HEADING)

struct TlPilot {
    TlHardware hardware;
    TlBrief *brief;
    TlRig rig;
    TlFrame *frame; /* the plan's, or else one where the first fix was */
    TlPilotView view;
    GQueue events;

    double clock, heard;
    gboolean is_logging, has_link;
    double blind; /* s since the last good fix */
    TlFaults faults, new_faults;
    TlSample sample;
    TlMotion expected;

    TlCourse *course;
    TlReference *reference;
    TlTracker tracker;

    TlMotion manual;
    double manual_given;
};

TlBrief *tl_brief_new(TlPlan *plan, GError **error)
{
    if (!tl_plan_verify(plan, error))
        return NULL;

    TlBrief brief = {tl_plan_ref(plan), tl_walls_new(plan->mission, plan->frame)};
    return g_atomic_rc_box_dup(sizeof brief, &brief);
}

TlBrief *tl_brief_ref(TlBrief *brief)
{
    return g_atomic_rc_box_acquire(brief);
}

static void brief_clear(gpointer data)
{
    tl_plan_unref(((TlBrief *)data)->plan);
    tl_walls_free(((TlBrief *)data)->walls);
}

void tl_brief_unref(TlBrief *brief)
{
    g_atomic_rc_box_release_full(brief, brief_clear);
}

TlPilot *tl_pilot_new(const TlHardware *hardware)
{
    TlPilot *pilot = g_new(TlPilot, 1);

    *pilot = (TlPilot){
        .hardware = *hardware,
        .rig = tl_rig_default(),
        .view = {.driving = tl_driving_default()},
        .heard = -INFINITY,
        .is_logging = TRUE,
        .blind = INFINITY,
        .sample = tl_sample_unknown(),
        .manual_given = -INFINITY,
    };
    return pilot;
}

static void drop_course(TlPilot *pilot)
{
    g_clear_pointer(&pilot->reference, tl_reference_free);
    g_clear_pointer(&pilot->course, tl_course_free);
}

void tl_pilot_free(TlPilot *pilot)
{
    drop_course(pilot);
    g_clear_pointer(&pilot->brief, tl_brief_unref);
    g_clear_pointer(&pilot->frame, tl_frame_unref);
    g_queue_clear(&pilot->events);
    g_free(pilot);
}

static void note(TlPilot *pilot, TlEventKind kind)
{
    g_queue_push_tail(&pilot->events, GINT_TO_POINTER(kind));
}

TlEventKind tl_pilot_take_event(TlPilot *pilot)
{
    return GPOINTER_TO_INT(g_queue_pop_head(&pilot->events));
}

static void enter(TlPilot *pilot, TlRobotState state, TlEventKind reason)
{
    pilot->view.state = state;
    pilot->view.reason = reason;
    note(pilot, reason);
}

static TlRobotState state_at_rest(const TlPilot *pilot)
{
    return pilot->view.has_run ? TL_STATE_PAUSED : TL_STATE_IDLE;
}

/* The motors hear of it at once, and not at the next turn of the loop. */
static void halt(TlPilot *pilot, TlEventKind reason)
{
    gboolean is_latched = reason == TL_EVENT_STOP || pilot->view.state == TL_STATE_STOPPED;

    pilot->hardware.motors.command(pilot->hardware.motors.self, (TlMotion){0, 0});
    drop_course(pilot);
    pilot->manual = (TlMotion){0, 0};
    pilot->view.halts++;
    enter(pilot, is_latched ? TL_STATE_STOPPED : state_at_rest(pilot), reason);
    if (is_latched)
        pilot->view.reason = TL_EVENT_STOP;
}

void tl_pilot_brief(TlPilot *pilot, TlBrief *brief)
{
    g_return_if_fail(!pilot->view.has_run);

    g_clear_pointer(&pilot->brief, tl_brief_unref);
    g_clear_pointer(&pilot->frame, tl_frame_unref);
    pilot->brief = tl_brief_ref(brief);
    pilot->frame = tl_frame_ref(brief->plan->frame);
    pilot->rig = brief->plan->mission->rig;
    if (pilot->hardware.receiver.fit != NULL)
        pilot->hardware.receiver.fit(pilot->hardware.receiver.self, &pilot->rig);
    pilot->view.progress = 0;
    /* The pose that was measured is in the frame of the plan before. */
    pilot->blind = INFINITY;
}

static void measure(TlPilot *pilot, double seconds)
{
    const TlHardware *hardware = &pilot->hardware;
    TlSample *sample = &pilot->sample;
    TlFix fix = hardware->receiver.read(hardware->receiver.self);
    TlGeoPose antenna = fix.pose;
    double angle = pilot->rig.tongue > 0 ? hardware->hitch.read(hardware->hitch.self) : 0;

    sample->fix = fix.quality;
    sample->satellites = fix.satellites;
    sample->hitch_deg = tl_degrees(angle);
    sample->battery = hardware->motors.battery(hardware->motors.self);
    hardware->instrument.read(hardware->instrument.self, sample->channels);
    pilot->blind += seconds;
    if (!tl_lonlat_is_valid(antenna.at) || !isfinite(antenna.heading_deg + angle))
        sample->fix = TL_FIX_NONE;
    if (sample->fix == TL_FIX_NONE)
        return;
    if (pilot->frame == NULL)
        pilot->frame = tl_frame_new(antenna.at);

    TlPose local = tl_frame_pose_to_local(pilot->frame, antenna);
    pilot->view.pose = hardware->receiver.antenna == TL_ANTENNA_TRAILER
                           ? tl_rig_pose(&pilot->rig, local, angle)
                           : tl_rig_pose_behind(&pilot->rig, local, angle);
    sample->trailer = tl_frame_pose_to_geo(pilot->frame, pilot->view.pose.trailer);
    if (tl_sample_is_placed(sample))
        pilot->blind = 0;
}

/* After measuring. What gives the pose may miss a moment, as the fix may. */
static void watch_devices(TlPilot *pilot)
{
    const TlHealth *health = &pilot->hardware.health;
    TlFaults faults = health->take != NULL ? health->take(health->self) : 0;

    if (pilot->blind <= FIX_PATIENCE)
        faults &= ~POSE_FAULTS;
    pilot->new_faults = faults & ~pilot->faults;
    pilot->faults = faults;
}

static gboolean is_folded(const TlPilot *pilot, double angle_deg)
{
    return fabs(angle_deg) > pilot->rig.max_hitch_deg + HITCH_SLACK;
}

/* What forbids the robot to drive by itself, wherever it is going. */
static TlEventKind find_trouble(const TlPilot *pilot, const TlDriving *driving)
{
    if (!pilot->has_link && !driving->carry_on)
        return TL_EVENT_LINK_LOST;
    if (pilot->faults != 0)
        return tl_fault_event(pilot->faults);
    if (pilot->blind > FIX_PATIENCE)
        return TL_EVENT_FIX_LOST;
    if (is_folded(pilot, pilot->sample.hitch_deg))
        return TL_EVENT_HITCH;
    if (pilot->sample.battery <= driving->min_battery)
        return TL_EVENT_BATTERY;
    if (!pilot->is_logging)
        return TL_EVENT_LOG_FAILED;
    return tl_walls_foresee(pilot->brief->walls, pilot->view.pose, pilot->expected);
}

static TlMotion follow(TlPilot *pilot, double seconds)
{
    TlTracker *tracker = &pilot->tracker;
    const TlCourse *course = pilot->course;
    double along = tracker->distance - course->lead;
    TlMotion command =
        tl_tracker_step(tracker, pilot->blind == 0 ? &pilot->view.pose : NULL, seconds);

    pilot->sample.cross_track = pilot->blind == 0 ? tracker->cross_track : NAN;
    if (!(tracker->error <= pilot->view.driving.max_error)) {
        halt(pilot, TL_EVENT_OFF_PATH);
        return (TlMotion){0, 0};
    }
    if (along >= 0 && pilot->view.state == TL_STATE_APPROACHING)
        enter(pilot, TL_STATE_DRIVING, TL_EVENT_ON_PATH);
    if (pilot->view.state == TL_STATE_DRIVING)
        pilot->view.progress = fmax(course->joins + along, 0);
    if (!tl_tracker_has_arrived(tracker))
        return command;

    pilot->view.progress = tl_path_length(pilot->brief->plan->path);
    pilot->view.has_run = FALSE;
    halt(pilot, TL_EVENT_FINISHED);
    return (TlMotion){0, 0};
}

/* What forbids the manual command. It may lead out of any trouble, but not further into it. */
static TlEventKind find_trouble_by_hand(const TlPilot *pilot, TlMotion motion)
{
    TlRigPose now = tl_rig_pose(&pilot->rig, (TlPose){0}, tl_radians(pilot->sample.hitch_deg));
    double angle = tl_degrees(tl_rig_pose_angle(tl_rig_brake(&pilot->rig, now, motion)));

    if (is_folded(pilot, fabs(angle) + HITCH_SLACK) && fabs(angle) > fabs(pilot->sample.hitch_deg))
        return TL_EVENT_HITCH;
    if (pilot->brief == NULL || pilot->blind > FIX_PATIENCE)
        return TL_EVENT_NONE;
    return tl_walls_foresee_by_hand(pilot->brief->walls, pilot->view.pose, motion);
}

static TlMotion obey(TlPilot *pilot)
{
    TlMotion command = pilot->manual;

    if (pilot->clock > pilot->manual_given + TL_MANUAL_LIFE) {
        pilot->manual = (TlMotion){0, 0};
        pilot->view.state = state_at_rest(pilot);
        return pilot->manual;
    }
    if (pilot->blind > FIX_PATIENCE)
        command.speed = CLAMP(command.speed, -BLIND_SPEED, BLIND_SPEED);

    /* Full lock is as tight as the hitch allows, and no cause for a halt. */
    double angle = tl_radians(pilot->sample.hitch_deg);
    double limit = fmax(tl_radians(pilot->rig.max_hitch_deg - HITCH_SLACK), fabs(angle));
    if (command.speed >= 0)
        command.yaw_rate = tl_rig_spare_hitch(&pilot->rig, angle, limit, command);

    /* A sensor that fails halts it once, and it can then be driven home. */
    TlEventKind trouble =
        tl_fault_event((pilot->faults & DRIVE_FAULTS) | (pilot->new_faults & ~TL_FAULT_HEADING));
    if (trouble == TL_EVENT_NONE)
        trouble = find_trouble_by_hand(pilot, command);
    /* It may still be going faster than it is now told to. */
    if (trouble == TL_EVENT_NONE && fabs(pilot->expected.speed) > fabs(command.speed) + STANDING)
        trouble = find_trouble_by_hand(pilot, pilot->expected);
    if (trouble == TL_EVENT_NONE)
        return command;
    halt(pilot, trouble);
    return (TlMotion){0, 0};
}

static void watch_link(TlPilot *pilot)
{
    gboolean has_link = pilot->clock <= pilot->heard + TL_LINK_PATIENCE;
    gboolean carries_on =
        pilot->view.driving.carry_on && tl_robot_state_is_automatic(pilot->view.state);

    if (has_link != pilot->has_link && carries_on)
        note(pilot, has_link ? TL_EVENT_LINK_BACK : TL_EVENT_LINK_LOST);
    pilot->has_link = has_link;
}

/* The drive slows no faster than it can brake. */
static TlMotion expect(TlMotion now, TlMotion command, double seconds)
{
    TlMotion next = tl_motion_follow(now, command, seconds);
    double kept = fabs(now.speed) - TL_DRIVE_BRAKING * seconds;

    if (fabs(next.speed) < kept)
        next.speed = copysign(kept, now.speed);
    return next;
}

void tl_pilot_step(TlPilot *pilot, double clock, double seconds, TlSample *sample)
{
    TlMotion command = {0, 0};

    pilot->clock = clock;
    pilot->sample.cross_track = NAN;
    measure(pilot, seconds);
    watch_devices(pilot);
    watch_link(pilot);
    if (tl_robot_state_is_automatic(pilot->view.state)) {
        TlEventKind trouble = find_trouble(pilot, &pilot->view.driving);
        if (trouble != TL_EVENT_NONE)
            halt(pilot, trouble);
    }
    if (pilot->course != NULL)
        command = follow(pilot, seconds);
    else if (pilot->view.state == TL_STATE_MANUAL)
        command = obey(pilot);
    pilot->hardware.motors.command(pilot->hardware.motors.self, command);

    pilot->sample.state = pilot->view.state;
    pilot->sample.progress = pilot->view.progress;
    pilot->sample.speed = pilot->expected.speed;
    pilot->sample.yaw_rate = pilot->expected.yaw_rate;
    pilot->expected = expect(pilot->expected, command, seconds);
    *sample = pilot->sample;
}

TlPilotView tl_pilot_view(const TlPilot *pilot)
{
    return pilot->view;
}

const TlCourse *tl_pilot_get_course(const TlPilot *pilot)
{
    return pilot->course;
}

void tl_pilot_hear(TlPilot *pilot, double clock)
{
    /* After the computer has hung, the next step must still see the silence. */
    if (pilot->has_link && clock > pilot->heard + TL_LINK_PATIENCE)
        return;
    pilot->heard = fmax(pilot->heard, clock);
}

void tl_pilot_set_logging(TlPilot *pilot, gboolean is_logging)
{
    pilot->is_logging = is_logging;
}

static gboolean refuse(GError **error, const char *why)
{
    g_set_error_literal(error, TL_ERROR, TL_ERROR_UNSAFE, why);
    return FALSE;
}

gboolean tl_pilot_prepare(TlPilot *pilot, const TlDriving *driving, GError **error)
{
    if (pilot->view.state == TL_STATE_STOPPED)
        return refuse(error, _("Stop has not been cleared"));
    if (pilot->brief == NULL)
        return refuse(error, _("The robot has no plan"));
    if (pilot->view.state != state_at_rest(pilot) ||
        hypot(pilot->expected.speed, pilot->expected.yaw_rate) > 5 * STANDING)
        return refuse(error, _("The robot is still moving"));
    if (!tl_parameters_check(tl_driving_parameters, driving, error))
        return FALSE;

    measure(pilot, 0);
    watch_devices(pilot);
    watch_link(pilot);
    TlEventKind trouble = find_trouble(pilot, driving);
    if (trouble != TL_EVENT_NONE)
        return refuse(error, tl_event_describe(trouble));

    if (!pilot->view.has_run)
        pilot->view.progress = 0;
    enter(pilot, TL_STATE_PREPARING, pilot->view.has_run ? TL_EVENT_RESUMED : TL_EVENT_STARTED);
    pilot->view.has_run = TRUE;
    pilot->view.driving = *driving;
    return TRUE;
}

void tl_pilot_go(TlPilot *pilot, guint halts, TlCourse *course)
{
    g_autoptr(TlCourse) taken = course;

    if (halts != pilot->view.halts || pilot->view.state != TL_STATE_PREPARING)
        return;
    if (course == NULL) {
        halt(pilot, TL_EVENT_NO_APPROACH);
        return;
    }
    pilot->course = g_steal_pointer(&taken);
    pilot->reference = tl_reference_new(&pilot->rig, course->path, course->speeds,
                                        pilot->brief->walls, pilot->view.driving.controller);
    pilot->tracker = tl_tracker_init(&pilot->rig, pilot->reference, 0);
    pilot->view.state = TL_STATE_APPROACHING;
}

void tl_pilot_pause(TlPilot *pilot)
{
    if (tl_robot_state_is_automatic(pilot->view.state) || pilot->view.state == TL_STATE_MANUAL)
        halt(pilot, TL_EVENT_PAUSED);
    else
        pilot->view.halts++; /* which overtakes a Start that is still on its way */
}

void tl_pilot_stop(TlPilot *pilot)
{
    if (pilot->view.state != TL_STATE_STOPPED)
        halt(pilot, TL_EVENT_STOP);
    else
        pilot->view.halts++; /* which overtakes a Clear that is still on its way */
}

void tl_pilot_clear(TlPilot *pilot)
{
    if (pilot->view.state == TL_STATE_STOPPED)
        enter(pilot, state_at_rest(pilot), TL_EVENT_CLEARED);
}

void tl_pilot_end_run(TlPilot *pilot)
{
    if (!pilot->view.has_run)
        return;
    pilot->view.has_run = FALSE;
    halt(pilot, TL_EVENT_ENDED);
}

gboolean tl_pilot_drive(TlPilot *pilot, TlMotion motion, double clock, GError **error)
{
    double most_yaw = pilot->rig.max_yaw_rate;

    if (pilot->view.state == TL_STATE_STOPPED)
        return refuse(error, _("Stop has not been cleared"));
    if (tl_robot_state_is_automatic(pilot->view.state))
        return refuse(error, _("Pause the run before driving by hand"));
    if (clock < pilot->manual_given || pilot->clock > clock + TL_MANUAL_LIFE)
        return refuse(error, _("The link is too slow for driving by hand"));
    if (pilot->view.state != TL_STATE_MANUAL && pilot->faults & DRIVE_FAULTS)
        return refuse(error, tl_event_describe(tl_fault_event(pilot->faults)));

    pilot->manual = (TlMotion){CLAMP(motion.speed, -TL_MANUAL_MAX_SPEED, TL_MANUAL_MAX_SPEED),
                               CLAMP(motion.yaw_rate, -most_yaw, most_yaw)};
    pilot->manual_given = clock;
    if (pilot->view.state != TL_STATE_MANUAL && (motion.speed != 0 || motion.yaw_rate != 0))
        enter(pilot, TL_STATE_MANUAL, TL_EVENT_MANUAL);
    return TRUE;
}

void tl_pilot_restore(TlPilot *pilot, const TlDriving *driving, double progress)
{
    g_return_if_fail(pilot->brief != NULL);

    pilot->view.has_run = TRUE;
    pilot->view.driving = *driving;
    pilot->view.progress = isfinite(progress) ? progress : 0;
    halt(pilot, TL_EVENT_RESTARTED);
}
