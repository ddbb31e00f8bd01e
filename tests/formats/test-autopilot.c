#include "core/formats/export.h"
#include "core/formats/text.h"
#include "core/geo/edge.h"
#include "core/motion/track.h"
#include "tests/formats/reading.h"
#include "tests/support/sites.h"

#define CORNERS "[[52.25,9.5],[52.25,9.5015],[52.2509,9.5015],[52.2509,9.5]]"
#define SURVEY "{\"type\":\"ComplexItem\",\"complexItemType\":\"survey\",\"polygon\":" CORNERS "}"
#define QGC(items, fence)                                                                          \
    "{\"fileType\":\"Plan\",\"mission\":{\"items\":[" items "]},\"geoFence\":{" fence "}}"
#define ROW(seq, command, count, lat, lon)                                                         \
#seq "\t0\t3\t" #command "\t" #count "\t0\t0\t0\t" #lat "\t" #lon "\t0\t1\r\n"
#define ROWS(command, count)                                                                       \
    ROW(1, command, count, 52.25, 9.5)                                                             \
    ROW(2, command, count, 52.25, 9.5015)                                                          \
    ROW(3, command, count, 52.2509, 9.5015) ROW(4, command, count, 52.2509, 9.5)

static void test_read_plan(void)
{
    const char *path = test_file(
        "a.plan",
        QGC(SURVEY, "\"polygons\":[{\"inclusion\":true,\"polygon\":" CORNERS
                    "},{\"inclusion\":false,\"polygon\":"
                    "[[52.2503,9.5005],[52.2503,9.501],[52.2506,9.501],[52.2506,9.5005]]}],"
                    "\"circles\":[{\"inclusion\":false,\"circle\":{\"center\":[52.2502,9.5002],"
                    "\"radius\":3}}]"));
    const TlSite *site = read_site(path, PLAIN, NULL);

    assert_field(site, FIELD_AREA - HOLE_AREA - 9 * G_PI);
    g_assert_cmpuint(tl_site_count(site, TL_ROLE_FENCE), ==, 1);
    assert_refused(test_file("b.plan", QGC("", "")), PLAIN, TL_ERROR_FORMAT, "no survey polygon");
    assert_refused(test_file("c.plan", QGC(SURVEY, "\"polygons\":[{\"polygon\":" CORNERS "}]")),
                   PLAIN, TL_ERROR_FORMAT, "inclusion");
}

static void test_read_text(void)
{
    const char *boundary = "QGC WPL 110\r\n" ROW(0, 16, 0, 52.3, 9.6) ROWS(16, 0);
    const char *poly = "#saved by Mission Planner 1.3\n52.25 9.5\n52.25 9.5015\n52.2509 9.5015\n"
                       "52.2509 9.5\n52.25 9.5\n";

    assert_field(read_site(test_file("a.waypoints", boundary), PLAIN, "4 waypoints"), FIELD_AREA);
    assert_field(read_site(test_file("b.txt", "QGC WPL 110\n" ROWS(5001, 4)
                                                  ROW(5, 5004, 2, 52.2502, 9.5002)),
                           PLAIN, "inside its fence"),
                 FIELD_AREA - 4 * G_PI);
    assert_field(read_site(test_file("c.poly", poly), PLAIN, NULL), FIELD_AREA);
    assert_refused(test_file("d.waypoints", "QGC WPL 110\n" ROWS(5002, 5)), PLAIN, TL_ERROR_FORMAT,
                   "should have 5 vertices");
    assert_refused(test_file("e.waypoints", "QGC WPL 110\n" ROWS(16, 0) "5\t0\t3\t16\t0"), PLAIN,
                   TL_ERROR_FORMAT, "Line 6");
}

/* Reads as strictly as QGroundControl does. Home is left out. */
static GArray *read_waypoints(const char *path)
{
    g_autofree char *text = test_file_text(path);
    g_auto(GStrv) lines = tl_text_lines(text);
    GArray *points = g_array_new(FALSE, FALSE, sizeof(TlPoint));

    g_assert_cmpstr(lines[0], ==, "QGC WPL 110");
    for (guint i = 1; lines[i] != NULL; i++) {
        g_auto(GStrv) cells = g_strsplit(lines[i], "\t", -1);

        g_assert_cmpuint(g_strv_length(cells), ==, 12);
        g_assert_cmpuint(g_ascii_strtoull(cells[0], NULL, 10), ==, i - 1);
        if (i > 1 && g_str_equal(cells[3], "16")) {
            TlLonLat place = {g_ascii_strtod(cells[9], NULL), g_ascii_strtod(cells[8], NULL)};
            TlPoint point = tl_frame_to_local(test_frame(), place);
            g_array_append_val(points, point);
        }
    }
    return points;
}

static double distance_to_line(const GArray *line, TlPoint point)
{
    double least = INFINITY;

    for (guint i = 1; i < line->len; i++) {
        TlEdge edge = {g_array_index(line, TlPoint, i - 1), g_array_index(line, TlPoint, i)};
        least = MIN(least, tl_edge_squared_distance_to(edge, point));
    }
    return sqrt(least);
}

static void test_tolerance(void)
{
    static const double TOLERANCES[] = {0.01, 0.05, 0.5};
    g_autoptr(TlPlan) plan = test_plan_new(3);
    const TlRig *rig = &plan->mission->rig;
    g_autoptr(GArray) track = tl_rig_track(rig, plan->path, 0.01);
    const char *path = test_path("a.waypoints");
    guint finer = G_MAXUINT;

    for (guint t = 0; t < G_N_ELEMENTS(TOLERANCES); t++) {
        g_assert_true(
            tl_plan_write(plan, path, &(TlWriteOptions){NULL, TOLERANCES[t]}, NULL, NULL));

        g_autoptr(GArray) points = read_waypoints(path);
        for (guint i = 0; i < track->len; i++)
            g_assert_cmpfloat(distance_to_line(points, g_array_index(track, TlRigPose, i).robot.at),
                              <=, TOLERANCES[t]);
        /* The trailer ends at (20, 40) heading north, with the robot in line ahead of it. */
        g_assert_cmpfloat(tl_point_distance(g_array_index(points, TlPoint, points->len - 1),
                                            (TlPoint){20, 40 + rig->tongue + rig->hitch_offset}),
                          <, 0.001);
        g_assert_cmpuint(points->len, <, finer);
        finer = points->len;
    }
}

static void test_fences_come_back(void)
{
    g_autoptr(TlPlan) plan = test_plan_new(3);
    TlSite *site = plan->mission->site;

    test_site_add_box(site, TL_ROLE_FENCE, -9, -9, 60, 80);
    g_assert_true(tl_plan_write(plan, test_path("a.plan"), NULL, NULL, NULL));
    g_assert_true(tl_site_write(site, test_path("b.plan"), NULL, NULL, NULL));
    g_assert_true(tl_site_write(site, test_path("c.waypoints"), NULL, NULL, NULL));
    for (const char *const *name = (const char *const[]){"a.plan", "b.plan", "c.waypoints", NULL};
         *name != NULL; name++) {
        const TlSite *back = read_site(test_path(*name), PLAIN, NULL);
        g_autoptr(TlRegion) fence = tl_site_region(back, TL_ROLE_FENCE, test_frame());

        g_assert_cmpfloat_with_epsilon(tl_site_area(back), 2384, 0.02);
        g_assert_cmpfloat_with_epsilon(tl_region_area(fence), 4800, 0.02);
    }
}

static void test_capacity(void)
{
    g_autoptr(TlPlan) plan = test_plan_new(1);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    TlPose pose = {{4, 40}, G_PI / 2};
    TlPoint blob[400];

    for (guint lap = 0; lap < 20; lap++)
        tl_path_extend(plan->path, &pose, 8 * G_PI, -0.25);
    for (guint i = 0; i < G_N_ELEMENTS(blob); i++)
        blob[i] = (TlPoint){30 + 3 * cos(TL_TAU * i / 400), 20 + 8 * sin(TL_TAU * i / 400)};
    test_site_add(plan->mission->site, TL_ROLE_OBSTACLE, blob, G_N_ELEMENTS(blob));
    g_assert_true(
        tl_plan_write(plan, test_path("a.plan"), &(TlWriteOptions){NULL, 0.01}, warnings, NULL));
    test_assert_warned(warnings, "past the usual capacity of an autopilot (655)");
    test_assert_warned(warnings, "fences were simplified");

    const TlSite *back = read_site(test_path("a.plan"), PLAIN, NULL);
    g_autoptr(TlRegion) written = tl_site_region(back, TL_ROLE_OBSTACLE, test_frame());
    g_autoptr(TlRegion) truth = tl_site_region(plan->mission->site, TL_ROLE_OBSTACLE, test_frame());
    g_autoptr(TlRegion) lost = tl_region_difference(truth, written);
    g_assert_cmpfloat(tl_region_area(lost), <, 0.002); /* to rounding, along the box */
}

static void test_unsafe_plan(void)
{
    g_autoptr(TlPlan) plan = test_plan_new(3);

    test_site_add_box(plan->mission->site, TL_ROLE_OBSTACLE, 11, 20, 2, 2);
    for (guint i = 0; i < 2; i++) {
        const char *path = test_path(i == 0 ? "a.plan" : "a.waypoints");
        GError *error = NULL;

        g_assert_false(tl_plan_write(plan, path, NULL, NULL, &error));
        test_assert_failure(&error, TL_ERROR_UNSAFE, "");
        g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/autopilot/read-plan", test_read_plan);
    g_test_add_func("/autopilot/read-text", test_read_text);
    g_test_add_func("/autopilot/tolerance", test_tolerance);
    g_test_add_func("/autopilot/fences-come-back", test_fences_come_back);
    g_test_add_func("/autopilot/capacity", test_capacity);
    g_test_add_func("/autopilot/unsafe-plan", test_unsafe_plan);
    return g_test_run();
}
