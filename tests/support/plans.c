#include "tests/support/plans.h"

#include "tests/support/judge.h"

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
