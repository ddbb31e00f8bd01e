/* What an operator can ask of the planner, and what it refuses. */
#include "core/base/error.h"
#include "tests/support/fields.h"
#include "tests/support/files.h"
#include "tests/support/judge.h"
#include "tests/support/plans.h"

static void assert_pose(const TlPlan *plan, TlPose pose, TlGeoPose wanted)
{
    TlGeoPose found = tl_frame_pose_to_geo(plan->frame, pose);

    g_assert_cmpfloat(tl_lonlat_distance(found.at, wanted.at), <, 1e-3);
    g_assert_cmpfloat(fabs(remainder(found.heading_deg - wanted.heading_deg, 360)), <, 0.01);
}

/* Of the passes that run along a compass heading, either way. */
static double length_along(const TlPlan *plan, double degrees)
{
    double length = 0;

    for (guint i = 0; i < plan->path->len; i++) {
        const TlSegment *segment = tl_path_segment(plan->path, i);
        if (segment->kind == TL_LEG_PASS && segment->curvature == 0 &&
            fabs(cos(segment->start.heading + tl_radians(degrees))) < 1e-4)
            length += segment->length;
    }
    return length;
}

static void test_heading_from_an_edge(void)
{
    static const TlPoint corners[] = {{0, 0}, {80, 0}, {60, 20}, {0, 20}};
    g_autoptr(TlMission) mission = tl_mission_new("Test");

    test_site_add(mission->site, TL_ROLE_FIELD, corners, 4);
    mission->survey.heading_mode = TL_HEADING_EDGE;
    mission->survey.edge = test_place(71, 10);

    g_autoptr(TlPlan) plan = test_plan_judged(mission, NULL);
    g_assert_cmpfloat_with_epsilon(plan->heading_deg, 135, 0.01);
    g_assert_cmpfloat(length_along(plan, 135), >=, 1400);
}

static void test_anchor(void)
{
    g_autoptr(TlMission) mission = test_mission_box(30, 60);

    mission->survey.has_anchor = TRUE;
    mission->survey.anchor = test_place(100.3, 7);
    mission->survey.heading_mode = TL_HEADING_FIXED;

    g_autoptr(TlPlan) plan = test_plan_judged(mission, NULL);
    g_autoptr(GPtrArray) passes = test_plan_passes(plan);
    g_assert_cmpuint(passes->len, ==, 31);
    for (guint i = 0; i < passes->len; i++)
        g_assert_cmpfloat_with_epsilon(remainder(tl_path_end(passes->pdata[i]).at.x, 1), 0.3, 1e-3);
}

static void test_start_and_end(void)
{
    g_autoptr(TlMission) mission = test_mission_box(30, 30);
    TlSurvey *survey = &mission->survey;

    test_site_add_box(mission->site, TL_ROLE_OBSTACLE, -40, -30, 5, 60);
    survey->has_start = survey->has_end = TRUE;
    survey->start = (TlGeoPose){test_place(-60, 0), 270};
    survey->end = (TlGeoPose){test_place(-60, 10), 45};
    for (TlOrder order = TL_ORDER_BEST; order <= TL_ORDER_SEQUENTIAL; order++) {
        survey->order = order;

        g_autoptr(TlPlan) plan = test_plan_judged(mission, NULL);
        assert_pose(plan, tl_path_pose(plan->path, 0), survey->start);
        assert_pose(plan, tl_path_end(plan->path), survey->end);
        g_assert_cmpint(tl_path_segment(plan->path, 0)->kind, ==, TL_LEG_TRANSIT);
    }
}

static void test_run_in(void)
{
    g_autoptr(TlMission) mission = test_mission_box(20, 50);

    mission->survey.run_in = 4;

    g_autoptr(TlPlan) plan = test_plan_judged(mission, NULL);
    for (guint i = 0; i < plan->path->len; i = tl_path_leg_end(plan->path, i)) {
        const TlSegment *segment = tl_path_segment(plan->path, i);

        if (segment->kind != TL_LEG_PASS)
            continue;
        g_assert_cmpuint(i, >, 0);
        g_assert_cmpfloat(segment[-1].curvature, ==, 0);
        g_assert_cmpfloat(segment[-1].length, >=, 4 - 1e-9);
    }
    g_assert_cmpfloat_with_epsilon(length_along(plan, 0), 1000, 0.5);
}

static void test_cross_hatch(void)
{
    g_autoptr(TlMission) mission = test_mission_box(20, 50);

    mission->survey.cross_hatch = TRUE;

    g_autoptr(TlPlan) plan = test_plan_judged(mission, NULL);
    g_assert_cmpfloat_with_epsilon(length_along(plan, 0), 1000, 0.5);
    g_assert_cmpfloat_with_epsilon(length_along(plan, 90), 1000, 0.5);
}

static void test_resume(void)
{
    g_autoptr(TlMission) mission = test_mission_box(60, 60);
    g_autoptr(TlSite) covered = tl_site_new();
    g_autoptr(GError) error = NULL;

    test_site_add_box(covered, TL_ROLE_FIELD, -40, -40, 50, 80);
    test_site_add_box(mission->site, TL_ROLE_OBSTACLE, -10, -10, 5, 20);
    mission->survey.has_start = TRUE;
    mission->survey.start = (TlGeoPose){test_place(-20, 0), 90};

    g_autoptr(TlPlan) plan =
        tl_plan_mission(mission, &(TlPlanOptions){.covered = covered}, NULL, &error);
    g_assert_no_error(error);
    test_assert_safe(plan);
    assert_pose(plan, tl_path_pose(plan->path, 0), mission->survey.start);
    g_assert_cmpfloat_with_epsilon(plan->target_area, 20 * 60, 0.1);
    g_assert_cmpfloat_with_epsilon(length_along(plan, 0), 20 * 60, 0.5);
    g_assert_cmpuint(plan->gaps->len, ==, 0);

    test_site_add_box(covered, TL_ROLE_FIELD, 0, -40, 50, 80);
    g_assert_null(tl_plan_mission(mission, &(TlPlanOptions){.covered = covered}, NULL, &error));
    test_assert_failure(&error, TL_ERROR_NO_PATH, "No ground is left");
}

static TlMission *wooded_mission(void)
{
    TlMission *mission = test_mission_box(50, 50);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    test_site_add_trees(mission->site, random, 6, 50);
    mission->survey.has_margin = TRUE;
    return mission;
}

static gpointer plan_on_thread(gpointer mission)
{
    return tl_plan_mission(mission, NULL, NULL, NULL);
}

static void test_same_plan_every_time(void)
{
    g_autoptr(TlMission) mission = wooded_mission();
    GThread *rival = g_thread_new("rival", plan_on_thread, mission);
    g_autoptr(TlPlan) first = plan_on_thread(mission);
    g_autoptr(TlPlan) second = g_thread_join(rival);

    g_assert_cmpmem(first->path->data, first->path->len * sizeof(TlSegment), second->path->data,
                    second->path->len * sizeof(TlSegment));
    g_assert_cmpfloat(first->coverage_percent, ==, second->coverage_percent);
}

typedef struct {
    GCancellable *cancellable;
    double at, last;
} Interruption;

static void interrupt(double share, gpointer data)
{
    Interruption *interruption = data;

    g_assert_cmpfloat(share, >=, interruption->last);
    interruption->last = share;
    if (share >= interruption->at)
        g_cancellable_cancel(interruption->cancellable);
}

static void test_cancel(void)
{
    g_autoptr(TlMission) mission = wooded_mission();

    for (int tenths = 0; tenths <= 10; tenths += 2) {
        g_autoptr(GCancellable) cancellable = g_cancellable_new();
        g_autoptr(GError) error = NULL;
        Interruption interruption = {cancellable, tenths / 10.0};
        TlPlanOptions options = {.progress = interrupt, .progress_data = &interruption};

        g_assert_null(tl_plan_mission(mission, &options, cancellable, &error));
        g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    }
}

static void assert_refused(const TlMission *mission, int code, const char *part)
{
    g_autoptr(GError) error = NULL;

    g_assert_null(tl_plan_mission(mission, NULL, NULL, &error));
    test_assert_failure(&error, code, part);
}

static void test_limits(void)
{
    g_autoptr(TlMission) vast = test_mission_box(5000, 5000);
    g_autoptr(TlMission) large = test_mission_box(2000, 2000);
    g_autoptr(TlMission) strip = test_mission_box(15000, 10);

    assert_refused(vast, TL_ERROR_LIMIT, "2500 ha");
    large->survey.spacing = 0.1;
    assert_refused(large, TL_ERROR_LIMIT, "40000 km");
    strip->survey.spacing = 0.5;
    strip->survey.heading_mode = TL_HEADING_FIXED;
    assert_refused(strip, TL_ERROR_LIMIT, "30000 lanes");
    strip->survey.spacing = 5;
    strip->survey.has_start = TRUE;
    strip->survey.start.at = (TlLonLat){TEST_ORIGIN.lat, TEST_ORIGIN.lon};
    assert_refused(strip, TL_ERROR_LIMIT, "latitude first");
}

static void test_impossible_poses(void)
{
    g_autoptr(TlMission) mission = test_mission_box(40, 40);
    TlSurvey *survey = &mission->survey;

    survey->has_margin = survey->has_start = TRUE;
    survey->start = (TlGeoPose){test_place(0, 40), 0};
    assert_refused(mission, TL_ERROR_NO_PATH, "move the start");
    survey->start = (TlGeoPose){test_place(0, 15.5), 0};
    assert_refused(mission, TL_ERROR_NO_PATH, "cannot drive away from the start");
    survey->has_start = FALSE;
    survey->has_end = TRUE;
    survey->end = (TlGeoPose){test_place(0, 18), 180};
    assert_refused(mission, TL_ERROR_NO_PATH, "cannot drive into the end");
}

static void test_no_room_at_all(void)
{
    g_autoptr(TlMission) mission = test_mission_box(1.8, 50);

    mission->survey.has_margin = TRUE;
    assert_refused(mission, TL_ERROR_NO_PATH, "fits nowhere");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/options/edge", test_heading_from_an_edge);
    g_test_add_func("/options/anchor", test_anchor);
    g_test_add_func("/options/start-and-end", test_start_and_end);
    g_test_add_func("/options/run-in", test_run_in);
    g_test_add_func("/options/cross-hatch", test_cross_hatch);
    g_test_add_func("/options/resume", test_resume);
    g_test_add_func("/options/same-plan", test_same_plan_every_time);
    g_test_add_func("/options/cancel", test_cancel);
    g_test_add_func("/refusals/limits", test_limits);
    g_test_add_func("/refusals/poses", test_impossible_poses);
    g_test_add_func("/refusals/no-room", test_no_room_at_all);
    return g_test_run();
}
