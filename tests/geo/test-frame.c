#include "core/geo/frame.h"

/* WGS 84. */
#define EQUATOR_RADIUS 6378137.0
#define ECCENTRICITY_SQUARED 6.69437999014e-3

static double metres_a_degree_north(double lat)
{
    double w = 1 - ECCENTRICITY_SQUARED * pow(sin(tl_radians(lat)), 2);

    return tl_radians(EQUATOR_RADIUS * (1 - ECCENTRICITY_SQUARED) / pow(w, 1.5));
}

static double metres_a_degree_east(double lat)
{
    double w = 1 - ECCENTRICITY_SQUARED * pow(sin(tl_radians(lat)), 2);

    return tl_radians(EQUATOR_RADIUS * cos(tl_radians(lat)) / sqrt(w));
}

static void test_true_to_scale(void)
{
    static const TlLonLat origins[] = {{0, 0}, {9.5, 52.25}, {-70, 83}, {179.9995, -17}};

    for (guint i = 0; i < G_N_ELEMENTS(origins); i++) {
        TlLonLat origin = origins[i];
        g_autoptr(TlFrame) frame = tl_frame_new(origin);
        TlLonLat east = {remainder(origin.lon + 0.001, 360), origin.lat};
        TlLonLat north = {origin.lon, origin.lat + 0.001};
        double width = 0.001 * metres_a_degree_east(origin.lat);
        double height = 0.001 * metres_a_degree_north(origin.lat);
        const TlLonLat box[] = {origin, north, {east.lon, north.lat}, east};

        g_assert_cmpfloat_with_epsilon(tl_frame_to_local(frame, east).x, width, 1e-4);
        g_assert_cmpfloat_with_epsilon(tl_frame_to_local(frame, north).y, height, 1e-4);
        g_assert_cmpfloat_with_epsilon(tl_lonlat_distance(origin, east), width, 1e-4);
        g_assert_cmpfloat_with_epsilon(tl_lonlat_ring_area(box, 4),
                                       0.001 * metres_a_degree_east(origin.lat + 0.0005) * height,
                                       0.01);

        TlPoint far = {9000, -8000};
        TlLonLat place = tl_frame_to_lonlat(frame, far);
        g_assert_true(tl_lonlat_is_valid(place));
        g_assert_cmpfloat(tl_point_distance(tl_frame_to_local(frame, place), far), <, 1e-6);
    }
}

static void test_compass(void)
{
    g_assert_cmpfloat_with_epsilon(tl_heading_from_compass(0), G_PI_2, 1e-12);
    g_assert_cmpfloat_with_epsilon(tl_heading_from_compass(90), 0, 1e-12);
    g_assert_cmpfloat_with_epsilon(tl_heading_to_compass(G_PI), 270, 1e-9);
}

/* East of the origin, true north leans west by the longitude between times the latitude's sine. */
static void test_meridians_converge(void)
{
    g_autoptr(TlFrame) frame = tl_frame_new((TlLonLat){10, 60});
    TlPose pose = tl_frame_pose_to_local(frame, (TlGeoPose){{10.1, 60}, 30});

    g_assert_cmpfloat_with_epsilon(tl_degrees(pose.heading), 60 + 0.1 * sin(tl_radians(60)), 1e-3);
    g_assert_cmpfloat_with_epsilon(tl_frame_pose_to_geo(frame, pose).heading_deg, 30, 1e-3);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/frame/true-to-scale", test_true_to_scale);
    g_test_add_func("/frame/compass", test_compass);
    g_test_add_func("/frame/meridians-converge", test_meridians_converge);
    return g_test_run();
}
