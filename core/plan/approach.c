#include "core/plan/approach.h"

#include "core/base/error.h"
#include "core/model/bounds.h"
#include "core/motion/speed.h"
#include "core/motion/tracker.h"
#include "core/plan/route/link.h"
#include "core/plan/verify.h"

#define STEP 0.05        /* s, of a rehearsal */
#define MOST_ERROR 0.2   /* m by which a rehearsal may stray */
#define SETTLING 4.0     /* rig lengths of the plan that it goes on for */
#define SEARCH_STEP 0.01 /* m */
#define RAMP_ROOM 0.3    /* m of lead-in for a rig with no hitch offset */
#define TIGHT_SHARE 0.75 /* of the clearance, where there is no way with all of it */

typedef struct {
    const TlPlan *plan;
    const TlWalls *walls;
    TlRigPose pose;
    double progress;
    GCancellable *cancellable;
} Task;

void tl_course_free(TlCourse *course)
{
    tl_path_free(course->path);
    g_array_unref(course->speeds);
    g_free(course);
}

TlCourse *tl_course_new(const TlPlan *plan, const TlPath *approach, double joins)
{
    TlCourse *course = g_new(TlCourse, 1);

    *course = (TlCourse){tl_path_new(), g_array_new(FALSE, FALSE, sizeof(TlSpeedStep)), 0, joins};
    if (approach != NULL && approach->len > 0) {
        tl_path_append(course->path, approach);
        course->lead = tl_path_length(approach);
        tl_speed_profile(&plan->mission->rig, approach, plan->mission->survey.speed,
                         course->speeds);
    }
    tl_path_append_part(course->path, plan->path, joins, tl_path_length(plan->path));
    for (guint i = 0; i < plan->speeds->len; i++) {
        TlSpeedStep step = g_array_index(plan->speeds, TlSpeedStep, i);

        if (i + 1 < plan->speeds->len &&
            g_array_index(plan->speeds, TlSpeedStep, i + 1).distance <= joins)
            continue;
        step.distance = course->lead + fmax(step.distance - joins, 0);
        g_array_append_val(course->speeds, step);
    }
    return course;
}

static gboolean rehearse(const Task *task, const TlCourse *course)
{
    const TlRig *rig = &task->plan->mission->rig;
    g_autoptr(TlReference) reference =
        tl_reference_new(rig, course->path, course->speeds, task->walls, TL_CONTROLLER_PREVIEW);
    TlTracker tracker = tl_tracker_init(rig, reference, 0);
    double end = course->lead + SETTLING * (rig->tongue + rig->hitch_offset + 1);
    double folded =
        fmax(tl_radians(rig->max_hitch_deg), fabs(tl_rig_pose_angle(task->pose))) + 0.01;
    TlRigPose pose = task->pose;
    double furthest = 0;
    guint stalled = 0;

    while (tracker.distance < end && !tl_tracker_has_arrived(&tracker)) {
        TlMotion before = tracker.expected;
        TlMotion command = tl_tracker_step(&tracker, &pose, STEP);

        pose = tl_rig_advance(rig, pose, tl_motion_follow(before, command, STEP / 2), STEP);
        stalled = tracker.distance > furthest ? 0 : stalled + 1;
        furthest = fmax(furthest, tracker.distance);
        if (tracker.error > MOST_ERROR || fabs(tl_rig_pose_angle(pose)) > folded ||
            stalled > 10 / STEP || g_cancellable_is_cancelled(task->cancellable) ||
            tl_walls_foresee(task->walls, pose, tracker.expected) != TL_EVENT_NONE)
            return FALSE;
    }
    return TRUE;
}

/* A rig that has halted rolls on a little, so it is looked for over the distance that takes. */
static TlCourse *find_on_path(const Task *task)
{
    const TlPlan *plan = task->plan;
    double last = tl_path_length(plan->path) - SEARCH_STEP;
    double from = CLAMP(task->progress - MOST_ERROR, 0, fmax(last, 0));
    double span =
        fmin(2 * MOST_ERROR + 1.5 * tl_braking_distance(plan->mission->survey.speed), last - from);
    g_autoptr(TlPath) near = tl_path_new();
    double best = 0, least = INFINITY;

    tl_path_append_part(near, plan->path, from, from + span + SEARCH_STEP);
    for (int i = 0; near->len > 0 && i * SEARCH_STEP <= span; i++) {
        double apart =
            tl_point_distance(tl_path_pose(near, i * SEARCH_STEP).at, task->pose.trailer.at);

        if (apart < least) {
            least = apart;
            best = from + i * SEARCH_STEP;
        }
    }

    g_autoptr(TlCourse) course = least <= MOST_ERROR ? tl_course_new(plan, NULL, best) : NULL;
    return course != NULL && rehearse(task, course) ? g_steal_pointer(&course) : NULL;
}

/* The curvature of the steady turn that holds the hitch at `angle`, as far as the rig can turn. */
static double curvature_holding(const TlRig *rig, double angle)
{
    double arm = rig->hitch_offset + rig->tongue * cos(angle);

    return arm > 0 ? CLAMP(sin(angle) / arm, -1 / rig->turn_radius, 1 / rig->turn_radius) : 0;
}

/* The rig carries on round the bend that it stands in, for `length`. */
static TlDrive *leave(const Task *task, const TlScene *scene, double length)
{
    TlDrive *drive = g_new0(TlDrive, 1);

    drive->path = tl_path_new();
    drive->in = drive->out = task->pose.trailer;
    tl_path_extend(drive->path, &drive->out, length,
                   curvature_holding(scene->rig, tl_rig_pose_angle(task->pose)));
    drive->tail = tl_escape_forward(scene, drive->path, drive->out, TL_ESCAPE_THOROUGH);
    return drive;
}

static TlDrive *arrive(const Task *task, const TlScene *scene, double joins)
{
    TlDrive *drive = g_new0(TlDrive, 1);

    drive->path = tl_path_new();
    tl_path_append_part(drive->path, task->plan->path, joins, tl_path_length(task->plan->path));
    drive->in = drive->out = tl_path_pose(task->plan->path, joins);
    drive->entry_angle = tl_sweep_entry_angle(&scene->sweep, drive->path, 0);
    drive->head = tl_escape_backward(scene, drive->in, drive->entry_angle, TL_ESCAPE_THOROUGH);
    return drive;
}

static gboolean verify(const TlCourse *course, const TlMission *mission, TlFrame *frame)
{
    g_autoptr(TlPlan) whole = tl_plan_new(mission, frame);

    tl_path_append(whole->path, course->path);
    return tl_plan_verify(whole, NULL);
}

static TlCourse *find_to(const Task *task, const TlMission *mission, const TlScene *scene,
                         double joins)
{
    static const double LEAD_INS[] = {0, 1, 2.5}; /* hitch offsets */
    g_autoptr(TlDrive) to = arrive(task, scene, joins);

    for (guint i = 0; to->head.path != NULL && i < G_N_ELEMENTS(LEAD_INS); i++) {
        g_autoptr(TlDrive) from =
            leave(task, scene, LEAD_INS[i] * fmax(scene->rig->hitch_offset, RAMP_ROOM));
        g_autoptr(TlPath) link =
            from->tail.path != NULL ? tl_link_find(scene, from, to, to->entry_angle) : NULL;

        if (link == NULL)
            continue;
        tl_path_append(from->path, link);

        g_autoptr(TlCourse) course = tl_course_new(task->plan, from->path, joins);
        if (rehearse(task, course) && verify(course, mission, scene->frame))
            return g_steal_pointer(&course);
    }
    return NULL;
}

static TlCourse *find_with_clearance(const Task *task, double share)
{
    /* Before the place where it left off, so that no ground is missed between the two. */
    static const double OVERLAPS[] = {1, 4, 12, 40}; /* m */
    g_autoptr(TlMission) mission = tl_mission_copy(task->plan->mission);

    mission->survey.clearance *= share;
    mission->survey.has_start = TRUE;
    mission->survey.start = tl_frame_pose_to_geo(task->plan->frame, task->pose.trailer);

    g_autoptr(TlScene) scene =
        tl_scene_new_in(task->plan->frame, mission, NULL, task->cancellable, NULL);
    if (scene == NULL || tl_region_contains(scene->forbidden, task->pose.trailer.at))
        return NULL;
    for (guint i = 0; i < G_N_ELEMENTS(OVERLAPS) && !tl_scene_is_cancelled(scene); i++) {
        TlCourse *course = find_to(task, mission, scene, fmax(task->progress - OVERLAPS[i], 0));

        if (course != NULL || task->progress <= OVERLAPS[i])
            return course;
    }
    return NULL;
}

double tl_course_reach(const TlPlan *plan, TlPoint place)
{
    TlBox box = tl_mission_world(plan->mission, plan->frame, 0);

    tl_box_include(&box, tl_path_segment(plan->path, 0)->start.at);
    return tl_point_distance(place, (TlPoint){CLAMP(place.x, box.min.x, box.max.x),
                                              CLAMP(place.y, box.min.y, box.max.y)});
}

TlCourse *tl_course_find(const TlPlan *plan, const TlWalls *walls, TlRigPose pose, double progress,
                         GCancellable *cancellable, GError **error)
{
    Task task = {plan, walls, pose, fmin(progress, tl_path_length(plan->path)), cancellable};
    TlCourse *course = NULL;

    if (tl_course_reach(plan, pose.trailer.at) <= TL_APPROACH_MAX_REACH) {
        course = find_on_path(&task);
        if (course == NULL)
            course = find_with_clearance(&task, 1);
        /* A rig that has halted beside an obstacle may stand a little inside the clearance. */
        if (course == NULL)
            course = find_with_clearance(&task, TIGHT_SHARE);
    }
    if (course == NULL)
        g_set_error_literal(error, TL_ERROR, TL_ERROR_NO_PATH,
                            tl_event_describe(TL_EVENT_NO_APPROACH));
    return course;
}
