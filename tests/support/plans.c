#include "tests/support/plans.h"

#include "core/motion/speed.h"
#include "tests/support/judge.h"
#include "tests/support/sites.h"

TlPlan *test_plan_judged(const TlMission *mission, const TlPlanOptions *options)
{
    g_autoptr(GError) error = NULL;
    TlPlan *plan = tl_plan_mission(mission, options, NULL, &error);

    g_assert_no_error(error);
    test_assert_safe(plan);
    test_assert_honest(plan);
    return plan;
}

double test_gap_area(const TlPlan *plan, TlGapReason reason)
{
    double area = 0;

    for (guint i = 0; i < plan->gaps->len; i++) {
        const TlGap *gap = &g_array_index(plan->gaps, TlGap, i);
        area += gap->reason == reason ? gap->area : 0;
    }
    return area;
}

GPtrArray *test_plan_passes(const TlPlan *plan)
{
    GPtrArray *passes = g_ptr_array_new_with_free_func((GDestroyNotify)tl_path_free);

    for (guint first = 0, end = 0; first < plan->path->len; first = end) {
        const TlSegment *segment = tl_path_segment(plan->path, first);

        end = tl_path_leg_end(plan->path, first);
        if (segment->kind == TL_LEG_PASS)
            g_ptr_array_add(passes, g_array_append_vals(tl_path_new(), segment, end - first));
    }
    return passes;
}

TlPlan *test_plan_along(const TlMission *mission, TlPose start, const double (*parts)[2],
                        guint count)
{
    TlPlan *plan = tl_plan_new(mission, test_frame());

    for (guint i = 0; i < count; i++)
        tl_path_extend(plan->path, &start, parts[i][0], parts[i][1]);
    plan->length = tl_path_length(plan->path);
    plan->duration =
        tl_speed_profile(&mission->rig, plan->path, mission->survey.speed, plan->speeds);
    plan->passes = 1;
    return plan;
}
