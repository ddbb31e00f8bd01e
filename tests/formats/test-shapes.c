/* What becomes of shapes in any format: roles, sizes and repairs. */
#include "tests/formats/reading.h"

#define FIELD FEATURE("\"name\":\"North\"", POLYGON(FIELD_JSON))
#define POND FEATURE("\"name\":\"Pond\"", POLYGON(HOLE_JSON))
#define TREE(properties)                                                                           \
    FEATURE(properties, "{\"type\":\"Point\",\"coordinates\":[9.5002,52.2502]}")

static const TlSite *read_text(const char *text, TlReadOptions options, const char *warning)
{
    return read_site(test_file("site.geojson", text), options, warning);
}

static void test_rings(void)
{
    /* Clockwise, open, with heights and a repeated corner. */
    assert_field(read_text(POLYGON("[[9.5,52.25,80],[9.5,52.2509,81],[9.5,52.2509,81],"
                                   "[9.5015,52.2509,82],[9.5015,52.25,83]]"),
                           PLAIN, NULL),
                 FIELD_AREA);
    assert_field(read_text(POLYGON(FIELD_JSON "," HOLE_JSON), PLAIN, NULL), FIELD_AREA - HOLE_AREA);

    const TlSite *parts = read_text("{\"type\":\"MultiPolygon\",\"coordinates\":[[" HOLE_JSON
                                    "],[[[9.5,52.25],[9.5005,52.25],"
                                    "[9.5005,52.2502],[9.5,52.2502]]]]}",
                                    PLAIN, NULL);
    g_assert_cmpuint(tl_site_count(parts, TL_ROLE_FIELD), ==, 2);
    g_assert_cmpfloat_with_epsilon(tl_site_area(parts), HOLE_AREA * 5 / 3, 0.1);
}

static void test_roles(void)
{
    const char *both = COLLECTION(FIELD "," POND);
    const char *const by_name[] = {"pond=obstacle", NULL};
    const char *const one_only[] = {"skip", "2=field", NULL};

    assert_field(read_text(both, PLAIN, "lies inside a field"), FIELD_AREA);
    assert_field(read_text(both, (TlReadOptions){.roles = by_name}, NULL), FIELD_AREA - HOLE_AREA);
    g_assert_cmpfloat_with_epsilon(
        tl_site_area(read_text(both, (TlReadOptions){.roles = one_only}, NULL)), HOLE_AREA, 0.01);
    assert_refused(test_file("a.geojson", FIELD), (TlReadOptions){.roles = by_name},
                   TL_ERROR_INVALID, "“pond”");
    assert_refused(test_file("a.geojson", FEATURE("\"role\":\"obstacel\"", POLYGON(HOLE_JSON))),
                   PLAIN, TL_ERROR_INVALID, "“obstacel” is unknown");
    assert_refused(
        test_file("a.geojson", COLLECTION(FIELD "," FEATURE("\"role\":\"obstacle\"", "null"))),
        PLAIN, TL_ERROR_FORMAT, "has no coordinates");
}

static void test_radius(void)
{
    const char *wall = COLLECTION(FIELD "," FEATURE("", "{\"type\":\"LineString\",\"coordinates\":"
                                                        "[[9.5005,52.2503],[9.5005,52.2506]]}"));
    double length = 33.382; /* of 0.0003° of latitude there */

    assert_field(read_text(COLLECTION(FIELD "," TREE("")), PLAIN, "radius of 1 m"),
                 FIELD_AREA - G_PI);
    assert_field(
        read_text(COLLECTION(FIELD "," TREE("\"radius\":3")), (TlReadOptions){.radius = 5}, NULL),
        FIELD_AREA - 9 * G_PI);
    assert_field(read_text(wall, (TlReadOptions){.radius = 0.5}, NULL),
                 FIELD_AREA - length - G_PI / 4);
}

static void test_repair(void)
{
    const char *bow_tie = POLYGON("[[9.5,52.25],[9.5015,52.2509],[9.5015,52.25],[9.5,52.2509]]");

    g_assert_false(tl_site_check(read_text(bow_tie, PLAIN, NULL), NULL));

    const TlSite *mended = read_text(bow_tie, (TlReadOptions){.repair = TRUE}, "to 5129.5 m²");
    g_assert_true(tl_site_check(mended, NULL));
    assert_field(mended, FIELD_AREA / 2);
}

static void test_no_memory(void)
{
    const char *far = POLYGON("[[-170,-60],[-169.99,-60],[-169.99,-59.99]]");
    double before = tl_site_area(read_text(FIELD, PLAIN, NULL));

    read_text(far, PLAIN, NULL);
    g_assert_cmpfloat(tl_site_area(read_text(FIELD, PLAIN, NULL)), ==, before);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/shapes/rings", test_rings);
    g_test_add_func("/shapes/roles", test_roles);
    g_test_add_func("/shapes/radius", test_radius);
    g_test_add_func("/shapes/repair", test_repair);
    g_test_add_func("/shapes/area-has-no-memory", test_no_memory);
    return g_test_run();
}
