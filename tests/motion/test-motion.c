/* The rig's swing, speed and sweep, against steady-turn geometry and the judge's integration. */
#include "core/motion/speed.h"
#include "core/motion/sweep.h"
#include "tests/support/judge.h"

/* Lines and full-lock arcs in any order, left straight into right included. */
static TlPath *random_path(GRand *random, double radius, guint segments)
{
    TlPath *path = tl_path_new();
    TlPose pose = {{0, 0}, g_rand_double_range(random, 0, TL_TAU)};

    while (segments-- > 0)
        tl_path_extend(path, &pose, g_rand_double_range(random, 0.1, 3) * radius,
                       g_rand_int_range(random, -1, 2) / radius);
    return path;
}

static void test_steady_turn(void)
{
    TlRig rig = tl_rig_default();
    double angle = tl_hitch_angle_before(&rig, 0, 1.0 / 3, 50);
    TlRigPose pose = tl_rig_pose(&rig, (TlPose){{0, -3}, 0}, angle);

    g_assert_cmpfloat_with_epsilon(tl_point_distance(pose.robot.at, (TlPoint){0, 0}),
                                   sqrt(3 * 3 + 2.11 * 2.11 - 0.95 * 0.95), 1e-9);
    g_assert_cmpfloat_with_epsilon(tl_point_dot(pose.robot.at, tl_point_unit(pose.robot.heading)),
                                   0, 1e-9);
}

static void test_track_agrees_with_integration(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    for (const TlRigPreset *preset = tl_rig_presets; preset->id != NULL; preset++) {
        g_autoptr(TlPath) path = random_path(random, preset->rig.turn_radius, 30);
        g_autoptr(GArray) track = tl_rig_track(&preset->rig, path, 0.3);
        g_autoptr(GArray) samples = test_rig_samples(&preset->rig, path, 0.002);
        const TestRigSample *sample = &g_array_index(samples, TestRigSample, 1);
        const TestRigSample *last = &g_array_index(samples, TestRigSample, samples->len - 1);

        g_assert_cmpfloat_with_epsilon(g_array_index(track, TlRigPose, track->len - 1).distance,
                                       last->distance, 1e-9);
        for (guint i = 0; i < track->len; i++) {
            TlRigPose pose = g_array_index(track, TlRigPose, i);

            while (sample < last && sample->distance < pose.distance)
                sample++;

            double share =
                (pose.distance - sample[-1].distance) / (sample->distance - sample[-1].distance);
            TlPoint robot = tl_point_between(sample[-1].robot, sample->robot, share);
            g_assert_cmpfloat(tl_point_distance(robot, pose.robot.at), <, 1e-4);
        }
    }
}

/* Drives the profile in small steps, and measures what the robot does. */
static void assert_profile_keeps_limits(const TlRig *rig, const TlPath *path, double speed)
{
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(TlSpeedStep));
    g_autoptr(GArray) samples = test_rig_samples(rig, path, 0.002);
    double duration = tl_speed_profile(rig, path, speed, steps), elapsed = 0, quickest = 0;
    const TlSpeedStep *step = (const TlSpeedStep *)steps->data, *last = step + steps->len - 1;

    g_assert_cmpfloat(step->distance, ==, 0);
    for (guint i = 1; i < samples->len; i++) {
        const TestRigSample *to = &g_array_index(samples, TestRigSample, i), *from = to - 1;
        double time = 0, distance = from->distance;

        for (; step < last && step[1].distance < to->distance; step++) {
            time += (step[1].distance - distance) / step->speed;
            distance = step[1].distance;
        }
        time += (to->distance - distance) / step->speed;

        double turn = fabs(tl_angle_wrap(to->robot_heading - from->robot_heading));
        double run = fmax(tl_point_distance(from->robot, to->robot), to->distance - from->distance);
        g_assert_cmpfloat(turn / time, <, rig->max_yaw_rate * 1.002);
        g_assert_cmpfloat(run / time, <, speed * 1.002);
        elapsed += time;
        quickest += fmax(turn / rig->max_yaw_rate, run / speed);
    }
    g_assert_cmpfloat_with_epsilon(duration, elapsed, 1e-6);
    g_assert_cmpfloat(duration, <, 1.15 * quickest);
}

static void test_speed_profile(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);

    for (const TlRigPreset *preset = tl_rig_presets; preset->id != NULL; preset++) {
        g_autoptr(TlPath) path = random_path(random, preset->rig.turn_radius, 30);
        TlRig rig = preset->rig;

        assert_profile_keeps_limits(&rig, path, 0.75);
        assert_profile_keeps_limits(&rig, path, 4);
        rig.max_yaw_rate = 0.2;
        assert_profile_keeps_limits(&rig, path, 0.75);
    }
}

/* A post is the hardest wall to notice: it can slip between two samples. */
static void test_sweep_finds_posts(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    guint hits = 0, misses = 0;

    for (int round = 0; round < 900; round++) {
        const TlRig *rig = &tl_rig_presets[round % 3].rig;
        g_autoptr(TlPath) path = random_path(random, rig->turn_radius, 3);
        g_autoptr(GArray) samples = test_rig_samples(rig, path, 0.01);
        g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(TlEdge));
        double keep = rig->width / 2 + 0.1, least = INFINITY;
        TestRigSample beside =
            g_array_index(samples, TestRigSample, g_rand_int_range(random, 0, (int)samples->len));
        TlPoint post =
            tl_point_step(beside.robot, tl_point_left(tl_point_unit(beside.robot_heading)),
                          (keep + g_rand_double_range(random, -0.02, 0.06)) * (round % 2 ? 1 : -1));

        for (guint i = 0; i < samples->len; i++) {
            TestRigSample at = g_array_index(samples, TestRigSample, i);
            least =
                fmin(least, tl_point_distance(post, tl_point_on_edge(post, at.trailer, at.hitch)));
            least =
                fmin(least, tl_point_distance(post, tl_point_on_edge(post, at.hitch, at.robot)));
        }
        g_array_append_vals(edges, &(TlEdge){post, post}, 1);

        g_autoptr(TlEdgeTree) walls = tl_edge_tree_new(edges);
        TlSweep sweep = tl_sweep_init(rig, walls, 0.1);
        gboolean is_clear = tl_sweep_path_is_clear(&sweep, path, 0);
        g_assert_true(is_clear ? least >= keep : least < keep + 3 * TL_SWEEP_MARGIN);
        hits += !is_clear;
        misses += is_clear;
    }
    g_assert_cmpuint(MIN(hits, misses), >, 100);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/track/steady-turn", test_steady_turn);
    g_test_add_func("/track/integration", test_track_agrees_with_integration);
    g_test_add_func("/speed/limits", test_speed_profile);
    g_test_add_func("/sweep/posts", test_sweep_finds_posts);
    return g_test_run();
}
