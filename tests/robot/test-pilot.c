/* The safety rules, on the simulated rig and a clock of the test's own. */
#include "core/base/error.h"
#include "core/robot/pilot.h"
#include "core/robot/sim/simulator.h"
#include "tests/support/fields.h"
#include "tests/support/plans.h"

#define STEP 0.05

typedef struct {
    TlSimulator *simulator;
    TlPilot *pilot;
    TlBrief *brief;
    TlDriving driving;
    double clock;
    gboolean is_linked;
    double nearest; /* m from the true rig's centre line to the obstacle */
} Yard;

/* The obstacle. The plan runs east from (-20, 0), and the fence is 30 m from the origin. */
static const TlPoint POST = {0, 6};
#define POST_RADIUS 2.0

static TlPoint trailer(const Yard *yard)
{
    return tl_frame_to_local(test_frame(), tl_simulator_truth(yard->simulator).trailer.at);
}

static void run(Yard *yard, double seconds)
{
    for (long i = lround(seconds / STEP); i > 0; i--) {
        TlTruth truth = tl_simulator_truth(yard->simulator);
        TlRigPose pose =
            tl_rig_pose(&yard->brief->plan->mission->rig,
                        tl_frame_pose_to_local(test_frame(), truth.trailer), truth.angle);
        TlSample sample;

        for (int k = 0; k <= 10; k++) {
            TlPoint on_tongue = tl_point_between(pose.trailer.at, pose.hitch, k / 10.0);
            TlPoint on_robot = tl_point_between(pose.hitch, pose.robot.at, k / 10.0);
            yard->nearest = fmin(yard->nearest, fmin(tl_point_distance(on_tongue, POST),
                                                     tl_point_distance(on_robot, POST)) -
                                                    POST_RADIUS);
        }
        yard->clock += STEP;
        if (yard->is_linked)
            tl_pilot_hear(yard->pilot, yard->clock);
        tl_pilot_step(yard->pilot, yard->clock, STEP, &sample);
        tl_simulator_advance(yard->simulator, STEP);
    }
}

static void place(Yard *yard, TlPose pose, double angle_deg)
{
    tl_simulator_place(yard->simulator, tl_frame_pose_to_geo(test_frame(), pose),
                       tl_radians(angle_deg));
}

static void set_up(Yard *yard, gconstpointer data)
{
    g_autoptr(TlMission) mission = test_mission_box(44, 4);
    TlSimOptions options = tl_sim_options_default();

    test_site_add_circle(mission->site, TL_ROLE_OBSTACLE, POST.x, POST.y, POST_RADIUS);
    test_site_add_box(mission->site, TL_ROLE_FENCE, -30, -30, 60, 60);
    g_autoptr(TlPlan) plan =
        test_plan_along(mission, (TlPose){{-20, 0}}, (const double[][2]){{40, 0}}, 1);
    *yard = (Yard){.simulator = tl_simulator_new(&options, (TlGeoPose){test_place(-20, 0), 90}),
                   .brief = tl_brief_new(plan, NULL),
                   .driving = tl_driving_default(),
                   .is_linked = TRUE,
                   .nearest = INFINITY};

    TlHardware hardware = tl_simulator_hardware(yard->simulator);
    yard->pilot = tl_pilot_new(&hardware);
    tl_pilot_brief(yard->pilot, yard->brief);
    run(yard, STEP);
}

static void tear_down(Yard *yard, gconstpointer data)
{
    tl_pilot_free(yard->pilot);
    tl_brief_unref(yard->brief);
    tl_simulator_free(yard->simulator);
}

static void go(Yard *yard)
{
    g_autoptr(GError) error = NULL;

    tl_pilot_prepare(yard->pilot, &yard->driving, &error);
    g_assert_no_error(error);

    TlPilotView view = tl_pilot_view(yard->pilot);
    tl_pilot_go(yard->pilot, view.halts,
                tl_course_find(yard->brief->plan, yard->brief->walls, view.pose, view.progress,
                               NULL, NULL));
}

static void assert_refuses(Yard *yard)
{
    g_autoptr(GError) error = NULL;

    g_assert_false(tl_pilot_prepare(yard->pilot, &yard->driving, &error));
    g_assert_error(error, TL_ERROR, TL_ERROR_UNSAFE);
}

/* That it has halted for `reason`, comes to rest, and stays there. */
static void assert_stands(Yard *yard, TlEventKind reason)
{
    g_assert_cmpstr(tl_event_name(tl_pilot_view(yard->pilot).reason), ==, tl_event_name(reason));
    run(yard, 1.5);

    TlPoint rest = trailer(yard);
    run(yard, 10);
    g_assert_cmpfloat(tl_point_distance(rest, trailer(yard)), <, 0.001);
}

static void finish(Yard *yard)
{
    while (tl_robot_state_is_automatic(tl_pilot_view(yard->pilot).state))
        run(yard, 1);
    assert_stands(yard, TL_EVENT_FINISHED);
    g_assert_cmpfloat(tl_point_distance(trailer(yard), (TlPoint){20, 0}), <, 0.05);
}

static void test_stop(Yard *yard, gconstpointer data)
{
    go(yard);
    run(yard, 10);
    tl_pilot_stop(yard->pilot);
    assert_stands(yard, TL_EVENT_STOP);
    assert_refuses(yard);
    g_assert_false(tl_pilot_drive(yard->pilot, (TlMotion){1, 0}, yard->clock, NULL));
    tl_pilot_pause(yard->pilot);
    assert_refuses(yard);
    tl_pilot_clear(yard->pilot);
    assert_stands(yard, TL_EVENT_CLEARED);
    go(yard);
    finish(yard);
}

/* The search for a course ends after Stop has been pressed and cleared. */
static void test_late_course(Yard *yard, gconstpointer data)
{
    g_assert_true(tl_pilot_prepare(yard->pilot, &yard->driving, NULL));

    guint halts = tl_pilot_view(yard->pilot).halts;
    tl_pilot_stop(yard->pilot);
    tl_pilot_clear(yard->pilot);
    tl_pilot_go(yard->pilot, halts, tl_course_new(yard->brief->plan, NULL, 0));
    assert_stands(yard, TL_EVENT_CLEARED);
}

static void test_link(Yard *yard, gconstpointer data)
{
    go(yard);
    run(yard, 5);
    yard->is_linked = FALSE;
    run(yard, 1.95);
    g_assert_cmpint(tl_pilot_view(yard->pilot).state, ==, TL_STATE_DRIVING);
    run(yard, 0.1);
    yard->is_linked = TRUE;
    assert_stands(yard, TL_EVENT_LINK_LOST);

    yard->driving.carry_on = TRUE;
    go(yard);
    yard->is_linked = FALSE;
    finish(yard);
}

/* The computer hangs, and the station is heard again before the loop takes its next step. */
static void test_hang(Yard *yard, gconstpointer data)
{
    go(yard);
    run(yard, 5);
    yard->clock += 2.5;
    run(yard, STEP);
    assert_stands(yard, TL_EVENT_LINK_LOST);
    go(yard);
    finish(yard);
}

static void test_fix(Yard *yard, gconstpointer data)
{
    go(yard);
    run(yard, 5);
    tl_simulator_lose_fix(yard->simulator, 0.1);
    run(yard, 1);
    g_assert_cmpint(tl_pilot_view(yard->pilot).state, ==, TL_STATE_DRIVING);
    tl_simulator_lose_fix(yard->simulator, 1);
    run(yard, 0.3);
    assert_refuses(yard);
    assert_stands(yard, TL_EVENT_FIX_LOST);
}

static void test_battery_and_log(Yard *yard, gconstpointer data)
{
    go(yard);
    run(yard, 5);
    tl_simulator_set_battery(yard->simulator, 15);
    run(yard, STEP);
    assert_stands(yard, TL_EVENT_BATTERY);
    assert_refuses(yard);
    tl_simulator_set_battery(yard->simulator, 90);
    assert_stands(yard, TL_EVENT_BATTERY);

    go(yard);
    run(yard, 5);
    tl_pilot_set_logging(yard->pilot, FALSE);
    run(yard, STEP);
    assert_stands(yard, TL_EVENT_LOG_FAILED);
}

static void test_pushed(Yard *yard, gconstpointer data)
{
    go(yard);
    run(yard, 5);
    place(yard, (TlPose){{trailer(yard).x, -0.7}}, 0);
    run(yard, STEP);
    assert_stands(yard, TL_EVENT_OFF_PATH);

    go(yard);
    run(yard, 5);
    place(yard, (TlPose){trailer(yard)}, 85);
    run(yard, STEP);
    assert_stands(yard, TL_EVENT_HITCH);
}

/* Sent along a course that no search would give. */
static void test_walls(Yard *yard, gconstpointer data)
{
    static const struct {
        TlPose start;
        TlEventKind reason;
    } CASES[] = {{{{-20, 6}, 0}, TL_EVENT_OBSTACLE}, {{{-10, -10}, G_PI}, TL_EVENT_FENCE}};

    for (guint i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(TlPath) rash = tl_path_new();
        TlPose end = CASES[i].start;

        tl_path_extend(rash, &end, 40, 0);
        place(yard, CASES[i].start, 0);
        run(yard, STEP);
        g_assert_true(tl_pilot_prepare(yard->pilot, &yard->driving, NULL));
        tl_pilot_go(yard->pilot, tl_pilot_view(yard->pilot).halts,
                    tl_course_new(yard->brief->plan, rash, 0));
        run(yard, 60);
        assert_stands(yard, CASES[i].reason);
    }
    g_assert_cmpfloat(yard->nearest, >, 0.5);
    g_assert_cmpfloat(trailer(yard).x - 2.11 - 0.95, >, -30 + 0.5);
}

static void hold_key(Yard *yard, TlMotion motion, double seconds)
{
    for (long i = lround(seconds / 0.1); i > 0; i--) {
        g_assert_true(tl_pilot_drive(yard->pilot, motion, yard->clock, NULL));
        run(yard, 0.1);
    }
}

static void test_manual(Yard *yard, gconstpointer data)
{
    hold_key(yard, (TlMotion){1, 0}, 5);
    g_assert_cmpfloat(trailer(yard).x, >, -16);
    run(yard, 0.25);
    g_assert_cmpint(tl_pilot_view(yard->pilot).state, ==, TL_STATE_IDLE);
    g_assert_false(tl_pilot_drive(yard->pilot, (TlMotion){1, 0}, yard->clock - 0.31, NULL));
    assert_stands(yard, TL_EVENT_MANUAL);

    /* One that has been overtaken by a later one. */
    g_assert_true(tl_pilot_drive(yard->pilot, (TlMotion){0, 0}, yard->clock, NULL));
    g_assert_false(tl_pilot_drive(yard->pilot, (TlMotion){1, 0}, yard->clock - 0.1, NULL));

    place(yard, (TlPose){{-12, 6}}, 0);
    hold_key(yard, (TlMotion){1.5, 0}, 15);
    g_assert_cmpfloat(yard->nearest, >, 0.5);
    g_assert_cmpfloat(yard->nearest, <, 2);

    double held = trailer(yard).x;
    hold_key(yard, (TlMotion){-0.5, 0}, 3);
    g_assert_cmpfloat(trailer(yard).x, <, held - 1);
    place(yard, (TlPose){{0, -15}}, 0);
    run(yard, 1);

    guint halts = tl_pilot_view(yard->pilot).halts;
    hold_key(yard, (TlMotion){1, 2}, 20);
    g_assert_cmpuint(tl_pilot_view(yard->pilot).halts, ==, halts);
    hold_key(yard, (TlMotion){-1, 0}, 5);
    g_assert_cmpfloat(fabs(tl_degrees(tl_simulator_truth(yard->simulator).angle)), <,
                      yard->brief->plan->mission->rig.max_hitch_deg + 2);
}

/* An obstacle was drawn over it. */
static void test_let_out(Yard *yard, gconstpointer data)
{
    place(yard, (TlPose){{POST.x - 2.5, POST.y}}, 0);
    run(yard, STEP);
    assert_refuses(yard);
    hold_key(yard, (TlMotion){1, 0}, 8);
    g_assert_cmpfloat(trailer(yard).x, >, POST.x + POST_RADIUS + 2);
}

static void test_approach(Yard *yard, gconstpointer data)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);

    for (int i = 0; i < 12; i++) {
        TlPose start = {
            {g_rand_double_range(random, -18, 18), g_rand_double_range(random, -18, 18)},
            g_rand_double_range(random, -G_PI, G_PI)};

        if (tl_point_distance(start.at, POST) < 10)
            start.at.y -= 20;
        place(yard, start, g_rand_double_range(random, -40, 40));
        run(yard, STEP);
        go(yard);
        while (tl_pilot_view(yard->pilot).state == TL_STATE_APPROACHING)
            run(yard, STEP);
        g_assert_cmpfloat(tl_point_distance(trailer(yard), (TlPoint){-20, 0}), <, 0.1);
        finish(yard);
    }
    g_assert_cmpfloat(yard->nearest, >, 0.95);

    /* Nose to the obstacle. */
    place(yard, (TlPose){{-6.2, 6}}, 0);
    run(yard, STEP);
    go(yard);
    assert_stands(yard, TL_EVENT_NO_APPROACH);
}

/* After a detour by hand it goes back to before the place where it left off. */
static void test_rejoin(Yard *yard, gconstpointer data)
{
    go(yard);
    run(yard, 15);
    tl_pilot_pause(yard->pilot);
    assert_stands(yard, TL_EVENT_PAUSED);

    double left_off = trailer(yard).x;
    hold_key(yard, (TlMotion){1, -0.2}, 8);
    run(yard, 2);
    go(yard);
    while (tl_pilot_view(yard->pilot).state == TL_STATE_APPROACHING)
        run(yard, STEP);
    g_assert_cmpfloat(trailer(yard).x, <, left_off);
    g_assert_cmpfloat(fabs(trailer(yard).y), <, 0.05);
    finish(yard);
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*test)(Yard *, gconstpointer);
    } TESTS[] = {
        {"/pilot/stop", test_stop},         {"/pilot/late-course", test_late_course},
        {"/pilot/link", test_link},         {"/pilot/hang", test_hang},
        {"/pilot/fix", test_fix},           {"/pilot/battery-and-log", test_battery_and_log},
        {"/pilot/pushed", test_pushed},     {"/pilot/walls", test_walls},
        {"/pilot/manual", test_manual},     {"/pilot/let-out", test_let_out},
        {"/pilot/approach", test_approach}, {"/pilot/rejoin", test_rejoin},
    };

    g_test_init(&argc, &argv, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(TESTS); i++)
        g_test_add(TESTS[i].name, Yard, NULL, set_up, TESTS[i].test, tear_down);
    return g_test_run();
}
