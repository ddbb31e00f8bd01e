#include "tests/support/fields.h"

#define WAVES 5

TlMission *test_mission_box(double width, double height)
{
    TlMission *mission = tl_mission_new("Test");

    test_site_add_box(mission->site, TL_ROLE_FIELD, -width / 2, -height / 2, width, height);
    return mission;
}

void test_site_add_blob(TlSite *site, TlRole role, GRand *random, TlPoint centre, double area,
                        guint corners, double raggedness)
{
    g_autoptr(GArray) ring = g_array_new(FALSE, FALSE, sizeof(TlPoint));
    double phases[WAVES];

    for (guint wave = 0; wave < WAVES; wave++)
        phases[wave] = g_rand_double_range(random, 0, TL_TAU);
    for (guint i = 0; i < corners; i++) {
        double angle = TL_TAU * (i + g_rand_double_range(random, 0, 0.45)) / corners;
        double radius = 1;

        for (guint wave = 0; wave < WAVES; wave++)
            radius += raggedness * sin((wave + 2) * angle + phases[wave]) / WAVES;

        TlPoint corner = tl_point_step((TlPoint){0, 0}, tl_point_unit(angle + phases[0]), radius);
        g_array_append_val(ring, corner);
    }

    double scale = sqrt(area / tl_ring_signed_area(ring));
    for (guint i = 0; i < corners; i++)
        g_array_index(ring, TlPoint, i) = tl_point_step(centre, tl_ring_corner(ring, i), scale);
    test_site_add(site, role, (const TlPoint *)ring->data, corners);
}

void test_site_add_trees(TlSite *site, GRand *random, guint count, double extent)
{
    for (guint i = 0; i < count; i++) {
        double x = g_rand_double_range(random, -extent / 2, extent / 2);
        double y = g_rand_double_range(random, -extent / 2, extent / 2);
        test_site_add_circle(site, TL_ROLE_OBSTACLE, x, y, g_rand_double_range(random, 0.3, 1.5));
    }
}
