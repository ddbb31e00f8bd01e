#include "tests/support/robot.h"

#include <sys/resource.h>

#include "core/formats/route-json.h"
#include "tests/support/fields.h"
#include "tests/support/plans.h"

static void ring(gpointer has_rung)
{
    *(gboolean *)has_rung = TRUE;
}

void test_idle(double seconds)
{
    gboolean has_rung = FALSE;

    g_timeout_add_once((guint)(seconds * 1000), ring, &has_rung);
    while (!has_rung)
        g_main_context_iteration(NULL, TRUE);
}

double test_now(void)
{
    return (double)g_get_real_time() / G_USEC_PER_SEC;
}

/* It dies with the test. No fork() is needed for that, which can hang: see tl_local_robot_new(). */
GSubprocess *test_spawn(const char *const *arguments)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autoptr(GError) error = NULL;

    g_strv_builder_add_many(builder, "setpriv", "--pdeathsig", "KILL", NULL);
    g_strv_builder_addv(builder, (const char **)arguments);

    g_auto(GStrv) words = g_strv_builder_end(builder);
    GSubprocess *process =
        g_subprocess_newv((const char *const *)words,
                          G_SUBPROCESS_FLAGS_INHERIT_FDS | G_SUBPROCESS_FLAGS_STDOUT_PIPE, &error);
    g_assert_no_error(error);
    return process;
}

static pid_t pid_of(GSubprocess *process)
{
    return (pid_t)g_ascii_strtoll(g_subprocess_get_identifier(process), NULL, 10);
}

void test_signal(GSubprocess *process, int signal)
{
    g_assert_cmpint(kill(pid_of(process), signal), ==, 0);
}

void test_kill(GSubprocess *process)
{
    test_signal(process, SIGKILL);
    g_subprocess_wait(process, NULL, NULL);
    g_object_unref(process);
}

void test_fill_disk(GSubprocess *process, gboolean is_full)
{
    struct rlimit limit;

    g_assert_cmpint(prlimit(pid_of(process), RLIMIT_FSIZE, NULL, &limit), ==, 0);
    limit.rlim_cur = is_full ? 1 : limit.rlim_max;
    g_assert_cmpint(prlimit(pid_of(process), RLIMIT_FSIZE, &limit, NULL), ==, 0);
}

void test_robot_launch(TestRobot *robot, const char *const *arguments)
{
    robot->process = test_spawn(arguments);

    g_autoptr(GDataInputStream) lines =
        g_data_input_stream_new(g_subprocess_get_stdout_pipe(robot->process));
    g_autofree char *address = g_data_input_stream_read_line(lines, NULL, NULL, NULL);
    g_assert_nonnull(address);
    g_autoptr(TlPairing) pairing = tl_pairing_parse(address, NULL, NULL);
    robot->port = pairing->port;
}

void test_robot_start(TestRobot *robot, const char *flag, const char *another)
{
    g_autofree char *listen = g_strdup_printf("--listen=127.0.0.1:%u", robot->port);

    test_robot_launch(robot, (const char *const[]){g_getenv("TOWLINE_ROBOT"), "--simulate", listen,
                                                   "--log", test_path("log"), "--identity",
                                                   test_path("identity"), "--place=9.5,52.25", flag,
                                                   another, NULL});
}

void test_robot_end(TestRobot *robot)
{
    test_signal(robot->process, SIGTERM);
    g_assert_true(g_subprocess_wait_check(robot->process, NULL, NULL));
    g_clear_object(&robot->process);
    test_idle(0.05); /* for connections to finish closing */
}

GBytes *test_route(double length, guint bulk)
{
    g_autoptr(TlMission) mission = test_mission_box(2 * length, 30);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    test_site_add_box(mission->site, TL_ROLE_OBSTACLE, 5, 5, 4, 4);
    if (bulk > 0)
        test_site_add_blob(mission->site, TL_ROLE_FIELD, random, (TlPoint){0, 500}, 1e5, bulk, 0);

    g_autoptr(TlPlan) plan =
        test_plan_along(mission, (TlPose){0}, (const double[][2]){{length, 0}}, 1);
    return tl_route_write(plan, TEST_MISSION);
}

static void on_refused(TestStation *station, const char *why)
{
    g_test_message("refused: %s", why);
    g_free(station->refusal);
    station->refusal = g_strdup(why);
}

TestStation *test_station_new(const char *library, const char *id, guint16 port, const char *code)
{
    TestStation *station = g_new0(TestStation, 1);
    g_autofree char *address = g_strdup_printf("127.0.0.1:%u", port);
    g_autoptr(GError) error = NULL;

    station->library = tl_runs_open_library(library, &error);
    g_assert_no_error(error);
    station->link = tl_native_link_new(tl_pairing_parse(address, code, NULL), id, station->library);
    station->view = tl_link_view(station->link);
    station->status = &station->view->status;
    g_signal_connect_swapped(station->link, "refused", G_CALLBACK(on_refused), station);
    return station;
}

void test_station_free(TestStation *station)
{
    tl_link_close(station->link);
    tl_runs_unref(station->library);
    g_free(station->refusal);
    g_free(station);
    test_idle(0.05);
}

void test_station_upload(TestStation *station, GBytes *route)
{
    g_autofree char *sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, route);

    test_await(station->status->control == TL_CONTROL_YOU);
    tl_link_upload(station->link, route);
    test_await(g_str_equal(station->status->plan, sha256));
}

static void set_off(TestStation *station, TlCommand command)
{
    test_await(tl_link_is_live(station->link) && fabs(station->status->sample.speed) < 0.01);
    g_strlcpy(command.run, station->run, TL_UUID_SIZE);
    g_strlcpy(command.plan, station->status->plan, TL_HASH_SIZE);
    tl_link_command(station->link, command);
    test_await(station->status->sample.speed > 0.3);
}

void test_station_start(TestStation *station, double length, gboolean carry_on)
{
    g_autoptr(GBytes) route = test_route(length, 0);
    g_autofree char *run = g_uuid_string_random();
    TlCommand start = {TL_DO_START, .driving = tl_driving_default()};

    start.driving.carry_on = carry_on;
    g_strlcpy(station->run, run, TL_UUID_SIZE);
    test_station_upload(station, route);
    set_off(station, start);
}

void test_station_resume(TestStation *station)
{
    set_off(station, (TlCommand){TL_DO_RESUME, .driving = tl_driving_default()});
}

static gboolean has_ended(TlRuns *library, const char *id)
{
    g_autoptr(TlRun) run = tl_runs_find(library, id);

    return run != NULL && run->ended;
}

void test_station_assert_whole(TestStation *station, const char *run)
{
    TlCommand end = {TL_DO_END};

    g_strlcpy(end.run, run, TL_UUID_SIZE);
    test_await(tl_link_is_live(station->link));
    if (station->status->control == TL_CONTROL_YOU)
        tl_link_command(station->link, end);
    test_await(has_ended(station->library, run));

    g_autoptr(TlRuns) log = tl_runs_open_log(test_path("log"), NULL);
    g_autoptr(TlRunPart) theirs = tl_runs_read(log, run, 0, 0, G_MAXINT, NULL);
    g_autoptr(TlRunPart) ours = tl_runs_read(station->library, run, 0, 0, G_MAXINT, NULL);
    g_autoptr(GBytes) route = tl_runs_load_route(station->library, ours->run->plan, NULL);
    const TlSample *a = (TlSample *)theirs->samples->data, *b = (TlSample *)ours->samples->data;
    g_assert_nonnull(route);
    g_assert_cmpuint(ours->samples->len, >, 10);
    g_assert_cmpuint(ours->samples->len, ==, theirs->samples->len);
    g_assert_cmpuint(ours->events->len, ==, theirs->events->len);
    for (guint i = 0; i < ours->samples->len; i++) {
        g_assert_cmpfloat_with_epsilon(b[i].time, a[i].time, 0.001);
        g_assert_cmpfloat_with_epsilon(b[i].trailer.at.lon, a[i].trailer.at.lon, 1e-9);
        g_assert_cmpfloat(b[i].channels[0], ==, a[i].channels[0]);
        g_assert_true(i == 0 || b[i].time > b[i - 1].time);
    }
}

double test_event_time(TlRuns *library, const char *run, TlEventKind kind)
{
    g_autoptr(GArray) events = tl_runs_load_events(library, run, NULL);

    for (guint i = 0; i < events->len; i++) {
        if (g_array_index(events, TlEvent, i).kind == kind)
            return g_array_index(events, TlEvent, i).time;
    }
    return NAN;
}
