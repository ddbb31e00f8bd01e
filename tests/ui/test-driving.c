/* Drive mode, with the real robot process. */
#include <linux/input-event-codes.h>

#include "core/model/site-edit.h"
#include "tests/support/fields.h"
#include "tests/support/judge.h"
#include "tests/support/relay.h"
#include "tests/support/robot.h"
#include "tests/ui/driver.h"
#include "ui/drive/drive-mode.h"
#include "ui/drive/manual-page.h"

static const TlDriveContext *context;

static const TlStatus *status(void)
{
    return tl_session_status(context->session);
}

static void enter_drive_mode(void)
{
    ui_click(ui_named("mode-drive"));
    context = tl_drive_mode_get_context(TL_DRIVE_MODE(ui_named("TlDriveMode")));
}

static void press(const char *name)
{
    WAIT_UNTIL(gtk_widget_is_sensitive(ui_named(name)));
    ui_click(ui_named(name));
}

static void await_state(TlRobotState state)
{
    WAIT_UNTIL(status() != NULL && status()->state == state);
}

static void go(void)
{
    WAIT_UNTIL(status() != NULL && fabs(status()->sample.speed) < 0.01);
    press("go");
    await_state(TL_STATE_DRIVING);
}

/* Of a field whose first pass runs north along x = -4.5. */
static TlMission *mission_new(void)
{
    TlMission *mission = test_mission_box(10, 40);

    mission->survey.heading_mode = TL_HEADING_FIXED;
    mission->survey.has_start = TRUE;
    mission->survey.start = (TlGeoPose){test_place(-4.5, -22), 0};
    return mission;
}

static TlWindow *start_simulated(void)
{
    TlWindow *window = ui_start_with(mission_new());

    enter_drive_mode();
    press("simulate");
    ui_text("SIMULATED");
    return window;
}

static const TlRun *latest_run(void)
{
    const GPtrArray *runs = tl_record_get_runs(context->record);

    return runs->len > 0 ? runs->pdata[runs->len - 1] : NULL;
}

static guint32 colour_at(double x, double y)
{
    return ui_colour_at(ui_pixel(test_place(x, y)));
}

static void test_whole_run(void)
{
    static const TlEventKind STORY[] = {TL_EVENT_STARTED, TL_EVENT_ON_PATH, TL_EVENT_PAUSED,
                                        TL_EVENT_RESUMED, TL_EVENT_ON_PATH, TL_EVENT_STOP,
                                        TL_EVENT_CLEARED, TL_EVENT_ENDED};
    start_simulated();
    ui_text("At the start");

    guint32 bare = colour_at(-4.8, -16.3), beside = colour_at(-3.2, -16.3);
    ui_click(ui_text("5×"));
    go();
    WAIT_UNTIL(status()->sample.progress > 10);
    press("pause");
    await_state(TL_STATE_PAUSED);
    g_assert_cmphex(colour_at(-4.8, -16.3), !=, bare);
    g_assert_cmphex(colour_at(-3.2, -16.3), ==, beside);
    go();

    /* From another mode. */
    ui_press("ctrl+1");
    press("stop");
    await_state(TL_STATE_STOPPED);
    ui_press("ctrl+2");
    g_assert_false(gtk_widget_is_sensitive(ui_named("go")));
    ui_click(ui_text("Clear Stop"));
    press("end");
    WAIT_UNTIL(latest_run() != NULL && latest_run()->ended);

    g_autoptr(GArray) events =
        tl_runs_load_events(tl_document_get_runs(ui_document()), latest_run()->id, NULL);
    g_assert_cmpuint(events->len, ==, G_N_ELEMENTS(STORY));
    for (guint i = 0; i < events->len; i++)
        g_assert_cmpint(g_array_index(events, TlEvent, i).kind, ==, STORY[i]);

    ui_click(ui_text("Runs"));
    ui_text("Stop was pressed");
    ui_click(ui_text("Export Track…"));
    ui_choose_file(test_path("track.csv"));
    ui_text("Exported");
    g_autofree char *track = test_file_text(test_path("track.csv"));
    g_auto(GStrv) rows = g_strsplit(track, "\n", -1);
    g_assert_true(g_str_has_prefix(track, "time,lon,lat,fix,signal,"));
    g_assert_cmpuint(g_strv_length(rows), ==, latest_run()->samples + 2);

    ui_click(ui_text("Delete"));
    ui_text("No runs yet");
    ui_press("ctrl+z");
    ui_text("(simulated)");
    ui_quit();
}

static void test_stop_is_never_blocked(void)
{
    TlWindow *window = start_simulated();

    go();
    ui_press("space");
    await_state(TL_STATE_STOPPED);
    ui_click(ui_text("Clear Stop"));
    await_state(TL_STATE_PAUSED);

    for (int by_key = 0; by_key <= 1; by_key++) {
        ui_click(ui_text("Export"));
        ui_text("Bundle for Another");
        if (by_key)
            ui_press("F12 Escape");
        else
            ui_click(ui_named("stop"));
        await_state(TL_STATE_STOPPED);
        ui_click(ui_text("Clear Stop"));
        await_state(TL_STATE_PAUSED);
    }

    ui_press("ctrl+e");
    GtkWindow *dialog = GTK_WINDOW(gtk_widget_get_root(ui_text("Export Plan")));
    screen_do("search --onlyvisible --name 'Export Plan' windowmove 500 200");
    ui_click(ui_named("mode-plan"));
    g_assert_true(gtk_widget_get_mapped(ui_named("go")));
    ui_click(ui_named("stop"));
    await_state(TL_STATE_STOPPED);
    gtk_window_close(dialog);
    WAIT_UNTIL(screen_focus("Towline") && gtk_window_is_active(GTK_WINDOW(window)));
    ui_click(ui_named("mode-plan"));
    ui_text("Plan Ready");
    ui_quit();
}

static void test_obstacle_mid_run(void)
{
    start_simulated();
    ui_click(ui_text("5×"));
    go();
    WAIT_UNTIL(status()->sample.progress > 8);
    ui_click(ui_named("obstacle"));
    await_state(TL_STATE_PAUSED);
    ui_click_at(ui_pixel(test_place(-6, 16)));
    ui_click_at(ui_pixel(test_place(-3, 16)));
    ui_click_at(ui_pixel(test_place(-4.5, 19)));
    ui_press("Return");
    ui_text("The site has changed");
    g_assert_false(gtk_widget_is_sensitive(ui_named("go")));
    press("remedy");
    ui_text("What is left");
    go();

    const TlPlan *rest = tl_dispatch_get_orders(context->dispatch)->picture->plan;
    g_assert_cmpuint(tl_site_count(rest->mission->site, TL_ROLE_OBSTACLE), ==, 1);
    g_assert_cmpfloat(rest->target_area, <, ui_plan()->target_area - 6);
    test_assert_safe(rest);
    WAIT_UNTIL(tl_record_get_trails(context->record)->len == 2);

    /* An edit by any other way pauses it too. */
    ui_press("ctrl+z");
    await_state(TL_STATE_PAUSED);
    ui_text("The site was changed");
    ui_quit();
}

/* The window is closed in the middle of a run, which the next one takes up. */
static void test_tomorrow(void)
{
    start_simulated();
    ui_click(ui_text("20×"));
    go();
    WAIT_UNTIL(status()->sample.progress > 20);
    ui_quit();

    ui_start(ui_library(), NULL);
    enter_drive_mode();
    press("simulate");
    ui_text("The robot has restarted");
    ui_click(ui_text("Silence"));
    g_assert_cmpfloat(status()->sample.progress, >, 20);
    ui_click(ui_text("50×"));
    go();
    ui_text("Finished");
    WAIT_UNTIL(latest_run()->ended);
    g_assert_cmpuint(tl_record_get_runs(context->record)->len, ==, 1);
    ui_quit();
}

static void hold(const char *verb, const char *keys)
{
    screen_do("%s %s", verb, keys);
    ui_settle();
}

static void test_by_hand(void)
{
    TlWindow *window = start_simulated();

    ui_text("At the start");
    ui_click(ui_text("Manual"));
    hold("keydown", "Up");
    test_idle(0.3);
    g_assert_cmpint(status()->state, ==, TL_STATE_IDLE);
    hold("keyup", "Up");

    hold("keydown", "shift Up");
    WAIT_UNTIL(status()->sample.speed > 0.3);
    hold("keyup", "shift");
    await_state(TL_STATE_IDLE);
    hold("keyup", "Up");

    /* The keys stay down while another window takes the focus. */
    GtkWidget *other = g_object_new(GTK_TYPE_WINDOW, "title", "Elsewhere", NULL);
    hold("keydown", "shift w");
    await_state(TL_STATE_MANUAL);
    gtk_window_present(GTK_WINDOW(other));
    WAIT_UNTIL(screen_focus("Elsewhere"));
    await_state(TL_STATE_IDLE);
    gtk_window_destroy(GTK_WINDOW(other));
    WAIT_UNTIL(screen_focus("Towline") && gtk_window_is_active(GTK_WINDOW(window)));
    test_idle(0.5);
    g_assert_cmpint(status()->state, ==, TL_STATE_IDLE);
    hold("keyup", "shift w");

    TlHands *hands = tl_manual_page_get_hands(TL_MANUAL_PAGE(ui_named("manual")));
    tl_hands_take_button(hands, BTN_TL, TRUE);
    tl_hands_take_axis(hands, ABS_Y, -1);
    await_state(TL_STATE_MANUAL);
    tl_hands_lose_gamepad(hands);
    await_state(TL_STATE_IDLE);
    tl_hands_take_button(hands, BTN_EAST, TRUE);
    await_state(TL_STATE_STOPPED);
    ui_quit();
}

/* A robot alone, once round a circle of 2.5 m. */
static void test_record_obstacle(void)
{
    TlMission *mission = mission_new();

    mission->rig.tongue = mission->rig.hitch_offset = 0;
    ui_start_with(mission);
    enter_drive_mode();
    press("simulate");
    ui_text("At the start");
    ui_click(ui_text("Manual"));
    press("record-obstacle");
    ui_click(ui_text("Finish"));
    ui_text("does not go round anything");

    TlHands *hands = tl_manual_page_get_hands(TL_MANUAL_PAGE(ui_named("manual")));
    tl_hands_set_top_speed(hands, 1.5);
    tl_hands_take_button(hands, BTN_TR, TRUE);
    tl_hands_take_axis(hands, ABS_Y, -1);
    tl_hands_take_axis(hands, ABS_X, -1);
    WAIT_UNTIL(fabs(status()->sample.trailer.heading_deg - 180) < 20);
    WAIT_UNTIL(status()->sample.trailer.heading_deg > 330);
    tl_hands_take_button(hands, BTN_TR, FALSE);
    ui_click(ui_text("Finish"));

    const TlShape *shape = tl_site_shape(ui_mission()->site, 1);
    g_assert_cmpint(shape->role, ==, TL_ROLE_OBSTACLE);
    g_assert_cmpfloat_with_epsilon(tl_shape_area(shape), G_PI * 2.5 * 2.5, 1.5);
    ui_quit();
}

static void test_paired_robot(void)
{
    TestRobot robot = {0};
    g_autofree char *code =
        test_run(g_getenv("TOWLINE_ROBOT"), "--pair", "--identity", test_path("identity"), NULL);

    test_robot_start(&robot, "--secure", "--name=<b>Rover & co");
    g_autoptr(TestRelay) relay = test_relay_new(robot.port);
    g_autofree char *address = g_strdup_printf("127.0.0.1:%u", test_relay_port(relay));
    ui_start_with(mission_new());
    enter_drive_mode();
    ui_fill(ui_named("address"), address);
    ui_enter(ui_named("code"), "1234");
    ui_text("seven groups of eight");
    ui_enter(ui_named("code"), g_strstrip(code));
    ui_text("<b>Rover & co");
    ui_click(ui_named("camera"));
    WAIT_UNTIL(gtk_picture_get_paintable(GTK_PICTURE(ui_named("picture"))) != NULL);
    go();

    test_relay_cut(relay, TRUE);
    ui_text("The link was lost");
    ui_text("Silent for");
    g_assert_true(tl_session_is_sounding(context->session));
    press("stop");
    ui_text("Stop has not reached the robot");
    test_relay_cut(relay, FALSE);
    ui_text("Stop was pressed");
    ui_quit();

    /* A second laptop, which has never seen the mission. The code has been remembered. */
    ui_start(test_path("second.sqlite"), NULL);
    tl_document_add(ui_document(), test_mission_box(5, 5));
    g_autofree char *own = g_strdup(ui_mission()->id);
    enter_drive_mode();
    ui_click(ui_text("Connect"));
    WAIT_UNTIL(!g_str_equal(ui_mission()->id, own) && latest_run() != NULL);
    g_assert_cmpfloat_with_epsilon(tl_site_area(ui_mission()->site), 400, 0.1);
    ui_quit();
    test_robot_end(&robot);
}

int main(int argc, char **argv)
{
    ui_test_init(&argc, &argv);
    g_test_add_func("/driving/run", test_whole_run);
    g_test_add_func("/driving/stop-is-never-blocked", test_stop_is_never_blocked);
    g_test_add_func("/driving/obstacle-mid-run", test_obstacle_mid_run);
    g_test_add_func("/driving/tomorrow", test_tomorrow);
    g_test_add_func("/driving/by-hand", test_by_hand);
    g_test_add_func("/driving/record-obstacle", test_record_obstacle);
    g_test_add_func("/driving/paired-robot", test_paired_robot);
    return g_test_run();
}
