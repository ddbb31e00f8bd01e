#include "core/formats/autopilot/route.h"

#include <glib/gi18n-lib.h>

#include "core/formats/file.h"
#include "core/geo/edge-tree.h"
#include "core/model/bounds.h"
#include "core/motion/track.h"
#include "core/plan/verify.h"

#define MAX_STEP 0.1         /* m between samples of the track */
#define STEPS_PER_RADIUS 30  /* so that the track is smooth between them */
#define SAMPLING_ERROR 0.002 /* m lost to that, and to rounding */
#define SPEED_STEP 0.1       /* a smaller share of change is not worth an item */
#define MOST_CUT_IN 0.02     /* m inside the clearance: a chord of a curve along it must cut in */
#define MEMORY 4             /* lengths of the rig for which the trailer feels a stray */

typedef struct {
    const TlPlan *plan;
    const TlRigPose *poses;
    const double *leeway; /* m that a chord may pass from each pose */

    GArray *items;
    double speed;      /* the last one set */
    guint speed_index; /* in the plan's profile */
} Thinning;

static gboolean chord_serves(const Thinning *thinning, guint from, guint to)
{
    TlEdge chord = {thinning->poses[from].robot.at, thinning->poses[to].robot.at};

    for (guint i = from + 1; i < to; i++) {
        if (sqrt(tl_edge_squared_distance_to(chord, thinning->poses[i].robot.at)) >
            thinning->leeway[i] - SAMPLING_ERROR)
            return FALSE;
    }
    return TRUE;
}

/* As far on as a chord reaches, by doubling and then halving. */
static guint reach(const Thinning *thinning, guint from, guint last)
{
    guint good = from + 1, bad = last + 1;

    while (bad - good > 1) {
        guint probe = MIN(good + (good - from), (good + bad) / 2);
        *(chord_serves(thinning, from, probe) ? &good : &bad) = probe;
    }
    return good;
}

/* The seconds between two distances along the path, which must not go back from call to call. */
static double time_between(Thinning *thinning, double from, double to)
{
    const GArray *steps = thinning->plan->speeds;
    double time = 0;

    for (;; thinning->speed_index++) {
        const TlSpeedStep *step = &g_array_index(steps, TlSpeedStep, thinning->speed_index);
        double end = thinning->speed_index + 1 < steps->len ? step[1].distance : INFINITY;

        time += MAX(MIN(end, to) - MAX(step->distance, from), 0) / step->speed;
        if (end >= to)
            return time;
    }
}

static void add_speed(Thinning *thinning, double speed)
{
    TlMissionItem item = {TL_COMMAND_CHANGE_SPEED, TL_MAV_FRAME_NO_POSITION, {1, speed, -1}};

    g_array_append_val(thinning->items, item);
    thinning->speed = speed;
}

static void add_waypoint(Thinning *thinning, guint index)
{
    TlMissionItem item = {TL_COMMAND_WAYPOINT, TL_MAV_FRAME_ABOVE_HOME};

    item.place = tl_frame_to_lonlat(thinning->plan->frame, thinning->poses[index].robot.at);
    item.distance = thinning->poses[index].distance;
    g_array_append_val(thinning->items, item);
}

static void add_chord(Thinning *thinning, guint from, guint to)
{
    const TlRigPose *start = &thinning->poses[from], *end = &thinning->poses[to];
    double length = tl_point_distance(start->robot.at, end->robot.at);
    double full = thinning->plan->mission->survey.speed;

    if (length < SAMPLING_ERROR)
        return;

    double speed = length / time_between(thinning, start->distance, end->distance);
    speed = speed > full * (1 - SPEED_STEP) ? full : MAX(speed, 0.01);
    if (fabs(speed - thinning->speed) > SPEED_STEP * thinning->speed ||
        (speed == full && thinning->speed != full))
        add_speed(thinning, speed);
    add_waypoint(thinning, to);
}

/* The track has no samples on a straight. Its ends are kept, so that passes stay exact. */
static gboolean ends_straight(const TlRigPose *pose)
{
    return pose[1].distance - pose[0].distance > 2 * MAX_STEP ||
           pose[0].distance - pose[-1].distance > 2 * MAX_STEP;
}

static TlEdgeTree *find_walls(const TlPlan *plan)
{
    TlBox world = tl_mission_world(plan->mission, plan->frame, 1);
    g_autoptr(TlRegion) forbidden = tl_mission_forbidden(plan->mission, plan->frame, world);
    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(forbidden);
    g_autoptr(GArray) edges = tl_edges_of_polygons(polygons);

    return tl_edge_tree_new(edges);
}

static gboolean rig_is_near(const TlEdgeTree *walls, const TlRigPose *pose, const TlRigPose *next,
                            double distance)
{
    return tl_edge_tree_is_near(walls, (TlEdge){pose->trailer.at, pose->hitch}, distance) ||
           tl_edge_tree_is_near(walls, (TlEdge){pose->hitch, pose->robot.at}, distance) ||
           tl_edge_tree_is_near(walls, (TlEdge){pose->robot.at, next->robot.at}, distance);
}

/*
 * How far the robot may stray at each pose: the tolerance, or the room that the whole rig has to
 * spare, there and for as long as the trailer goes on feeling it.
 */
static double *find_leeway(const TlPlan *plan, const GArray *track, double tolerance,
                           GPtrArray *warnings)
{
    const TlMission *mission = plan->mission;
    const TlRigPose *poses = (const TlRigPose *)track->data;
    g_autoptr(TlEdgeTree) walls = find_walls(plan);
    double keep = mission->rig.width / 2 + mission->survey.clearance;
    double memory = MEMORY * (mission->rig.tongue + mission->rig.hitch_offset);
    double cut_in = CLAMP(mission->survey.clearance / 4, TL_VERIFY_TOLERANCE, MOST_CUT_IN);
    double *leeway = g_new(double, track->len);
    gboolean cuts_in = FALSE;

    for (guint i = 0; i < track->len; i++) {
        double room = tolerance;

        while (rig_is_near(walls, &poses[i], &poses[MIN(i + 1, track->len - 1)], keep + room)) {
            if (room <= cut_in) {
                cuts_in = TRUE;
                break;
            }
            room = MAX(room / 2, cut_in);
        }
        leeway[i] = room;
        for (guint j = i; room < tolerance && j > 0; j--) {
            if (poses[i].distance - poses[j].distance > memory)
                break;
            leeway[j - 1] = MIN(leeway[j - 1], room);
        }
    }
    if (cuts_in)
        tl_warn(warnings,
                _("Beside obstacles and the fence, the straight way between two waypoints comes up "
                  "to %g m inside the clearance"),
                MIN(cut_in, tolerance));
    return leeway;
}

GArray *tl_route_items(const TlPlan *plan, double tolerance, GPtrArray *warnings)
{
    const TlMission *mission = plan->mission;
    g_autoptr(GArray) track = tl_rig_track(
        &mission->rig, plan->path, MIN(MAX_STEP, mission->rig.turn_radius / STEPS_PER_RADIUS));
    g_autofree double *leeway = find_leeway(plan, track, tolerance, warnings);
    Thinning thinning = {
        .plan = plan,
        .poses = (const TlRigPose *)track->data,
        .leeway = leeway,
        .items = g_array_new(FALSE, FALSE, sizeof(TlMissionItem)),
    };

    add_speed(&thinning, mission->survey.speed);
    add_waypoint(&thinning, 0);
    for (guint from = 0, last = 0; from + 1 < track->len;) {
        while (last + 1 < track->len && (last <= from || !ends_straight(&thinning.poses[last])))
            last++;

        guint to = reach(&thinning, from, last);
        add_chord(&thinning, from, to);
        from = to;
    }
    return thinning.items;
}
