/* The link to an ArduPilot rover over real ports, in real time. */
#include "core/formats/mavlink/tlog.h"
#include "core/formats/route-json.h"
#include "core/link/mavlink/mavlink-link.h"
#include "tests/support/files.h"
#include "tests/support/plans.h"
#include "tests/support/rover/range.h"
#include "tests/support/rover/socket.h"

#define RUN "7b0a1c52-93d4-4e1f-8a66-0d2b5c7e9f31"

#define until(condition)                                                                           \
    for (gint64 deadline = g_get_monotonic_time() + 60 * G_TIME_SPAN_SECOND; !(condition);         \
         g_main_context_iteration(NULL, TRUE))                                                     \
    g_assert_cmpint(g_get_monotonic_time(), <, deadline)

typedef struct {
    TlPlan *plan;
    TestRover *rover;
    TestRoverSocket *socket;
    TlRuns *library;
    TlLink *link;
    const TlLinkView *view;
} Call;

static double sense(TlPoint at)
{
    return 48000;
}

static Call call_open(TestRoverMedium medium, const char *its_key, const char *our_key)
{
    Call call = {test_plan_new(1)};

    tl_path_segment(call.plan->path, 0)->length = call.plan->length = 1.2;
    call.rover = test_rover_new_for(call.plan, tl_path_pose(call.plan->path, 0));
    /* Heartbeats ten times a second, so that no test waits long for the first. */
    test_rover_take(call.rover, &(TlMavMessage){76, .command_long = {0, 1e5F, .command = 511}});
    call.rover->sensor = sense;
    call.rover->is_version_1 = its_key == NULL;
    call.socket = test_rover_socket_new(call.rover, medium, 0, its_key);
    call.library = tl_runs_open_library(test_path("library"), NULL);
    call.link =
        tl_mavlink_link_new(call.socket->name, our_key, call.library, test_path("logs"), NULL);
    call.view = tl_link_view(call.link);
    return call;
}

static void call_clear(Call *call)
{
    g_clear_pointer(&call->link, tl_link_close);
    test_rover_socket_free(call->socket);
    test_rover_free(call->rover);
    tl_runs_unref(call->library);
    tl_plan_unref(call->plan);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Call, call_clear)

static guint count_logged(guint8 system, guint32 id)
{
    g_autoptr(GDir) folder = g_dir_open(test_path("logs"), 0, NULL);
    g_autofree char *path = g_build_filename(test_path("logs"), g_dir_read_name(folder), NULL);
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, NULL);
    TlTlogReader reader = {(const guint8 *)g_mapped_file_get_contents(file),
                           g_mapped_file_get_length(file)};
    TlMavFrame frame;
    guint count = 0;

    while (tl_tlog_reader_next(&reader, &frame))
        count += frame.message.system == system && frame.message.id == id;
    g_assert_cmpuint(reader.damages, ==, 0);
    return count;
}

static void test_run_over_udp(void)
{
    g_auto(Call) call = call_open(TEST_ROVER_UDP, NULL, NULL);
    const TlStatus *status = &call.view->status;
    g_autoptr(GBytes) route = tl_route_write(call.plan, "0c1f6a3e-5d0b-4c57-9d53-2f4a8f1f7b10");
    TlCommand order = {TL_DO_START, .run = RUN, .driving = tl_driving_default()};

    call.rover->is_armed = FALSE;
    until(status->sample.fix == TL_FIX_RTK);
    g_assert_cmpint(status->arming, ==, TL_ARMING_DISARMED);
    tl_link_command(call.link, (TlCommand){TL_DO_ARM});
    tl_link_upload(call.link, route);
    until(*status->plan != '\0' && status->arming == TL_ARMING_ARMED);
    g_strlcpy(order.plan, status->plan, TL_HASH_SIZE);

    /* A busy computer may stall for long enough to halt it. */
    for (int tries = 0; status->reason != TL_EVENT_FINISHED; tries++) {
        g_assert_cmpint(tries, <, 10);
        until(tl_link_is_live(call.link) && tl_link_get_bar(call.link) == NULL);
        order.kind = *status->run != '\0' ? TL_DO_RESUME : TL_DO_START;
        tl_link_command(call.link, order);
        g_main_context_iteration(NULL, TRUE);
        until(!tl_robot_state_is_automatic(status->state));
    }
    g_clear_pointer(&call.link, tl_link_close);
    until(call.rover->mode == 4);
    g_assert_cmpfloat_with_epsilon(call.rover->pose.at.y, 1.2, 0.21);

    g_autoptr(TlTrail) trail = test_trail_load(call.library, RUN, call.plan);
    g_autoptr(TlRun) run = tl_runs_find(call.library, RUN);
    g_assert_true(tl_trail_is_finished(trail));
    g_assert_cmpfloat(test_trail_length(trail), >, 0);
    g_assert_cmpstr(run->channels[0], ==, "MAG");
    g_assert_cmpuint(count_logged(1, 33), >=, run->samples);
    g_assert_cmpuint(count_logged(255, 73), >=, 3);
}

static void test_stop_over_tcp(void)
{
    g_auto(Call) call = call_open(TEST_ROVER_TCP, NULL, NULL);

    until(tl_link_is_live(call.link));
    test_rover_socket_hang_up(call.socket);
    tl_link_command(call.link, (TlCommand){TL_DO_STOP});
    g_assert_true(call.view->owes_stop);
    until(!call.view->owes_stop);
    g_assert_cmpuint(call.rover->mode, ==, 4);
}

static gboolean is_pushed(const Call *call)
{
    tl_link_command(call->link, (TlCommand){TL_DO_MANUAL, .motion = {0.4, 0}});
    return call->rover->throttle == 100;
}

static void test_closing_a_terminal(void)
{
    g_auto(Call) call = call_open(TEST_ROVER_PTY, NULL, NULL);
    g_autoptr(GBytes) rtcm = g_bytes_new_static("\xd3\x00\x00\x47\xea\x4b", 6);

    until(tl_link_is_live(call.link));
    tl_link_send_corrections(call.link, rtcm);
    until(call.rover->rtcm->len == 6);
    until(is_pushed(&call));
    g_clear_pointer(&call.link, tl_link_close);
    until(call.rover->throttle == 0 && call.rover->mode == 4);
}

/* Nobody reads the terminal while the corrections are sent, so they pile up. */
static void test_hold_overtakes(gconstpointer closes)
{
    static const guint8 BYTES[170] = {0xd3};
    g_auto(Call) call = call_open(TEST_ROVER_PTY, NULL, NULL);
    g_autoptr(GBytes) rtcm = g_bytes_new_static(BYTES, sizeof BYTES);

    test_rover_set(call.rover, "FS_GCS_ENABLE", 0); /* so that only our Hold can hold it */
    until(tl_link_is_live(call.link));
    until(is_pushed(&call));
    for (int i = 0; i < 5000; i++)
        tl_link_send_corrections(call.link, rtcm);
    if (closes != NULL)
        g_clear_pointer(&call.link, tl_link_close);
    else
        tl_link_command(call.link, (TlCommand){TL_DO_STOP});
    until(call.rover->mode == 4);
    g_clear_pointer(&call.link, tl_link_close);
    g_assert_cmpuint(call.rover->rtcm->len / sizeof BYTES, <, count_logged(255, 233));
}

static void test_signing(void)
{
    g_auto(Call) good = call_open(TEST_ROVER_UDP_LISTEN, "open sesame", "open sesame");
    g_auto(Call) wrong = call_open(TEST_ROVER_TCP, "open sesame", "open barley");
    g_auto(Call) bare = call_open(TEST_ROVER_TCP, NULL, "open sesame");

    until(tl_link_is_live(good.link));
    tl_link_command(good.link, (TlCommand){TL_DO_DISARM});
    until(!good.rover->is_armed);
    until(wrong.view->problem != NULL && strstr(wrong.view->problem, "another key") != NULL);
    until(bare.view->problem != NULL && strstr(bare.view->problem, "does not sign") != NULL);
    g_assert_true(wrong.view->heard == 0 && bare.view->heard == 0);
}

/* It signs, and so is heard, but heeds nothing that is not signed. */
static void test_no_passphrase(void)
{
    g_auto(Call) call = call_open(TEST_ROVER_TCP, "open sesame", NULL);

    until(strstr(test_link_notice(call.link, "signing"), "passphrase") != NULL);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/rover-ports/run-over-udp", test_run_over_udp);
    g_test_add_func("/rover-ports/stop-over-tcp", test_stop_over_tcp);
    g_test_add_func("/rover-ports/closing-a-terminal", test_closing_a_terminal);
    g_test_add_data_func("/rover-ports/stop-overtakes", NULL, test_hold_overtakes);
    g_test_add_data_func("/rover-ports/farewell-overtakes", "", test_hold_overtakes);
    g_test_add_func("/rover-ports/signing", test_signing);
    g_test_add_func("/rover-ports/no-passphrase", test_no_passphrase);
    return g_test_run();
}
