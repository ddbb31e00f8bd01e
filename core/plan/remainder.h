/* Planning what a survey has left, for a rig that stands somewhere in it. */
#pragma once

#include "core/plan/planner.h"

/*
 * As tl_plan_mission() with `covered`. The plan starts just ahead of the rig where the rig can
 * simply drive on, and else wherever suits it. `trailer` may be NULL; `angle` is the hitch's.
 */
TlPlan *tl_plan_remainder(const TlMission *mission, const TlSite *covered, const TlGeoPose *trailer,
                          double angle, GCancellable *cancellable, GError **error);
