#include <glib/gstdio.h>

#include "core/formats/export.h"
#include "core/formats/json.h"
#include "tests/formats/reading.h"
#include "tests/support/sites.h"

#define NAME "=1+1 <b>&amp; \"x\",'); DROP TABLE site;-- é"

static const struct {
    const char *name, *crs;
} FILES[] = {
    {"a.geojson"},
    {"a.kml"},
    {"a.kmz"},
    {"a.gpx"},
    {"a.gpkg"},
    {"a.shp"},
    {"a.csv"},
    {"b.geojson", "utm"},
    {"b.gpkg", "EPSG:31467"},
    {"b.shp", "EPSG:3035"},
    {"b.csv", "EPSG:25832"},
    {"c.csv", "local:52.25,9.5"},
    {"c.shp", "EPSG:31467"},
};

static void assert_same_corners(const TlShape *shape, const TlShape *back)
{
    const GArray *ring = shape->rings->pdata[0], *other = back->rings->pdata[0];

    g_assert_cmpint(back->role, ==, shape->role);
    g_assert_cmpstr(back->name, ==, shape->name);
    g_assert_cmpuint(other->len, ==, ring->len);
    for (guint i = 0; i < ring->len; i++) {
        double nearest = INFINITY;

        for (guint k = 0; k < other->len; k++)
            nearest = MIN(nearest, tl_lonlat_distance(g_array_index(ring, TlLonLat, i),
                                                      g_array_index(other, TlLonLat, k)));
        g_assert_cmpfloat(nearest, <, 0.01);
    }
}

static void test_site(void)
{
    g_autoptr(TlSite) site = tl_site_new();
    TlShape *field = test_site_add_box(site, TL_ROLE_FIELD, 0, 0, 40, 60);

    test_site_add_box(site, TL_ROLE_OBSTACLE, 30, 50, 4, 4);
    test_site_add_box(site, TL_ROLE_FENCE, -9, -9, 60, 80);
    tl_shape_add_ring(field, (TlLonLat[]){test_place(5, 5), test_place(9, 5), test_place(5, 10)},
                      3);
    g_free(field->name);
    field->name = g_strdup(NAME);

    for (guint i = 0; i < G_N_ELEMENTS(FILES); i++) {
        const char *path = test_path(FILES[i].name);

        g_test_message("%s", FILES[i].name);
        g_assert_true(tl_site_write(site, path, &(TlWriteOptions){FILES[i].crs}, NULL, NULL));

        const TlSite *back = read_site(path, PLAIN, NULL);
        g_assert_cmpfloat_with_epsilon(tl_site_area(back), 2400 - 16 - 10, 0.05);
        assert_same_corners(field, tl_site_shape(back, 0));
        for (guint s = 1; s < 3; s++)
            assert_same_corners(tl_site_shape(site, s),
                                tl_site_shape(back, back->shapes->len - 3 + s));
    }

    g_autofree char *table = test_file_text(test_path("a.csv"));
    test_assert_contains(table, ",\"'=1+1");
}

/* How far a point is from the path of test_plan_new(2). */
static double off_path(TlPoint point)
{
    if (point.y > 40)
        return fabs(tl_point_distance(point, (TlPoint){8, 40}) - 4);
    return hypot(fabs(point.x - 8) - 4, MAX(10 - point.y, 0));
}

static void assert_path_in(const char *path, const char *layer)
{
    g_autofree char *json = test_run("ogr2ogr", "-f", "GeoJSON", "-t_srs", "EPSG:4326",
                                     "-explodecollections", "/vsistdout/", path, layer, NULL);
    g_autoptr(JsonNode) root = json_from_string(json, NULL);
    JsonNode *features = tl_json_member(root, "features");
    TlPoint previous = {4, 10};
    double length = 0;

    for (guint f = 0; f < 3; f++) {
        JsonNode *line =
            tl_json_member(tl_json_member(tl_json_element(features, f), "geometry"), "coordinates");

        for (guint i = 0; i < tl_json_length(line); i++) {
            double xy[2];

            g_assert_true(tl_json_numbers(tl_json_element(line, i), xy, 2));

            TlPoint point = tl_frame_to_local(test_frame(), (TlLonLat){xy[0], xy[1]});
            g_assert_cmpfloat(off_path(point), <, 0.01);
            length += tl_point_distance(previous, point);
            previous = point;
        }
    }
    g_assert_cmpfloat_with_epsilon(length, 60 + 4 * G_PI, 0.01);
}

static void test_plan(void)
{
    g_autoptr(TlPlan) plan = test_plan_new(2);

    for (guint i = 0; i < G_N_ELEMENTS(FILES); i++) {
        const char *path = test_path(FILES[i].name);

        g_test_message("%s", FILES[i].name);
        g_assert_true(tl_plan_write(plan, path, &(TlWriteOptions){FILES[i].crs}, NULL, NULL));
        g_assert_cmpfloat_with_epsilon(tl_site_area(read_site(path, PLAIN, NULL)), 2384, 0.05);
        if (!tl_path_has_extension(path, "csv"))
            assert_path_in(path, tl_path_has_extension(path, "gpx")    ? "tracks"
                                 : tl_path_has_extension(path, "gpkg") ? "path"
                                                                       : NULL);
    }
}

static void test_failure_changes_nothing(void)
{
    g_autoptr(TlPlan) plan = test_plan_new(2);
    const char *path = test_file("a.kml", "old");
    GError *error = NULL;

    g_assert_false(tl_plan_write(plan, path, &(TlWriteOptions){"EPSG:32632"}, NULL, &error));
    test_assert_failure(&error, TL_ERROR_INVALID, "always in WGS 84");
    g_assert_false(tl_plan_write(plan, test_path("a.doc"), NULL, NULL, &error));
    test_assert_failure(&error, TL_ERROR_INVALID, ".geojson");

    g_autofree char *text = test_file_text(path);
    g_assert_cmpstr(text, ==, "old");
    g_assert_cmpint(g_unlink(path), ==, 0);
    g_assert_cmpint(g_rmdir(test_path("")), ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/export/site", test_site);
    g_test_add_func("/export/plan", test_plan);
    g_test_add_func("/export/failure-changes-nothing", test_failure_changes_nothing);
    return g_test_run();
}
