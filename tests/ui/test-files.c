/* Files in and out of the window. */
#include "core/formats/export.h"
#include "core/formats/mavlink/tlog.h"
#include "core/geo/coordinate.h"
#include "core/model/site-edit.h"
#include "tests/support/fields.h"
#include "tests/support/files.h"
#include "tests/support/judge.h"
#include "tests/ui/driver.h"
#include "ui/files/export.h"
#include "ui/files/files.h"

/* On a zone's central meridian, UTM's areas are 0.9996² of the ground's. */
#define UTM_AREA(area) ((area) / (0.9996 * 0.9996))

static void open_file(TlWindow *window, const char *path)
{
    tl_files_open(window, path);
    ui_finish_jobs();
}

static void test_questions(void)
{
    TlWindow *window = ui_start(
        ui_library(),
        test_file("grid.txt", "500000 5790000\n500040 5790000\n500040 5790025\n500000 5790025\n"));

    ui_text("Which Coordinate System?");
    ui_press("Return");
    ui_type("EPSG:32632");
    ui_text("WGS 84 / UTM zone 32N");
    ui_press("Return");
    ui_click(ui_text("Close"));
    g_assert_cmpfloat_with_epsilon(ui_plan()->target_area, UTM_AREA(1000), 0.01);

    open_file(window, test_file("degrees.csv", "9.5,52.25\n9.501,52.25\n9.501,52.2505\n"));
    ui_click(ui_text("The second is the latitude"));
    ui_click(ui_text("Open"));
    ui_click(ui_text("Close"));
    g_assert_cmpfloat(tl_shape_corner(tl_site_shape(ui_mission()->site, 0), (TlCorner){0, 0})->lon,
                      ==, 9.5);

    open_file(window, test_file("short.geojson", "{\"type\":\"Polygon\",\"coordinates\":[[[9.5,"));
    ui_text("short.geojson");
    ui_click(ui_text("Close"));
    g_assert_cmpuint(ui_count_missions(), ==, 2);
    ui_quit();
}

static void test_roles(void)
{
    ui_start(ui_library(), NULL);
    ui_press("ctrl+o");
    ui_choose_file(test_file(
        "parcels.wkt",
        "SRID=32632;GEOMETRYCOLLECTION("
        "POLYGON((500000 5790000,500040 5790000,500040 5790030,500000 5790030,500000 5790000)),"
        "POLYGON((500050 5790000,500090 5790000,500090 5790030,500050 5790000)),"
        "POINT(500020 5790015))"));
    ui_click(ui_named("all-skip"));
    ui_text("Skipped 3");
    ui_click(ui_named("all-field"));
    ui_click(ui_named("brush-skip"));

    TlLonLat place;
    g_assert_true(tl_place_parse("32U 500080 5790005", &place, NULL));
    ui_click_at(ui_pixel(place));
    ui_text("Fields 1 · Obstacles 1 · Fences 0 · Skipped 1");
    ui_fill(ui_named("radius"), "2");
    ui_click(ui_text("Create Mission"));
    ui_finish_jobs();
    g_assert_cmpfloat_with_epsilon(tl_site_area(ui_mission()->site), UTM_AREA(1200) - 4 * G_PI,
                                   0.1);
    g_assert_nonnull(ui_plan());

    ui_click(ui_text("Add from File…"));
    ui_choose_file(test_file(
        "pond.wkt",
        "SRID=32632;POLYGON((500002 5790002,500007 5790002,500007 5790006,500002 5790002))"));
    ui_click(ui_named("make-obstacle"));
    ui_click(ui_text("Add to the Open Mission"));
    ui_finish_jobs();
    g_assert_cmpuint(tl_site_count(ui_mission()->site, TL_ROLE_OBSTACLE), ==, 2);
    ui_press("ctrl+z");
    g_assert_cmpuint(tl_site_count(ui_mission()->site, TL_ROLE_OBSTACLE), ==, 1);
    g_assert_cmpuint(ui_count_missions(), ==, 1);
    ui_quit();
}

static void test_repair(void)
{
    const char *path =
        test_file("bow.wkt", "SRID=32632;POLYGON((500000 5790000,500040 5790030,500040 "
                             "5790000,500000 5790030,500000 5790000))");
    TlWindow *window = ui_start(ui_library(), path);

    ui_text("to 600.5 m²");
    ui_click(ui_text("Mend by Hand"));
    g_assert_null(ui_plan());
    ui_text("crosses itself at");

    open_file(window, path);
    ui_click(ui_text("Repair"));
    g_assert_cmpfloat_with_epsilon(ui_plan()->target_area, UTM_AREA(600), 0.01);
    ui_quit();
}

/* From a window of the test's own, which stands for a file manager. */
static void test_drop(void)
{
    g_autoptr(TlMission) mission = test_mission_box(30, 20);

    g_assert_true(tl_site_write(mission->site, test_path("dropped.shp"), NULL, NULL, NULL));
    ui_start(ui_library(), NULL);

    g_autoptr(GFile) table = g_file_new_for_path(test_path("dropped.dbf"));
    g_autoptr(GFile) shapes = g_file_new_for_path(test_path("dropped.shp"));
    g_autoptr(GdkContentProvider) files =
        gdk_content_provider_new_typed(GDK_TYPE_FILE_LIST, &(GSList){table, &(GSList){shapes}});
    GtkWidget *label = gtk_label_new("Files");
    GtkWindow *manager = g_object_new(GTK_TYPE_WINDOW, "child", label, NULL);
    gtk_widget_add_controller(label, g_object_new(GTK_TYPE_DRAG_SOURCE, "content", files, NULL));
    gtk_widget_show(GTK_WIDGET(manager));
    ui_point_to(ui_text("Files"));
    screen_do("mousedown 1");
    for (int step = 1; step <= 10; step++) {
        g_usleep(20 * G_TIME_SPAN_MILLISECOND); /* GTK starts no drag in the first 100 ms */
        screen_do("mousemove_relative %d 10", step * 10);
        ui_settle();
    }
    ui_drop();
    WAIT_UNTIL(ui_mission() != NULL);
    g_assert_cmpfloat_with_epsilon(ui_plan()->target_area, 600, 0.01);
    gtk_window_destroy(manager);
    ui_quit();
}

static void test_export(void)
{
    ui_start_with(test_mission_box(30, 20));
    ui_press("ctrl+e");
    ui_click(ui_named("format"));
    ui_click(ui_text("GeoPackage"));
    ui_click(ui_named("system"));
    ui_click(ui_text("UTM zone"));
    ui_click(ui_text("Export…"));
    ui_choose_file(test_path("a&b"));
    ui_text("Exported “a&b.gpkg”");

    g_autofree char *listing = test_run("ogrinfo", "-al", "-so", test_path("a&b.gpkg"), NULL);
    test_assert_contains(listing, "UTM zone 32N");
    test_assert_contains(listing, "Line String");
    ui_quit();
}

/* A plan laid out by hand shows that it is the file's path, and no new one. */
static void test_bundle(void)
{
    g_autoptr(TlPlan) plan = test_plan_new(3);

    g_assert_true(tl_plan_write(plan, test_path("office.towline"), NULL, NULL, NULL));
    open_file(ui_start(ui_library(), test_path("office.towline")), test_path("office.towline"));
    ui_text("in the library already");
    ui_quit();

    TlWindow *window = ui_start(ui_library(), NULL);
    g_assert_cmpstr(ui_mission()->id, ==, plan->mission->id);
    g_assert_cmpfloat_with_epsilon(ui_plan()->length, 90 + 8 * G_PI, 1e-9);
    ui_click(ui_text("Survey"));
    ui_enter(ui_named("speed"), "0.5");
    g_assert_cmpfloat(ui_plan()->coverage_percent, >, 99);

    open_file(window, test_path("office.towline"));
    ui_click(ui_text("Update"));
    g_assert_cmpuint(ui_plan()->passes, ==, 3);
    g_assert_cmpuint(ui_count_missions(), ==, 1);
    ui_click(ui_text("Plan Afresh"));
    g_assert_cmpfloat(ui_plan()->coverage_percent, >, 99);
    ui_press("ctrl+z");
    g_assert_cmpuint(ui_plan()->passes, ==, 3);
    ui_press("ctrl+z");
    g_assert_cmpfloat(ui_mission()->survey.speed, ==, 0.5);
    ui_quit();
}

static void test_gaps(void)
{
    g_autoptr(TlMission) infill = test_mission_box(4, 10);
    TlWriteOptions options = {.infill = infill};

    infill->survey.clearance = 1.5;
    infill->rig.width = 1.4;
    g_assert_true(tl_site_write(infill->site, test_path("gaps.geojson"), &options, NULL, NULL));
    infill->survey.clearance = 2;
    g_assert_true(tl_site_write(infill->site, test_path("gaps.towline"), &options, NULL, NULL));

    TlWindow *window = ui_start(ui_library(), test_path("gaps.geojson"));
    g_assert_cmpfloat(ui_plan()->mission->survey.clearance, ==, 1.5);
    g_assert_cmpfloat(ui_mission()->rig.width, ==, 1.4);
    open_file(window, test_path("gaps.towline"));
    g_assert_cmpfloat(ui_mission()->survey.clearance, ==, 2);
    ui_quit();
}

static void test_unsafe_plan(void)
{
    g_autoptr(TlPlan) plan = test_plan_new(3);

    test_site_add_box(plan->mission->site, TL_ROLE_OBSTACLE, 11, 20, 2, 2);
    g_assert_true(tl_plan_write(plan, test_path("edited.geojson"), NULL, NULL, NULL));
    ui_start(ui_library(), test_path("edited.geojson"));
    ui_text("planned afresh");
    ui_click(ui_text("Close"));
    test_assert_safe(ui_plan());
    ui_quit();
}

/* Four lines of 40 readings, 0.25 m and 0.25 s apart, from `east`, 5790000. NaN leaves them
 * unplaced. */
static const char *survey_file(const char *name, const char *header, double east)
{
    g_autoptr(GString) text = g_string_new(header);

    for (int i = 0; i < 160; i++) {
        int line = i / 40, step = line % 2 == 0 ? i % 40 : 39 - i % 40;

        if (!isnan(east))
            g_string_append_printf(text, "%.2f,%.2f,", east + line, 5790000 + step * 0.25);
        g_string_append_printf(text, "%.2f,%d\n", 1700000000 + i * 0.25, 48000 + i * 7 % 3);
    }
    return test_file(name, text->str);
}

static TlReview *current_review(TlWindow *window)
{
    ui_finish_jobs();
    WAIT_UNTIL(tl_desk_is_current(tl_window_get_desk(window)));
    return tl_desk_get_review(tl_window_get_desk(window));
}

static void answer_crs(const char *crs, const char *meaning)
{
    ui_text("Which Coordinate System?");
    ui_type(crs);
    ui_text(meaning);
    ui_press("Return");
}

static void act(TlWindow *window, const char *action, const char *parameter)
{
    g_action_group_activate_action(G_ACTION_GROUP(window), action,
                                   parameter != NULL ? g_variant_new_string(parameter) : NULL);
}

#define IN_UTM "EPSG:32632\neasting,northing,time,mag\n"

static void test_surveys(void)
{
    TlWindow *window =
        ui_start(ui_library(), survey_file("heath.csv", "easting,northing,time,mag\n", 500000));

    answer_crs("EPSG:32632", "UTM zone 32N");
    g_assert_cmpuint(current_review(window)->readings, ==, 160);
    g_assert_cmpstr(ui_mission()->name, ==, "heath");

    act(window, "add-known-items", NULL);
    ui_choose_file(test_file("seeds.csv", "name,easting,northing\nA,500001,5790005\n"));
    ui_text("in the survey’s system (EPSG:32632)");

    open_file(window, survey_file("beside.csv", IN_UTM, 500004));
    g_assert_cmpuint(current_review(window)->readings, ==, 320);
    open_file(window, test_path("beside.csv"));
    ui_text("“beside.csv” is in “heath” already");

    act(window, "add-survey", NULL);
    ui_choose_file(survey_file("far.csv", IN_UTM, 600000));
    ui_text("lies 100 km from “heath”");
    ui_press("Escape");
    open_file(window, test_path("far.csv"));
    g_assert_cmpuint(current_review(window)->readings, ==, 160);
    g_assert_cmpuint(ui_count_missions(), ==, 2);
    ui_quit();

    window = ui_start(ui_library(), NULL);
    g_assert_cmpuint(current_review(window)->readings, ==, 160);
    open_file(
        window,
        test_file(
            "round.wkt",
            "SRID=32632;POLYGON((599950 5789950,600050 5789950,600000 5790050,599950 5789950))"));
    g_assert_nonnull(current_review(window)->coverage);

    open_file(window, survey_file("third.csv", IN_UTM, 400000));
    open_file(window, test_path("round.wkt"));
    g_assert_cmpstr(ui_mission()->name, ==, "round");
    ui_quit();
}

/* Of a rover that drives north through the middle of test_mission_box(30, 20). */
static const char *telemetry_log(void)
{
    g_autoptr(TlTlogWriter) writer = tl_tlog_writer_new(test_path("drive.tlog"), NULL);
    TlMavSender rover = {1, 1};
    guint8 frame[TL_MAV_MAX_FRAME];

    for (guint i = 0; i < 50; i++) {
        TlLonLat at = test_place(15, 8 + i / 10.0);
        const TlMavMessage messages[] = {
            {TL_MAV_HEARTBEAT, .heartbeat = {.type = TL_MAV_TYPE_ROVER}},
            {TL_MAV_GPS_RAW_INT, .gps_raw_int.fix_type = TL_MAV_FIX_RTK_FIXED},
            {TL_MAV_GLOBAL_POSITION_INT,
             .global_position_int = {100 * i, (gint32)(at.lat * 1e7), (gint32)(at.lon * 1e7)}},
        };

        for (guint k = 0; k < G_N_ELEMENTS(messages); k++)
            tl_tlog_writer_add(writer, (gint64)i * 100000, frame,
                               tl_mav_encode(&rover, &messages[k], frame));
    }
    return test_path("drive.tlog");
}

static void test_telemetry_log(void)
{
    TlWindow *window = ui_start_with(test_mission_box(30, 20));

    /* The trailer can be estimated only with the mission's rig. */
    open_file(window, telemetry_log());
    ui_text("for want of a hitch angle");
    ui_click(ui_text("Close"));
    g_assert_cmpuint(current_review(window)->readings, ==, 50);
    test_assert_warned(current_review(window)->warnings, "no hitch angle for 50 of 50");
    ui_quit();
}

static void test_join_and_export(void)
{
    TlWindow *window = ui_start(ui_library(), survey_file("track.csv", IN_UTM, 500000));

    current_review(window);
    act(window, "join-sensor",
        ((TlSource *)tl_desk_get_sources(tl_window_get_desk(window))->pdata[0])->id);
    ui_choose_file(survey_file("sensor.csv", "time,em\n", NAN));
    ui_fill(ui_named("clock-offset"), "1");
    ui_click(ui_text("Join"));
    ui_click(ui_text("Close"));
    /* The track is left out, and the last second of the sensor's is past its end. */
    g_assert_cmpstr(current_review(window)->channel, ==, "em");
    g_assert_cmpuint(current_review(window)->traces->len, ==, 1);

    act(window, "add-known-items", NULL);
    ui_choose_file(test_file("seeds.csv", "EPSG:32632\nname,easting,northing\nA,500001,5790005\n"));
    ui_text("Added 1 known item");
    g_assert_cmpuint(current_review(window)->matches->len, ==, 1);
    test_assert_warned(current_review(window)->warnings, "sensor.csv: 4 readings have no position");

    ui_press("ctrl+e");
    ui_click(ui_named("product"));
    ui_press("Down Down Down Return");
    ui_text("Gaps are found against a field");
    ui_click(ui_named("product"));
    ui_press("Home Return");
    ui_click(ui_text("Export…"));
    ui_choose_file(test_path("for the client"));
    ui_text("Exported “for the client.pdf”");

    g_autofree char *report = test_file_text(test_path("for the client.pdf"));
    g_assert_true(g_str_has_prefix(report, "%PDF"));
    ui_quit();
}

/* The window's notebook must not write over what a bundle has added to the stored one. */
static void test_bundle_with_review(void)
{
    TlWindow *window = ui_start(ui_library(), survey_file("heath.csv", IN_UTM, 500000));
    TlDesk *desk = tl_window_get_desk(window);
    TlLonLat place = ((TlTrace *)current_review(window)->traces->pdata[0])->readings->at[50];
    TlNotebook *edited = tl_desk_edit(desk);

    tl_notebook_add_mark(edited, TL_MARK_ADDED, place, "Dig here");
    tl_desk_commit(desk, edited);
    tl_export_bundle(window, test_path("heath.towline"));
    ui_text("Exported “heath.towline”");
    tl_desk_commit(desk, tl_notebook_new());
    open_file(window, test_path("heath.towline"));
    g_assert_cmpuint(current_review(window)->notebook->marks->len, ==, 1);
    ui_quit();

    window = ui_start(test_path("office.sqlite"), test_path("heath.towline"));
    g_assert_cmpuint(current_review(window)->notebook->marks->len, ==, 1);
    g_assert_cmpuint(current_review(window)->readings, ==, 160);
    ui_quit();
}

int main(int argc, char **argv)
{
    ui_test_init(&argc, &argv);
    g_test_add_func("/files/questions", test_questions);
    g_test_add_func("/files/roles", test_roles);
    g_test_add_func("/files/repair", test_repair);
    g_test_add_func("/files/drop", test_drop);
    g_test_add_func("/files/export", test_export);
    g_test_add_func("/files/bundle", test_bundle);
    g_test_add_func("/files/gaps", test_gaps);
    g_test_add_func("/files/unsafe-plan", test_unsafe_plan);
    g_test_add_func("/files/surveys", test_surveys);
    g_test_add_func("/files/telemetry-log", test_telemetry_log);
    g_test_add_func("/files/join-and-export", test_join_and_export);
    g_test_add_func("/files/bundle-with-review", test_bundle_with_review);
    return g_test_run();
}
