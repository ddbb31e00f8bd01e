/* Runs of an ArduPilot rover, and all that halts them, in simulated time. */
#include "tests/link/rover/sticks.h"
#include "tests/support/fields.h"
#include "tests/support/files.h"
#include "tests/support/plans.h"
#include "tests/support/rover/range.h"

enum {
    MANUAL = 0,
    HOLD = 4,
    AUTO = 10,
    RTL = 11
};

static const TlPose START = {{4, 10}, G_PI / 2};

static TestRange *range_new(guint passes, guint32 seed)
{
    return test_range_new(test_plan_new(passes), START, seed);
}

static void spoil(TestRange *range)
{
    test_radio_spoil(&range->up);
    test_radio_spoil(&range->down);
}

static void assert_halts(TestRange *range, const char *reason, double seconds)
{
    test_range_until(range, range->rover->mode == HOLD && range->status->state == TL_STATE_PAUSED,
                     seconds);
    g_assert_cmpstr(tl_event_name(range->status->reason), ==, reason);
    test_range_wait(range, 10);
    g_assert_cmpuint(range->rover->mode, ==, HOLD);
    g_assert_cmpfloat(range->rover->speed, ==, 0);
}

/* Returns the share of the plan that counts as driven. */
static double finish(TestRange *range)
{
    test_range_until(range, !tl_robot_state_is_automatic(range->status->state), 3000);
    g_assert_cmpstr(range->refusal, ==, "");
    g_assert_cmpstr(tl_event_name(range->status->reason), ==, "finished");
    test_range_until(range, range->rover->mode == HOLD, 5);

    g_autoptr(TlTrail) trail = test_trail_load(range->library, range->run, range->plan);
    double share = test_trail_length(trail) / tl_path_length(range->plan->path);
    g_assert_true(tl_trail_is_finished(trail));
    g_test_message("%.1f%% of the plan counts as driven", 100 * share);
    return share;
}

static TlPoint where(const TestRover *rover)
{
    return tl_frame_to_local(test_frame(), tl_frame_to_lonlat(rover->frame, rover->pose.at));
}

/* By half the default rig's width. */
static void keep_out_of(const TestRover *rover, gpointer data)
{
    const TlBox *box = data;
    TlPoint at = where(rover);

    g_assert_cmpfloat(hypot(at.x - CLAMP(at.x, box->min.x, box->max.x),
                            at.y - CLAMP(at.y, box->min.y, box->max.y)),
                      >, 0.5);
}

static void add_obstacle(TestRange *range, TlBox *box)
{
    test_site_add_box(range->plan->mission->site, TL_ROLE_OBSTACLE, box->min.x, box->min.y,
                      box->max.x - box->min.x, box->max.y - box->min.y);
    range->watch = keep_out_of;
    range->data = box;
}

static void test_survey(void)
{
    g_autoptr(TlMission) mission = test_mission_box(8, 20);
    TlBox rock = {{-0.5, 1}, {0.5, 2}};

    mission->survey.has_margin = TRUE;
    mission->survey.margin = 14;
    test_site_add_box(mission->site, TL_ROLE_OBSTACLE, -0.5, 1, 1, 1);

    TlPlan *plan = tl_plan_mission(mission, &(TlPlanOptions){TL_EFFORT_DRAFT}, NULL, NULL);
    g_autoptr(TestRange) range = test_range_new(plan, (TlPose){{-12, -15}, 0}, 0);
    range->watch = keep_out_of;
    range->data = &rock;
    range->rover->hitch_offset = mission->rig.hitch_offset;
    range->rover->tongue = mission->rig.tongue;
    test_range_load(range);
    test_assert_contains(test_link_notice(range->link, "fence"), "OFF");
    test_range_do(range, TL_DO_START);
    g_assert_cmpfloat(finish(range), >, 0.9);
    g_assert_false(range->status->is_estimated);
    g_assert_cmpuint(range->rover->uploads, ==, 1);
    g_assert_cmpuint(range->rover->fence->len, >=, 8);
    g_assert_cmpfloat(test_rover_get(range->rover, "FENCE_ENABLE"), ==, 1);
    g_assert_cmpstr(test_link_notice(range->link, "fence"), ==, "");
}

static void stand_while_loading(const TestRover *rover, gpointer data)
{
    if (rover->upload.is_open)
        g_assert_true(rover->mode != AUTO && fabs(rover->speed) < 0.1);
}

static void test_parts(void)
{
    g_autoptr(TestRange) range = range_new(4, 0);

    range->rover->capacity = 20;
    range->watch = stand_while_loading;
    test_range_drive_to(range, 1);
    test_assert_contains(test_link_notice(range->link, "parts"), "too long");
    g_assert_cmpuint(range->rover->mission->len, >=, 17);
    g_assert_true(range->status->is_estimated);
    g_assert_cmpfloat(finish(range), >, 0.95);
    g_assert_cmpuint(range->rover->uploads, >=, 3);
    /* The last pass ends at (28, 10) going south, and the robot is 3.06 m ahead of the trailer. */
    g_assert_cmpfloat(tl_point_distance(where(range->rover), (TlPoint){28, 6.94}), <, 0.25);
}

static void test_parts_on_bad_radio(void)
{
    g_autoptr(TestRange) range = range_new(3, 1);

    range->rover->capacity = 20;
    range->watch = stand_while_loading;
    spoil(range);
    test_range_drive_to(range, 1);
    g_assert_cmpfloat(finish(range), >, 0.3);
}

static void test_corrupt_part(void)
{
    g_autoptr(TestRange) range = range_new(3, 0);

    range->rover->capacity = 20;
    test_range_drive_to(range, 1);
    range->rover->corrupts = G_MAXUINT;
    assert_halts(range, "plan-lost", 200);
    test_assert_contains(range->refusal, "read back is not");
    range->rover->corrupts = 0;
    test_range_do(range, TL_DO_RESUME);
    g_assert_cmpfloat(finish(range), >, 0.95);
}

static void test_no_start_unverified(void)
{
    g_autoptr(TestRange) range = range_new(1, 0);

    range->rover->corrupts = G_MAXUINT;
    test_range_send_plan(range);
    test_range_until(range, *range->refusal != '\0' || *range->status->plan != '\0', 60);
    g_assert_cmpstr(range->status->plan, ==, "");
    test_range_do(range, TL_DO_START);
    test_assert_contains(range->refusal, "does not have that plan");
}

static void test_fence_too_large(void)
{
    g_autoptr(TestRange) range = range_new(1, 0);

    for (int i = 0; i < 30; i++)
        test_site_add_box(range->plan->mission->site, TL_ROLE_OBSTACLE, 10 + 1.5 * i, 10, 0.5, 20);
    test_range_send_plan(range);
    test_range_until(range, *range->refusal != '\0', 60);
    test_assert_contains(range->refusal, "no room for the fence");
    g_assert_cmpstr(range->status->plan, ==, "");
}

/* The straight way from the robot to the first waypoint is through the wall. */
static void test_approach(void)
{
    g_autoptr(TestRange) range = range_new(1, 0);
    TlBox wall = {{-8, 5}, {-7, 20}};

    add_obstacle(range, &wall);
    test_range_load(range);
    range->rover->pose.at.x -= 22;
    test_range_wait(range, 2);
    test_range_do(range, TL_DO_START);
    test_range_until(range, range->status->state == TL_STATE_APPROACHING, 60);
    g_assert_cmpuint(range->view->approach->len, >, 10);
    g_assert_cmpfloat(finish(range), >, 0.9);
}

static void test_resume(gconstpointer restarts)
{
    g_autoptr(TestRange) range = range_new(2, 0);
    TlBox rock = {{-4, 20}, {-2, 40}};

    add_obstacle(range, &rock);
    test_rover_set(range->rover, "MIS_RESTART", restarts != NULL);
    test_range_drive_to(range, 50);
    test_range_do(range, TL_DO_PAUSE);
    assert_halts(range, "paused", 1);
    test_range_do(range, TL_DO_RESUME);
    test_range_until(range, range->status->sample.progress > 55, 30);
    g_assert_cmpfloat(range->rover->speed, ==, 0.75);
    g_assert_cmpuint(range->rover->uploads, ==, restarts != NULL ? 2 : 1);

    test_range_do(range, TL_DO_PAUSE);
    assert_halts(range, "paused", 1);
    range->rover->pose.at.x -= 24;
    test_range_wait(range, 2);
    test_range_do(range, TL_DO_RESUME);
    g_assert_cmpfloat(finish(range), >, 0.95);
}

/* At any moment of a start, with Auto perhaps still in the air. */
static void test_stop_on_bad_radio(void)
{
    for (guint seed = 0; seed < (g_test_slow() ? 300 : 9); seed++) {
        g_autoptr(TestRange) range = range_new(1, seed);

        test_range_load(range);
        spoil(range);
        test_range_do(range, TL_DO_START);
        if (seed % 3 == 0)
            test_range_wait(range, seed % 30 * 0.2);
        else
            test_range_until(range, range->rover->mode == AUTO, 60);
        test_range_wait(range, seed % 3 == 1 ? 3 : 0);
        test_range_do(range, TL_DO_STOP);
        g_assert_true(range->view->owes_stop);
        test_range_until(range, range->rover->mode == HOLD, 1.5);
        test_range_until(range, !range->view->owes_stop, 4);
        test_range_do(range, TL_DO_RESUME);
        test_assert_contains(range->refusal, "not been cleared");
        test_range_wait(range, 3);
        test_range_do(range, TL_DO_CLEAR);
        test_range_wait(range, 8);
        g_assert_cmpint(range->status->state, ==, TL_STATE_PAUSED);
        g_assert_true(range->rover->mode == HOLD && range->rover->speed == 0);
    }
}

static void test_stop_outlasts_the_link(void)
{
    g_autoptr(TestRange) range = range_new(1, 0);

    test_rover_set(range->rover, "FS_GCS_ENABLE", 0);
    test_range_drive_to(range, 2);
    g_assert_true(range->status->carries_on);
    range->up.loss = range->down.loss = 1;
    test_range_do(range, TL_DO_STOP);
    test_range_wait(range, 15);
    g_assert_true(range->view->owes_stop && range->rover->speed > 0.7);
    range->up.loss = range->down.loss = 0;
    test_range_until(range, range->rover->mode == HOLD, 0.3);
    test_range_until(range, !range->view->owes_stop, 1);

    test_rover_set_mode(range->rover, AUTO);
    test_range_until(range, range->rover->mode == HOLD, 0.5);
    test_rover_reboot(range->rover);
    test_range_until(range, range->rover->mode == HOLD, 1.5);
    test_range_do(range, TL_DO_ARM);
    test_assert_contains(range->refusal, "not been cleared");
}

static void test_late_auto(void)
{
    g_autoptr(TestRange) range = range_new(1, 0);

    test_range_load(range);
    test_range_do(range, TL_DO_START);
    test_range_until(range, range->rover->mission_state == 4, 10);
    range->up.loss = 1;
    g_queue_clear_full(&range->up.air, g_free);
    test_range_wait(range, 1);
    test_range_do(range, TL_DO_PAUSE);
    range->up.loss = 0;
    assert_halts(range, "paused", 1);
    test_rover_set_mode(range->rover, AUTO);
    assert_halts(range, "paused", 0.5);
}

static void test_guards(void)
{
    g_autoptr(TestRange) range = range_new(2, 0);

    test_range_drive_to(range, 2);
    range->rover->fix_type = 5;
    assert_halts(range, "fix-lost", 0.5);
    test_range_do(range, TL_DO_RESUME);
    test_assert_contains(range->refusal, "fix was lost");
    range->rover->fix_type = 6;

    static const char *const REASONS[] = {"battery",   "link-lost", "overruled",
                                          "restarted", "plan-lost", "off-path"};
    for (guint i = 0; i < G_N_ELEMENTS(REASONS); i++) {
        test_range_do(range, TL_DO_ARM);
        test_range_wait(range, 5);
        test_range_do(range, TL_DO_RESUME);
        test_range_until(range,
                         range->rover->speed > 0.7 && range->status->state == TL_STATE_DRIVING, 30);
        test_range_wait(range, 1);
        range->rover->battery = i == 0 ? 15 : 90;
        range->down.loss = i == 1;
        range->rover->is_armed = i != 2;
        if (i == 3)
            test_rover_reboot(range->rover);
        if (i == 4)
            test_rover_take(range->rover, &(TlMavMessage){44, 254, 1, .mission_count = {3, 1, 1}});
        range->rover->pose.at.x += i == 5 ? 0.8 : 0;
        assert_halts(range, REASONS[i], 1.5);
        range->rover->battery = 90;
        range->down.loss = 0;
        test_range_wait(range, 1);
    }
}

static void test_changed_behind_its_back(void)
{
    g_autoptr(TestRange) range = range_new(2, 0);

    test_range_load(range);
    test_range_wait(range, 3);
    test_rover_say(range->rover, 6, "Flight plan received");
    test_range_until(range, *range->status->plan == '\0', 1);
    test_range_load(range);
    test_rover_reboot(range->rover);
    test_range_until(range, *range->status->plan == '\0', 2);
    range->rover->is_armed = TRUE;
    test_range_load(range);

    /* With no sign of it at all. */
    g_array_index(range->rover->mission, TlMavMissionItemInt, 5).y += 900;
    test_range_do(range, TL_DO_START);
    g_assert_cmpfloat(finish(range), >, 0.95);
    g_assert_cmpuint(range->rover->uploads, ==, 2);
}

static void test_transmitter(void)
{
    g_autoptr(TestRange) range = range_new(2, 0);
    TlBox rock = {{7, 18}, {9, 22}};

    add_obstacle(range, &rock);
    test_range_drive_to(range, 5);
    test_rover_set_mode(range->rover, MANUAL);
    test_range_wait(range, 6);
    g_assert_cmpint(range->status->state, ==, TL_STATE_PAUSED);
    g_assert_cmpstr(range->status->mode, ==, "Manual");
    test_rover_set_mode(range->rover, AUTO);
    test_range_until(range, range->status->sample.progress > 50, 80);

    /* The way back to where it was switched on is across the rock. */
    test_rover_set_mode(range->rover, RTL);
    assert_halts(range, "overruled", 0.5);
    test_assert_contains(range->refusal, "may cross obstacles");
    range->rover->pose.at.x += 1;
    test_range_wait(range, 1);
    test_rover_set_mode(range->rover, AUTO);
    test_range_until(range, range->rover->mode == HOLD, 0.5);
}

static void test_auto_before_start(void)
{
    g_autoptr(TestRange) range = range_new(1, 0);

    test_range_load(range);
    test_rover_set_mode(range->rover, AUTO);
    test_range_until(range, range->rover->mode == HOLD, 0.5);
    test_assert_contains(range->refusal, "Use Start");
}

static void test_failsafe_return(void)
{
    g_autoptr(TestRange) range = range_new(1, 0);

    test_rover_set(range->rover, "FS_ACTION", 1);
    test_range_drive_to(range, 5);
    range->up.loss = 1;
    test_range_until(range, range->rover->mode == RTL, 7);
    test_range_wait(range, 0.5);
    range->up.loss = 0;
    assert_halts(range, "overruled", 0.5);
}

/* With a plan on board, in a run, paused with no RTK fix, and paused and no longer heard. */
static void test_battery_return(void)
{
    for (int i = 0; i < 4; i++) {
        g_autoptr(TestRange) range = range_new(1, 0);

        test_rover_set(range->rover, "BATT_FS_LOW_ACT", 1);
        if (i == 0)
            test_range_load(range);
        else
            test_range_drive_to(range, 5);
        if (i >= 2)
            test_range_do(range, TL_DO_PAUSE);
        range->rover->fix_type = i == 2 ? 3 : 6;
        test_range_wait(range, 2);
        range->down.loss = i == 3;
        test_range_wait(range, 3);
        range->rover->battery = 5;
        test_rover_step(range->rover, 0.001);
        g_assert_cmpuint(range->rover->mode, ==, RTL);
        range->rover->battery = 90; /* or our own limit might be what holds it */
        test_range_until(range, range->rover->mode == HOLD, 0.5);
    }
}

static void test_dead_receiver(void)
{
    g_autoptr(TestRange) range = range_new(1, 0);

    test_range_drive_to(range, 5);
    range->rover->receiver_died = range->rover->clock;
    test_range_until(range, range->status->sample.fix == TL_FIX_NONE, 1.05);
    assert_halts(range, "fix-lost", 0.2);
    range->rover->receiver_died = 0;
    test_range_until(range, range->status->sample.fix == TL_FIX_RTK, 0.5);
}

/* The backlog grows by a fifth of the time, so the link is never silent. */
static void test_backlog(void)
{
    g_autoptr(TestRange) range = range_new(1, 0);

    test_range_drive_to(range, 2);
    for (int i = 0; i < 500; i++) {
        range->down.backlog += 0.01;
        test_range_wait(range, 0);
        if (range->down.backlog > 1.4) {
            test_range_do(range, TL_DO_RESUME);
            g_assert_cmpint(range->status->state, ==, TL_STATE_PAUSED);
        }
    }
    test_assert_contains(test_link_notice(range->link, "delay"), "too late");
    range->down.backlog = 0;
    g_queue_clear_full(&range->down.air, g_free);
    test_range_wait(range, 1);
    test_range_do(range, TL_DO_RESUME);
    g_assert_cmpstr(range->refusal, ==, "");
}

static void push(TestRange *range, TlMotion motion, double seconds)
{
    for (double end = range->now + seconds; range->now < end; test_range_wait(range, 0))
        tl_supervisor_command(range->supervisor, &(TlCommand){TL_DO_MANUAL, .motion = motion});
}

static void test_by_hand(void)
{
    for (guint seed = 0; seed < (g_test_slow() ? 60 : 6); seed++) {
        g_autoptr(TestRange) range = range_new(1, seed);

        range->rover->mode = HOLD;
        test_range_until(range, range->status->sample.fix == 4, 5);
        spoil(range);
        push(range, (TlMotion){1, 0.15}, 4);
        /* 2 m/s is half throttle, and left is negative. */
        g_assert_cmpint(range->rover->throttle, ==, 250);
        g_assert_cmpint(range->rover->steering, ==, -250);
        g_assert_cmpfloat(range->rover->speed, ==, 1);
        if (seed % 3 == 0)
            push(range, (TlMotion){0, 0}, 0.01);
        else if (seed % 3 == 1)
            test_range_do(range, TL_DO_STOP);
        test_range_wait(range, 1.2);
        g_assert_true(range->rover->throttle == 0 && range->rover->steering == 0);
        test_range_until(range, range->rover->mode == HOLD, 3);
    }
}

static void test_wall_by_hand(void)
{
    g_autoptr(TestRange) range = test_range_new(test_plan_new(1), (TlPose){{32, 40}, G_PI / 2}, 0);

    range->watch = keep_out_of;
    range->data = &(TlBox){{30, 52}, {34, 56}};
    test_range_load(range);
    push(range, (TlMotion){1.5, 0}, 20);
    g_assert_cmpstr(tl_event_name(range->status->reason), ==, "obstacle");
    g_assert_cmpfloat(where(range->rover).y, >, 50);
}

/* In the 0.8 s by which its positions are late, the rover goes 1.2 m. */
static void test_late_positions(void)
{
    g_autoptr(TestRange) range = test_range_new(test_plan_new(1), (TlPose){{32, 40}, G_PI / 2}, 0);

    range->watch = keep_out_of;
    range->data = &(TlBox){{30, 52}, {34, 56}};
    test_range_load(range);
    for (int i = 0; i < 80; i++) {
        range->down.backlog += 0.01;
        test_range_wait(range, 0);
    }
    for (int i = 0; i < 400 && range->status->reason != TL_EVENT_OBSTACLE; i++)
        push(range, (TlMotion){1.5, 0}, 0.01);
    test_range_wait(range, 3);
    g_assert_cmpstr(tl_event_name(range->status->reason), ==, "obstacle");
    g_assert_cmpfloat(where(range->rover).y, >, 50);
}

static void test_wording(void)
{
    static const struct {
        const char *name;
        double value;
        const char *key, *text;
    } CASES[] = {
        {"FS_GCS_ENABLE", 1, "failsafe", "for 6.5 s and then stops"},
        {"FS_GCS_TIMEOUT", NAN, "failsafe", "at least 3.5 s"},
        {"FS_GCS_ENABLE", 0, "failsafe", "will NOT stop if the link is lost. Set FS_GCS_ENABLE"},
        {"FS_GCS_ENABLE", 2, "failsafe", "NOT stop if the link is lost: it carries on"},
        {"FS_ACTION", 0, "failsafe", "will NOT stop"},
        {"FS_ACTION", 1, "failsafe", "may cross obstacles"},
        {"FS_ACTION", 4, "failsafe", "may cross obstacles"},
        {"MAV_GCS_SYSID", 7, "failsafe", "NOT stop if this link is lost: it listens for station 7"},
        {"FS_ACTION", NAN, "failsafe", "could not be read. Assume that the vehicle will NOT stop"},
        {"RC_OVERRIDE_TIME", 3, "sticks", "for 3 s"},
        {"FENCE_TYPE", 3, "fence", "OFF"},
        {"FENCE_ACTION", 1, "fence", "OFF"},
        {"WP_RADIUS", 2, "corners", "by 2 m, and the rig has only 1.50 m"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(TestRange) range = range_new(1, 0);

        test_site_add_box(range->plan->mission->site, TL_ROLE_OBSTACLE, 6, 5, 1, 50);
        test_rover_set(range->rover, CASES[i].name, CASES[i].value);
        test_range_drive_to(range, 1);
        test_assert_contains(test_link_notice(range->link, CASES[i].key), CASES[i].text);

        /* What it says is what the rover does. */
        range->up.loss = range->down.loss = 1;
        test_range_wait(range, 7);
        g_assert_cmpint(range->status->carries_on, ==, range->rover->mode != HOLD);
    }
}

static void test_simulator(void)
{
    g_autoptr(TestRange) range = range_new(1, 0);

    test_rover_set(range->rover, "SIM_SPEEDUP", 1);
    test_range_drive_to(range, 1);
    finish(range);

    g_autoptr(TlRun) run = tl_runs_find(range->library, range->run);
    g_assert_true(run->simulated && range->view->robot->simulated);
}

/* Every rig, from anywhere, on boards of any size, and paused on the way. */
static void test_random(void)
{
    for (guint seed = 0; seed < (g_test_slow() ? 60 : 2); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(TlMission) mission = test_mission_box(6, 24);
        TlPoint at = {g_rand_double_range(random, -5, 4), g_rand_double_range(random, -10, 10)};
        TlBox rock = {at, {at.x + 1, at.y + 1}};
        TlPose start = {{g_rand_double_range(random, -20, 20), -25},
                        g_rand_double_range(random, -3, 3)};

        mission->rig = tl_rig_presets[seed % 3].rig;
        mission->survey.spacing = mission->rig.swath;
        test_site_add_box(mission->site, TL_ROLE_OBSTACLE, at.x, at.y, 1, 1);

        TlPlan *plan = tl_plan_mission(mission, &(TlPlanOptions){TL_EFFORT_DRAFT}, NULL, NULL);
        g_autoptr(TestRange) range = test_range_new(plan, start, seed);
        range->watch = keep_out_of;
        range->data = &rock;
        range->rover->capacity = g_rand_int_range(random, 12, 120);
        test_range_drive_to(range, g_rand_double_range(random, 1, 60));
        test_range_do(range, TL_DO_PAUSE);
        assert_halts(range, "paused", 1);
        test_range_do(range, TL_DO_RESUME);
        g_assert_cmpfloat(finish(range), >, 0.9);
    }
}

static void test_aircraft(void)
{
    g_autoptr(TestRange) range = range_new(1, 0);

    range->down.loss = 1;
    test_range_wait(range, 0);
    tl_supervisor_take(range->supervisor,
                       &(TlMavMessage){0, 1, 1, .heartbeat = {5, 2, 3, 129, 4, 3}});
    test_range_do(range, TL_DO_STOP);
    test_range_wait(range, 1);
    g_assert_cmpint(range->view->state, ==, TL_LINK_FAILED);
    g_assert_cmpuint(range->rover->mode, ==, MANUAL);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    test_add_sticks();
    g_test_add_func("/rover/survey", test_survey);
    g_test_add_func("/rover/parts", test_parts);
    g_test_add_func("/rover/parts-on-bad-radio", test_parts_on_bad_radio);
    g_test_add_func("/rover/corrupt-part", test_corrupt_part);
    g_test_add_func("/rover/no-start-unverified", test_no_start_unverified);
    g_test_add_func("/rover/fence-too-large", test_fence_too_large);
    g_test_add_func("/rover/approach", test_approach);
    g_test_add_data_func("/rover/resume", NULL, test_resume);
    g_test_add_data_func("/rover/resume-with-restart", "", test_resume);
    g_test_add_func("/rover/stop-on-bad-radio", test_stop_on_bad_radio);
    g_test_add_func("/rover/stop-outlasts-the-link", test_stop_outlasts_the_link);
    g_test_add_func("/rover/late-auto", test_late_auto);
    g_test_add_func("/rover/guards", test_guards);
    g_test_add_func("/rover/changed-behind-its-back", test_changed_behind_its_back);
    g_test_add_func("/rover/transmitter", test_transmitter);
    g_test_add_func("/rover/auto-before-start", test_auto_before_start);
    g_test_add_func("/rover/failsafe-return", test_failsafe_return);
    g_test_add_func("/rover/battery-return", test_battery_return);
    g_test_add_func("/rover/dead-receiver", test_dead_receiver);
    g_test_add_func("/rover/backlog", test_backlog);
    g_test_add_func("/rover/late-positions", test_late_positions);
    g_test_add_func("/rover/by-hand", test_by_hand);
    g_test_add_func("/rover/wall-by-hand", test_wall_by_hand);
    g_test_add_func("/rover/wording", test_wording);
    g_test_add_func("/rover/simulator", test_simulator);
    g_test_add_func("/rover/random", test_random);
    g_test_add_func("/rover/aircraft", test_aircraft);
    return g_test_run();
}
