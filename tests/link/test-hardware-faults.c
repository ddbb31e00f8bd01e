/* towline-robot with devices that go and come back, and with signals. */
#include "core/formats/route-json.h"
#include "core/link/ntrip/rtcm.h"
#include "core/robot/devices/devices.h"
#include "tests/support/fields.h"
#include "tests/support/plans.h"
#include "tests/support/wired-rig.h"

#define GUIDED 15
#define HOLD 4

/* Well within the 3 s after which ArduPilot would stop by itself. */
static void await_zero(const TestWiredRig *rig)
{
    test_await(rig->rover->guided_speed == 0 && rig->rover->guided_turn == 0);
}

static void await_halt(const TestStation *station, TlEventKind reason, const char *cause)
{
    test_await(station->status->state == TL_STATE_PAUSED);
    g_assert_cmpstr(tl_event_name(station->status->reason), ==, tl_event_name(reason));
    test_await(tl_link_get_bar(station->link) != NULL &&
               strstr(tl_link_get_bar(station->link), cause) != NULL);
    test_assert_contains(tl_link_get_bar(station->link), tl_event_describe(reason));
}

static void await_return(const TestWiredRig *rig, TestStation *station)
{
    test_await(station->view->notices->len == 0 && tl_sample_is_placed(&station->status->sample));
    await_zero(rig);

    guint targets = rig->targets;
    test_await(rig->targets >= targets + 2 && rig->rover->speed == 0);
    g_assert_cmpint(station->status->state, ==, TL_STATE_PAUSED);
    g_assert_cmpfloat(rig->rover->guided_speed, ==, 0);
    test_station_resume(station);
    test_await(rig->rover->guided_speed > 0);
}

/* A message 1005 of `size` bytes in all, with every value of a byte in it. */
static GBytes *make_rtcm(guint size)
{
    guint8 *bytes = g_malloc(size);

    for (guint i = 0; i < size; i++)
        bytes[i] = (guint8)i;
    memcpy(bytes, (guint8[]){0xd3, (size - 6) >> 8, (size - 6) & 0xff, 0x3e, 0xd0}, 5);

    guint32 sum = tl_rtcm_checksum(bytes, size - 3);
    memcpy(bytes + size - 3, (guint8[]){sum >> 16, sum >> 8 & 0xff, sum & 0xff}, 3);
    return g_bytes_new_take(bytes, size);
}

static void assert_corrects(const TestStation *station, const GByteArray *arrived)
{
    g_autoptr(GBytes) other = g_bytes_new_static("$PUBX,41,1\r\n", 12);
    g_autoptr(GBytes) rtcm = make_rtcm(900);

    g_assert_true(tl_link_can(station->link, TL_CAN_TAKE_CORRECTIONS));
    tl_link_send_corrections(station->link, other);
    tl_link_send_corrections(station->link, rtcm);
    test_await(arrived->len >= 900);
    g_assert_cmpmem(arrived->data, arrived->len, g_bytes_get_data(rtcm, NULL), 900);
}

static void test_unplugging(void)
{
    g_autoptr(TestWiredRig) rig = test_wired_rig_new();
    TestRobot robot = {0};
    g_autoptr(TestStation) station = test_wired_rig_start(rig, TRUE, &robot);
    const struct {
        TestCable *cable;
        TlEventKind alarm;
    } cases[] = {
        {&rig->counter, TL_EVENT_INSTRUMENT_LOST},
        {&rig->hitch, TL_EVENT_HITCH_LOST},
        {&rig->receiver, TL_EVENT_RECEIVER_LOST},
        {&rig->autopilot, TL_EVENT_AUTOPILOT_LOST},
    };

    test_station_start(station, 40, FALSE);
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_cmpfloat(station->status->sample.channels[0], ==, TEST_FIELD);
        test_cable_unplug(cases[i].cable);
        await_halt(station, cases[i].alarm, cases[i].cable->path);
        if (cases[i].cable != &rig->autopilot)
            await_zero(rig);
        g_assert_true(isnan(station->status->sample.channels[0]) == (i == 0));
        test_cable_plug(cases[i].cable);
        await_return(rig, station);
    }
    assert_corrects(station, rig->to_receiver);
    test_robot_end(&robot);
    await_zero(rig);
}

static void test_transmitter(void)
{
    g_autoptr(TestWiredRig) rig = test_wired_rig_new();
    TestRobot robot = {0};
    g_autoptr(TestStation) station = test_wired_rig_start(rig, FALSE, &robot);

    assert_corrects(station, rig->rover->rtcm);
    test_station_start(station, 40, FALSE);
    test_rover_set_mode(rig->rover, HOLD);
    await_halt(station, TL_EVENT_NOT_GUIDED, "It is in Hold");
    test_await(fabs(station->status->sample.speed) < 0.01);

    TlCommand resume = {TL_DO_RESUME, .driving = tl_driving_default()};
    guint targets = rig->targets;
    g_strlcpy(resume.run, station->run, TL_UUID_SIZE);
    tl_link_command(station->link, resume);
    test_await(station->refusal != NULL);
    g_assert_cmpstr(station->refusal, ==, tl_event_describe(TL_EVENT_NOT_GUIDED));
    g_assert_cmpuint(rig->targets, ==, targets);
    g_assert_cmpuint(rig->orders, ==, 0);

    test_rover_set_mode(rig->rover, GUIDED);
    await_return(rig, station);

    /* As a crash would, but with no core file. */
    test_signal(robot.process, SIGUSR1);
    await_zero(rig);
    g_subprocess_wait(robot.process, NULL, NULL);
    g_assert_cmpint(g_subprocess_get_term_sig(robot.process), ==, SIGUSR1);
    g_object_unref(robot.process);
}

static gboolean has_samples(TlRuns *library)
{
    g_autoptr(TlRun) run = tl_runs_find(library, TEST_MISSION);

    return run != NULL && run->ended && run->samples > 0;
}

static void test_autopilot_alone(void)
{
    g_autoptr(TestWiredRig) rig = test_wired_rig_new();
    g_autofree char *text = g_strdup_printf(
        "[autopilot]\nport = %s\nmax-age = 3\nwatchdog = 3\n[position]\nmax-age = 1.5\n",
        rig->autopilot.path);
    TestRobot robot = {0};

    test_robot_launch(&robot,
                      (const char *const[]){g_getenv("TOWLINE_ROBOT"), "--config",
                                            test_file("robot.conf", text), "--log",
                                            test_path("log"), "--listen=127.0.0.1:0", NULL});

    g_autoptr(TestStation) station =
        test_station_new(test_path("library"), TEST_STATION, robot.port, NULL);
    g_autoptr(GBytes) towing = test_route(40, 0);
    test_station_upload(station, towing);
    test_await(tl_link_get_bar(station->link) != NULL &&
               strstr(tl_link_get_bar(station->link), "has no [hitch]") != NULL &&
               !tl_sample_is_placed(&station->status->sample));

    g_autoptr(TlMission) mission = test_mission_box(80, 30);
    mission->rig.tongue = mission->rig.hitch_offset = 0;
    g_autoptr(TlPlan) plan =
        test_plan_along(mission, rig->rover->pose, (const double[][2]){{30, 0}}, 1);
    g_autoptr(GBytes) alone = tl_route_write(plan, TEST_MISSION);
    TlCommand start = {TL_DO_START, .run = TEST_MISSION, .driving = tl_driving_default()};
    test_station_upload(station, alone);
    test_await(station->view->notices->len == 0 && tl_sample_is_placed(&station->status->sample));
    g_strlcpy(start.plan, station->status->plan, TL_HASH_SIZE);
    tl_link_command(station->link, start);
    test_await(rig->rover->speed > 0.1 && station->status->log.samples > 0);

    tl_link_command(station->link, (TlCommand){TL_DO_END, .run = TEST_MISSION});
    await_zero(rig);
    test_await(has_samples(station->library));
    test_robot_end(&robot);
}

/* The test is the control loop here, and stops giving commands. */
static void test_hung_loop(void)
{
    g_autoptr(TestWiredRig) rig = test_wired_rig_new();
    g_autoptr(TlRobotConfig) config = tl_robot_config_load(test_wired_rig_config(rig, TRUE), NULL);

    config->watchdog = 0.15;
    g_autoptr(TlDevices) devices = tl_devices_new(config, TL_DEVICES_DRIVE);
    TlHardware hardware = tl_devices_hardware(devices);
    test_await((hardware.health.take(devices),
                hardware.motors.command(devices, (TlMotion){0.5, 0.25}), rig->rover->turn != 0));
    g_assert_cmpfloat(rig->rover->turn, ==, 0.25);
    await_zero(rig);
    g_assert_true(hardware.health.take(devices) & TL_FAULT_HUNG);
}

static void on_ended(GObject *process, GAsyncResult *result, gpointer printed)
{
    g_subprocess_communicate_utf8_finish(G_SUBPROCESS(process), result, printed, NULL, NULL);
}

static void test_check(void)
{
    g_autoptr(TestWiredRig) rig = test_wired_rig_new();
    g_autofree char *printed = NULL;
    g_autoptr(GSubprocess) process = test_spawn((const char *const[]){
        g_getenv("TOWLINE_ROBOT"), "--check", "--config", test_wired_rig_config(rig, FALSE), NULL});

    rig->rover->hitch = G_PI / 8;
    g_subprocess_communicate_utf8_async(process, NULL, NULL, on_ended, &printed);
    test_await(g_atomic_pointer_get(&printed) != NULL);
    g_test_message("%s", printed);
    g_assert_true(g_subprocess_get_successful(process));
    test_assert_contains(printed, "Guided, armed");
    test_assert_contains(printed, "latitude 52.25000000, heading 90.0");
    test_assert_contains(printed, "the robot is turned 22.50");
    test_assert_contains(printed, "field 48123.456, level 987.000");
    g_assert_cmpuint(rig->targets + rig->orders, ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/hardware/unplugging", test_unplugging);
    g_test_add_func("/hardware/transmitter", test_transmitter);
    g_test_add_func("/hardware/autopilot-alone", test_autopilot_alone);
    g_test_add_func("/hardware/hung-loop", test_hung_loop);
    g_test_add_func("/hardware/check", test_check);
    return g_test_run();
}
