/* What leads a person along a plan, and measures a vehicle against one. */
#include "core/link/cart/locator.h"
#include "core/link/cart/pass-guide.h"
#include "core/link/gauge.h"
#include "tests/support/fields.h"
#include "tests/support/plans.h"

#define EAST 0
#define NORTH (G_PI / 2)
#define WEST G_PI

#define assert_near(a, b) g_assert_cmpfloat_with_epsilon(a, b, 1e-3)

/* Passes of 20 m in a robot's order: east along y = 0, west along y = 2, east along y = 1. */
static TlPlan *plan_new(void)
{
    static const double PARTS[][2] = {{20, 0}, {G_PI, 1}, {20, 0}, {G_PI / 2, 2}, {20, 0}};
    g_autoptr(TlMission) mission = test_mission_box(60, 20);

    mission->rig.swath = mission->survey.spacing = 1;
    TlPlan *plan = test_plan_along(mission, (TlPose){0}, PARTS, G_N_ELEMENTS(PARTS));
    for (guint i = 0; i < plan->path->len; i++) {
        tl_path_segment(plan->path, i)->kind = i % 2 == 0 ? TL_LEG_PASS : TL_LEG_TURN;
        tl_path_segment(plan->path, i)->leg = i;
    }
    return plan;
}

static void walk(TlPassGuide *guide, TlPoint from, TlPoint to)
{
    g_autoptr(GArray) bars = g_array_new(FALSE, FALSE, sizeof(TlCrossbar));

    for (int i = 0; i <= 50; i++) {
        TlPose pose = {tl_point_between(from, to, i / 50.0), tl_point_heading_to(from, to)};
        TlPoint left = tl_pose_beside(pose, 0.5), right = tl_pose_beside(pose, -0.5);
        TlCrossbar bar = {test_place(left.x, left.y), test_place(right.x, right.y), i > 0};

        g_array_append_val(bars, bar);
    }
    tl_pass_guide_add_crossbars(guide, bars, 0);
}

static TlGuidance follow(TlPassGuide *guide, double x, double y, double heading)
{
    return tl_pass_guide_follow(guide, (TlPose){{x, y}, heading});
}

static void test_either_way(void)
{
    g_autoptr(TlPlan) plan = plan_new();
    g_autoptr(TlPassGuide) guide = tl_pass_guide_new(plan);

    TlGuidance guidance = follow(guide, 5, 0.2, EAST);
    g_assert_cmpuint(guidance.pass, ==, 1);
    assert_near(guidance.offset, 0.2);
    assert_near(guidance.to_end, 15);
    g_assert_cmpuint(guidance.next, ==, 3);
    assert_near(guidance.bearing, G_PI / 2);

    guidance = follow(guide, 5, 0.2, WEST);
    assert_near(guidance.offset, -0.2);
    assert_near(guidance.to_end, 5);
    assert_near(guidance.bearing, -G_PI / 2);

    /* It does not flick to the neighbour at the half-way line. */
    g_assert_cmpuint(follow(guide, 5, 0.55, WEST).pass, ==, 1);
    g_assert_cmpuint(follow(guide, 5, 0.8, WEST).pass, ==, 3);
    g_assert_cmpint(follow(guide, 5, 1, NORTH).state, ==, TL_GUIDE_BETWEEN);
}

static void test_next_pass(void)
{
    g_autoptr(TlPlan) plan = plan_new();
    g_autoptr(TlPassGuide) guide = tl_pass_guide_new(plan);

    follow(guide, 0, 0, EAST);
    walk(guide, (TlPoint){-1, 0.1}, (TlPoint){19.5, 0.1});
    assert_near(follow(guide, 19.6, 0, EAST).to_end, 0.4);

    TlGuidance guidance = follow(guide, 21, 0, EAST);
    g_assert_cmpint(guidance.state, ==, TL_GUIDE_BETWEEN);
    g_assert_cmpuint(guidance.next, ==, 3);
    assert_near(guidance.distance, G_SQRT2);
    assert_near(guidance.bearing, 3 * G_PI / 4);

    /* Turned round, and still nearer to the pass that is done. */
    guidance = follow(guide, 21, 0.2, WEST);
    g_assert_cmpuint(guidance.pass, ==, 3);
    assert_near(guidance.offset, 0.8);
    assert_near(guidance.to_end, 21);
}

static void test_what_is_done(void)
{
    g_autoptr(TlPlan) plan = plan_new();
    g_autoptr(TlPassGuide) guide = tl_pass_guide_new(plan);

    walk(guide, (TlPoint){0, 0.3}, (TlPoint){20, 0.3});
    walk(guide, (TlPoint){5.1, -1}, (TlPoint){5.6, 3});
    g_assert_cmpfloat(tl_pass_guide_tally(guide).share, ==, 0);

    walk(guide, (TlPoint){20, 0}, (TlPoint){0, 0});
    walk(guide, (TlPoint){0, 2}, (TlPoint){20, 2});
    walk(guide, (TlPoint){0, 1}, (TlPoint){8, 1});
    walk(guide, (TlPoint){11, 1}, (TlPoint){20, 1});
    g_assert_cmpuint(tl_pass_guide_tally(guide).done, ==, 2);
    assert_near(tl_pass_guide_tally(guide).share, 57.0 / 60);

    TlGuidance guidance = follow(guide, 22, 1, EAST);
    g_assert_cmpuint(guidance.next, ==, 3);
    assert_near(guidance.distance, 11);
    assert_near(follow(guide, 15, 1, WEST).to_end, 7);
    walk(guide, (TlPoint){15, 1}, (TlPoint){7, 1});
    g_assert_cmpint(follow(guide, 7, 1, WEST).state, ==, TL_GUIDE_DONE);
}

static TlSample sample_at(double time, TlPoint at)
{
    TlSample sample = tl_sample_unknown();

    sample.time = time;
    sample.trailer.at = test_place(at.x, at.y);
    sample.fix = TL_FIX_RTK;
    return sample;
}

static void test_gauge(void)
{
    g_autoptr(TlPlan) plan = plan_new();
    g_autoptr(TlGauge) gauge = tl_gauge_new(plan);

    /* The third pass is nearer. */
    for (int x = 0; x <= 20; x++) {
        TlSample sample = sample_at(x, (TlPoint){x, 0.7});

        tl_gauge_follow(gauge, &sample, 0, 20);
        assert_near(sample.progress, x);
        assert_near(sample.cross_track, 0.7);
    }

    TlSample sample = sample_at(21, (TlPoint){21.25, 1});
    tl_gauge_follow(gauge, &sample, 0, INFINITY);
    assert_near(sample.progress, 20 + G_PI / 2);
    assert_near(sample.cross_track, -0.25);
}

/* An axle on a circle of 3 m, with the antenna a metre ahead of it and no heading given. */
static void test_heading_from_the_course(void)
{
    g_autoptr(TlCartLocator) locator = tl_cart_locator_new((TlCartMount){1});

    for (int i = 0; i < 150; i++) {
        double angle = i * 0.04;
        TlPose axle = {{3 * cos(angle), 3 * sin(angle)}, angle + G_PI / 2};
        TlSample sample = sample_at(i * 0.1, tl_pose_ahead(axle, 1).at);

        tl_cart_locator_place(locator, &sample);
        if (i < 3)
            g_assert_false(tl_lonlat_is_valid(sample.trailer.at));
        if (i > 50) {
            g_assert_cmpfloat(
                tl_lonlat_distance(sample.trailer.at, test_place(axle.at.x, axle.at.y)), <, 0.01);
            g_assert_cmpfloat_with_epsilon(sample.speed, 0.4 * sqrt(10), 0.01);
        }
    }
}

/* At 1 Hz and 1 m/s, with the positions at 10 s and 15 s missing or float. */
static void test_slow_receiver(void)
{
    g_autoptr(TlPlan) plan = plan_new();
    g_autoptr(TlTrail) trail = tl_trail_new(plan);
    g_autoptr(TlCartLocator) locator = tl_cart_locator_new((TlCartMount){0});
    g_autoptr(TlRunPart) part =
        tl_run_part_new(tl_run_new("", "", "", "", (const char *const[]){NULL}), 0, 0);
    g_autoptr(GString) swept = g_string_new("");

    for (int x = 0; x <= 20; x++) {
        TlSample sample = sample_at(x, (TlPoint){x, 0});

        sample.fix = x == 15 ? TL_FIX_RTK_FLOAT : TL_FIX_RTK;
        if (x != 10) {
            tl_cart_locator_place(locator, &sample);
            g_array_append_val(part->samples, sample);
        }
    }
    tl_trail_add(trail, part);

    const GArray *bars = tl_trail_get_crossbars(trail);
    for (guint i = 0; i < bars->len; i++) {
        const TlCrossbar *bar = &g_array_index(bars, TlCrossbar, i);

        g_string_append_printf(swept, "%s%.0f", bar->way != 0 ? "-" : " ",
                               tl_frame_to_local(test_frame(), bar->left).x);
    }
    /* After each break it takes a step to know the heading again. */
    g_assert_cmpstr(swept->str, ==, " 1-2-3-4-5-6-7-8-9 12-13-14 17-18-19-20");
}

/* Three metres of it are walked beside the pass. */
static void test_detour_is_not_driven(void)
{
    g_autoptr(TlPlan) plan = plan_new();
    g_autoptr(TlTrail) trail = tl_trail_new(plan);
    g_autoptr(TlRunPart) part =
        tl_run_part_new(tl_run_new("", "", "", "", (const char *const[]){NULL}), 0, 0);

    for (int i = 0; i <= 100; i++) {
        double x = i / 10.0;
        TlSample sample = {x,
                           {test_place(x, 0), 90},
                           TL_FIX_RTK,
                           TL_STATE_DRIVING,
                           .speed = 1,
                           .progress = x,
                           .cross_track = i > 40 && i < 70 ? NAN : 0};

        g_array_append_val(part->samples, sample);
    }
    tl_trail_add(trail, part);
    g_assert_cmpuint(tl_trail_get_stretches(trail)->len, ==, 2);
    assert_near(g_array_index(tl_trail_get_stretches(trail), TlStretch, 0).to, 4);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/guidance/either-way", test_either_way);
    g_test_add_func("/guidance/next-pass", test_next_pass);
    g_test_add_func("/guidance/what-is-done", test_what_is_done);
    g_test_add_func("/guidance/gauge", test_gauge);
    g_test_add_func("/guidance/heading-from-the-course", test_heading_from_the_course);
    g_test_add_func("/guidance/slow-receiver", test_slow_receiver);
    g_test_add_func("/guidance/detour-is-not-driven", test_detour_is_not_driven);
    return g_test_run();
}
