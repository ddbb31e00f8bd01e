#include "core/geo/region.h"

static const TlPoint SQUARE[] = {{0, 0}, {10, 0}, {10, 10}, {0, 10}};

static void assert_area(TlRegion *owned, double area, double tolerance)
{
    g_autoptr(TlRegion) region = owned;

    g_assert_false(tl_region_failed(region));
    g_assert_cmpfloat_with_epsilon(tl_region_area(region), area, tolerance);
}

static void test_algebra(void)
{
    g_autoptr(TlRegion) a = tl_region_new_box((TlBox){{0, 0}, {10, 10}});
    g_autoptr(TlRegion) b = tl_region_new_box((TlBox){{8, 7}, {20, 20}});
    g_autoptr(TlRegion) touching = tl_region_new_box((TlBox){{10, 0}, {11, 10}});

    assert_area(tl_region_intersection(a, b), 6, 1e-9);
    assert_area(tl_region_union(a, b), 100 + 156 - 6, 1e-9);
    assert_area(tl_region_difference(a, b), 94, 1e-9);
    assert_area(tl_region_grown(a, 2), 100 + 80 + 4 * G_PI, 0.03);
    assert_area(tl_region_grown_sharp(a, 2), 196, 1e-9);
    assert_area(tl_region_grown(a, -2), 36, 1e-9);
    assert_area(tl_region_grown(a, -6), 0, 1e-9);
    assert_area(tl_region_new_around(SQUARE, 2, 1), 20 + G_PI, 0.01);

    g_autoptr(TlRegion) line = tl_region_intersection(a, touching);
    g_assert_true(tl_region_is_empty(line));
}

static void test_holes_wind_the_other_way(void)
{
    g_autoptr(TlRegion) outer = tl_region_new_box((TlBox){{0, 0}, {10, 10}});
    g_autoptr(TlRegion) inner = tl_region_new_box((TlBox){{2, 2}, {4, 5}});
    g_autoptr(TlRegion) ring = tl_region_difference(outer, inner);
    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(ring);
    const TlPolygon *polygon = polygons->pdata[0];

    g_assert_cmpuint(polygons->len, ==, 1);
    g_assert_cmpfloat(tl_ring_signed_area(polygon->rings->pdata[0]), ==, 100);
    g_assert_cmpfloat(tl_ring_signed_area(polygon->rings->pdata[1]), ==, -6);
    g_assert_false(tl_region_contains(ring, (TlPoint){3, 3}));
    g_assert_false(tl_polygon_contains(polygon, (TlPoint){3, 3}));
    g_assert_true(tl_polygon_contains(polygon, (TlPoint){5, 3}));
}

static void test_faults(void)
{
    static const TlPoint bow_tie[] = {{0, 0}, {10, 10}, {10, 0}, {0, 10}};
    static const TlPoint outside[] = {{20, 0}, {21, 0}, {21, 1}};
    g_autoptr(TlPolygon) crossed = tl_polygon_new();
    g_autoptr(TlPolygon) line = tl_polygon_new();
    g_autoptr(TlPolygon) square = tl_polygon_new();
    TlPoint where;

    tl_polygon_add_ring(crossed, bow_tie, 4);
    g_assert_cmpint(tl_polygon_find_fault(crossed, &where), ==, TL_OUTLINE_CROSSES);
    g_assert_cmpfloat(tl_point_distance(where, (TlPoint){5, 5}), <, 1e-9);
    assert_area(tl_region_new_polygon(crossed), 50, 1e-9);

    tl_polygon_add_ring(line, SQUARE, 2);
    g_assert_cmpint(tl_polygon_find_fault(line, &where), ==, TL_OUTLINE_TOO_FEW_CORNERS);

    tl_polygon_add_ring(square, SQUARE, 4);
    g_assert_cmpint(tl_polygon_find_fault(square, &where), ==, TL_OUTLINE_SOUND);
    tl_polygon_add_ring(square, outside, 3);
    g_assert_cmpint(tl_polygon_find_fault(square, &where), ==, TL_OUTLINE_STRAY_HOLE);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/region/algebra", test_algebra);
    g_test_add_func("/region/holes", test_holes_wind_the_other_way);
    g_test_add_func("/region/faults", test_faults);
    return g_test_run();
}
