/* A real robot process, and all that can go wrong between it and a station. */
#include <signal.h>

#include "tests/support/relay.h"
#include "tests/support/robot.h"

/* The robot's 2 s, a step of its loop, and room for a busy computer. */
#define IN_TIME 2.3

/* The robot's own log says that it halted in time, came to rest, and stayed there. */
static void assert_halted(TestStation *station, const char *run, TlEventKind why, double by)
{
    test_station_assert_whole(station, run);

    double halted = test_event_time(station->library, run, why);
    double resumed = fmin(test_event_time(station->library, run, TL_EVENT_RESUMED), INFINITY);
    g_autoptr(TlRunPart) all = tl_runs_read(station->library, run, 0, 0, G_MAXINT, NULL);
    const TlSample *rest = NULL;
    g_assert_cmpfloat(halted, <=, by);
    for (guint i = 0; i < all->samples->len; i++) {
        const TlSample *sample = &g_array_index(all->samples, TlSample, i);

        if (sample->time > halted + 0.8 && sample->time < resumed) {
            rest = rest != NULL ? rest : sample;
            g_assert_cmpfloat(fabs(sample->speed), <, 0.05);
            g_assert_cmpfloat(tl_lonlat_distance(sample->trailer.at, rest->trailer.at), <, 0.2);
        }
    }
    g_assert_nonnull(rest);
}

static void test_cut(void)
{
    TestRobot robot = {0};
    test_robot_start(&robot, NULL, NULL);
    g_autoptr(TestRelay) relay = test_relay_new(robot.port);
    g_autoptr(TestStation) station =
        test_station_new(test_path("library"), TEST_STATION, test_relay_port(relay), NULL);

    test_station_start(station, 100, FALSE);
    test_relay_cut(relay, TRUE);

    double cut = test_now();
    test_await(station->view->state == TL_LINK_CONNECTING);
    test_relay_cut(relay, FALSE);
    test_await(tl_link_is_live(station->link));
    test_idle(0.5);
    g_assert_cmpint(station->status->state, ==, TL_STATE_PAUSED);
    test_station_resume(station);
    assert_halted(station, station->run, TL_EVENT_LINK_LOST, cut + IN_TIME);
    test_robot_end(&robot);
}

/* It drives on through the cut, and a Stop that was pressed meanwhile still gets there. */
static void test_carry_on(void)
{
    TestRobot robot = {0};
    test_robot_start(&robot, NULL, NULL);
    g_autoptr(TestRelay) relay = test_relay_new(robot.port);
    g_autoptr(TestStation) station =
        test_station_new(test_path("library"), TEST_STATION, test_relay_port(relay), NULL);

    test_station_start(station, 1000, TRUE);
    tl_link_command(station->link, (TlCommand){TL_DO_SPEED_UP, .amount = 10});
    test_await(station->status->speed_up == 10);
    test_relay_cut(relay, TRUE);
    tl_link_command(station->link, (TlCommand){TL_DO_STOP});
    test_await(station->view->state == TL_LINK_CONNECTING);
    g_assert_true(station->view->owes_stop);
    test_relay_cut(relay, FALSE);
    test_await(!station->view->owes_stop);
    g_assert_cmpint(station->status->state, ==, TL_STATE_STOPPED);
    test_station_assert_whole(station, station->run);
    g_assert_cmpfloat(test_event_time(station->library, station->run, TL_EVENT_STOP), >,
                      test_event_time(station->library, station->run, TL_EVENT_LINK_LOST) + 0.5);
    test_robot_end(&robot);
}

static void test_robot_killed(void)
{
    TestRobot robot = {0};
    test_robot_start(&robot, NULL, NULL);
    g_autoptr(TestStation) station =
        test_station_new(test_path("library"), TEST_STATION, robot.port, NULL);

    test_station_start(station, 100, TRUE);
    test_await(station->status->sample.progress > 1);
    test_kill(robot.process);
    test_robot_start(&robot, NULL, NULL);
    test_await(station->status->reason == TL_EVENT_RESTARTED);
    test_idle(0.5);
    g_assert_cmpint(station->status->state, ==, TL_STATE_PAUSED);
    g_assert_cmpstr(station->status->run, ==, station->run);
    g_assert_cmpfloat(station->status->sample.progress, >, 0.3);
    test_station_resume(station);

    /* Nor does a restart clear a Stop. */
    tl_link_command(station->link, (TlCommand){TL_DO_STOP});
    test_await(station->status->state == TL_STATE_STOPPED);
    test_idle(0.3);
    test_robot_end(&robot);
    test_await(station->view->state == TL_LINK_CONNECTING);
    test_robot_start(&robot, NULL, NULL);
    test_await(station->status->control == TL_CONTROL_YOU && tl_link_is_live(station->link));
    g_assert_cmpint(station->status->state, ==, TL_STATE_STOPPED);
    test_station_assert_whole(station, station->run);
    test_robot_end(&robot);
}

static void test_robot_stalled(void)
{
    TestRobot robot = {0};
    test_robot_start(&robot, NULL, NULL);
    g_autoptr(TestStation) station =
        test_station_new(test_path("library"), TEST_STATION, robot.port, NULL);

    test_station_start(station, 100, FALSE);
    test_signal(robot.process, SIGSTOP);
    test_await(station->view->state == TL_LINK_CONNECTING);
    test_signal(robot.process, SIGCONT);

    /* The pings that waited for it are too old to count. */
    double woken = test_now();
    test_await(station->status->state == TL_STATE_PAUSED);
    test_idle(1);
    assert_halted(station, station->run, TL_EVENT_LINK_LOST, woken + 0.3);
    test_robot_end(&robot);
}

static void test_robot_disk_full(void)
{
    TestRobot robot = {0};
    test_robot_start(&robot, NULL, NULL);
    g_autoptr(TestStation) station =
        test_station_new(test_path("library"), TEST_STATION, robot.port, NULL);

    test_station_start(station, 100, FALSE);
    test_fill_disk(robot.process, TRUE);

    double filled = test_now();
    test_await(station->status->reason == TL_EVENT_LOG_FAILED);
    test_idle(1);
    test_fill_disk(robot.process, FALSE);
    test_await(station->status->is_logging);
    assert_halted(station, station->run, TL_EVENT_LOG_FAILED, filled + IN_TIME);

    g_autoptr(TlRunPart) all = tl_runs_read(station->library, station->run, 0, 0, G_MAXINT, NULL);
    const TlSample *samples = (TlSample *)all->samples->data;
    for (guint i = 1; i < all->samples->len; i++)
        g_assert_cmpfloat(samples[i].time - samples[i - 1].time, <, 0.5);
    test_robot_end(&robot);
}

/* This program again, as a station: it starts a run, and prints a line at each change. */
static int be_a_station(const char *library, const char *port)
{
    TestStation *station =
        test_station_new(library, TEST_STATION, g_ascii_strtoull(port, NULL, 10), NULL);

    signal(SIGXFSZ, SIG_IGN);
    test_station_start(station, 100, FALSE);
    test_idle(0.5);
    g_print("%s\n", station->run);
    test_await(station->view->not_stored != NULL);
    g_print("full\n");
    test_await(station->view->not_stored == NULL);
    g_print("stored\n");
    test_idle(60);
    return 0;
}

static const char *read_line(GDataInputStream *lines)
{
    char *line = g_data_input_stream_read_line(lines, NULL, NULL, NULL);

    g_assert_nonnull(line);
    g_test_queue_free(line);
    return line;
}

typedef enum {
    KILLED,
    STALLED,
    DISK_FULL
} Mishap;

static void test_station_mishap(gconstpointer data)
{
    Mishap mishap = GPOINTER_TO_INT(data);
    TestRobot robot = {0};
    test_robot_start(&robot, NULL, NULL);
    g_autofree char *port = g_strdup_printf("%u", robot.port);
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
    GSubprocess *first =
        test_spawn((const char *const[]){self, "--station", test_path("library"), port, NULL});
    g_autoptr(GDataInputStream) lines =
        g_data_input_stream_new(g_subprocess_get_stdout_pipe(first));
    const char *run = read_line(lines);

    if (mishap == DISK_FULL) {
        test_fill_disk(first, TRUE);
        g_assert_cmpstr(read_line(lines), ==, "full");
        test_fill_disk(first, FALSE);
        g_assert_cmpstr(read_line(lines), ==, "stored");
        test_fill_disk(first, TRUE);
        test_idle(0.3);
    }

    test_signal(first, mishap == STALLED ? SIGSTOP : SIGKILL);
    double silenced = test_now();
    test_idle(3.3);
    g_subprocess_force_exit(first);
    g_subprocess_wait(first, NULL, NULL);
    g_object_unref(first);

    g_autofree char *another = g_uuid_string_random();
    g_autoptr(TestStation) station =
        test_station_new(test_path("library"), another, robot.port, NULL);
    test_await(station->status->control == TL_CONTROL_YOU);
    assert_halted(station, run, TL_EVENT_LINK_LOST, silenced + IN_TIME);
    test_robot_end(&robot);
}

int main(int argc, char **argv)
{
    if (argc == 4 && g_str_equal(argv[1], "--station"))
        return be_a_station(argv[2], argv[3]);

    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/faults/cut", test_cut);
    g_test_add_func("/faults/carry-on", test_carry_on);
    g_test_add_func("/faults/robot-killed", test_robot_killed);
    g_test_add_func("/faults/robot-stalled", test_robot_stalled);
    g_test_add_func("/faults/robot-disk-full", test_robot_disk_full);
    g_test_add_data_func("/faults/station-killed", GINT_TO_POINTER(KILLED), test_station_mishap);
    g_test_add_data_func("/faults/station-stalled", GINT_TO_POINTER(STALLED), test_station_mishap);
    g_test_add_data_func("/faults/station-disk-full", GINT_TO_POINTER(DISK_FULL),
                         test_station_mishap);
    return g_test_run();
}
