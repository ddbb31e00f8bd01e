#include "core/formats/export.h"
#include "tests/cli/running.h"
#include "tests/support/fields.h"
#include "tests/support/plans.h"

/* 30 m east along y = 0. */
static void write_plan(void)
{
    g_autoptr(TlMission) mission = test_mission_box(80, 20);
    g_autoptr(TlPlan) plan = test_plan_along(mission, (TlPose){0}, (const double[][2]){{30, 0}}, 1);

    g_assert_true(tl_plan_write(plan, test_path("plan.geojson"), NULL, NULL, NULL));
}

static TlPoint place_in(GStrv header, GStrv cells, const char *lon)
{
    guint column = 0;

    while (!g_str_equal(header[column], lon))
        column++;
    return tl_frame_to_local(test_frame(), (TlLonLat){g_ascii_strtod(cells[column], NULL),
                                                      g_ascii_strtod(cells[column + 1], NULL)});
}

static void test_track(void)
{
    write_plan();

    const char *figures = run(0, "simulate plan.geojson -o track.csv --json");
    g_autofree char *text = test_file_text(test_path("track.csv"));
    g_auto(GStrv) rows = g_strsplit(g_strchomp(text), "\n", -1);
    g_auto(GStrv) header = g_strsplit(rows[0], ",", -1);
    guint count = g_strv_length(rows) - 1;
    double squares = 0, noise = 0;
    g_assert_true(g_str_has_prefix(rows[0], "time,lon,lat,fix,signal,"));
    g_assert_true(g_str_has_suffix(rows[0], ",true_lon,true_lat,true_robot_lon,true_robot_lat"));
    g_assert_cmpuint(count, >, 20 * 30 / 0.75);
    for (guint i = 1; i <= count; i++) {
        g_auto(GStrv) cells = g_strsplit(rows[i], ",", -1);
        TlPoint trailer = place_in(header, cells, "true_lon");

        squares += pow(trailer.y, 2);
        noise += pow(place_in(header, cells, "lon").x - trailer.x, 2);
        g_assert_cmpfloat_with_epsilon(
            tl_point_distance(trailer, place_in(header, cells, "true_robot_lon")), 3.06, 0.002);
    }
    g_assert_cmpfloat_with_epsilon(sqrt(noise / count), 0.02, 0.002);
    g_assert_cmpfloat_with_epsilon(sqrt(squares / count), number_in(figures, "rms_m"), 0.0005);

    run(0, "simulate plan.geojson -o again.csv --seed 1");
    run(0, "simulate plan.geojson -o other.csv --seed 2");
    g_autofree char *again = test_file_text(test_path("again.csv"));
    g_autofree char *other = test_file_text(test_path("other.csv"));
    g_assert_true(g_str_equal(text, g_strchomp(again)));
    g_assert_false(g_str_equal(text, g_strchomp(other)));
}

static void test_flags(void)
{
    static const char *const WRONG[] = {"--controller magic", "--noise loud",   "--seed -1",
                                        "--hitch-bias 90",    "--antenna roof", "--outage 5"};

    write_plan();
    test_assert_contains(run(0, "simulate plan.geojson -o t.csv --json --outage 5:3"),
                         "\"fix-lost\"");
    g_assert_cmpfloat_with_epsilon(
        number_in(run(0, "simulate plan.geojson -o t.csv --json --controller feedback --noise none "
                         "--hitch-bias 5 --antenna trailer"),
                  "max_m"),
        0.167, 0.01);
    for (guint i = 0; i < G_N_ELEMENTS(WRONG); i++) {
        g_autofree char *line = g_strconcat("simulate plan.geojson -o no.csv ", WRONG[i], NULL);
        run(2, line);
    }
    run(2, "simulate plan.geojson");
    run(1, "simulate t.csv -o no.csv");
    g_assert_false(g_file_test(test_path("no.csv"), G_FILE_TEST_EXISTS));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/simulate/track", test_track);
    g_test_add_func("/simulate/flags", test_flags);
    return g_test_run();
}
