/* Plans that the planner made and the judge has passed. */
#pragma once

#include "core/plan/planner.h"

/* Asserts that the mission plans, safely, and that the plan shows what it leaves uncovered. */
TlPlan *test_plan_judged(const TlMission *mission, const TlPlanOptions *options);

/* Of the gaps with `reason`, in square metres. */
double test_gap_area(const TlPlan *plan, TlGapReason reason);

/* A new GPtrArray of TlPath: the passes, in driving order. */
GPtrArray *test_plan_passes(const TlPlan *plan);
