#include <string.h>

#include "core/base/error.h"
#include "core/formats/export.h"
#include "core/formats/import.h"
#include "core/formats/json.h"
#include "tests/support/files.h"
#include "tests/support/sites.h"

static const char *write_plan(const TlPlan *plan, const char *name)
{
    g_assert_true(tl_plan_write(plan, test_path(name), NULL, NULL, NULL));
    return test_path(name);
}

static void test_reads_back(void)
{
    g_autoptr(TlPlan) plan = test_plan_new(4);
    g_autoptr(GError) error = NULL;

    plan->mission->survey.has_start = TRUE;
    plan->mission->survey.start = (TlGeoPose){test_place(1, 2), 1.0 / 3};
    plan->mission->survey.order = TL_ORDER_SEQUENTIAL;
    plan->mission->survey.heading_mode = TL_HEADING_FIXED;
    plan->mission->rig.tongue = 2.0 / 3;

    g_autoptr(TlPlan) back = tl_plan_read(write_plan(plan, "plan.geojson"), &error);
    g_assert_no_error(error);
    g_assert_true(tl_mission_same_task(plan->mission, back->mission));
    g_assert_cmpstr(back->mission->name, ==, plan->mission->name);
    g_assert_cmpmem(back->path->data, back->path->len * sizeof(TlSegment), plan->path->data,
                    plan->path->len * sizeof(TlSegment));
    g_assert_cmpuint(back->passes, ==, 4);
    g_assert_cmpfloat_with_epsilon(back->length, 120 + 12 * G_PI, 1e-9);
    g_assert_cmpfloat(g_array_index(back->speeds, TlSpeedStep, 0).speed, ==, 0.75);
    g_assert_cmpuint(back->gaps->len, ==, 1);
    g_assert_cmpint(g_array_index(back->gaps, TlGap, 0).reason, ==, TL_GAP_CUT_OFF);
    g_assert_cmpfloat_with_epsilon(tl_polygon_area(g_array_index(back->gaps, TlGap, 0).polygon), 2,
                                   1e-3);

    /* The mission read back has another id, which must not show. */
    g_autofree char *first = test_file_text(test_path("plan.geojson"));
    g_autofree char *second = test_file_text(write_plan(back, "again.geojson"));
    g_assert_cmpstr(first, ==, second);
}

static void test_reads_as_site(void)
{
    g_autoptr(TlPlan) plan = test_plan_new(2);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(TlSite) site = tl_site_read(write_plan(plan, "plan.geojson"), NULL, warnings, NULL);

    g_assert_true(tl_site_equal(site, plan->mission->site));
    g_assert_cmpuint(warnings->len, ==, 0);
}

static void test_legs_as_drawn(void)
{
    g_autoptr(TlPlan) plan = test_plan_new(2);
    g_autoptr(JsonNode) root = tl_json_read(write_plan(plan, "plan.geojson"), NULL, NULL, NULL);
    JsonNode *turn = tl_json_element(tl_json_member(root, "features"), 1);
    JsonNode *line = tl_json_member(tl_json_member(turn, "geometry"), "coordinates");
    TlLonLat previous = test_place(4, 40);

    g_assert_cmpstr(tl_json_string(tl_json_member(tl_json_member(turn, "properties"), "kind")), ==,
                    "turn");
    for (guint i = 0; i < tl_json_length(line); i++) {
        double xy[2];
        g_assert_true(tl_json_numbers(tl_json_element(line, i), xy, 2));
        TlLonLat place = {xy[0], xy[1]};
        g_assert_cmpfloat(tl_lonlat_distance(previous, place), <, i == 0 ? 1e-4 : 0.1);
        g_assert_cmpfloat_with_epsilon(tl_lonlat_distance(test_place(8, 40), place), 4, 1e-4);
        previous = place;
    }
    g_assert_cmpfloat(tl_lonlat_distance(previous, test_place(12, 40)), <, 1e-4);
}

static void test_damage(void)
{
    static const struct {
        const char *old, *replacement;
        int code;
        const char *message;
    } cases[] = {
        {"\"version\":1", "\"version\":2", TL_ERROR_TOO_NEW, "newer version"},
        {"[[4,10,", "[[5,10,", TL_ERROR_FORMAT, "Leg 1"},
        {",30,0]", ",31,0]", TL_ERROR_FORMAT, "Leg 1"},
        {",-0.25]", ",-1e300]", TL_ERROR_FORMAT, "Leg 2"},
        {"\"kind\":\"turn\"", "\"sort\":\"turn\"", TL_ERROR_FORMAT, "Leg 2"},
        {"\"origin\":[9.5", "\"origin\":[900", TL_ERROR_FORMAT, "origin"},
        {"[[0,0.75]]", "[[0,-1]]", TL_ERROR_FORMAT, "speeds"},
        {"\"tongue\":2.11", "\"tongue\":\"long\"", TL_ERROR_FORMAT, "tongue"},
        {"\"turn-radius\":3", "\"turn-radius\":0", TL_ERROR_INVALID, "Turn radius"},
    };
    g_autoptr(TlPlan) plan = test_plan_new(2);

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *path = write_plan(plan, "plan.geojson");
        GError *error = NULL;

        test_file_edit(path, cases[i].old, cases[i].replacement);
        g_assert_null(tl_plan_read(path, &error));
        test_assert_failure(&error, cases[i].code, cases[i].message);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/plan-file/reads-back", test_reads_back);
    g_test_add_func("/plan-file/reads-as-site", test_reads_as_site);
    g_test_add_func("/plan-file/legs-as-drawn", test_legs_as_drawn);
    g_test_add_func("/plan-file/damage", test_damage);
    return g_test_run();
}
