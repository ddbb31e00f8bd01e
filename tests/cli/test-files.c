/* towline-cli info and convert, as a script would use them. */
#include "core/formats/export.h"
#include "tests/cli/running.h"
#include "tests/formats/reading.h"
#include "tests/support/sites.h"

static void test_info(void)
{
    test_file("a.geojson", POLYGON(FIELD_JSON "," HOLE_JSON));

    const char *json = run(0, "info a.geojson --json");
    g_assert_cmpfloat_with_epsilon(number_in(json, "area_m2"), FIELD_AREA - HOLE_AREA, 0.01);
    g_assert_cmpfloat(number_in(json, "fields"), ==, 1);
    g_assert_cmpfloat(number_in(json, "obstacles"), ==, 1);
    test_assert_contains(run(0, "info a.geojson"), "9119.1 m²");
}

static void test_questions(void)
{
    test_file("a.txt", "0 0\n30 0\n30 20\n0 20\n");
    test_assert_contains(run(1, "info a.txt"), "--crs");
    test_assert_contains(run(1, "info a.txt --crs local"), "--axes");
    g_assert_cmpfloat_with_epsilon(
        number_in(run(0, "info a.txt --crs local --axes east,north --json"), "area_m2"), 600, 0.01);
}

static void test_usage(void)
{
    test_file("a.geojson", POLYGON(FIELD_JSON));
    test_assert_contains(run(2, "info"), "Name the file");
    test_assert_contains(run(2, "convert a.geojson"), "-o");
    test_assert_contains(run(2, "convert a.geojson -o a.geojson"), "would replace the input");
    test_assert_contains(run(2, "convert a.geojson -o b.plan --tolerance nan"), "finite");
    test_assert_contains(run(1, "convert a.geojson -o b.kml --to-crs utm"), "always in WGS 84");
    test_assert_contains(run(0, "plan --help"), "--turn-radius");
    test_assert_contains(run(0, "info --version"), "towline-cli ");
}

static void test_convert(void)
{
    g_autoptr(TlPlan) plan = test_plan_new(3);

    g_assert_true(tl_plan_write(plan, test_path("a.geojson"), NULL, NULL, NULL));
    run(0, "convert a.geojson -o b.towline");
    g_assert_cmpfloat_with_epsilon(number_in(run(0, "info b.towline --json"), "length_m"),
                                   90 + 8 * G_PI, 0.01);
    run(0, "convert b.towline -o c.csv --site --to-crs utm");
    g_assert_cmpfloat_with_epsilon(number_in(run(0, "info c.csv --json"), "area_m2"), 2384, 0.05);
}

static void test_unsafe_plan(void)
{
    g_autoptr(TlPlan) plan = test_plan_new(3);

    test_site_add_box(plan->mission->site, TL_ROLE_OBSTACLE, 11, 20, 2, 2);
    g_assert_true(tl_plan_write(plan, test_path("a.geojson"), NULL, NULL, NULL));
    test_assert_contains(run(1, "convert a.geojson -o b.gpx"), "--site");
    g_assert_false(g_file_test(test_path("b.gpx"), G_FILE_TEST_EXISTS));
    run(0, "convert a.geojson -o b.gpx --site");
}

static void test_older_fence_is_kept(void)
{
    test_file("a.geojson", POLYGON(FIELD_JSON));
    test_file("b.fence.waypoints", "the operator's own");
    test_assert_contains(run(0, "convert a.geojson -o b.waypoints --json"), "is older");
    g_assert_true(g_file_test(test_path("b.fence.waypoints"), G_FILE_TEST_EXISTS));

    test_file("a.geojson", POLYGON(FIELD_JSON "," HOLE_JSON));
    test_file("c.fence.waypoints", "the operator's own");
    test_assert_contains(run(1, "convert a.geojson -o c.waypoints"), "would also replace");
}

/* The window stores a shape before its first corner is typed. */
static void test_unfinished_bundle(void)
{
    g_autoptr(TlSite) site = tl_site_new();

    test_site_add_box(site, TL_ROLE_FIELD, 0, 0, 30, 30);
    test_site_add(site, TL_ROLE_OBSTACLE, NULL, 0);
    g_assert_true(tl_site_write(site, test_path("a.towline"), NULL, NULL, NULL));
    test_assert_contains(run(0, "info a.towline --json"), "fewer than three corners");
    run(0, "convert a.towline -o b.geojson");
    test_assert_contains(run(1, "plan a.towline -o b.geojson"), "fewer than three corners");
}

/* Loading these takes longer than planning a small field. */
static void test_light_start(void)
{
    g_autofree char *libraries = test_run("objdump", "-p", g_getenv("TOWLINE_CLI"), NULL);

    test_assert_contains(libraries, "libproj");
    g_assert_false(g_regex_match_simple("NEEDED +lib(gdal|gtk|soup)", libraries, 0, 0));
}

static void test_survey(void)
{
    test_file("walk.dat", "clock X Y mag\n1 500000 5788000 5\n2 0 0 6\n3 500001 5788000 7\n");
    test_assert_contains(run(1, "info walk.dat"), "--crs");
    test_assert_contains(run(1, "info walk.dat --time-column 9"), "--time-column");
    run(2, "convert walk.dat -o walk.kml --crs 32632");
    run(0, "convert walk.dat -o walk.csv --crs 32632 --time-column clock");

    const char *json = run(0, "info walk.csv --json");
    g_assert_cmpfloat(number_in(json, "readings"), ==, 3);
    g_assert_cmpfloat(number_in(json, "no_position"), ==, 1);
    test_assert_contains(json, "\"channels\":[\"mag\"]");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/cli/info", test_info);
    g_test_add_func("/cli/questions", test_questions);
    g_test_add_func("/cli/usage", test_usage);
    g_test_add_func("/cli/convert", test_convert);
    g_test_add_func("/cli/unsafe-plan", test_unsafe_plan);
    g_test_add_func("/cli/light-start", test_light_start);
    g_test_add_func("/cli/older-fence-is-kept", test_older_fence_is_kept);
    g_test_add_func("/cli/unfinished-bundle", test_unfinished_bundle);
    g_test_add_func("/cli/survey", test_survey);
    return g_test_run();
}
