/* The link to a receiver, and the log that a station keeps for it. */
#include <sqlite3.h>
#include <unistd.h>

#include "core/link/cart/cart-link.h"
#include "core/link/run-log.h"
#include "core/link/serial-ports.h"
#include "core/store/own-runs.h"
#include "tests/support/receiver.h"
#include "tests/support/robot.h"
#include "tests/support/sites.h"

#define RUN "bbbbbbbb-2222-4333-8444-555555555555"

typedef struct {
    TestReceiver *receiver;
    TlRuns *library;
    TlLink *link;
    const TlLinkView *view;
    guint recorded;
    char *refusal;
} Cart;

static void on_recorded(TlLink *link, const TlRunPart *part, Cart *cart)
{
    g_assert_cmpuint(part->first_sample, ==, cart->recorded);
    cart->recorded += part->samples->len;
}

static void on_refused(TlLink *link, const char *why, Cart *cart)
{
    g_free(cart->refusal);
    cart->refusal = g_strdup(why);
}

static gboolean has_caught_up(const Cart *cart)
{
    return fabs(remainder(cart->view->status.sample.time - cart->receiver->clock, 86400)) < 0.005;
}

static gboolean greets(Cart *cart)
{
    test_receiver_put(cart->receiver, cart->receiver->at);
    return cart->view->state == TL_LINK_UP;
}

static void cart_open(Cart *cart, TestReceiverKind kind, TlCartMount mount)
{
    *cart = (Cart){test_receiver_new(kind), tl_runs_open_library(test_path("library"), NULL)};
    cart->link = tl_cart_link_new(cart->receiver->name, mount, cart->library, NULL);
    cart->view = tl_link_view(cart->link);
    g_signal_connect(cart->link, "recorded", G_CALLBACK(on_recorded), cart);
    g_signal_connect(cart->link, "refused", G_CALLBACK(on_refused), cart);
}

static void cart_close(Cart *cart)
{
    g_clear_pointer(&cart->link, tl_link_close);
    test_receiver_free(cart->receiver);
    tl_runs_unref(cart->library);
    g_free(cart->refusal);
}

static void walk(Cart *cart, double x)
{
    test_receiver_walk(cart->receiver, (TlPoint){x, 0.1}, 0.125);
    test_await(has_caught_up(cart));
}

static void tell(Cart *cart, TlCommandKind kind)
{
    TlCommand command = {kind, .run = RUN};

    g_strlcpy(command.plan, cart->view->status.plan, TL_HASH_SIZE);
    tl_link_command(cart->link, command);
}

static void start(Cart *cart)
{
    g_autoptr(GBytes) route = test_route(20, 0);

    tl_link_upload(cart->link, route);
    cart->receiver->at = (TlPoint){-1, 0.1};
    test_await(*cart->view->status.plan != '\0' && greets(cart));
    walk(cart, 1);
    tell(cart, TL_DO_START);
    g_assert_cmpint(cart->view->status.state, ==, TL_STATE_DRIVING);
}

static void test_run_over(gconstpointer kind)
{
    static const TlEventKind STORY[] = {TL_EVENT_STARTED, TL_EVENT_PAUSED, TL_EVENT_RESUMED,
                                        TL_EVENT_FIX_LOST, TL_EVENT_ENDED};
    static const guint8 RTCM[] = {0xD3, 0, 0, 0x47, 0xEA, 0x4B};
    g_autoptr(GBytes) message = g_bytes_new_static(RTCM, sizeof RTCM);
    g_autoptr(GByteArray) corrections = g_byte_array_new();
    Cart cart;

    cart_open(&cart, GPOINTER_TO_INT(kind), (TlCartMount){0.5, 0.3});
    start(&cart);
    tl_link_send_corrections(cart.link, message);
    walk(&cart, 3);
    tell(&cart, TL_DO_STOP);
    test_assert_contains(cart.refusal, "cannot stop");
    tell(&cart, TL_DO_PAUSE);
    walk(&cart, 5);
    tell(&cart, TL_DO_RESUME);
    cart.receiver->fix = TL_FIX_RTK_FLOAT;
    walk(&cart, 6);
    g_assert_cmpint(cart.view->status.reason, ==, TL_EVENT_FIX_LOST);
    tell(&cart, TL_DO_END);
    test_await(cart.view->status.log.ended);

    g_autoptr(TlRunPart) part = tl_runs_read(cart.library, RUN, 0, 0, 1000, NULL);
    g_assert_true(part->run->ended);
    g_assert_cmpstr(part->run->mission, ==, TEST_MISSION);
    g_assert_cmpuint(part->samples->len, ==, 16 + 8);
    g_assert_cmpuint(cart.recorded, ==, 16 + 8);
    g_assert_cmpuint(part->events->len, ==, G_N_ELEMENTS(STORY));
    for (guint i = 0; i < part->events->len; i++)
        g_assert_cmpint(g_array_index(part->events, TlEvent, i).kind, ==, STORY[i]);

    const TlSample *sample = &g_array_index(part->samples, TlSample, 15);
    g_assert_cmpfloat(tl_lonlat_distance(sample->trailer.at, test_place(2.5, -0.2)), <, 0.001);
    g_assert_cmpfloat_with_epsilon(sample->cross_track, -0.2, 0.001);
    g_assert_cmpfloat_with_epsilon(sample->progress, 2.5, 0.001);
    g_assert_cmpfloat_with_epsilon(sample->speed, 1.25, 0.001);
    g_assert_false(tl_sample_is_placed(sample + 1));

    test_await(test_receiver_read(cart.receiver, corrections) >= sizeof RTCM);
    g_assert_true(memcmp(corrections->data + corrections->len - sizeof RTCM, RTCM, sizeof RTCM) ==
                  0);
    cart_close(&cart);
}

/* The antennas stand across the cart, and each heading follows its position. */
static void test_two_antennas(void)
{
    Cart cart;

    cart_open(&cart, TEST_RECEIVER_TCP, (TlCartMount){1, 0, 90});
    cart.receiver->beat = 1;
    test_await(greets(&cart));
    test_receiver_say(cart.receiver, "GNHDT,90.00,T");
    test_receiver_put(cart.receiver, (TlPoint){0, 0});
    test_await(has_caught_up(&cart));
    g_assert_cmpfloat(tl_lonlat_distance(cart.view->status.sample.trailer.at, test_place(0, -1)), <,
                      0.001);
    g_assert_cmpfloat(cart.view->status_life, >, 1.2);

    test_idle(0.55);
    test_receiver_put(cart.receiver, (TlPoint){0, 0});
    test_receiver_say(cart.receiver, "GNTHS,180.00,A");
    test_await(has_caught_up(&cart));
    g_assert_cmpfloat(tl_lonlat_distance(cart.view->status.sample.trailer.at, test_place(-1, 0)), <,
                      0.001);
    cart_close(&cart);
}

static void test_locked_library(void)
{
    Cart cart;
    sqlite3 *other = NULL;

    cart_open(&cart, TEST_RECEIVER_TCP, (TlCartMount){0});
    start(&cart);
    walk(&cart, 2);
    test_await(cart.recorded == 8);
    sqlite3_open(test_path("library"), &other);
    g_assert_cmpint(sqlite3_exec(other, "BEGIN IMMEDIATE", NULL, NULL, NULL), ==, SQLITE_OK);
    walk(&cart, 3);
    test_await(cart.view->not_stored != NULL);
    walk(&cart, 4);
    g_assert_cmpuint(cart.view->behind, ==, 16);
    sqlite3_close(other);
    test_await(cart.recorded == 24);
    g_assert_null(cart.view->not_stored);

    /* Closing stores what is not yet. */
    walk(&cart, 5);
    g_clear_pointer(&cart.link, tl_link_close);
    g_autoptr(TlRun) run = tl_runs_find(cart.library, RUN);
    g_assert_cmpuint(run->samples, ==, 32);
    g_assert_true(run->ended);
    cart_close(&cart);
}

static TlRun *run_new(const char *id, GBytes *route)
{
    g_autofree char *sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, route);

    return tl_run_new(id, TEST_MISSION, sha256, "", (const char *const[]){"a", NULL});
}

static void test_late_channel(void)
{
    g_autoptr(GBytes) route = test_route(20, 0);
    Cart cart;

    cart_open(&cart, TEST_RECEIVER_TCP, (TlCartMount){0});
    TlRunLog *log = tl_run_log_new(cart.link, cart.library);
    tl_run_log_begin(log, run_new(RUN, route), route);
    for (guint i = 0; i < 4; i++) {
        if (i == 3)
            tl_run_log_set_channels(log, (const char *const[]){"a", "b", NULL});
        tl_run_log_add_sample(log, &(TlSample){i, .channels = {10 + i, 20 + i}});
        test_await(i >= 2 || cart.recorded == i + 1);
    }
    tl_run_log_free(log);

    g_autoptr(TlRunPart) part = tl_runs_read(cart.library, RUN, 0, 0, 1000, NULL);
    g_assert_cmpstr(part->run->channels[1], ==, "b");
    g_assert_cmpuint(part->samples->len, ==, 4);
    for (guint i = 0; i < 4; i++) {
        const double *readings = g_array_index(part->samples, TlSample, i).channels;

        g_assert_cmpfloat(readings[0], ==, 10 + i);
        g_assert_true(i == 3 ? readings[1] == 23 : isnan(readings[1]));
    }
    cart_close(&cart);
}

static gboolean has_ended(TlRuns *library, const char *id)
{
    g_autoptr(TlRun) run = tl_runs_find(library, id);

    return run->ended;
}

/* A robot's open run may yet go on. */
static void test_after_a_crash(void)
{
    g_autoptr(GBytes) route = test_route(20, 0);
    g_autoptr(TlRuns) library = tl_runs_open_library(test_path("library"), NULL);
    g_autoptr(TlRunPart) ours = tl_run_part_new(run_new(RUN, route), 0, 0);
    g_autoptr(TlRunPart) robots = tl_run_part_new(run_new(TEST_STATION, route), 0, 0);
    Cart cart;

    g_assert_true(tl_runs_add_route(library, route, NULL) && tl_own_runs_add(library, ours, NULL) &&
                  tl_runs_add(library, robots, NULL));
    g_assert_false(has_ended(library, RUN));
    cart_open(&cart, TEST_RECEIVER_TCP, (TlCartMount){0});
    test_await(has_ended(library, RUN));
    g_assert_false(has_ended(library, TEST_STATION));
    cart_close(&cart);
}

static void test_serial_ports(void)
{
    g_mkdir_with_parents(test_path("dev/serial/by-id"), 0700);
    test_file("dev/ttyS0", "");
    test_file("dev/ttyACM0", "");
    test_file("dev/ttyUSB0", "");
    g_assert_cmpint(symlink("../../ttyACM0", test_path("dev/serial/by-id/usb-gnss")), ==, 0);

    g_auto(GStrv) ports = tl_serial_ports_list(test_path("dev"));
    const char *expected[] = {test_path("dev/serial/by-id/usb-gnss"), test_path("dev/ttyUSB0"),
                              NULL};
    g_assert_cmpstrv(ports, expected);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_data_func("/cart/serial", GINT_TO_POINTER(TEST_RECEIVER_PTY), test_run_over);
    g_test_add_data_func("/cart/tcp", GINT_TO_POINTER(TEST_RECEIVER_TCP), test_run_over);
    g_test_add_data_func("/cart/udp", GINT_TO_POINTER(TEST_RECEIVER_UDP), test_run_over);
    g_test_add_func("/cart/two-antennas", test_two_antennas);
    g_test_add_func("/cart/locked-library", test_locked_library);
    g_test_add_func("/cart/late-channel", test_late_channel);
    g_test_add_func("/cart/after-a-crash", test_after_a_crash);
    g_test_add_func("/cart/serial-ports", test_serial_ports);
    return g_test_run();
}
