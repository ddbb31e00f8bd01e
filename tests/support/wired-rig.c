#include "tests/support/wired-rig.h"

#include "tests/support/sites.h"

#define STEP 0.01 /* s */

/* The receiver: 5 Hz, 0.1 s late, ahead and to the right, with its antennas across the robot. */
#define EPOCH_STEPS 20
#define LATE_STEPS 10
#define AHEAD 0.4
#define RIGHT 0.25

TlPoint test_scatter(GRand *random, double deviation)
{
    double length = deviation * sqrt(-2 * log(1 - g_rand_double(random)));

    return tl_point_step((TlPoint){0, 0}, tl_point_unit(TL_TAU * g_rand_double(random)), length);
}

static double pack(double degrees)
{
    return 100 * floor(degrees) + 60 * (degrees - floor(degrees));
}

static char *measure(TestWiredRig *rig)
{
    TlPose antenna = tl_pose_ahead(rig->rover->pose, AHEAD);

    antenna.at = tl_point_add(tl_pose_beside(antenna, -RIGHT), test_scatter(rig->random, 0.01));

    TlGeoPose place = tl_frame_pose_to_geo(rig->rover->frame, antenna);
    g_autofree char *gga = test_sentence(
        "GNGGA,12%02u%05.2f,%012.7f,N,%013.7f,E,4,21,0.7,80.0,M,45.0,M,1.0,0001", rig->steps / 6000,
        rig->steps % 6000 * STEP, pack(place.at.lat), pack(place.at.lon));
    g_autofree char *hdt = test_sentence(
        "GNHDT,%.2f,T", fmod(place.heading_deg + 450 + test_scatter(rig->random, 0.2).x, 360));
    return g_strconcat(gga, hdt, NULL);
}

static void step(TestWiredRig *rig)
{
    TestRover *rover = rig->rover;

    test_rover_step(rover, STEP);
    rig->steps++;

    TlPose hitch = tl_pose_ahead(rover->pose, -rover->hitch_offset);
    TlPose trailer =
        tl_pose_ahead((TlPose){hitch.at, hitch.heading - rover->hitch}, -rover->tongue);
    if (rover->speed != 0)
        g_array_append_val(rig->track, trailer.at);
    if (rig->steps % EPOCH_STEPS == 0) {
        g_free(rig->late);
        rig->late = measure(rig);
    } else if (rig->steps % EPOCH_STEPS == LATE_STEPS && rig->late != NULL) {
        test_cable_printf(&rig->receiver, "%s", rig->late);
    }
    /* An encoder of 4096 counts that reads 2048 in line, and counts to the right. */
    if (rig->steps % 2 == 0)
        test_cable_printf(&rig->hitch, "H;%u;%ld\n", rig->steps,
                          lround(2048 - rover->hitch / TL_TAU * 4096));
    if (rig->steps % 10 == 0)
        test_cable_printf(&rig->counter, "$%10.3f,0987\r\n", TEST_FIELD);
}

static gboolean on_tick(gpointer data)
{
    TestWiredRig *rig = data;
    g_autoptr(GByteArray) heard = g_byte_array_new();
    TlMavMessage message;
    TlMavFrame frame;

    while ((rig->steps + 1) * STEP * G_USEC_PER_SEC <=
           (double)(g_get_monotonic_time() - rig->began))
        step(rig);
    while (test_rover_next(rig->rover, &message)) {
        rig->sender.system = message.system;
        rig->sender.component = message.component;
        test_cable_write(&rig->autopilot, frame.bytes,
                         tl_mav_encode(&rig->sender, &message, frame.bytes));
    }
    test_cable_read(&rig->receiver, rig->to_receiver);
    test_cable_read(&rig->autopilot, heard);
    if (heard->len > 0)
        tl_mav_parser_feed(rig->parser, heard->data, heard->len);
    while (tl_mav_parser_next(rig->parser, &frame)) {
        rig->targets += frame.message.id == 84;
        rig->orders += frame.message.id == 76 && frame.message.command_long.command != 511;
        test_rover_take(rig->rover, &frame.message);
    }
    return G_SOURCE_CONTINUE;
}

TestWiredRig *test_wired_rig_new(void)
{
    TestWiredRig *rig = g_new(TestWiredRig, 1);
    TlRig shape = tl_rig_default();

    *rig = (TestWiredRig){
        test_rover_new((TlGeoPose){TEST_ORIGIN, 90}),
        test_cable_new("autopilot"),
        test_cable_new("receiver"),
        test_cable_new("hitch"),
        test_cable_new("counter"),
        .to_receiver = g_byte_array_new(),
        .track = g_array_new(FALSE, FALSE, sizeof(TlPoint)),
        .parser = tl_mav_parser_new(NULL),
        .random = g_rand_new_with_seed(1),
        .began = g_get_monotonic_time(),
        .timer = g_timeout_add(5, on_tick, rig),
    };
    rig->rover->hitch_offset = shape.hitch_offset;
    rig->rover->tongue = shape.tongue;
    rig->rover->pose.at.x = shape.hitch_offset + shape.tongue;
    rig->rover->is_armed = TRUE;
    test_rover_set_mode(rig->rover, 15);
    /* So that no test waits a second for its first heartbeat. */
    test_rover_take(rig->rover, &(TlMavMessage){76, .command_long = {0, 1e5F, .command = 511}});
    return rig;
}

void test_wired_rig_free(TestWiredRig *rig)
{
    g_source_remove(rig->timer);
    test_cable_unplug(&rig->autopilot);
    test_cable_unplug(&rig->receiver);
    test_cable_unplug(&rig->hitch);
    test_cable_unplug(&rig->counter);
    test_rover_free(rig->rover);
    g_byte_array_unref(rig->to_receiver);
    g_array_unref(rig->track);
    tl_mav_parser_free(rig->parser);
    g_rand_free(rig->random);
    g_free(rig->late);
    g_free(rig);
}

const char *test_wired_rig_config(const TestWiredRig *rig, gboolean has_own_receiver)
{
    g_autofree char *receiver = g_strdup_printf(
        "source = nmea\nport = %s\nforward = %g\nleft = %g\nheading-offset = 90\nlatency = 0.1",
        rig->receiver.path, AHEAD, -RIGHT);
    g_autofree char *text = g_strdup_printf(
        "[robot]\nlisten = 127.0.0.1:0\nlog = %s\n"
        "[autopilot]\nport = %s:921600\nmax-age = 3\nwatchdog = 3\n"
        "[position]\n%s\nmax-age = 1.5\n"
        "[hitch]\nport = %s\nprefix = H\nseparator = semicolon\nfield = 2\n"
        "scale = -0.087890625\noffset = 180\nmax-age = 1.5\n"
        "[instrument]\nport = %s:9600\npreset = geometrics\nmax-age = 1.5\n",
        test_path("log"), rig->autopilot.path, has_own_receiver ? receiver : "latency = 0",
        rig->hitch.path, rig->counter.path);

    return test_file("robot.conf", text);
}

TestStation *test_wired_rig_start(const TestWiredRig *rig, gboolean has_own_receiver,
                                  TestRobot *robot)
{
    test_robot_launch(robot,
                      (const char *const[]){g_getenv("TOWLINE_ROBOT"), "--config",
                                            test_wired_rig_config(rig, has_own_receiver), NULL});

    TestStation *station = test_station_new(test_path("library"), TEST_STATION, robot->port, NULL);
    test_await(station->status->control == TL_CONTROL_YOU && station->view->notices->len == 0 &&
               tl_sample_is_placed(&station->status->sample));
    return station;
}
