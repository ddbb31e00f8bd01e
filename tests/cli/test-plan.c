/* towline-cli plan, as a script would use it. */
#include "core/formats/export.h"
#include "core/formats/import.h"
#include "tests/cli/running.h"
#include "tests/support/fields.h"
#include "tests/support/judge.h"

static void write_square(gboolean with_obstacle)
{
    g_autoptr(TlMission) mission = test_mission_box(30, 30);

    if (with_obstacle)
        test_site_add_box(mission->site, TL_ROLE_OBSTACLE, -2, -2, 4, 4);
    g_assert_true(tl_site_write(mission->site, test_path("site.geojson"), NULL, NULL, NULL));
}

static TlPlan *plan_with(const char *flags)
{
    g_autofree char *line = g_strconcat("plan site.geojson -o plan.geojson ", flags, NULL);

    run(0, line);
    return tl_plan_read(test_path("plan.geojson"), NULL);
}

/* The length of the lines that other programs see, each of which must start where the last ended.
 */
static double drawn_length(const char *path)
{
    g_autoptr(JsonNode) root = tl_json_read(path, NULL, NULL, NULL);
    JsonNode *features = tl_json_member(root, "features");
    TlLonLat last = {NAN, NAN};
    double length = 0;

    for (guint i = 0; i < tl_json_length(features); i++) {
        JsonNode *feature = tl_json_element(features, i);
        JsonNode *line = tl_json_member(tl_json_member(feature, "geometry"), "coordinates");

        if (tl_json_member(tl_json_member(feature, "properties"), "kind") == NULL)
            continue;
        for (guint k = 0; k < tl_json_length(line); k++) {
            double at[2];

            g_assert_true(tl_json_numbers(tl_json_element(line, k), at, 2));
            double step = isnan(last.lon) ? 0 : tl_lonlat_distance(last, (TlLonLat){at[0], at[1]});
            g_assert_true(k > 0 || step < 0.001);
            length += step;
            last = (TlLonLat){at[0], at[1]};
        }
    }
    return length;
}

static void test_interleaved(void)
{
    write_square(FALSE);

    const char *json =
        run(0, "plan site.geojson -o plan.geojson --order interleaved --heading 15 --json");
    g_assert_cmpfloat(number_in(json, "coverage_percent"), ==, 100);
    g_assert_cmpfloat(number_in(json, "heading_deg"), ==, 15);
    /* Across the lanes the square is 30 (cos 15° + sin 15°) = 36.7 m wide. */
    g_assert_cmpfloat(number_in(json, "passes"), ==, 37);
    g_assert_cmpfloat(number_in(json, "length_m"), <=, 1530);
    g_assert_cmpfloat(number_in(json, "duration_s"), >=, number_in(json, "length_m") / 0.75 - 0.2);
    g_assert_cmpfloat_with_epsilon(drawn_length(test_path("plan.geojson")),
                                   number_in(json, "length_m"), 0.2);
}

static void test_flags(void)
{
    write_square(TRUE);

    g_autoptr(TlPlan) plan =
        plan_with("--spacing 2 --turn-radius 2.5 --hitch-offset 0.5 --tongue 1.5 --width 0.8 "
                  "--clearance 0.3 --margin 3 --speed 1.2 --along-edge 2");
    const TlMission *mission = plan->mission;
    g_assert_cmpfloat(mission->rig.swath, ==, 2);
    g_assert_cmpfloat(mission->rig.turn_radius, ==, 2.5);
    g_assert_cmpfloat(mission->rig.hitch_offset, ==, 0.5);
    g_assert_cmpfloat(mission->rig.tongue, ==, 1.5);
    g_assert_cmpfloat(mission->rig.width, ==, 0.8);
    g_assert_cmpfloat(mission->survey.clearance, ==, 0.3);
    g_assert_cmpfloat(mission->survey.margin, ==, 3);
    g_assert_cmpfloat(mission->survey.speed, ==, 1.2);
    g_assert_cmpfloat_with_epsilon(remainder(plan->heading_deg, 180), 0, 0.01);
    test_assert_safe(plan);
    test_assert_honest(plan);
}

static void test_resuming(void)
{
    g_autoptr(TlSite) covered = tl_site_new();

    write_square(FALSE);
    test_site_add_box(covered, TL_ROLE_FIELD, -20, -20, 20, 40);
    g_assert_true(tl_site_write(covered, test_path("done.geojson"), NULL, NULL, NULL));

    g_autoptr(TlPlan) plan = plan_with("--covered done.geojson --start 52.25,9.5,90");
    TlGeoPose start = tl_frame_pose_to_geo(plan->frame, tl_path_segment(plan->path, 0)->start);
    g_assert_cmpfloat_with_epsilon(plan->target_area, 450, 0.1);
    g_assert_cmpfloat(tl_lonlat_distance(start.at, TEST_ORIGIN), <, 0.001);
    g_assert_cmpfloat_with_epsilon(start.heading_deg, 90, 0.01);
}

static void test_refusals(void)
{
    static const struct {
        const char *arguments;
        int status;
        const char *cause;
    } CASES[] = {
        {"site.geojson --spacing 0", 1, "--spacing"},
        {"site.geojson --spacing 0.001", 1, "--spacing"},
        {"site.geojson --speed -1", 1, "--speed"},
        {"site.geojson --turn-radius 0.5", 1, "--turn-radius"},
        {"site.geojson --swath inf", 2, "finite"},
        {"site.geojson --order spiral", 2, "sequential"},
        {"crossed.geojson", 1, "crosses itself at 52.25050"},
        {"line.geojson", 1, "three corners"},
        {"wide.geojson", 1, "the limit is 20 km"},
        {"broken.geojson", 1, "broken.geojson"},
        {"missing.geojson", 1, "missing.geojson"},
    };

    write_square(FALSE);
    test_file("crossed.geojson", "{\"type\":\"Polygon\",\"coordinates\":"
                                 "[[[9.5,52.25],[9.501,52.251],[9.501,52.25],[9.5,52.251]]]}");
    test_file("line.geojson",
              "{\"type\":\"Polygon\",\"coordinates\":[[[9.5,52.25],[9.501,52.25]]]}");
    test_file("wide.geojson", "{\"type\":\"Polygon\",\"coordinates\":"
                              "[[[9.5,52.25],[25.01,52.25],[9.5,52.251]]]}");
    test_file("broken.geojson", "{\"type\":\"Polygon\",\"coordinates\":[[[9.5,52");
    test_file("plan.geojson", "yesterday's");
    for (guint i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *line = g_strconcat("plan -o plan.geojson ", CASES[i].arguments, NULL);

        test_assert_contains(run(CASES[i].status, line), CASES[i].cause);
    }

    g_autofree char *kept = test_file_text(test_path("plan.geojson"));
    g_assert_cmpstr(kept, ==, "yesterday's");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/plan-command/interleaved", test_interleaved);
    g_test_add_func("/plan-command/flags", test_flags);
    g_test_add_func("/plan-command/resuming", test_resuming);
    g_test_add_func("/plan-command/refusals", test_refusals);
    return g_test_run();
}
