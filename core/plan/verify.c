#include "core/plan/verify.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/geo/edge.h"
#include "core/model/bounds.h"
#include "core/motion/track.h"

#define MAX_JUMP 1e-3                    /* m */
#define MAX_KINK 1e-4                    /* rad */
#define MAX_REACH (2 * TL_SITE_MAX_SPAN) /* m from the frame's origin */

/* Stretches of path are halved until they are this short, or have no wall near. */
#define SHORT_STRETCH 2.0

typedef struct {
    const TlRig *rig;
    const TlPath *path;
    double *end_angles; /* of the hitch, for each segment */
    double keep;
    double step;
    TlPoint fault;
} Check;

static gboolean refuse(const TlPlan *plan, TlPoint where, const char *cause, GError **error)
{
    TlLonLat place = tl_frame_to_lonlat(plan->frame, where);

    /* Translators: the last part is one of the causes that follow */
    g_set_error(error, TL_ERROR, TL_ERROR_UNSAFE, _("The path is not safe at %.7f, %.7f: %s"),
                place.lat, place.lon, cause);
    if (tl_lonlat_is_valid(place))
        tl_error_set_place(error, place.lon, place.lat);
    return FALSE;
}

/* The hitch angle never passes that of the tightest steady turn, which tl_rig_check() allowed. */
static gboolean check_drivable(const TlPlan *plan, GError **error)
{
    for (guint i = 0; i < plan->path->len; i++) {
        const TlSegment *segment = tl_path_segment(plan->path, i);
        TlPose start = segment->start;
        TlPose before = i > 0 ? tl_segment_end(segment - 1) : start;

        if (!(segment->length > 0 && segment->length < 2 * MAX_REACH &&
              hypot(start.at.x, start.at.y) < MAX_REACH && isfinite(start.heading)))
            return refuse(plan, before.at, _("a piece of it has no sensible size or place"), error);
        if (!(tl_point_distance(before.at, start.at) <= MAX_JUMP))
            return refuse(plan, start.at, _("it jumps"), error);
        if (!(fabs(tl_angle_wrap(before.heading - start.heading)) <= MAX_KINK))
            return refuse(plan, start.at, _("it has a kink"), error);
        if (!(fabs(segment->curvature) * plan->mission->rig.turn_radius <= 1 + 1e-6))
            return refuse(plan, start.at, _("it bends tighter than the turn radius"), error);
    }
    return TRUE;
}

static inline TlBox box_of(TlEdge edge)
{
    TlBox box = {edge.from, edge.from};

    tl_box_include(&box, edge.to);
    return box;
}

static double distance_to_walls(TlRigPose pose, const GArray *walls)
{
    double least = INFINITY;

    for (guint i = 0; i < walls->len; i++) {
        TlEdge wall = g_array_index(walls, TlEdge, i);
        double of_tongue = tl_edge_distance((TlEdge){pose.trailer.at, pose.hitch}, wall);
        double of_robot = tl_edge_distance((TlEdge){pose.hitch, pose.robot.at}, wall);

        least = MIN(least, MIN(of_tongue, of_robot));
    }
    return least;
}

static TlRigPose pose_at(const Check *check, const TlSegment *segment, double end_angle,
                         double along)
{
    double angle =
        tl_hitch_angle_before(check->rig, end_angle, segment->curvature, segment->length - along);

    return tl_rig_pose(check->rig, tl_segment_pose(segment, along), angle);
}

/* Checks the stretch between two distances along `segment` against the walls that might matter. */
static gboolean stretch_is_clear(Check *check, const TlSegment *segment, double end_angle,
                                 double from, double to, const GArray *walls)
{
    const TlRig *rig = check->rig;
    double middle = (from + to) / 2;
    TlRigPose pose = pose_at(check, segment, end_angle, middle);
    TlEdge tongue = {pose.trailer.at, pose.hitch};
    double pace = hypot(1, rig->tongue * segment->curvature);
    double reach = (to - middle) * pace;

    if (segment->curvature == 0) {
        tongue = (TlEdge){tl_segment_pose(segment, from).at,
                          tl_segment_pose(segment, to + rig->tongue).at};
        reach = 0;
    }

    reach += check->keep + rig->hitch_offset;

    g_autoptr(GArray) near = g_array_new(FALSE, FALSE, sizeof(TlEdge));
    TlBox box = tl_box_grown(box_of(tongue), reach);
    for (guint i = 0; i < walls->len; i++) {
        TlEdge wall = g_array_index(walls, TlEdge, i);
        if (tl_box_meets(box, box_of(wall)) && tl_edge_distance(tongue, wall) < reach)
            g_array_append_val(near, wall);
    }
    if (near->len == 0)
        return TRUE;
    if (to - from > SHORT_STRETCH)
        return stretch_is_clear(check, segment, end_angle, from, middle, near) &&
               stretch_is_clear(check, segment, end_angle, middle, to, near);

    /* Nothing on the rig moves faster than the hitch. */
    for (double along = from;;) {
        pose = pose_at(check, segment, end_angle, along);

        double room = distance_to_walls(pose, near) - check->keep;
        if (room < 0) {
            check->fault = pose.trailer.at;
            return FALSE;
        }
        if (along >= to)
            return TRUE;
        along = fmin(along + fmax(room, check->step) / pace, to);
    }
}

/* Holds everything that the rig could come too near on segments `first` up to `end`. */
static TlBox reach_of(const Check *check, guint first, guint end)
{
    TlBox box = TL_BOX_EMPTY;

    for (guint i = first; i < end; i++) {
        const TlSegment *segment = tl_path_segment(check->path, i);
        TlBox ends = {segment->start.at, segment->start.at};
        double bulge = fabs(segment->curvature) * segment->length * segment->length / 8;

        tl_box_include(&ends, tl_segment_end(segment).at);
        tl_box_include_box(&box, tl_box_grown(ends, fmin(bulge, segment->length / 2)));
    }
    return tl_box_grown(box, check->rig->tongue + check->rig->hitch_offset + check->keep);
}

static gboolean segments_are_clear(Check *check, guint first, guint end, const GArray *walls)
{
    if (end - first == 1) {
        const TlSegment *segment = tl_path_segment(check->path, first);
        return stretch_is_clear(check, segment, check->end_angles[first], 0, segment->length,
                                walls);
    }

    g_autoptr(GArray) near = g_array_new(FALSE, FALSE, sizeof(TlEdge));
    TlBox reach = reach_of(check, first, end);
    guint middle = (first + end) / 2;

    for (guint i = 0; i < walls->len; i++) {
        TlEdge wall = g_array_index(walls, TlEdge, i);
        if (tl_box_meets(reach, box_of(wall)))
            g_array_append_val(near, wall);
    }
    return near->len == 0 || (segments_are_clear(check, first, middle, near) &&
                              segments_are_clear(check, middle, end, near));
}

static gboolean check_clear(const TlPlan *plan, GError **error)
{
    const TlMission *mission = plan->mission;
    double keep = mission->rig.width / 2 + mission->survey.clearance;
    double offset = mission->rig.hitch_offset;
    /* Between samples a wall can come nearer by step² · bend / 8. */
    double bend = 1 / keep + 1 / mission->rig.turn_radius + (offset > 0 ? 1 / offset : 0);
    g_autofree double *end_angles = g_new0(double, plan->path->len);
    Check check = {
        .rig = &mission->rig,
        .path = plan->path,
        .end_angles = end_angles,
        .keep = keep - TL_VERIFY_TOLERANCE / 2,
        .step = sqrt(4 * TL_VERIFY_TOLERANCE / bend),
    };
    TlPoint start = tl_path_segment(plan->path, 0)->start.at;
    TlBox world = tl_mission_world(mission, plan->frame, 1);

    tl_box_include(&world, start);
    g_autoptr(TlRegion) forbidden = tl_mission_forbidden(mission, plan->frame, world);
    if (tl_region_failed(forbidden))
        return refuse(plan, start, _("the obstacles and fence could not be worked out"), error);

    /* A path that starts in the open and never nears a wall stays in the open. */
    if (tl_region_contains(forbidden, start))
        return refuse(plan, start, _("it starts in an obstacle or outside the fence"), error);

    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(forbidden);
    g_autoptr(GArray) walls = tl_edges_of_polygons(polygons);
    for (guint i = plan->path->len - 1; i > 0; i--) {
        const TlSegment *segment = tl_path_segment(plan->path, i);
        end_angles[i - 1] =
            tl_hitch_angle_before(check.rig, end_angles[i], segment->curvature, segment->length);
    }
    return segments_are_clear(&check, 0, plan->path->len, walls) ||
           refuse(plan, check.fault, _("the rig comes too near an obstacle or the fence"), error);
}

gboolean tl_plan_verify(const TlPlan *plan, GError **error)
{
    if (!tl_mission_check(plan->mission, error))
        return FALSE;
    if (plan->path->len == 0)
        return refuse(plan, (TlPoint){0, 0}, _("it is empty"), error);
    return check_drivable(plan, error) && check_clear(plan, error);
}
