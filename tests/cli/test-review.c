/* Plan, drive and review, judged by where the simulated trailer and items really were. */
#include "core/formats/export.h"
#include "core/formats/import.h"
#include "core/robot/sim/ground.h"
#include "tests/cli/running.h"
#include "tests/support/fields.h"

#define HALF 15.0 /* m: the field's half side */

static TlRegion *write_site(void)
{
    g_autoptr(TlMission) mission = test_mission_box(2 * HALF, 2 * HALF);

    g_assert_true(tl_site_write(mission->site, test_path("site.geojson"), NULL, NULL, NULL));
    return tl_site_region(mission->site, TL_ROLE_FIELD, test_frame());
}

static GStrv rows_of(const char *name)
{
    g_autofree char *text = test_file_text(test_path(name));

    return g_strsplit_set(g_strchomp(text), "\n", -1);
}

/* The place in the column named `lon` and the next. */
static TlPoint place_in(GStrv rows, guint row, const char *lon)
{
    const char *cell = rows[row];
    char *end = NULL;

    for (const char *name = rows[0]; !g_str_has_prefix(name, lon); name = strchr(name, ',') + 1)
        cell = strchr(cell, ',') + 1;

    double east = g_ascii_strtod(cell, &end);
    return tl_frame_to_local(test_frame(), (TlLonLat){east, g_ascii_strtod(end + 1, NULL)});
}

static void sweep(TlRegion **left, GArray *line)
{
    if (line->len > 1) {
        g_autoptr(TlRegion) swath = tl_region_new_around((TlPoint *)line->data, line->len, 0.5);
        g_autoptr(TlRegion) before = *left;

        *left = tl_region_difference(before, swath);
    }
    g_array_set_size(line, 0);
}

/* Takes away what a 1 m swath really swept. Its ends, which are round, lie off the field. */
static void sweep_truly(TlRegion **left, const char *name)
{
    g_auto(GStrv) rows = rows_of(name);
    g_autoptr(GArray) line = g_array_new(FALSE, FALSE, sizeof(TlPoint));

    for (guint i = 1; rows[i] != NULL; i++) {
        TlPoint at = place_in(rows, i, "true_lon");

        if (fabs(at.y) > HALF + 0.6)
            sweep(left, line);
        else if (i % 8 == 0)
            g_array_append_val(line, at);
    }
    sweep(left, line);
}

static void leave_out_lanes(const char *name, const double *middles, guint count)
{
    g_auto(GStrv) rows = rows_of(name);
    g_autoptr(GString) kept = g_string_new(rows[0]);

    for (guint i = 1; rows[i] != NULL; i++) {
        TlPoint at = place_in(rows, i, "true_lon");
        gboolean is_kept = TRUE;

        for (guint k = 0; k < count; k++)
            is_kept &= fabs(at.x - middles[k]) > 0.4 || fabs(at.y) > HALF + 0.6;
        if (is_kept)
            g_string_append_printf(kept, "\n%s", rows[i]);
    }
    test_file(name, kept->str);
}

static TlPoint item_near(TlPoint at)
{
    return tl_frame_to_local(test_frame(), tl_sim_ground_item(test_place(at.x, at.y)).at);
}

static void assert_targets_are_the_items(void)
{
    g_auto(GStrv) rows = rows_of("targets.csv");
    guint found = 0;

    for (guint i = 1; rows[i] != NULL; i++) {
        TlPoint at = place_in(rows, i, "lon");
        gboolean is_on_field = fmax(fabs(at.x), fabs(at.y)) < HALF;

        /* A turn may pass an item on one side only. */
        g_assert_cmpfloat(tl_point_distance(at, item_near(at)), <, is_on_field ? 0.25 : 1.5);
    }
    for (int y = -15; y <= 15; y += 10) {
        for (int x = -15; x <= 15; x += 10) {
            TlPoint item = item_near((TlPoint){x, y});
            guint picks = 0;

            if (fmax(fabs(item.x), fabs(item.y)) > HALF)
                continue;
            for (guint i = 1; rows[i] != NULL; i++)
                picks += tl_point_distance(place_in(rows, i, "lon"), item) < 2;
            g_assert_cmpuint(picks, ==, 1);
            found++;
        }
    }
    g_assert_cmpuint(found, >=, 3);
}

static void test_against_the_truth(void)
{
    g_autoptr(TlRegion) left = write_site();

    run(0, "plan site.geojson -o plan.geojson --heading 0");
    run(0, "simulate plan.geojson -o track.csv --sensor-lag 0.4 --sensor-drift 100");
    leave_out_lanes("track.csv", (double[]){-13.5, 0.5, 14.5}, 3);
    sweep_truly(&left, "track.csv");

    const char *figures = run(
        0, "review track.csv --site site.geojson --targets targets.csv --gaps gaps.geojson --json");
    g_assert_cmpfloat_with_epsilon(number_in(figures, "coverage_percent"),
                                   100 - tl_region_area(left) / 9, 0.1);
    g_assert_cmpfloat_with_epsilon(number_in(figures, "gaps_m2"), 90, 0.5);
    g_assert_cmpfloat_with_epsilon(number_in(figures, "lag_s"), 0.4, 0.05);
    assert_targets_are_the_items();

    figures = run(0, "plan gaps.geojson -o infill.geojson --json");
    g_assert_cmpfloat(number_in(figures, "passes"), ==, 3);
}

/* The robot halts when it loses its fix, so the gap is all that it had yet to drive. */
static void test_whole_loop(void)
{
    g_autoptr(TlRegion) field = write_site();

    run(0, "plan site.geojson -o plan.geojson --spacing 0.95 --swath 1");
    run(0, "simulate plan.geojson -o first.csv --outage 1300:8");

    const char *figures = run(0, "review first.csv --site plan.geojson --gaps gaps.geojson --json");
    double missed = tl_region_area(field) * (1 - number_in(figures, "coverage_percent") / 100);
    g_assert_cmpfloat(missed, >, 200);
    test_assert_contains(figures, "{\"check\":\"coverage\",\"outcome\":\"fail\"");

    figures = run(0, "plan gaps.geojson -o infill.geojson --spacing 0.95 --swath 1 --json");
    g_assert_cmpfloat(number_in(figures, "length_m"), <, 2 * missed);
    run(0, "simulate infill.geojson -o second.csv --seed 2");

    figures = run(0, "review first.csv second.csv --site plan.geojson --json");
    g_assert_cmpfloat(number_in(figures, "coverage_percent"), >=, 99.9);
    test_assert_contains(figures, "{\"check\":\"coverage\",\"outcome\":\"pass\"");
}

static void test_flags(void)
{
    g_autoptr(TlRegion) field = write_site();

    test_file("a.csv", "time,lon,lat,fix,a,b\n0,9.5,52.25,4,1,5\n1,9.5,52.25001,5,1,5\n"
                       "2,9.5,52.25002,5,1,5\n");
    const char *figures = run(0, "review a.csv --json");
    g_assert_cmpfloat(number_in(figures, "readings"), ==, 3);
    g_assert_cmpfloat(number_in(figures, "good_readings"), ==, 1);
    test_assert_contains(figures, "\"coverage_percent\":null");

    /* Two hundred-thousandths of a degree are 2.2255 m here. */
    figures = run(0, "review a.csv --site site.geojson --accept-fix float --swath 2 --channel b "
                     "--lag 0.1 --min-coverage 0.1 --json");
    g_assert_cmpfloat_with_epsilon(number_in(figures, "coverage_percent"),
                                   100 * 4.451 / tl_region_area(field), 0.002);
    g_assert_cmpfloat(number_in(figures, "lag_s"), ==, 0.1);
    test_assert_contains(figures, "{\"check\":\"coverage\",\"outcome\":\"pass\"");

    test_assert_contains(run(1, "review a.csv --channel c"), "a, b");
    test_assert_contains(run(1, "review a.csv --grid map.png"), "tif");
    test_assert_contains(run(2, "review a.csv --targets a.csv"), "named twice");
    test_assert_contains(run(2, "review a.csv --gaps gaps.geojson"), "--site");
    test_assert_contains(run(2, "review a.csv --lag soon"), "--lag");
    test_assert_contains(run(2, "review a.csv --swath -1"), "Swath");
}

/* On a local grid: a line north, with one peak at 0, 5 and the position before it repeated. */
static void write_line(void)
{
    g_autoptr(GString) text = g_string_new("x,y,mag\n0,0,0\n");

    for (int i = 0; i <= 100; i++)
        g_string_append_printf(text, "0,%de-1,%d\n", i, MAX(100 - 4 * (i - 50) * (i - 50), 0));
    test_file("line.csv", text->str);
}

static void test_known_items(void)
{
    write_line();
    test_file("items.csv", "name,x,y\nA,0,5.6\nB,0,9\n");

    const char *said = run(0, "review line.csv --items items.csv --threshold 20");
    g_assert_true(g_regex_match_simple("Too far off:? +A: target 1", said, 0, 0));
    g_assert_true(g_regex_match_simple("Missed:? +B", said, 0, 0));
    said = run(0, "review line.csv --items items.csv --threshold 20 --max-offset 0.9");
    g_assert_true(g_regex_match_simple("Found:? +A: target 1", said, 0, 0));
}

/* Only a run that fails gives its messages here: one fails after the review, and one before. */
static void test_warnings_come_once(void)
{
    static const char *const LINES[] = {"review line.csv --logs a.log",
                                        "review line.csv --channel c"};

    write_line();
    for (guint i = 0; i < G_N_ELEMENTS(LINES); i++) {
        g_auto(GStrv) parts = g_strsplit(run(1, LINES[i]), "1 reading repeats the position", -1);

        g_assert_cmpuint(g_strv_length(parts), ==, 2);
    }
}

static void test_sensor_outlasts_track(void)
{
    test_file("track.csv", "time,lon,lat,fix\n0,9.5,52.25,4\n1,9.5,52.25001,4\n2,9.5,52.25002,5\n");
    test_file("sensor.csv", "time,em\n0,1\n1,2\n2,3\n3,4\n4,5\n");
    test_assert_contains(run(0, "review track.csv --sensor sensor.csv --json"),
                         "\"no-position\":2,\"bad-fix\":1");
}

/* A post 3 m east of the field's middle, and a track that covers next to nothing. */
static void write_site_with_post(void)
{
    g_autoptr(TlMission) mission = test_mission_box(12, 12);
    TlShape *post = tl_shape_new(TL_ROLE_OBSTACLE, NULL);

    tl_shape_add_ring(post, (TlLonLat[]){test_place(3, 0), test_place(3.1, 0), test_place(3, 0.1)},
                      3);
    g_ptr_array_add(mission->site->shapes, post);
    g_assert_true(tl_site_write(mission->site, test_path("site.geojson"), NULL, NULL, NULL));
    test_file("a.csv", "time,lon,lat,fix\n0,9.5,52.25,4\n1,9.5,52.25001,4\n");
}

static TlPlan *plan_of(const char *arguments)
{
    g_autofree char *line = g_strconcat("plan -o infill.geojson ", arguments, NULL);

    run(0, line);
    TlPlan *plan = tl_plan_read(test_path("infill.geojson"), NULL);
    g_assert_nonnull(plan);
    g_test_queue_destroy((GDestroyNotify)tl_plan_unref, plan);
    return plan;
}

/* The clearance of 1.5 m, and half the width of 1.4 m. */
static void assert_keeps_off_the_post(const TlPlan *plan)
{
    g_autoptr(GArray) points = tl_path_sample(plan->path, 0, plan->path->len, 0.05);
    TlPoint post = tl_frame_to_local(plan->frame, test_place(3, 0));

    g_assert_cmpuint(points->len, >, 0);
    for (guint i = 0; i < points->len; i++)
        g_assert_cmpfloat(tl_point_distance(g_array_index(points, TlPoint, i), post), >, 2.19);
    g_assert_cmpfloat(plan->mission->survey.speed, ==, 0.5);
    g_assert_cmpfloat(plan->mission->survey.overhang, ==, 0.015);
}

static void test_gaps_keep_settings(void)
{
    write_site_with_post();
    run(0, "plan site.geojson -o plan.geojson --clearance 1.5 --width 1.4 --speed 0.5 --heading 0");
    run(0, "review a.csv --site plan.geojson --gaps gaps.geojson --to-crs utm");
    run(0, "review a.csv --site plan.geojson --gaps gaps.towline");
    run(0, "convert gaps.geojson -o copy.towline");
    run(0, "convert copy.towline -o copy.geojson");
    assert_keeps_off_the_post(plan_of("gaps.geojson --heading 0"));
    assert_keeps_off_the_post(plan_of("gaps.towline --heading 0"));
    assert_keeps_off_the_post(plan_of("copy.geojson --heading 0"));
    g_assert_null(strstr(run(0, "info gaps.geojson --json"), "length_m"));
    test_assert_contains(run(1, "simulate gaps.geojson -o track.csv"), "no plan");

    /* A flag goes on top even where it gives the default. */
    const TlMission *mission =
        plan_of("gaps.geojson --heading 0 --clearance 0.5 --spacing 0.9")->mission;
    g_assert_cmpfloat(mission->survey.clearance, ==, 0.5);
    g_assert_cmpfloat(mission->survey.spacing, ==, 0.9);
    g_assert_cmpfloat(mission->rig.swath, ==, 1);
    g_assert_cmpfloat(mission->rig.width, ==, 1.4);
    mission = plan_of("gaps.towline --heading 0 --rig robot")->mission;
    g_assert_cmpfloat(mission->survey.clearance, ==, 1.5);
    g_assert_cmpfloat(mission->survey.spacing, ==, 0.6);
    g_assert_cmpfloat(mission->rig.width, ==, 0.7);

    run(0, "review a.csv --site site.geojson --swath 2 --gaps wide.geojson");
    g_assert_cmpfloat(plan_of("wide.geojson --heading 0")->mission->survey.spacing, ==, 2);
    run(0, "review a.csv --site plan.geojson --swath 2 --gaps wide.geojson");
    g_assert_cmpfloat(plan_of("wide.geojson --heading 0")->mission->survey.spacing, ==, 1);
}

static void test_lost_settings_are_told(void)
{
    write_site_with_post();
    run(0, "plan site.geojson -o plan.towline --clearance 1.5 --width 1.4 --margin 9 --heading 0");
    test_assert_contains(run(0, "review a.csv --site plan.towline --gaps gaps.kml --json"),
                         "with --clearance 1.5 --width 1.4 --overhang 0.015\"");
    g_assert_null(
        strstr(run(0, "review a.csv --site site.geojson --gaps gaps.kml --json"), "cannot keep"));

    test_assert_contains(run(0, "plan plan.towline -o again.geojson --heading 0 --json"),
                         "add --clearance 1.5 --margin 9 --width 1.4\"");
    g_autoptr(TlPlan) again = tl_plan_read(test_path("again.geojson"), NULL);
    g_assert_cmpfloat(again->mission->survey.clearance, ==, 0.5);
    g_assert_null(
        strstr(run(0, "plan again.geojson -o third.geojson --heading 0 --json"), "demanding"));
}

static void test_damaged_settings(void)
{
    static const char *const FAULTS[][3] = {
        {"\"clearance\":0.5", "\"clearance\":-1", "Clearance must be"},
        {"\"clearance\":0.5", "\"clearance\":\"wide\"", "write the gaps again"},
        {"\"width\":", "\"wdth\":", "width"},
        {"\"version\":1", "\"version\":2", "newer version"},
    };

    write_site_with_post();
    run(0, "review a.csv --site site.geojson --gaps gaps.geojson");
    g_autofree char *sound = test_file_text(test_path("gaps.geojson"));
    for (guint i = 0; i < G_N_ELEMENTS(FAULTS); i++) {
        g_autoptr(GString) text = g_string_new(sound);

        g_assert_cmpuint(g_string_replace(text, FAULTS[i][0], FAULTS[i][1], 0), ==, 1);
        test_file("bad.geojson", text->str);
        test_assert_contains(run(1, "plan bad.geojson -o infill.geojson"), FAULTS[i][2]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/cli/review/against-the-truth", test_against_the_truth);
    g_test_add_func("/cli/review/whole-loop", test_whole_loop);
    g_test_add_func("/cli/review/flags", test_flags);
    g_test_add_func("/cli/review/known-items", test_known_items);
    g_test_add_func("/cli/review/warnings-come-once", test_warnings_come_once);
    g_test_add_func("/cli/review/sensor-outlasts-track", test_sensor_outlasts_track);
    g_test_add_func("/cli/review/gaps-keep-settings", test_gaps_keep_settings);
    g_test_add_func("/cli/review/lost-settings-are-told", test_lost_settings_are_told);
    g_test_add_func("/cli/review/damaged-settings", test_damaged_settings);
    return g_test_run();
}
