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
#define SHORT_STRETCH 1.0

typedef struct {
    const TlRig *rig;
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

static gboolean touches(const Check *check, TlEdge bar, const GArray *walls)
{
    for (guint i = 0; i < walls->len; i++) {
        if (tl_edge_distance(bar, g_array_index(walls, TlEdge, i)) < check->keep)
            return TRUE;
    }
    return FALSE;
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
    double reach = (to - middle) * hypot(1, rig->tongue * segment->curvature);

    if (segment->curvature == 0) {
        tongue = (TlEdge){tl_segment_pose(segment, from).at,
                          tl_segment_pose(segment, to + rig->tongue).at};
        reach = 0;
    }

    g_autoptr(GArray) near = g_array_new(FALSE, FALSE, sizeof(TlEdge));
    for (guint i = 0; i < walls->len; i++) {
        TlEdge wall = g_array_index(walls, TlEdge, i);
        if (tl_edge_distance(tongue, wall) < check->keep + reach + rig->hitch_offset)
            g_array_append_val(near, wall);
    }
    if (near->len == 0)
        return TRUE;
    if (to - from > SHORT_STRETCH)
        return stretch_is_clear(check, segment, end_angle, from, middle, near) &&
               stretch_is_clear(check, segment, end_angle, middle, to, near);

    guint steps =
        (guint)ceil((to - from) * hypot(1, rig->tongue * segment->curvature) / check->step);
    for (guint k = 0; k <= steps; k++) {
        pose = pose_at(check, segment, end_angle, from + (to - from) * k / steps);
        if (touches(check, (TlEdge){pose.trailer.at, pose.hitch}, near) ||
            touches(check, (TlEdge){pose.hitch, pose.robot.at}, near)) {
            check->fault = pose.trailer.at;
            return FALSE;
        }
    }
    return TRUE;
}

static gboolean check_clear(const TlPlan *plan, GError **error)
{
    const TlMission *mission = plan->mission;
    double keep = mission->rig.width / 2 + mission->survey.clearance;
    Check check = {
        .rig = &mission->rig,
        .keep = keep - TL_VERIFY_TOLERANCE / 2,
        .step = sqrt(4 * TL_VERIFY_TOLERANCE / (1 / keep + 2 / mission->rig.turn_radius)),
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
    double angle = 0;
    for (guint i = plan->path->len; i-- > 0 && walls->len > 0;) {
        const TlSegment *segment = tl_path_segment(plan->path, i);

        if (!stretch_is_clear(&check, segment, angle, 0, segment->length, walls))
            return refuse(plan, check.fault, _("the rig comes too near an obstacle or the fence"),
                          error);
        angle = tl_hitch_angle_before(check.rig, angle, segment->curvature, segment->length);
    }
    return TRUE;
}

gboolean tl_plan_verify(const TlPlan *plan, GError **error)
{
    if (!tl_mission_check(plan->mission, error))
        return FALSE;
    if (plan->path->len == 0)
        return refuse(plan, (TlPoint){0, 0}, _("it is empty"), error);
    return check_drivable(plan, error) && check_clear(plan, error);
}
