#include "core/base/error.h"
#include "core/model/bounds.h"
#include "tests/support/fields.h"
#include "tests/support/files.h"

static void assert_refused(const TlMission *mission, int code, const char *part, const char *key)
{
    g_autoptr(GError) error = NULL;

    g_assert_false(tl_mission_check(mission, &error));
    g_assert_cmpstr(tl_error_get_parameter(error), ==, key);
    test_assert_failure(&error, code, part);
}

static void assert_fault_at(const TlMission *mission, TlLonLat where)
{
    g_autoptr(GError) error = NULL;
    TlLonLat place;

    tl_mission_check(mission, &error);
    g_assert_true(tl_error_get_place(error, &place.lon, &place.lat));
    g_assert_cmpfloat(tl_lonlat_distance(place, where), <, 1e-3);
}

static void assert_numbers_checked(TlMission *mission, const TlParameter *table, gpointer owner)
{
    for (; table->key != NULL; table++) {
        const double wrong[] = {NAN, INFINITY, -INFINITY, table->min - 0.01, table->max + 0.01};
        double right = tl_parameter_get(table, owner);

        for (guint i = 0; i < G_N_ELEMENTS(wrong); i++) {
            tl_parameter_set(table, owner, wrong[i]);
            assert_refused(mission, TL_ERROR_INVALID, table->label, table->key);
        }
        tl_parameter_set(table, owner, right);
    }
}

static void test_numbers(void)
{
    g_autoptr(TlMission) mission = test_mission_box(30, 30);

    assert_numbers_checked(mission, tl_rig_parameters, &mission->rig);
    assert_numbers_checked(mission, tl_survey_parameters, &mission->survey);
    for (const TlRigPreset *preset = tl_rig_presets; preset->id != NULL; preset++) {
        mission->rig = preset->rig;
        g_assert_true(tl_mission_check(mission, NULL));
    }
}

/* With the hitch at the robot's centre, the hitch angle is atan(tongue / radius). */
static void test_folding_radius(void)
{
    g_autoptr(TlMission) mission = test_mission_box(30, 30);
    TlRig *rig = &mission->rig;

    g_assert_cmpfloat_with_epsilon(tl_degrees(tl_rig_hitch_angle(rig, 3)), 50.13, 0.01);
    g_assert_cmpfloat_with_epsilon(tl_degrees(tl_rig_hitch_angle(rig, tl_rig_least_radius(rig))),
                                   rig->max_hitch_deg, 1e-9);
    rig->hitch_offset = 0;
    rig->tongue = 6;
    rig->max_hitch_deg = 60;
    assert_refused(mission, TL_ERROR_INVALID, "use 3.47 m or more", "turn-radius");
    rig->turn_radius = 3.47;
    g_assert_true(tl_mission_check(mission, NULL));
}

static void test_outlines(void)
{
    static const TlPoint bow_tie[] = {{0, 0}, {10, 10}, {10, 0}, {0, 10}};
    g_autoptr(TlMission) mission = test_mission_box(30, 30);

    test_site_add(mission->site, TL_ROLE_OBSTACLE, bow_tie, 4);
    assert_refused(mission, TL_ERROR_INVALID, "crosses itself", NULL);
    assert_fault_at(mission, test_place(5, 5));

    g_array_set_size(tl_site_shape(mission->site, 1)->rings->pdata[0], 2);
    assert_refused(mission, TL_ERROR_INVALID, "fewer than three corners", NULL);

    g_ptr_array_set_size(mission->site->shapes, 0);
    assert_refused(mission, TL_ERROR_INVALID, "no field", NULL);
}

static void test_typing_slip(void)
{
    g_autoptr(TlMission) mission = test_mission_box(30, 30);
    GArray *ring = tl_site_shape(mission->site, 0)->rings->pdata[0];
    TlLonLat *corner = &g_array_index(ring, TlLonLat, 2);

    corner->lat += 10;
    assert_refused(mission, TL_ERROR_LIMIT, "typing slip", NULL);
    assert_fault_at(mission, *corner);
    corner->lat = NAN;
    assert_refused(mission, TL_ERROR_INVALID, "corner 3", NULL);
}

static void test_too_many_corners(void)
{
    g_autoptr(TlMission) mission = test_mission_box(30, 30);
    GArray *ring = tl_site_shape(mission->site, 0)->rings->pdata[0];

    while (ring->len <= TL_SITE_MAX_CORNERS)
        g_array_append_vals(ring, &TEST_ORIGIN, 1);
    assert_refused(mission, TL_ERROR_LIMIT, "100001 corners", NULL);
}

static void test_area_counts_overlaps_once(void)
{
    g_autoptr(TlMission) mission = test_mission_box(100, 100);

    test_site_add_box(mission->site, TL_ROLE_FIELD, 40, 0, 20, 10);
    test_site_add_box(mission->site, TL_ROLE_OBSTACLE, -55, 0, 10, 10);
    test_site_add_box(mission->site, TL_ROLE_OBSTACLE, -50, 5, 10, 10);
    g_assert_cmpfloat_with_epsilon(tl_site_area(mission->site), 10000 + 100 - 125, 0.01);
}

static void test_margin_and_fence_both_hold(void)
{
    g_autoptr(TlMission) mission = test_mission_box(30, 30);

    g_assert_null(tl_mission_fence(mission, test_frame()));
    mission->survey.has_margin = TRUE;
    mission->survey.margin = 2;
    test_site_add_box(mission->site, TL_ROLE_FENCE, 0, -50, 50, 100);

    g_autoptr(TlRegion) fence = tl_mission_fence(mission, test_frame());
    g_assert_cmpfloat_with_epsilon(tl_region_area(fence), (900 + 240 + 4 * G_PI) / 2, 0.02);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/mission/numbers", test_numbers);
    g_test_add_func("/mission/folding-radius", test_folding_radius);
    g_test_add_func("/mission/outlines", test_outlines);
    g_test_add_func("/mission/typing-slip", test_typing_slip);
    g_test_add_func("/mission/too-many-corners", test_too_many_corners);
    g_test_add_func("/mission/area", test_area_counts_overlaps_once);
    g_test_add_func("/mission/margin-and-fence", test_margin_and_fence_both_hold);
    return g_test_run();
}
