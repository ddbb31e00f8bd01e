/* The parts of a real robot in simulated time, and then the whole program round a bend. */
#include "core/base/error.h"
#include "core/formats/route-json.h"
#include "core/robot/devices/config.h"
#include "core/robot/devices/guided.h"
#include "core/robot/pilot.h"
#include "core/robot/sim/simulator.h"
#include "tests/support/fields.h"
#include "tests/support/plans.h"
#include "tests/support/wired-rig.h"

#define AUTOPILOT "[autopilot]\nport = /dev/ttyS0\n"

static void test_key_file(void)
{
    static const char *const MISTAKES[][2] = {
        {"[robot]\nname = a\n", "[autopilot] port: Say where"},
        {"[autopilot]\nprot = /dev/ttyS0\n", "no key “prot”. Its keys are: port, system"},
        {AUTOPILOT "[gps]\n", "no group [gps]"},
        {AUTOPILOT "system 2\n", "Line 3 must be"},
        {AUTOPILOT "port = /dev/ttyS1\n", "Line 3 sets [autopilot] port a second time"},
        {AUTOPILOT "system = 1 # ours\n", "system: Put the comment on a line"},
        {AUTOPILOT "[position]\nforward = 0,4\n", "forward: Give a number from -10 to 10"},
        {AUTOPILOT "[position]\nheading = course\n", "heading: This needs source = nmea"},
        {AUTOPILOT "[position]\nsource = gps\n", "not one of: autopilot, nmea"},
        {AUTOPILOT "[position]\nsource = nmea\nport = gpsd\ncorrections = receiver\n", "gpsd"},
        {AUTOPILOT "[hitch]\nport = /dev/ttyS1\nscale = 0,5\n", "decimal mark is a point"},
        {AUTOPILOT "[hitch]\nport = /dev/ttyS1\nfield = 0\n", "counted from 1"},
        {AUTOPILOT "[instrument]\nport = /dev/ttyS1\nfields = 1, 2\n", "one name for each"},
    };
    g_autofree char *example =
        test_file_text(g_test_get_filename(G_TEST_DIST, "..", "data", "towline-robot.conf", NULL));
    g_autoptr(GRegex) commented = g_regex_new("^#(?=[a-z])(?!port)", G_REGEX_MULTILINE, 0, NULL);
    g_autofree char *whole = g_regex_replace(commented, example, -1, 0, "", 0, NULL);
    GError *error = NULL;

    for (guint i = 0; i < G_N_ELEMENTS(MISTAKES); i++) {
        g_assert_null(tl_robot_config_load(test_file("bad.conf", MISTAKES[i][0]), &error));
        test_assert_failure(
            &error, strstr(error->message, "Line ") != NULL ? TL_ERROR_FORMAT : TL_ERROR_INVALID,
            MISTAKES[i][1]);
    }

    /* What the example shows as defaults are the defaults. */
    g_autoptr(TlRobotConfig) a = tl_robot_config_load(test_file("a.conf", example), &error);
    g_autoptr(TlRobotConfig) b = tl_robot_config_load(test_file("b.conf", whole), &error);
    g_assert_no_error(error);
    g_assert_cmpstr(b->name, ==, "rover");
    g_assert_true(a->watchdog == b->watchdog && a->heartbeat_patience == b->heartbeat_patience &&
                  a->mounting.latency == b->mounting.latency &&
                  a->mounting.max_age == b->mounting.max_age && a->corrections == b->corrections &&
                  a->hitch.layout.max_age == b->hitch.layout.max_age &&
                  a->instrument.layout.max_age == b->instrument.layout.max_age);
    g_assert_cmpstrv(a->instrument.channels, b->instrument.channels);
}

static void feed(TlLineReader *reader, const char *text, double now)
{
    tl_line_reader_feed(reader, (const guint8 *)text, strlen(text), now);
}

static void test_lines(void)
{
    TlLineLayout counter = tl_line_layout_geometrics();
    TlLineReader reader = tl_line_reader_init(&counter);
    double values[2];

    feed(&reader, "$ 11111.111,1111\r\n$1043", 0);
    g_assert_false(tl_line_reader_get(&reader, 0, values)); /* its start was not heard */
    feed(&reader, "21.125,0987\r\n", 0);
    feed(&reader, "$ 5432.125,0987\r\n$ 54321.125\r\n$ 543x1.125,0987\r\n", 0.2);
    g_assert_true(tl_line_reader_get(&reader, 0.2, values));
    g_assert_true(values[0] == 104321.125 && values[1] == 987);
    g_assert_false(tl_line_reader_get(&reader, 0.3, values));
    g_assert_true(isnan(values[0]) && isnan(values[1]));

    reader = tl_line_reader_init(&(TlLineLayout){"EM", ' ', 2, {2, 0}, {0.5, 1}, {0, -1}, 0, 1});
    feed(&reader, "\nEM  3 \t ok -8e1\nGPS 1 2 3\nEM 1 ok nan\n", 0);
    g_assert_true(tl_line_reader_get(&reader, 0, values));
    g_assert_true(values[0] == -40 && values[1] == 2);
}

static gboolean keep_target(const guint8 *bytes, gsize size, gpointer target)
{
    TlMavFrame frame;

    g_assert_cmpint(tl_mav_decode(bytes, size, &frame), ==, TL_MAV_FRAME_GOOD);
    if (frame.message.id == 84)
        *(TlMavSetPositionTargetLocalNed *)target = frame.message.set_position_target_local_ned;
    return TRUE;
}

static void beat(TlGuided *guided, guint8 type, guint mode, guint8 base_mode, double now)
{
    tl_guided_take(guided, &(TlMavMessage){0, 1, 1, .heartbeat = {mode, type, 3, base_mode}}, now);
}

static void test_guided(void)
{
    TlMavSetPositionTargetLocalNed sent = {0};
    TlGuided guided = tl_guided_init(&(TlGuidedSetup){1, 1.5, 0.3, .send = keep_target, &sent});
    TlMotion left = {1, 0.5};

    beat(&guided, 1, 15, 129, 0); /* a plane */
    tl_guided_tick(&guided, 0);
    g_assert_cmpuint(sent.type_mask, ==, 0);
    tl_guided_take(&guided, &(TlMavMessage){0, 2, 1, .heartbeat = {15, 10, 3, 129}}, 0);
    g_assert_cmpint(tl_guided_get_faults(&guided, 0), ==, TL_FAULT_AUTOPILOT);
    beat(&guided, 10, 15, 1, 0);
    g_assert_cmpint(tl_guided_get_faults(&guided, 0), ==, TL_FAULT_DISARMED);
    beat(&guided, 10, 15, 129, 0);
    tl_guided_take_faults(&guided, 0);
    tl_guided_command(&guided, left, 0);
    tl_guided_tick(&guided, 0);
    g_assert_true(sent.vx == 1 && sent.yaw_rate == -0.5 && sent.type_mask == 1511 &&
                  sent.coordinate_frame == 8 && sent.target_system == 1);

    /* The switch is flicked to Manual and back between two turns of the loop. */
    beat(&guided, 10, 0, 129, 0.01);
    beat(&guided, 10, 15, 129, 0.02);
    tl_guided_command(&guided, left, 0.05);
    tl_guided_tick(&guided, 0.05);
    g_assert_true(sent.vx == 0 && sent.yaw_rate == 0);
    g_assert_cmpint(tl_guided_take_faults(&guided, 0.1), ==, TL_FAULT_MODE);

    /* The heartbeat ceases, while the commands go on. */
    for (int i = 2; i < 40; i++) {
        tl_guided_command(&guided, left, i * 0.05);
        tl_guided_tick(&guided, i * 0.05);
        g_assert_cmpfloat(sent.vx, ==, i * 0.05 <= 1.52);
    }
}

typedef struct {
    guint targets, holds;
} Orders;

static gboolean count_orders(const guint8 *bytes, gsize size, gpointer data)
{
    Orders *orders = data;
    TlMavFrame frame;

    g_assert_cmpint(tl_mav_decode(bytes, size, &frame), ==, TL_MAV_FRAME_GOOD);
    orders->targets += frame.message.id == 84;
    orders->holds += frame.message.id == 76 && frame.message.command_long.command == 176 &&
                     frame.message.command_long.param1 == 1 &&
                     frame.message.command_long.param2 == 4;
    return TRUE;
}

/* It is driven from second 1 to 2. With the transmitter's throttle up, it does not slow down. */
static void test_halt_that_does_not_take(void)
{
    for (int is_nudged = 0; is_nudged < 2; is_nudged++) {
        Orders orders = {0};
        TlGuided guided =
            tl_guided_init(&(TlGuidedSetup){1, 1.5, 0.3, .send = count_orders, &orders});

        for (int step = 0; step < 80; step++) {
            double now = step * 0.05;
            float speed = now < 1 ? 0 : is_nudged ? 1 : (float)CLAMP(1 - 1.5 * (now - 2), 0, 1);

            if (step == 20 || step == 62)
                g_assert_cmpuint(step == 20 ? orders.targets : orders.holds, ==, 0);
            if (step == 62)
                orders.targets = 0;
            beat(&guided, 10, 15, 129, now);
            tl_guided_take(&guided, &(TlMavMessage){74, 1, 1, .vfr_hud = {.groundspeed = speed}},
                           now);
            tl_guided_take_faults(&guided, now);
            tl_guided_command(&guided, (TlMotion){step >= 20 && step < 40, 0}, now);
            tl_guided_tick(&guided, now);
        }
        g_assert_cmpuint(orders.targets, ==, 0);
        g_assert_cmpint(orders.holds > 0, ==, is_nudged);
    }
}

/* A robot on a circle of 4 m round (0, 4), which it has been driving for a second at time 0. */
static TlPose circle_at(double speed, double time)
{
    double turn = speed * time / 4;

    return (TlPose){{4 * sin(turn), 4 - 4 * cos(turn)}, turn};
}

static const TlMounting MOUNTING = {TL_ANTENNA_ROBOT, {0.5, -0.3}, 0, 0.1, 0.3};

static TlPoint antenna_at(double speed, double time)
{
    return tl_pose_beside(tl_pose_ahead(circle_at(speed, time), 0.5), -0.3);
}

/* With fixes at 5 Hz. Gives the fix at `until`, in hundredths of a second. */
static TlFix go_round(TlLocator *locator, double speed, gboolean has_heading, int from, int until)
{
    for (int i = from; i <= until; i++) {
        double now = i / 100.0, then = now - MOUNTING.latency;
        TlPoint at = antenna_at(speed, then), next = antenna_at(speed, then + 1e-4);

        tl_locator_drive(locator, now, (TlMotion){speed, speed / 4}, 0);
        if (i < 0 || i % 20 != 0)
            continue;
        tl_locator_take_place(locator, now, 500 + then, test_place(at.x, at.y), TL_FIX_RTK, 20);
        if (has_heading)
            tl_locator_take_heading(locator, now, 90 - tl_degrees(circle_at(speed, then).heading));
        else
            tl_locator_take_course(locator, now, 90 - tl_degrees(tl_point_heading_to(at, next)),
                                   tl_point_distance(at, next) / 1e-4);
    }
    return tl_locator_read(locator, until / 100.0);
}

static void assert_on_circle(TlFix fix, double speed, double time)
{
    TlPose found = tl_frame_pose_to_local(test_frame(), fix.pose), truth = circle_at(speed, time);

    g_assert_cmpint(fix.quality, ==, TL_FIX_RTK);
    g_assert_cmpfloat(tl_point_distance(found.at, truth.at), <, 0.005);
    g_assert_cmpfloat(fabs(tl_angle_wrap(found.heading - truth.heading)), <, 0.005);
}

static void test_late_fixes(void)
{
    g_autoptr(TlLocator) locator = tl_locator_new(&MOUNTING);

    assert_on_circle(go_round(locator, 1.5, TRUE, -100, 219), 1.5, 2.19);
    assert_on_circle(tl_locator_read(locator, 2.29), 1.5, 2.29);
    g_assert_cmpint(tl_locator_read(locator, 2.31).quality, ==, TL_FIX_NONE);

    /* Neither the same fix again nor one that was held up is news. */
    tl_locator_take_place(locator, 3, 500 + (2.0 - MOUNTING.latency), TEST_ORIGIN, TL_FIX_RTK, 20);
    g_assert_false(tl_locator_is_fed(locator, 3));
    tl_locator_take_place(locator, 3, 502.1, TEST_ORIGIN, TL_FIX_RTK, 20);
    g_assert_false(tl_locator_is_fed(locator, 3));

    /* Midnight is, but the heading is old. */
    tl_locator_take_place(locator, 3.2, 0, TEST_ORIGIN, TL_FIX_RTK, 20);
    g_assert_true(tl_locator_is_fed(locator, 3.2));
    g_assert_cmpint(tl_locator_read(locator, 3.2).quality, !=, TL_FIX_RTK);
}

static void test_course(void)
{
    for (int way = -1; way <= 1; way += 2) {
        g_autoptr(TlLocator) locator = tl_locator_new(&MOUNTING);
        double speed = 0.5 * way, now = 3;

        g_assert_cmpint(go_round(locator, speed, FALSE, -100, 100).quality, !=, TL_FIX_RTK);
        assert_on_circle(go_round(locator, speed, FALSE, 101, 300), speed, 3);

        /* It stands, and the course is noise. */
        tl_locator_drive(locator, now, (TlMotion){0, 0}, 0);
        tl_locator_take_place(locator, now += 1, NAN, TEST_ORIGIN, TL_FIX_RTK, 20);
        double heading = tl_locator_read(locator, now).pose.heading_deg;
        for (int i = 0; i < 300; i++)
            tl_locator_take_course(locator, now += 0.2, i * 77 % 360, 0.05);
        tl_locator_take_place(locator, now, NAN, TEST_ORIGIN, TL_FIX_RTK, 20);
        g_assert_true(tl_locator_has_heading(locator, now));
        g_assert_cmpfloat_with_epsilon(tl_locator_read(locator, now).pose.heading_deg, heading,
                                       0.01);

        /* It is pushed; or it spins with no course to check that by. */
        tl_locator_drive(locator, now, (TlMotion){0, way > 0 ? 0 : 0.3}, 0);
        for (int i = 0; i < 20; i++)
            tl_locator_take_course(locator, now += 0.2, 10, way > 0 ? 0.5 : 0.1);
        g_assert_false(tl_locator_has_heading(locator, now));
    }
}

/* A line east to the origin, a half circle of 4 m to the left, and a line back. */
static TlPlan *plan_hook(void)
{
    g_autoptr(TlMission) mission = test_mission_box(60, 60);

    return test_plan_along(mission, (TlPose){{-6, 0}},
                           (const double[][2]){{6, 0}, {4 * G_PI, 0.25}, {10, 0}}, 3);
}

static double distance_from_hook(TlPoint at)
{
    return at.x <= 0 ? fmin(fabs(at.y), fabs(at.y - 8))
                     : fabs(tl_point_distance(at, (TlPoint){0, 4}) - 4);
}

static void assert_tracked(const GArray *track, const TlPlan *plan, double most_rms)
{
    const TlPoint *points = (TlPoint *)track->data;
    TlPoint end = tl_path_pose(plan->path, tl_path_length(plan->path)).at;
    double squares = 0, most = 0;

    for (guint i = 0; i < track->len; i++) {
        squares += pow(distance_from_hook(points[i]), 2);
        most = fmax(most, distance_from_hook(points[i]));
    }

    double rms = sqrt(squares / track->len),
           missed = tl_point_distance(points[track->len - 1], end);
    g_test_message("%.1f m: off the path by %.1f cm RMS and %.1f cm at most; %.1f cm from its end",
                   tl_path_length(plan->path), 100 * rms, 100 * most, 100 * missed);
    g_assert_cmpfloat(rms, <, most_rms);
    g_assert_cmpfloat(missed, <, 3 * most_rms);
}

/* The pilot and a locator on the simulator's rig, in simulated time. */
typedef struct {
    const char *name;
    TlAntenna antenna;
    gboolean has_heading;
    double extra_lag; /* s, of the drive, which nothing is told of */
    double most_rms;
} Layout;

typedef struct {
    const Layout *layout;
    TlSimulator *simulator;
    TlLocator *locator;
    TlPilot *pilot;
    GRand *random;
    TlMotion told, lagging;
    TlFaults faults;
    guint steps; /* of 0.05 s */
    TlPose antennas[4];
} Loop;

static void tell(gpointer data, TlMotion motion)
{
    Loop *loop = data;

    loop->told = motion;
    tl_locator_drive(loop->locator, loop->steps * 0.05, motion,
                     tl_simulator_truth(loop->simulator).angle);
}

static double no_battery(gpointer loop)
{
    return NAN;
}

static TlFix locate(gpointer loop)
{
    return tl_locator_read(((Loop *)loop)->locator, ((Loop *)loop)->steps * 0.05);
}

static TlFaults take_faults(gpointer loop)
{
    return ((Loop *)loop)->faults;
}

static void sense(Loop *loop, double now)
{
    TlTruth truth = tl_simulator_truth(loop->simulator);
    TlPose carrier = tl_frame_pose_to_local(
        test_frame(), loop->layout->antenna == TL_ANTENNA_ROBOT ? truth.robot : truth.trailer);
    const TlPose *past = loop->antennas;

    loop->antennas[loop->steps % 4] =
        (TlPose){tl_pose_beside(tl_pose_ahead(carrier, 0.5), -0.3), carrier.heading};
    if (loop->steps % 4 != 3)
        return;

    TlPoint at = tl_point_add(past[1].at, test_scatter(loop->random, 0.01));
    TlPoint velocity =
        tl_point_step(test_scatter(loop->random, 0.03), tl_point_sub(past[2].at, past[0].at), 10);
    tl_locator_take_place(loop->locator, now, now - 0.1, test_place(at.x, at.y), TL_FIX_RTK, 20);
    if (loop->layout->has_heading)
        tl_locator_take_heading(loop->locator, now,
                                90 - tl_degrees(past[1].heading) +
                                    test_scatter(loop->random, 0.2).x);
    else
        tl_locator_take_course(loop->locator, now, tl_degrees(atan2(velocity.x, velocity.y)),
                               hypot(velocity.x, velocity.y));
}

/* With a station that is there, and drives at `by_hand` unless that is NaN. */
static TlSample turn(Loop *loop, double by_hand)
{
    TlMotors motors = tl_simulator_hardware(loop->simulator).motors;
    double now = loop->steps * 0.05, share = 1 - exp(-0.05 / (loop->layout->extra_lag + 1e-9));
    TlSample sample;

    sense(loop, now);
    tl_pilot_hear(loop->pilot, now);
    if (!isnan(by_hand))
        tl_pilot_drive(loop->pilot, (TlMotion){by_hand, 0}, now, NULL);
    tl_pilot_step(loop->pilot, now, 0.05, &sample);
    loop->lagging.speed += share * (loop->told.speed - loop->lagging.speed);
    loop->lagging.yaw_rate += share * (loop->told.yaw_rate - loop->lagging.yaw_rate);
    motors.command(motors.self, loop->lagging);
    tl_simulator_advance(loop->simulator, 0.05);
    loop->steps++;
    return sample;
}

static void assert_faults_by_hand(Loop *loop)
{
    turn(loop, 0.3);
    loop->faults = TL_FAULT_INSTRUMENT;
    g_assert_cmpfloat(turn(loop, 0.3).state, ==, TL_STATE_IDLE);
    g_assert_cmpint(tl_pilot_view(loop->pilot).reason, ==, TL_EVENT_INSTRUMENT_LOST);
    g_assert_cmpfloat(turn(loop, 0.3).state, ==, TL_STATE_MANUAL);
    loop->faults |= TL_FAULT_MODE;
    for (int i = 0; i < 3; i++) {
        turn(loop, 0.3);
        g_assert_cmpfloat(loop->told.speed, ==, 0);
    }
}

static void test_layout(gconstpointer layout)
{
    g_autoptr(TlPlan) plan = plan_hook();
    g_autoptr(TlBrief) brief = tl_brief_new(plan, NULL);
    TlSimOptions options = tl_sim_options_default();
    g_autoptr(TlSimulator) simulator =
        tl_simulator_new(&options, (TlGeoPose){test_place(-7.6, 0), 90});
    TlMounting mounting = MOUNTING;
    mounting.antenna = ((const Layout *)layout)->antenna;
    g_autoptr(TlLocator) locator = tl_locator_new(&mounting);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GArray) track = g_array_new(FALSE, FALSE, sizeof(TlPoint));
    Loop loop = {layout, simulator, locator, NULL, random};
    TlHardware hardware = tl_simulator_hardware(simulator);
    TlDriving driving = tl_driving_default();

    hardware.motors = (TlMotors){&loop, tell, no_battery};
    hardware.receiver = (TlReceiver){&loop, mounting.antenna, locate};
    hardware.health = (TlHealth){&loop, take_faults};
    g_autoptr(TlPilot) pilot = loop.pilot = tl_pilot_new(&hardware);
    tl_pilot_brief(pilot, brief);
    for (int i = 0; i < 10; i++)
        turn(&loop, NAN);
    g_assert_true((turn(&loop, NAN).fix == TL_FIX_RTK) == loop.layout->has_heading);
    for (int i = 0; i < 100; i++)
        turn(&loop, i < 64 ? 0.5 : i < 70 ? 0 : NAN);

    g_assert_true(tl_pilot_prepare(pilot, &driving, NULL));
    TlPilotView view = tl_pilot_view(pilot);
    tl_pilot_go(pilot, view.halts, tl_course_find(plan, brief->walls, view.pose, 0, NULL, NULL));
    while (tl_robot_state_is_automatic(turn(&loop, NAN).state)) {
        TlPoint at = tl_frame_to_local(test_frame(), tl_simulator_truth(simulator).trailer.at);

        g_array_append_val(track, at);
    }
    g_assert_cmpstr(tl_event_name(tl_pilot_view(pilot).reason), ==, "finished");
    assert_tracked(track, plan, loop.layout->most_rms);
    assert_faults_by_hand(&loop);
}

static TlPlan *plan_bend(void)
{
    g_autoptr(TlMission) mission = test_mission_box(60, 60);

    return test_plan_along(mission, (TlPose){0}, (const double[][2]){{3, 0.25}}, 1);
}

/* In real time, so only "-m slow" drives all of the hook. */
static void test_closed_loop(gconstpointer has_own_receiver)
{
    g_autoptr(TlPlan) plan = g_test_slow() ? plan_hook() : plan_bend();
    g_autoptr(GBytes) route = tl_route_write(plan, TEST_MISSION);
    g_autoptr(TestWiredRig) rig = test_wired_rig_new();
    const TlRig *shape = &plan->mission->rig;

    rig->rover->hitch = g_test_slow() ? 0 : tl_rig_hitch_angle(shape, 4);
    rig->rover->pose = tl_rig_pose(shape, tl_path_pose(plan->path, 0), rig->rover->hitch).robot;

    TestRobot robot = {0};
    g_autoptr(TestStation) station =
        test_wired_rig_start(rig, GPOINTER_TO_INT(has_own_receiver), &robot);
    TlCommand start = {TL_DO_START, .run = TEST_MISSION, .driving = tl_driving_default()};

    test_station_upload(station, route);
    g_strlcpy(start.plan, station->status->plan, TL_HASH_SIZE);
    tl_link_command(station->link, start);
    test_await(station->status->state == TL_STATE_DRIVING);
    test_await(station->status->state != TL_STATE_DRIVING && rig->rover->speed == 0);
    g_assert_cmpstr(tl_event_name(station->status->reason), ==, "finished");
    assert_tracked(rig->track, plan, 0.1);
    g_assert_false(station->view->robot->simulated);
    test_station_assert_whole(station, start.run);
    test_robot_end(&robot);
}

int main(int argc, char **argv)
{
    static const Layout LAYOUTS[] = {
        {"/hardware/layout/heading-on-robot", TL_ANTENNA_ROBOT, TRUE, 0, 0.02},
        {"/hardware/layout/heading-on-trailer", TL_ANTENNA_TRAILER, TRUE, 0, 0.02},
        {"/hardware/layout/course-on-robot", TL_ANTENNA_ROBOT, FALSE, 0, 0.05},
        {"/hardware/layout/course-on-trailer", TL_ANTENNA_TRAILER, FALSE, 0, 0.05},
        {"/hardware/layout/slow-drive", TL_ANTENNA_ROBOT, TRUE, 0.2, 0.05},
    };

    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/hardware/key-file", test_key_file);
    g_test_add_func("/hardware/lines", test_lines);
    g_test_add_func("/hardware/guided", test_guided);
    g_test_add_func("/hardware/halt-that-does-not-take", test_halt_that_does_not_take);
    g_test_add_func("/hardware/late-fixes", test_late_fixes);
    g_test_add_func("/hardware/course", test_course);
    for (guint i = 0; i < G_N_ELEMENTS(LAYOUTS); i++)
        g_test_add_data_func(LAYOUTS[i].name, &LAYOUTS[i], test_layout);
    g_test_add_data_func("/hardware/closed-loop/nmea", GINT_TO_POINTER(TRUE), test_closed_loop);
    if (g_test_slow())
        g_test_add_data_func("/hardware/closed-loop/autopilot", NULL, test_closed_loop);
    return g_test_run();
}
