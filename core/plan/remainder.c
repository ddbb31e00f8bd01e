#include "core/plan/remainder.h"

#include "core/model/bounds.h"
#include "core/plan/approach.h"

#define LEAD 3.0 /* hitch offsets, and a metre more: room to swing out for a first bend */

static TlPlan *plan_from_ahead(TlMission *mission, const TlPlanOptions *options, TlGeoPose trailer,
                               double angle, GCancellable *cancellable)
{
    g_autoptr(TlFrame) frame = tl_frame_new(trailer.at);
    double lead = LEAD * mission->rig.hitch_offset + 1;
    TlPose ahead = tl_pose_ahead(tl_frame_pose_to_local(frame, trailer), lead);

    mission->survey.has_start = TRUE;
    mission->survey.start = tl_frame_pose_to_geo(frame, ahead);

    g_autoptr(TlPlan) plan = tl_plan_mission(mission, options, cancellable, NULL);
    if (plan == NULL)
        return NULL;

    g_autoptr(TlWalls) walls = tl_walls_new(mission, plan->frame);
    TlRigPose pose =
        tl_rig_pose(&mission->rig, tl_frame_pose_to_local(plan->frame, trailer), angle);
    g_autoptr(TlCourse) course = tl_course_find(plan, walls, pose, 0, cancellable, NULL);
    return course != NULL && course->lead < 2 * lead ? g_steal_pointer(&plan) : NULL;
}

TlPlan *tl_plan_remainder(const TlMission *mission, const TlSite *covered, const TlGeoPose *trailer,
                          double angle, GCancellable *cancellable, GError **error)
{
    g_autoptr(TlMission) task = tl_mission_copy(mission);
    g_autoptr(TlFrame) frame = tl_site_frame(mission->site);
    TlBox reach = tl_mission_world(mission, frame, TL_APPROACH_MAX_REACH);
    TlPlanOptions options = {.covered = covered};
    TlPlan *plan = NULL;
    TlPoint at = trailer != NULL ? tl_frame_to_local(frame, trailer->at) : (TlPoint){0};

    if (trailer != NULL && tl_box_meets(reach, (TlBox){at, at}))
        plan = plan_from_ahead(task, &options, *trailer, angle, cancellable);
    task->survey.has_start = FALSE;
    return plan != NULL ? plan : tl_plan_mission(task, &options, cancellable, error);
}
