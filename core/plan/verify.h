/* The last word on a plan's safety. It shares no collision code with the planner. */
#pragma once

#include "core/model/plan.h"

/* Metres by which the rig may come inside the clearance: the error of sampling its track. */
#define TL_VERIFY_TOLERANCE 0.005

/*
 * Whether the plan's own rig can drive its path: continuous in place and heading, within the turn
 * radius and the hitch limit, and with the whole rig clear of the mission's obstacles and fence.
 * Fails with TL_ERROR_UNSAFE and the place, or as tl_mission_check() does.
 */
gboolean tl_plan_verify(const TlPlan *plan, GError **error);
