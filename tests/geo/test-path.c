#include "core/geo/fit.h"

static void assert_pose(TlPose pose, double x, double y, double heading)
{
    g_assert_cmpfloat(tl_point_distance(pose.at, (TlPoint){x, y}), <, 1e-6);
    g_assert_cmpfloat(fabs(tl_angle_wrap(pose.heading - heading)), <, 1e-6);
}

/* 10 m east, half a circle round (10, 3), and 4 m west. */
static TlPath *hairpin(void)
{
    TlPath *path = tl_path_new();
    TlPose pose = {{0, 0}, 0};

    tl_path_extend(path, &pose, 10, 0);
    tl_path_extend(path, &pose, 0, 1);
    tl_path_extend(path, &pose, 3 * G_PI, 1.0 / 3);
    tl_path_extend(path, &pose, 4, 0);
    return path;
}

static void test_poses(void)
{
    g_autoptr(TlPath) path = hairpin();

    g_assert_cmpuint(path->len, ==, 3);
    g_assert_cmpfloat_with_epsilon(tl_path_length(path), 14 + 3 * G_PI, 1e-12);
    assert_pose(tl_path_pose(path, -1), 0, 0, 0);
    assert_pose(tl_path_pose(path, 10 + 1.5 * G_PI), 13, 3, G_PI_2);
    assert_pose(tl_path_pose(path, 99), 6, 6, G_PI);
    assert_pose(tl_path_end(path), 6, 6, G_PI);
}

static void test_reversed_and_in_part(void)
{
    g_autoptr(TlPath) path = hairpin();
    g_autoptr(TlPath) back = tl_path_reversed(path);
    g_autoptr(TlPath) part = tl_path_new();

    assert_pose(tl_path_pose(back, 4 + 1.5 * G_PI), 13, 3, -G_PI_2);
    assert_pose(tl_path_end(back), 0, 0, G_PI);
    tl_path_append_part(part, path, 7, 10 + 1.5 * G_PI);
    assert_pose(tl_path_pose(part, 0), 7, 0, 0);
    assert_pose(tl_path_end(part), 13, 3, G_PI_2);
}

static void test_sample(void)
{
    g_autoptr(TlPath) path = hairpin();
    g_autoptr(GArray) samples = tl_path_sample(path, 0, 3, 0.1);
    const TlPoint *points = (const TlPoint *)samples->data;

    assert_pose((TlPose){points[0]}, 0, 0, 0);
    assert_pose((TlPose){points[samples->len - 1]}, 6, 6, 0);
    for (guint i = 2; i < samples->len - 1; i++) {
        g_assert_cmpfloat_with_epsilon(tl_point_distance(points[i], (TlPoint){10, 3}), 3, 1e-9);
        g_assert_cmpfloat(tl_point_distance(points[i - 1], points[i]), <=, 0.1);
    }
}

static double distance_to_line(const GArray *line, TlPoint point)
{
    const TlPoint *points = (const TlPoint *)line->data;
    double least = INFINITY;

    for (guint i = 1; i < line->len; i++)
        least = fmin(least,
                     tl_point_distance(point, tl_point_on_edge(point, points[i - 1], points[i])));
    return least;
}

static void test_fit(void)
{
    g_autoptr(TlPath) wave = tl_path_new();
    TlPose pose = {{0, 0}, 1};

    for (int i = 0; i < 400; i++)
        tl_path_extend(wave, &pose, 0.25, 0.2 * sin(i / 20.0));

    g_autoptr(TlPath) fitted = tl_path_fit(wave, 3, 0.01);
    g_autoptr(GArray) line = tl_path_sample(fitted, 0, fitted->len, 0.02);
    g_assert_cmpuint(fitted->len, <, wave->len / 4);
    assert_pose(tl_path_end(fitted), pose.at.x, pose.at.y, pose.heading);
    for (guint i = 0; i < wave->len; i++)
        g_assert_cmpfloat(distance_to_line(line, tl_path_segment(wave, i)->start.at), <, 0.0101);
    for (guint i = 0; i < fitted->len; i++) {
        const TlSegment *segment = tl_path_segment(fitted, i);
        TlPose before = i > 0 ? tl_segment_end(segment - 1) : (TlPose){{0, 0}, 1};

        assert_pose(segment->start, before.at.x, before.at.y, before.heading);
        g_assert_cmpfloat(fabs(segment->curvature), <=, 1.0 / 3);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/path/poses", test_poses);
    g_test_add_func("/path/reversed-and-in-part", test_reversed_and_in_part);
    g_test_add_func("/path/sample", test_sample);
    g_test_add_func("/path/fit", test_fit);
    return g_test_run();
}
