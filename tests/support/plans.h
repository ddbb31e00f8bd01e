/* Plans that the planner made and the judge has passed. */
#pragma once

#include "core/plan/planner.h"

/* Asserts that the mission plans, safely, and that the plan shows what it leaves uncovered. */
TlPlan *test_plan_judged(const TlMission *mission, const TlPlanOptions *options);

/* Along a path of lines and arcs, given as length and curvature, that starts at `start`. */
TlPlan *test_plan_along(const TlMission *mission, TlPose start, const double (*parts)[2],
                        guint count);

/* Of the gaps with `reason`, in square metres. */
double test_gap_area(const TlPlan *plan, TlGapReason reason);

/* A new GPtrArray of TlPath: the passes, in driving order. */
GPtrArray *test_plan_passes(const TlPlan *plan);
