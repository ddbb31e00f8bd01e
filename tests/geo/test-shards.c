#include "core/geo/region.h"
#include "core/geo/shards.h"

/* 40 × 40 m round the origin, less 4 × 4 m in the north-east. */
static TlRegion *ground(void)
{
    g_autoptr(TlRegion) square = tl_region_new_box((TlBox){{-20, -20}, {20, 20}});
    g_autoptr(TlRegion) hole = tl_region_new_box((TlBox){{10, 10}, {14, 14}});

    return tl_region_difference(square, hole);
}

static TlShards *shards_of(const TlRegion *region)
{
    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(region);

    return tl_shards_new(polygons, 6);
}

static TlPath *one_segment(TlPose start, double length, double curvature)
{
    TlPath *path = tl_path_new();

    tl_path_extend(path, &start, length, curvature);
    return path;
}

static void test_line(void)
{
    g_autoptr(TlRegion) region = ground();
    g_autoptr(TlShards) shards = shards_of(region);
    g_autoptr(TlPath) lane = one_segment((TlPose){{12, -30}, G_PI_2}, 60, 0);

    g_assert_cmpfloat_with_epsilon(tl_shards_area(shards), 1584, 1e-9);
    g_assert_cmpfloat_with_epsilon(tl_shards_area_under(shards, lane, 2), 72, 1e-3);
    tl_shards_cut(shards, lane, 2);
    tl_shards_cut(shards, lane, 2);
    g_assert_cmpfloat_with_epsilon(tl_shards_area(shards), 1584 - 72, 1e-3);

    g_autoptr(GPtrArray) sides = tl_shards_to_polygons(shards, 1e-4);
    g_assert_cmpuint(sides->len, ==, 2);
}

/* Chords may leave a little of the swath uncut, but take nothing outside it. */
static void test_arc(void)
{
    g_autoptr(TlRegion) region = ground();
    g_autoptr(TlShards) shards = shards_of(region);
    g_autoptr(TlPath) circle = one_segment((TlPose){{0, -3}, 0}, 3 * TL_TAU, 1.0 / 3);

    tl_shards_cut(shards, circle, 1);

    double taken = 1584 - tl_shards_area(shards);
    g_assert_cmpfloat(taken, <=, 3 * TL_TAU);
    g_assert_cmpfloat(taken, >, 3 * TL_TAU * 0.99);
}

static void test_agrees_with_geos(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(TlRegion) left = ground();
    g_autoptr(TlShards) shards = shards_of(left);

    for (int i = 0; i < 80; i++) {
        TlPose start = {
            {g_rand_double_range(random, -25, 25), g_rand_double_range(random, -25, 25)},
            g_rand_double_range(random, 0, TL_TAU)};
        TlPoint end = tl_pose_ahead(start, 30).at,
                side = tl_point_left(tl_point_unit(start.heading));
        const TlPoint corners[] = {tl_point_step(start.at, side, -0.5),
                                   tl_point_step(end, side, -0.5), tl_point_step(end, side, 0.5),
                                   tl_point_step(start.at, side, 0.5)};
        g_autoptr(TlPath) path = one_segment(start, 30, 0);
        g_autoptr(TlPolygon) outline = tl_polygon_new();

        tl_polygon_add_ring(outline, corners, 4);
        g_autoptr(TlRegion) swath = tl_region_new_polygon(outline);
        g_autoptr(TlRegion) before = g_steal_pointer(&left);
        left = tl_region_difference(before, swath);
        tl_shards_cut(shards, path, 1);
    }

    /* Each cut reaches 0.01 mm beyond its swath, to leave no seam. */
    double seams = 80 * 62 * 1e-5;
    g_assert_cmpfloat_with_epsilon(tl_shards_area(shards), tl_region_area(left), seams);

    g_autoptr(GPtrArray) polygons = tl_shards_to_polygons(shards, 1e-6);
    g_autoptr(TlRegion) joined = tl_region_new_polygons(polygons);
    g_autoptr(TlRegion) missing = tl_region_difference(left, joined);
    g_assert_cmpfloat(tl_region_area(missing), <, seams);
    g_assert_cmpfloat_with_epsilon(tl_region_area(joined), tl_region_area(left), seams);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/shards/line", test_line);
    g_test_add_func("/shards/arc", test_arc);
    g_test_add_func("/shards/agrees-with-geos", test_agrees_with_geos);
    return g_test_run();
}
