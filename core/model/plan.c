#include "core/model/plan.h"

#include <glib/gi18n-lib.h>

static const struct {
    const char *name;
    const char *description;
} GAP_REASONS[] = {
    [TL_GAP_NO_ROOM] = {"no-room", N_("Too tight for the rig to reach")},
    [TL_GAP_CUT_OFF] = {"cut-off", N_("Cut off by obstacles or the fence")},
    [TL_GAP_BETWEEN_LANES] = {"between-lanes", N_("The spacing is wider than the swath")},
    [TL_GAP_NOT_WORTH] = {"not-worth", N_("Slivers that would each need a long drive")},
};

static void gap_clear(gpointer gap)
{
    tl_polygon_free(((TlGap *)gap)->polygon);
}

TlPlan *tl_plan_new(const TlMission *mission, TlFrame *frame)
{
    TlPlan *plan = g_atomic_rc_box_new0(TlPlan);

    plan->mission = tl_mission_copy(mission);
    plan->frame = tl_frame_ref(frame);
    plan->path = tl_path_new();
    plan->speeds = g_array_new(FALSE, FALSE, sizeof(TlSpeedStep));
    plan->gaps = g_array_new(FALSE, FALSE, sizeof(TlGap));
    g_array_set_clear_func(plan->gaps, gap_clear);
    return plan;
}

TlPlan *tl_plan_ref(TlPlan *plan)
{
    return g_atomic_rc_box_acquire(plan);
}

static void plan_clear(gpointer data)
{
    TlPlan *plan = data;

    tl_mission_free(plan->mission);
    tl_frame_unref(plan->frame);
    tl_path_free(plan->path);
    g_array_unref(plan->speeds);
    g_array_unref(plan->gaps);
}

void tl_plan_unref(TlPlan *plan)
{
    g_atomic_rc_box_release_full(plan, plan_clear);
}

const char *tl_gap_reason_name(TlGapReason reason)
{
    return GAP_REASONS[reason].name;
}

const char *tl_gap_reason_describe(TlGapReason reason)
{
    return _(GAP_REASONS[reason].description);
}
