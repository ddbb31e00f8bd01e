#include "core/robot/sim/ground.h"
#include "core/robot/sim/trial.h"
#include "tests/support/fields.h"
#include "tests/support/plans.h"

/* The true trailer, in the plan's frame. */
static gboolean keep_place(const TlSample *sample, const TlTruth *truth, gpointer places,
                           GError **error)
{
    TlPoint place = tl_frame_to_local(test_frame(), truth->trailer.at);

    g_array_append_val(places, place);
    return TRUE;
}

static GArray *drive(TlPlan *plan, TlController controller, const TlSimOptions *options,
                     TlTrial *trial)
{
    g_autoptr(GError) error = NULL;
    GArray *places = g_array_new(FALSE, FALSE, sizeof(TlPoint));
    TlDriving driving = tl_driving_default();

    driving.controller = controller;
    tl_trial_run(plan, &driving, options, keep_place, places, trial, &error);
    g_assert_no_error(error);
    return places;
}

static TlPlan *line_east(double length)
{
    g_autoptr(TlMission) mission = test_mission_box(200, 20);

    return test_plan_along(mission, (TlPose){0}, (const double[][2]){{length, 0}}, 1);
}

static void test_whole_plans(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(5);

    for (const TlRigPreset *preset = tl_rig_presets; preset->id != NULL; preset++) {
        g_autoptr(TlMission) mission = test_mission_box(24, 20);
        TlSimOptions options = tl_sim_options_default();
        TlTrial trial;

        mission->rig = preset->rig;
        test_site_add_trees(mission->site, random, 2, 16);
        g_autoptr(TlPlan) plan = test_plan_judged(mission, NULL);
        g_array_unref(drive(plan, TL_CONTROLLER_PREVIEW, &options, &trial));
        g_assert_cmpint(trial.outcome, ==, TL_EVENT_FINISHED);
        g_assert_cmpfloat(trial.rms, <, 0.01);
        g_assert_cmpfloat(trial.worst, <, 0.1);
    }
}

/* Two turns round one circle and then across the way in: each place is passed more than once. */
static void test_crossing(void)
{
    static const double PARTS[][2] = {{10, 0}, {2.75 * TL_TAU * 4, 0.25}, {12, 0}};
    g_autoptr(TlMission) mission = test_mission_box(60, 60);
    g_autoptr(TlPlan) plan = test_plan_along(mission, (TlPose){0}, PARTS, 3);

    for (TlController each = TL_CONTROLLER_PREVIEW; each <= TL_CONTROLLER_FEEDBACK; each++) {
        TlSimOptions options = tl_sim_options_default();
        TlTrial trial;
        g_autoptr(GArray) places = drive(plan, each, &options, &trial);
        const TlPoint *at = (const TlPoint *)places->data;
        double driven = 0, most = each == TL_CONTROLLER_PREVIEW ? 0.02 : 0.25;

        for (guint i = 1; i < places->len; i++) {
            double from_lines = fmin(fabs(at[i].y), fabs(at[i].x - 6));
            double from_circle = fabs(tl_point_distance(at[i], (TlPoint){10, 4}) - 4);

            g_assert_cmpfloat(fmin(from_lines, from_circle), <, most);
            driven += tl_point_distance(at[i - 1], at[i]);
        }
        g_assert_cmpfloat_with_epsilon(driven, 22 + 22 * G_PI, 10 * most);
        g_assert_cmpfloat(tl_point_distance(at[places->len - 1], (TlPoint){6, -8}), <, 0.05);
    }
}

/* The published offsets for 5°, which the two antenna places give on the same side. */
static void test_bias(void)
{
    static const double OFFSETS[] = {[TL_ANTENNA_ROBOT] = 0.052, [TL_ANTENNA_TRAILER] = 0.167};
    g_autoptr(TlPlan) plan = line_east(60);

    for (TlAntenna antenna = TL_ANTENNA_ROBOT; antenna <= TL_ANTENNA_TRAILER; antenna++) {
        TlSimOptions options = tl_sim_options_default();
        TlTrial trial;

        options.noisy = FALSE;
        options.antenna = antenna;
        options.hitch_bias_deg = 5;
        g_autoptr(GArray) places = drive(plan, TL_CONTROLLER_FEEDBACK, &options, &trial);
        g_assert_cmpfloat_with_epsilon(g_array_index(places, TlPoint, places->len * 3 / 4).y,
                                       -OFFSETS[antenna], 0.002);
    }
}

static void test_outage(void)
{
    g_autoptr(TlPlan) plan = line_east(60);
    TlSimOptions options = tl_sim_options_default();
    TlTrial trial;

    options.outage_start = 20;
    options.outage_length = 8;
    g_autoptr(GArray) places = drive(plan, TL_CONTROLLER_PREVIEW, &options, &trial);
    double at_loss = g_array_index(places, TlPoint, 20L * TL_TRIAL_RATE).x;
    g_assert_cmpint(trial.outcome, ==, TL_EVENT_FIX_LOST);
    g_assert_cmpuint(places->len, >, 28L * TL_TRIAL_RATE);
    g_assert_cmpfloat(g_array_index(places, TlPoint, places->len - 1).x - at_loss, <, 0.4);
}

/* Driven across an item, the reading peaks a lag's drive beyond it. */
static void test_sensor(void)
{
    TlBuriedItem item = tl_sim_ground_item(TEST_ORIGIN);
    g_autoptr(TlFrame) frame = tl_frame_new(item.at);
    TlSimOptions options = tl_sim_options_default();
    double peak = 0, peak_x = 0;

    options.noisy = FALSE;
    options.sensor_lag = 0.4;
    options.sensor_drift = 360;
    g_autoptr(TlSimulator) simulator =
        tl_simulator_new(&options, (TlGeoPose){tl_frame_to_lonlat(frame, (TlPoint){-2, 0}), 90});
    TlHardware hardware = tl_simulator_hardware(simulator);
    hardware.motors.command(simulator, (TlMotion){1, 0});
    for (int step = 1; step <= 400; step++) {
        double values[TL_MAX_CHANNELS];

        tl_simulator_advance(simulator, 0.01);
        hardware.instrument.read(simulator, values);
        if (values[0] - step * 0.001 > peak) {
            peak = values[0] - step * 0.001;
            peak_x = tl_frame_to_local(frame, tl_simulator_truth(simulator).trailer.at).x;
        }
    }
    g_assert_cmpfloat_with_epsilon(peak_x, 0.4, 0.015);
    g_assert_cmpfloat_with_epsilon(peak, item.peak, 0.02 * item.peak);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/trial/whole-plans", test_whole_plans);
    g_test_add_func("/trial/crossing", test_crossing);
    g_test_add_func("/trial/bias", test_bias);
    g_test_add_func("/trial/outage", test_outage);
    g_test_add_func("/trial/sensor", test_sensor);
    return g_test_run();
}
