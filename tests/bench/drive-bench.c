/* How well and how fast plans are simulated, and what a long day's telemetry costs the window. */
#include <stdio.h>
#include <sys/resource.h>

#include "core/plan/planner.h"
#include "core/robot/sim/trial.h"
#include "tests/support/fields.h"
#include "tests/support/robot.h"
#include "tests/ui/driver.h"
#include "ui/drive/drive-mode.h"

#define HOURS 8
#define RATE "--rate=100"

static void measure_tracking(TlController controller)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(TlMission) mission = test_mission_box(100, 100);
    TlSimOptions options = tl_sim_options_default();
    TlDriving driving = tl_driving_default();
    TlTrial trial;

    test_site_add_trees(mission->site, random, 25, 100);
    driving.controller = controller;

    g_autoptr(TlPlan) plan = tl_plan_mission(mission, NULL, NULL, NULL);
    gint64 start = g_get_monotonic_time();
    g_assert_true(tl_trial_run(plan, &driving, &options, NULL, NULL, &trial, NULL));
    printf("1 ha with 25 trees, %-8s %s: %.2f cm RMS, %.1f cm at worst, %.0f × real time\n",
           tl_controller_name(controller), tl_event_name(trial.outcome), 100 * trial.rms,
           100 * trial.worst, trial.duration * G_USEC_PER_SEC / (g_get_monotonic_time() - start));
}

static struct {
    gint64 began;
    double total, worst; /* ms */
    guint count;
} frames;

static void before_paint(void)
{
    frames.began = g_get_monotonic_time();
}

static void after_paint(void)
{
    gdk_display_sync(gdk_display_get_default());

    double ms = (g_get_monotonic_time() - frames.began) / 1e3;
    frames.total += ms;
    frames.worst = fmax(frames.worst, ms);
    frames.count++;
}

static double peak_megabytes(void)
{
    struct rusage usage;

    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss * 1024.0 / 1e6;
}

static const TlRun *the_run(const TlDriveContext *context)
{
    WAIT_UNTIL(tl_record_get_runs(context->record)->len > 0);
    return tl_record_get_runs(context->record)->pdata[0];
}

/* The whole way: robot process, link, library, trail, map and charts. */
static void measure_day(int hours)
{
    TestRobot robot = {0};
    TlWindow *window = ui_start(NULL, NULL);

    test_robot_start(&robot, RATE, NULL);
    g_autofree char *address = g_strdup_printf("127.0.0.1:%u", robot.port);
    tl_document_add(ui_document(), test_mission_box(160, 150));
    ui_plan();
    ui_click(ui_named("mode-drive"));

    const TlDriveContext *context =
        tl_drive_mode_get_context(TL_DRIVE_MODE(ui_named("TlDriveMode")));
    tl_session_connect(context->session, address, "");
    WAIT_UNTIL(tl_dispatch_can_go(context->dispatch));
    ui_click(ui_text("Live"));
    tl_session_command(context->session, (TlCommand){TL_DO_SPEED_UP, .amount = TL_MAX_SPEED_UP});
    tl_dispatch_go(context->dispatch);

    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(window));
    g_signal_connect(clock, "before-paint", before_paint, NULL);
    g_signal_connect_after(clock, "after-paint", after_paint, NULL);
    for (int hour = 1; hour <= hours; hour++) {
        frames.total = frames.worst = frames.count = 0;
        while (the_run(context)->duration < hour * 3600) {
            test_idle(0.2);
            g_assert_true(tl_session_is_moving(context->session));
        }
        printf(
            "Hour %d at 100 Hz: %7u samples, %4.1f ms a frame (worst %3.0f), peak memory %.0f MB\n",
            hour, the_run(context)->samples, frames.total / frames.count, frames.worst,
            peak_megabytes());
        fflush(stdout);
    }

    guint edition = 0;
    tl_dispatch_end_run(context->dispatch);
    WAIT_UNTIL((edition = tl_record_get_edition(context->record)) != 0);

    gint64 start = g_get_monotonic_time();
    tl_record_reload(context->record);
    WAIT_UNTIL(tl_record_get_edition(context->record) > edition);
    printf("Reading it back from the library: %.1f s, peak memory %.0f MB\n",
           (g_get_monotonic_time() - start) / 1e6, peak_megabytes());
    ui_quit();
    test_robot_end(&robot);
}

static int hours = HOURS;

static void bench(void)
{
    measure_tracking(TL_CONTROLLER_PREVIEW);
    measure_tracking(TL_CONTROLLER_FEEDBACK);
    measure_day(hours);
}

int main(int argc, char **argv)
{
    ui_test_init(&argc, &argv);
    if (argc > 1)
        hours = (int)g_ascii_strtoll(argv[1], NULL, 10);
    g_test_add_func("/drive", bench);
    return g_test_run();
}
