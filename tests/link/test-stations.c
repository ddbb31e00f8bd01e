/* Stations that behave, with a real robot process. */
#include "core/formats/route-json.h"
#include "core/link/local-robot.h"
#include "tests/support/relay.h"
#include "tests/support/robot.h"

#define WATCHER "bbbbbbbb-2222-4333-8444-555555555555"

static void keep_result(GObject *source, GAsyncResult *result, gpointer kept)
{
    *(GAsyncResult **)kept = g_object_ref(result);
}

static void test_whole_run(void)
{
    GSubprocess *robot = tl_local_robot_new(test_path("log"), (TlLonLat){1, 2}, NULL);
    g_autoptr(GAsyncResult) found = NULL;

    tl_local_robot_find_async(robot, NULL, keep_result, &found);
    while (found == NULL)
        g_main_context_iteration(NULL, TRUE);
    g_autoptr(TlPairing) pairing = tl_local_robot_find_finish(found, NULL);
    g_autoptr(TestStation) station =
        test_station_new(test_path("library"), TEST_STATION, pairing->port, NULL);
    test_station_start(station, 20, FALSE);
    g_assert_true(station->view->robot->simulated);
    tl_link_command(station->link, (TlCommand){TL_DO_SPEED_UP, .amount = 30});
    test_await(station->status->reason == TL_EVENT_FINISHED);
    test_station_assert_whole(station, station->run);

    g_autoptr(TlRun) run = tl_runs_find(station->library, station->run);
    g_autoptr(GBytes) stored = tl_runs_load_route(station->library, run->plan, NULL);
    g_autoptr(GBytes) sent = test_route(20, 0);
    g_assert_true(g_bytes_equal(stored, sent));
    g_assert_cmpstr(run->mission, ==, TEST_MISSION);
    g_assert_cmpfloat(run->duration, >, 20 / 0.75);

    /* Now it stands at the far end, and has to find its way back to the start. */
    test_station_start(station, 20, FALSE);
    test_await(station->status->state == TL_STATE_DRIVING);
    g_assert_cmpuint(station->view->approach->len, >, 10);

    tl_local_robot_end(g_object_ref(robot));
    g_assert_true(g_subprocess_wait_check(robot, NULL, NULL));
    g_object_unref(robot);
}

static void test_watcher(void)
{
    TestRobot robot = {0};
    test_robot_start(&robot, NULL, NULL);
    TestStation *driver = test_station_new(test_path("library"), TEST_STATION, robot.port, NULL);

    test_station_start(driver, 100, FALSE);
    g_autoptr(TestStation) watcher =
        test_station_new(test_path("other"), WATCHER, robot.port, NULL);
    test_await(watcher->status->control == TL_CONTROL_OTHER);
    tl_link_command(watcher->link, (TlCommand){TL_DO_PAUSE});
    test_await(watcher->refusal != NULL);
    g_assert_cmpint(watcher->status->state, ==, TL_STATE_DRIVING);
    tl_link_command(watcher->link, (TlCommand){TL_DO_STOP});
    test_await(driver->status->state == TL_STATE_STOPPED);

    g_clear_pointer(&watcher->refusal, g_free);
    test_await(watcher->status->state == TL_STATE_STOPPED);
    tl_link_command(watcher->link, (TlCommand){TL_DO_CLEAR});
    test_await(watcher->refusal != NULL);
    tl_link_command(driver->link, (TlCommand){TL_DO_CLEAR});
    test_await(driver->status->state == TL_STATE_PAUSED);
    test_station_resume(driver);

    /* A watcher's presence does not keep the robot going. */
    test_station_free(driver);
    test_await(watcher->status->reason == TL_EVENT_LINK_LOST);
    test_await(watcher->status->control == TL_CONTROL_NOBODY);
    tl_link_command(watcher->link, (TlCommand){TL_DO_TAKE});
    test_await(watcher->status->control == TL_CONTROL_YOU);

    g_autofree char *run = g_strdup(watcher->status->run);
    test_station_assert_whole(watcher, run);
    test_robot_end(&robot);
}

/* A megabyte at 50 kB a second. */
static void test_stop_overtakes_upload(void)
{
    TestRobot robot = {0};
    test_robot_start(&robot, NULL, NULL);
    g_autoptr(TestRelay) relay = test_relay_new(robot.port);
    g_autoptr(TestStation) station =
        test_station_new(test_path("library"), TEST_STATION, test_relay_port(relay), NULL);
    g_autoptr(GBytes) route = test_route(100, 25000);

    test_relay_throttle(relay, 50000);
    test_await(station->status->control == TL_CONTROL_YOU);
    tl_link_upload(station->link, route);
    test_await(station->view->uploaded > 0);

    double before = station->view->uploaded;
    tl_link_command(station->link, (TlCommand){TL_DO_STOP});
    test_await(!station->view->owes_stop);
    g_assert_cmpfloat(station->view->uploaded, <, before + 0.1);
    g_assert_cmpstr(station->status->plan, ==, "");
    test_robot_end(&robot);
}

static void test_plan_in_chunks(void)
{
    TestRobot robot = {0};
    test_robot_start(&robot, NULL, NULL);
    g_autoptr(TestStation) station =
        test_station_new(test_path("library"), TEST_STATION, robot.port, NULL);
    g_autoptr(GBytes) route = test_route(100, 2000);
    TlCommand start = {TL_DO_START, .run = WATCHER, .driving = tl_driving_default()};

    test_station_upload(station, route);
    g_strlcpy(start.plan, station->status->plan, TL_HASH_SIZE);
    tl_link_command(station->link, start);

    g_autoptr(TestStation) watcher =
        test_station_new(test_path("other"), WATCHER, robot.port, NULL);
    test_await(!isnan(test_event_time(watcher->library, start.run, TL_EVENT_STARTED)));
    g_autoptr(GBytes) downloaded = tl_runs_load_route(watcher->library, start.plan, NULL);
    g_assert_true(g_bytes_equal(downloaded, route));
    test_robot_end(&robot);
}

static void assert_turned_away(guint16 port, const char *code, const char *why)
{
    g_autoptr(TestStation) station = test_station_new(test_path("library"), WATCHER, port, code);

    test_await(station->view->problem != NULL);
    test_assert_contains(station->view->problem, why);
    g_assert_null(station->view->robot);
}

static void test_pairing(void)
{
    TestRobot robot = {0};
    g_autofree char *code =
        test_run(g_getenv("TOWLINE_ROBOT"), "--pair", "--identity", test_path("identity"), NULL);
    g_autofree char *wrong_token = g_strdup(code);
    g_autofree char *wrong_pin = g_strdup(code);

    wrong_token[0] = code[0] == '0' ? '1' : '0';
    wrong_pin[40] = code[40] == '0' ? '1' : '0';
    test_robot_start(&robot, "--secure", NULL);
    assert_turned_away(robot.port, wrong_token, "does not accept this pairing code");
    assert_turned_away(robot.port, wrong_pin, "not the robot");
    assert_turned_away(robot.port, NULL, "");

    g_autoptr(TestStation) station =
        test_station_new(test_path("library"), TEST_STATION, robot.port, code);
    test_station_start(station, 100, FALSE);
    test_station_assert_whole(station, station->run);
    test_robot_end(&robot);
}

static void test_addresses(void)
{
    static const char *const WRONG[] = {"",  "http://rover", "rover:0", "rover:99999", "a b",
                                        "[", "a:b:c"};
    static const char CODE[] = "01234567 89ABCDEF-01234567-89abcdef-01234567-89abcdef-01234567\n";
    g_autoptr(TlPairing) named = tl_pairing_parse(" rover.local ", CODE, NULL);
    g_autoptr(TlPairing) six = tl_pairing_parse("[::1]:9000", NULL, NULL);

    g_assert_cmpstr(named->host, ==, "rover.local");
    g_assert_cmpuint(named->port, ==, 8470);
    g_assert_cmpstr(named->token, ==, "0123456789abcdef01234567");
    g_assert_cmpstr(named->pin, ==, "89abcdef0123456789abcdef01234567");
    g_assert_cmpuint(six->port, ==, 9000);
    for (guint i = 0; i < G_N_ELEMENTS(WRONG); i++)
        g_assert_null(tl_pairing_parse(WRONG[i], CODE, NULL));
    g_assert_null(tl_pairing_parse("rover.local", NULL, NULL));
    g_assert_null(tl_pairing_parse("rover.local", CODE + 1, NULL));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/stations/whole-run", test_whole_run);
    g_test_add_func("/stations/watcher", test_watcher);
    g_test_add_func("/stations/stop-overtakes-upload", test_stop_overtakes_upload);
    g_test_add_func("/stations/plan-in-chunks", test_plan_in_chunks);
    g_test_add_func("/stations/pairing", test_pairing);
    g_test_add_func("/stations/addresses", test_addresses);
    return g_test_run();
}
