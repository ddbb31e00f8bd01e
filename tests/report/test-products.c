/* The files of a review, read by GDAL's tools and held against the geometry that made them. */
#include "core/base/error.h"
#include "core/formats/readings/readings-read.h"
#include "core/geo/utm.h"
#include "core/report/products.h"
#include "tests/support/files.h"
#include "tests/support/surveys.h"

#define TEST_FRAME "+proj=tmerc +datum=WGS84 +lat_0=52.25 +lon_0=9.5"
#define AWKWARD_NOTE "=SUM(A1), \"<b>\" & Größe"

static const char *write_product(TlProduct product, const TlReview *review, const char *name,
                                 const char *crs)
{
    g_autoptr(GError) error = NULL;

    tl_product_write(product, review, test_path(name), &(TlWriteOptions){crs}, NULL, NULL, &error);
    g_assert_no_error(error);
    return test_path(name);
}

/* The rows of a text, each a GStrv. Geosoft's comments and line rows are passed over. */
static GPtrArray *split_rows(const char *text, const char *separator)
{
    GPtrArray *rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    g_auto(GStrv) lines = g_strsplit_set(text, "\n", -1);

    for (char **line = lines; *line != NULL; line++) {
        if (**line != '\0' && **line != '/' && !g_str_has_prefix(*line, "Line "))
            g_ptr_array_add(rows, g_strsplit_set(*line, separator, -1));
    }
    return rows;
}

static GPtrArray *read_rows(const char *path, const char *separator)
{
    g_autofree char *text = test_file_text(path);

    return split_rows(text, separator);
}

static double number_at(const GPtrArray *rows, guint row, guint column)
{
    return g_ascii_strtod(((char **)rows->pdata[row])[column], NULL);
}

/* What GDAL answers, below a header. */
static GPtrArray *query(const char *path, const char *sql)
{
    g_autofree char *text =
        test_run("ogr2ogr", "-f", "CSV", "/vsistdout/", path, "-lco", "SEPARATOR=TAB", "-lco",
                 "STRING_QUOTING=IF_NEEDED", "-dialect", "sqlite", "-sql", sql, NULL);

    return split_rows(text, "\t");
}

static double plane(TlPoint at)
{
    return at.x + 3 * at.y;
}

/* A sloping plane on 20 by 10 m, in close lanes, with none from x = 4 to 8. */
static TlReview *review_plane(gboolean is_local)
{
    TestSurvey survey = {20, 10, .spacing = 0.25, .speed = 1, .rate = 10, .left_out = 0xffff0000U};
    g_autoptr(TlReadings) readings = test_survey_drive(&survey);
    g_autoptr(TlMission) mission = tl_mission_new("Plane");
    g_autoptr(TlNotebook) notebook = tl_notebook_new();
    g_autoptr(TlFrame) nowhere = tl_frame_new((TlLonLat){0, 0});

    readings->is_local = is_local;
    for (guint i = 0; i < readings->count; i++) {
        TlPoint at = tl_frame_to_local(test_frame(), readings->at[i]);

        readings->values[0][i] = plane(at);
        if (is_local)
            readings->at[i] = tl_frame_to_lonlat(nowhere, at);
    }
    notebook->processing = (TlProcessing){.longest_step = 5, .cell = 0.25, .reach = 0.3};
    return test_review(readings, mission, notebook);
}

/* Rows of x, y and value in the test's frame. Half a cell's shift would show as 0.125 or more. */
static void assert_plane(const GPtrArray *rows)
{
    double sum = 0;
    guint count = 0;

    for (guint i = 0; i < rows->len; i++) {
        TlPoint at = {number_at(rows, i, 0), number_at(rows, i, 1)};
        double value = number_at(rows, i, 2);

        if (at.y < 1 || at.y > 9)
            continue;
        if (at.x > 4.6 && at.x < 7.4)
            g_assert_false(value < 1e30);
        if (at.x > 9 && at.x < 19) {
            g_assert_cmpfloat_with_epsilon(value, plane(at), 0.3);
            sum += value - plane(at);
            count++;
        }
    }
    g_assert_cmpuint(count, >, 100);
    g_assert_cmpfloat_with_epsilon(sum / count, 0, 0.03);
}

static void test_grid(void)
{
    /* The usual system; one that is turned, in feet; one with north first; degrees. */
    static const struct {
        const char *name, *crs, *read_as;
    } CASES[] = {
        {"a.tif"},
        {"b.tiff", "+proj=tmerc +datum=WGS84 +lon_0=25 +units=us-ft"},
        {"c.tif", "EPSG:3044"},
        {"d.tif", "EPSG:4326"},
        {"e.grd", NULL, "EPSG:32632"},
    };
    g_autoptr(TlReview) review = review_plane(FALSE);

    for (guint i = 0; i < G_N_ELEMENTS(CASES); i++) {
        const char *path = write_product(TL_PRODUCT_GRID, review, CASES[i].name, CASES[i].crs);
        g_autofree char *text =
            test_run("gdalwarp", "-q", "-t_srs", TEST_FRAME, "-te", "0", "0", "20", "10", "-tr",
                     "0.1", "0.1", "-r", "bilinear", "-of", "XYZ", path, "/vsistdout/",
                     CASES[i].read_as != NULL ? "-s_srs" : NULL, CASES[i].read_as, NULL);
        g_autoptr(GPtrArray) rows = split_rows(text, " ");

        assert_plane(rows);
    }

    g_autofree char *about = test_run("gdalinfo", test_path("a.tif"), NULL);
    test_assert_contains(about, "ID[\"EPSG\",32632]");
    test_assert_contains(about, "Pixel Size = (0.250000000000000,-0.250000000000000)");
    test_assert_contains(about, "Type=Float32");
    test_assert_contains(about, "NoData Value=nan");
}

static void test_local_grid(void)
{
    g_autoptr(TlReview) review = review_plane(TRUE);
    g_autofree char *text =
        test_run("gdal_translate", "-q", "-of", "XYZ",
                 write_product(TL_PRODUCT_GRID, review, "a.tif", NULL), "/vsistdout/", NULL);
    g_autoptr(GPtrArray) cells = split_rows(text, " ");
    g_autoptr(GPtrArray) nodes =
        read_rows(write_product(TL_PRODUCT_GRID, review, "a.xyz", NULL), " ");
    g_autoptr(GError) error = NULL;

    assert_plane(cells);
    assert_plane(nodes);
    g_assert_cmpuint(cells->len, ==, (gsize)review->map->grid->columns * review->map->grid->rows);

    g_autoptr(TlReadings) back = tl_readings_read(
        write_product(TL_PRODUCT_READINGS, review, "a.csv", NULL), NULL, NULL, NULL, &error);
    g_assert_no_error(error);
    g_assert_true(back->is_local);
    g_assert_cmpfloat_with_epsilon(plane(tl_frame_to_local(review->frame, back->at[100])),
                                   back->values[0][100], 1e-3);

    g_assert_false(tl_product_check_review(TL_PRODUCT_LOGS, review, &error));
    test_assert_failure(&error, TL_ERROR_INVALID, "UTM");
}

static void test_targets(void)
{
    TestSurvey survey = {10, 10, .spacing = 0.5, .speed = 1, .rate = 10, .noise = 0.3, .seed = 1};
    g_autoptr(TlReadings) readings = test_survey_drive(&survey);
    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    g_autoptr(TlNotebook) notebook = tl_notebook_new();
    TlLonLat item = tl_frame_to_lonlat(test_frame(), test_survey_item(&survey, 0, 0));
    TlLonLat mark = test_place(1, 9);
    TlUtm utm;

    tl_notebook_add_item(notebook, item, "Seed 1");
    tl_notebook_add_mark(notebook, TL_MARK_ADDED, mark, AWKWARD_NOTE);

    g_autoptr(TlReview) review = test_review(readings, mission, notebook);
    g_autoptr(GPtrArray) rows =
        query(write_product(TL_PRODUCT_TARGETS, review, "t.csv", NULL),
              "SELECT lon, lat, peak, easting, northing, item, source, hex(note) FROM t");
    g_assert_cmpuint(rows->len, ==, 3);
    g_assert_cmpfloat(
        tl_lonlat_distance(item, (TlLonLat){number_at(rows, 1, 0), number_at(rows, 1, 1)}), <,
        0.25);
    g_assert_cmpfloat(number_at(rows, 1, 2), >, 30);
    g_assert_cmpstr(((char **)rows->pdata[1])[5], ==, "Seed 1");
    g_assert_true(tl_utm_from_lonlat(mark, &utm));
    g_assert_cmpfloat_with_epsilon(number_at(rows, 2, 3), utm.easting, 1e-3);
    g_assert_cmpfloat_with_epsilon(number_at(rows, 2, 4), utm.northing, 1e-3);
    g_assert_cmpstr(((char **)rows->pdata[2])[6], ==, "hand");
    g_assert_true(g_str_has_prefix(((char **)rows->pdata[2])[7], "273D53554D")); /* '=SUM */

    static const char *const NAMES[] = {"t.geojson", "t.kml", "t.gpx"};
    for (guint i = 0; i < G_N_ELEMENTS(NAMES); i++) {
        g_autofree char *text =
            test_run("ogrinfo", "-q", "-al",
                     write_product(TL_PRODUCT_TARGETS, review, NAMES[i], NULL), NULL);
        const char *point = g_strrstr(text, "POINT (");
        char *end = NULL;

        test_assert_contains(text, AWKWARD_NOTE);
        g_assert_nonnull(point);
        g_assert_cmpfloat_with_epsilon(g_ascii_strtod(point + 7, &end), mark.lon, 1e-9);
        g_assert_cmpfloat_with_epsilon(g_ascii_strtod(end, NULL), mark.lat, 1e-9);
    }

    g_autoptr(GPtrArray) xyz =
        read_rows(write_product(TL_PRODUCT_TARGETS, review, "t.xyz", NULL), " ");
    g_assert_cmpuint(xyz->len, ==, 2);
    g_assert_cmpuint(g_strv_length(xyz->pdata[0]), ==, g_strv_length(xyz->pdata[1]));

    tl_target_delete(&g_array_index(review->targets, TlTarget, 0), notebook);
    g_autoptr(TlReview) thinned = test_review(readings, mission, notebook);
    g_autoptr(GPtrArray) left = query(write_product(TL_PRODUCT_TARGETS, thinned, "t.csv", NULL),
                                      "SELECT lon, number FROM t");
    g_autofree char *waypoints =
        test_file_text(write_product(TL_PRODUCT_TARGETS, thinned, "t.gpx", NULL));
    g_assert_cmpfloat(number_at(left, 1, 1), ==, 2);
    test_assert_contains(waypoints, "Target 2");

    notebook->processing.threshold = 1e6;
    g_array_set_size(notebook->marks, 0);
    g_autoptr(TlReview) bare = test_review(readings, mission, notebook);
    g_autoptr(GPtrArray) header =
        read_rows(write_product(TL_PRODUCT_TARGETS, bare, "t.csv", NULL), ",");
    g_assert_cmpuint(header->len, ==, 1);
    g_assert_cmpstr(((char **)header->pdata[0])[2], ==, "peak");
}

static void test_gaps(void)
{
    TestSurvey survey = {10,
                         10,
                         .spacing = 1,
                         .speed = 1,
                         .rate = 10,
                         .noise = 0.3,
                         .left_out = 1 << 2 | 1 << 6 | 1 << 7};
    g_autoptr(TlReadings) readings = test_survey_drive(&survey);
    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    g_autoptr(TlReview) review = test_review(readings, mission, NULL);
    g_autoptr(GPtrArray) rows =
        query(write_product(TL_PRODUCT_GAPS, review, "g.geojson", NULL),
              "SELECT name, area_m2, ST_Area(geometry, 1) FROM g WHERE role = 'field'");

    g_assert_cmpuint(rows->len, ==, 3);
    g_assert_cmpstr(((char **)rows->pdata[1])[0], ==, "Gap 1");
    for (guint i = 1; i <= 2; i++) {
        g_assert_cmpfloat_with_epsilon(number_at(rows, i, 1), i == 1 ? 20 : 10, 0.3);
        g_assert_cmpfloat_with_epsilon(number_at(rows, i, 1), number_at(rows, i, 2), 0.01);
    }
    g_free(test_run(g_getenv("TOWLINE_CLI"), "plan", test_path("g.geojson"), "-o",
                    test_path("plan.geojson"), NULL));

    survey.left_out = 0;
    survey.spacing = 0.5;
    g_autoptr(TlReadings) whole = test_survey_drive(&survey);
    g_autoptr(TlReview) done = test_review(whole, mission, NULL);
    const TlExportFormat *format = NULL;
    for (guint i = 0; (format = tl_product_format(TL_PRODUCT_GAPS, i)) != NULL; i++) {
        g_autofree char *name = g_strconcat("g.", format->extension, NULL);

        write_product(TL_PRODUCT_GAPS, review, name, NULL);
        if (!format->for_autopilot)
            write_product(TL_PRODUCT_GAPS, done, name, NULL);
    }

    g_autofree char *about = test_run("ogrinfo", "-so", "-al", test_path("g.geojson"), NULL);
    test_assert_contains(about, "Feature Count: 0");
}

/* North for 20 m at 1 m/s, hitch 30° to the left, with a float fix from 8 to 10 m. */
static TlReview *review_line(void)
{
    g_autoptr(TlReadings) readings = tl_readings_new("line", "run", (const char *[]){"nT", NULL});
    g_autoptr(TlMission) mission = tl_mission_new("Line");

    readings->simulated = TRUE;
    tl_readings_add_time(readings);
    for (TlTrait trait = 0; trait < TL_TRAITS; trait++)
        tl_readings_add_trait(readings, trait);
    for (guint i = 0; i < 200; i++) {
        TlSample sample = {i / 10.0,
                           {test_place(0, i / 10.0), 0},
                           i >= 80 && i < 100 ? TL_FIX_RTK_FLOAT : TL_FIX_RTK,
                           TL_STATE_DRIVING,
                           .hitch_deg = 30,
                           .speed = 1,
                           .yaw_rate = 0.1,
                           .cross_track = 0.02,
                           .channels = {48000.125 + i % 3}};
        tl_readings_add_samples(readings, &sample, 1);
    }
    return test_review(readings, mission, NULL);
}

static void test_readings(void)
{
    static const char *const TABLES[] = {"r.csv", "r.xyz"};
    static const char *const TRACKS[] = {"r.geojson", "r.kml", "r.gpx"};
    static const char *const LAYERS[] = {"r", "Line (simulated)", "tracks"};
    g_autoptr(TlReview) review = review_line();

    for (guint t = 0; t < G_N_ELEMENTS(TABLES); t++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(TlReadings) back = tl_readings_read(
            write_product(TL_PRODUCT_READINGS, review, TABLES[t], NULL), NULL, NULL, NULL, &error);

        g_assert_no_error(error);
        g_assert_true(back->simulated);
        g_assert_cmpuint(back->count, ==, 200);
        g_assert_cmpstr(back->channels[0], ==, "nT");
        for (guint i = 0; i < back->count; i++) {
            g_assert_cmpfloat(tl_lonlat_distance(back->at[i], test_place(0, i / 10.0)), <, 1e-3);
            g_assert_cmpfloat(back->values[0][i], ==, 48000.125 + i % 3);
            g_assert_cmpfloat(back->traits[TL_TRAIT_FIX][i], ==, i >= 80 && i < 100 ? 5 : 4);
            g_assert_true(i == 0 || !back->starts_line[i] == (i != 100));
        }
    }
    for (guint t = 0; t < G_N_ELEMENTS(TRACKS); t++) {
        g_autofree char *sql =
            g_strdup_printf("SELECT 1, ST_Length(geometry, 1) FROM \"%s\"", LAYERS[t]);
        g_autoptr(GPtrArray) rows =
            query(write_product(TL_PRODUCT_READINGS, review, TRACKS[t], NULL), sql);

        g_assert_cmpuint(rows->len, ==, 3);
        g_assert_cmpfloat_with_epsilon(number_at(rows, 1, 1), 7.8, 0.15);
        g_assert_cmpfloat_with_epsilon(number_at(rows, 2, 1), 9.8, 0.15);
    }
}

static void test_logs(void)
{
    static const struct {
        const char *name;
        guint columns;
    } LOGS[] = {{"a.log", 22}, {"a_sensor.log", 22}, {"a_commands.log", 4}, {"a_errors.log", 19}};
    g_autoptr(TlReview) review = review_line();
    g_autoptr(GPtrArray) state =
        read_rows(write_product(TL_PRODUCT_LOGS, review, "a.log", NULL), " ");
    g_autoptr(GPtrArray) errors = read_rows(test_path("a_errors.log"), " ");
    const TlRig *rig = &review->mission->rig;
    TlLonLat robot;

    for (guint i = 0; i < G_N_ELEMENTS(LOGS); i++) {
        g_autoptr(GPtrArray) rows = read_rows(test_path(LOGS[i].name), " ");

        g_assert_cmpuint(rows->len, ==, 200);
        g_assert_cmpuint(g_strv_length(rows->pdata[90]), ==, LOGS[i].columns);
    }

    /* The trailer's heading is the robot's plus the hitch angle, all clockwise. */
    g_assert_cmpfloat_with_epsilon(number_at(state, 0, 5), tl_radians(330), 1e-4);
    g_assert_cmpfloat_with_epsilon(number_at(state, 0, 13), tl_radians(30), 1e-4);
    g_assert_cmpfloat_with_epsilon(number_at(state, 0, 12), -0.1, 1e-4);
    g_assert_cmpfloat_with_epsilon(number_at(errors, 0, 16), -0.02, 1e-4);
    g_assert_true(tl_utm_to_lonlat(
        (TlUtm){32, FALSE, number_at(state, 0, 1), number_at(state, 0, 2)}, &robot));
    g_assert_cmpfloat(
        tl_lonlat_distance(robot, test_place(-rig->hitch_offset / 2,
                                             rig->tongue + rig->hitch_offset * sqrt(3) / 2)),
        <, 1e-3);

    /* There is no column for the fix, so a float position must not come back as a good one. */
    g_autoptr(TlReadings) back = tl_readings_read(test_path("a.log"), NULL, NULL, NULL, NULL);
    g_assert_nonnull(back);
    g_assert_cmpuint(back->tally.no_position, ==, 20);
    g_assert_cmpfloat_with_epsilon(back->traits[TL_TRAIT_HITCH][0], 30, 0.01);
    g_assert_cmpfloat(tl_lonlat_distance(back->at[150], test_place(0, 15)), <, 1e-3);
}

static void test_failure(void)
{
    g_autoptr(TlReview) review = review_line();
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    const char *old = test_file("old.tif", "old");

    g_assert_false(
        tl_product_write(TL_PRODUCT_GRID, review, test_path("a.kml"), NULL, NULL, NULL, &error));
    test_assert_failure(&error, TL_ERROR_INVALID, ".tif .grd");
    g_assert_false(
        tl_product_write(TL_PRODUCT_GAPS, review, test_path("a.kml"), NULL, NULL, NULL, &error));
    test_assert_failure(&error, TL_ERROR_INVALID, "field");
    g_assert_false(tl_product_write(TL_PRODUCT_GRID, review, old, &(TlWriteOptions){"EPSG:99"},
                                    NULL, NULL, &error));
    test_assert_failure(&error, TL_ERROR_INVALID, "coordinate system");
    test_file("a_errors.log", "mine");
    g_assert_false(
        tl_product_write(TL_PRODUCT_LOGS, review, test_path("a.log"), NULL, NULL, NULL, &error));
    test_assert_failure(&error, TL_ERROR_INVALID, "a_errors.log");
    g_cancellable_cancel(cancellable);
    g_assert_false(tl_product_write(TL_PRODUCT_GRID, review, old, NULL, NULL, cancellable, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);

    g_autofree char *text = test_file_text(old);
    g_autofree char *listing = test_run("ls", "-A", test_path(""), NULL);
    g_assert_cmpstr(text, ==, "old");
    g_assert_cmpstr(listing, ==, "a_errors.log\nold.tif\n");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/products/grid", test_grid);
    g_test_add_func("/products/local-grid", test_local_grid);
    g_test_add_func("/products/targets", test_targets);
    g_test_add_func("/products/gaps", test_gaps);
    g_test_add_func("/products/readings", test_readings);
    g_test_add_func("/products/logs", test_logs);
    g_test_add_func("/products/failure-changes-nothing", test_failure);
    return g_test_run();
}
