/* Drive mode with what people own: a receiver on a cart, and an ArduPilot rover. */
#include "tests/support/fields.h"
#include "tests/support/files.h"
#include "tests/support/receiver.h"
#include "tests/support/rover/socket.h"
#include "tests/ui/driver.h"
#include "ui/drive/drive-mode.h"

#define HOLD 4
#define AUTO 10

static const TlDriveContext *context;

static const TlStatus *status(void)
{
    return tl_session_status(context->session);
}

static void press(const char *name)
{
    WAIT_UNTIL(gtk_widget_is_sensitive(ui_named(name)));
    ui_click(ui_named(name));
}

static void enter_drive_mode(void)
{
    ui_click(ui_named("mode-drive"));
    context = tl_drive_mode_get_context(TL_DRIVE_MODE(ui_named("TlDriveMode")));
}

/* On a field whose passes run north and south, at x = -4.5, -3.5 and so on. */
static void connect_over_tcp(const char *kind, const char *port)
{
    TlMission *mission = test_mission_box(10, 20);

    mission->survey.heading_mode = TL_HEADING_FIXED;
    mission->survey.has_start = TRUE;
    mission->survey.start = (TlGeoPose){test_place(-4.5, -12), 0};
    ui_start_with(mission);
    enter_drive_mode();
    ui_click(ui_named("kind"));
    ui_click(ui_text(kind));
    ui_click(ui_named("way"));
    ui_click(ui_text("TCP"));
    ui_enter(ui_named("where"), port + strlen("tcp:"));
    WAIT_UNTIL(status() != NULL);
}

static gboolean keep_talking(gpointer receiver)
{
    test_receiver_put(receiver, ((TestReceiver *)receiver)->at);
    return G_SOURCE_CONTINUE;
}

static void walk(TestReceiver *receiver, double x, double y)
{
    test_receiver_walk(receiver, (TlPoint){x, y}, 0.15);
}

static guint32 colour_at(double x, double y)
{
    ui_settle();
    return ui_colour_at(ui_pixel(test_place(x, y)));
}

static void test_cart(void)
{
    g_autoptr(TestReceiver) receiver = test_receiver_new(TEST_RECEIVER_TCP);
    guint talking = g_timeout_add(100, keep_talking, receiver);

    /* The other way round from the robot. */
    receiver->at = (TlPoint){-4.35, 13};
    connect_over_tcp("A GNSS receiver", receiver->name);
    ui_text("NO REMOTE STOP");
    g_assert_null(ui_find_text("Battery"));
    g_assert_null(ui_find_text("Steering"));
    ui_text("Move a little forwards");
    walk(receiver, -4.35, 11);
    ui_text("Go right 15 cm");
    ui_text("NOT RECORDING");

    guint32 bare = colour_at(-4.2, 5.3), missed = colour_at(-4.2, -3.3);
    press("go");
    ui_text("Recording");
    walk(receiver, -4.5, 0);
    ui_text("On line");
    ui_text("10 m to go");
    receiver->fix = TL_FIX_RTK_FLOAT;
    walk(receiver, -4.5, -5);
    ui_text("RTK float: wait");
    receiver->fix = TL_FIX_RTK;
    walk(receiver, -4.5, -11);
    WAIT_UNTIL(tl_light_bar_get_tally(context->light_bar).share > 0.05);
    g_assert_cmphex(colour_at(-4.2, 5.3), !=, bare);
    g_assert_cmphex(colour_at(-4.2, -3.3), ==, missed);

    ui_press("F12");
    ui_text("cannot stop this vehicle");
    g_assert_cmpint(status()->state, ==, TL_STATE_DRIVING);

    walk(receiver, -3.5, -11);
    walk(receiver, -3.5, 11);
    ui_text("1 of ");
    press("pause");
    press("end");
    ui_text("Check the coverage");
    ui_quit();

    /* The next day, it is still known how to connect and what is done. */
    ui_start(ui_library(), NULL);
    enter_drive_mode();
    press("connect");
    ui_text("1 of ");
    ui_quit();
    g_source_remove(talking);
}

/* A busy machine can make the link seem lost, and the rover is then rightly held. */
static gboolean sets_off(const TestRover *rover)
{
    if (rover->mode != AUTO && gtk_widget_is_sensitive(ui_named("go")))
        ui_click(ui_named("go"));
    return rover->mode == AUTO && rover->speed > 0.1;
}

static void test_rover(void)
{
    g_autoptr(TestRover) rover = test_rover_new((TlGeoPose){test_place(-4.5, -12 + 3.06), 0});
    g_autoptr(TestRoverSocket) socket = test_rover_socket_new(rover, TEST_ROVER_TCP, 0, NULL);

    connect_over_tcp("An ArduPilot rover", socket->name);
    ui_text("FS_GCS_ENABLE");
    ui_text("On board");
    g_assert_null(ui_find_text("Steering"));
    g_assert_false(gtk_widget_is_sensitive(ui_named("go")));
    press("arm");
    ui_text("Armed, ");
    g_assert_true(rover->is_armed);

    WAIT_UNTIL(sets_off(rover));
    press("stop");
    WAIT_UNTIL(rover->mode == HOLD && rover->speed == 0);
    ui_text("Stop was pressed");
    test_rover_say(rover, 3, "<b>Bad & worse");
    ui_text("<b>Bad & worse");
    ui_quit();
}

int main(int argc, char **argv)
{
    ui_test_init(&argc, &argv);
    g_test_add_func("/vehicles/cart", test_cart);
    g_test_add_func("/vehicles/rover", test_rover);
    return g_test_run();
}
