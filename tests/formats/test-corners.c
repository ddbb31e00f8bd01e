#include <string.h>

#include "tests/formats/reading.h"

#define DEGREES "52.25,9.5\n52.25,9.5015\n52.2509,9.5015\n52.2509,9.5\n"
#define UTM                                                                                        \
    "534133.624,5788962.281\n534236.024,5788962.988\n534235.331,5789063.092\n"                     \
    "534132.933,5789062.385\n"

static void test_layouts(void)
{
    static const char *const LISTS[] = {
        "lat,lon\n" DEGREES,
        "\xEF\xBB\xBF"
        "LATITUDE,Longitude\r\n" DEGREES,
        "North field, surveyed 12 May 2024\n\nlat,lon\n\n" DEGREES ",\n\nSurveyed by AB\n",
        "lon;lat\n9,5;52,25\n9,5015;52,25\n9,5015;52,2509\n9,5;52,2509\n9,5;52,25\n",
        "Nr\tBreite\tLänge\n1\t52,25\t9,5\n2\t52,25\t9,5015\n3\t52,2509\t9,5015\n4\t52,2509\t9,5",
        "lat   lon\r52.25  9.5\r52.25  9.5015\r52.25  9.5015\r52.2509 9.5015\r52.2509 9.5\r",
        "lat,lon\n\"52,25\",\"9,5\"\n\"52,25\",\"9,5015\"\n\"52,2509\",\"9,5015\"\n"
        "\"52,2509\",\"9,5\"\n",
        "52°15'00\"N 9°30'00\"E\n52°15'00\"N 9°30'05.4\"E\n52°15'03.24\"N 9°30'05.4\"E\n"
        "52°15'03.24\"N 9°30'00\"E\n",
        "E 9 30.000;N 52 15.000\nE 9 30.090;N 52 15.000\nE 9 30.090;N 52 15.054\n"
        "E 9 30.000;N 52 15.054\n",
        "32U 534133.624 5788962.281\n32U 534236.024 5788962.988\n32U 534235.331 5789063.092\n"
        "32U 534132.933 5789062.385\n",
        "UTM zone 32N\nE,N\n" UTM,
        "Lat (DD.MMSS),Lon (DD.MMSS)\n52.15,9.3\n52.15,9.30054\n52.150324,9.30054\n52.150324,9.3\n",
        "lat,lon\n(52.25, 9.5)\n2. 52.25, 9.5015\nCorner 3: 52.2509, 9.5015\n[52.2509, 9.5],\n",
        "52°14'60.0\"N 9°30'00\"E\n52°15'00\"N 9°30'05.4\"E\n52°15'03.24\"N 9°30'05.4\"E\n"
        "52°15'03.24\"N 9°30'00\"E\n",
        "Corners in EPSG:32632\nEasting (m),Northing (m)\n" UTM,
    };

    for (guint i = 0; i < G_N_ELEMENTS(LISTS); i++) {
        g_test_message("%s", LISTS[i]);
        assert_field(read_site(test_file("corners.txt", LISTS[i]), PLAIN, NULL), FIELD_AREA);
    }
}

static void test_encodings(void)
{
    static const struct {
        const char *saved_as, *mark, *name, *stated;
    } CASES[] = {
        {"UTF-16LE", "\uFEFF", "Łąka", NULL},
        {"UTF-16BE", "\uFEFF", "Łąka", NULL},
        {"UTF-16LE", "", "Łąka", NULL},
        {"WINDOWS-1252", "", "Süd €", NULL},
        {"WINDOWS-1250", "", "Łąka", "windows-1250"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(GString) text = g_string_new(CASES[i].mark);
        gsize size = 0;

        g_string_append(text, "lat,lon,name\n" DEGREES);
        g_string_replace(text, "5\n", "5,@\n", 0);
        g_string_replace(text, "@", CASES[i].name, 0);

        g_autofree char *bytes =
            g_convert(text->str, -1, CASES[i].saved_as, "UTF-8", NULL, &size, NULL);
        const TlSite *site = read_site(test_file_bytes("corners.csv", bytes, size),
                                       (TlReadOptions){.encoding = CASES[i].stated}, NULL);
        assert_field(site, FIELD_AREA);
        g_assert_cmpstr(tl_site_shape(site, 0)->name, ==, CASES[i].name);
    }
}

static void test_questions(void)
{
    const char *degrees = test_file("degrees.csv", DEGREES);
    const char *grid = test_file("grid.csv", "easting,northing\n" UTM);
    const char *wide = test_file("wide.csv", "a,b,c,d\n1.5,2.5,52.25,9.5\n1.5,2.5,52.25,9.5015\n"
                                             "1.5,2.5,52.2509,9.5015\n1.5,2.5,52.2509,9.5\n");

    assert_asks(degrees, PLAIN, "axes");
    assert_field(read_site(degrees, (TlReadOptions){.axes = TL_AXES_NORTH_FIRST}, NULL),
                 FIELD_AREA);
    assert_asks(grid, PLAIN, "crs");
    assert_field(read_site(grid, (TlReadOptions){.crs = "UTM 32N"}, NULL), FIELD_AREA);
    assert_refused(grid, (TlReadOptions){.crs = "EPSG:99999"}, TL_ERROR_INVALID, "EPSG:99999");
    assert_asks(wide, PLAIN, "columns");
    assert_field(read_site(wide, (TlReadOptions){.columns = "d,c"}, NULL), FIELD_AREA);
}

static void test_northing_first(void)
{
    const char *path = test_file("pnez.txt", "1 5788962.281 534133.624 101.5\n"
                                             "2 5788962.988 534236.024 101.2\n"
                                             "3 5789063.092 534235.331 100.9\n"
                                             "4 5789062.385 534132.933 101.1\n");

    assert_field(read_site(path, (TlReadOptions){.crs = "EPSG:32632"}, "the only order that fits"),
                 FIELD_AREA);
}

static void test_units(void)
{
    const char *feet = test_file("feet.csv", "Northing,Easting\n700000,2300000\n700000,2300300\n"
                                             "700200,2300300\n700200,2300000\n");
    const char *local = test_file("local.csv", "x,y\n0,0\n30,0\n30,20\n0,20\n");

    g_assert_cmpfloat_with_epsilon(
        tl_site_area(read_site(feet, (TlReadOptions){.crs = "EPSG:2264"}, NULL)), 5575.330, 0.01);
    assert_asks(local, PLAIN, "crs");
    g_assert_cmpfloat_with_epsilon(
        tl_site_area(read_site(local, (TlReadOptions){.crs = "local"}, "not tied")), 600, 1e-3);
}

static void test_roles(void)
{
    const char *path = test_file("site.csv", "lat,lon,type,radius\n52.25,9.5,field,\n"
                                             "52.25,9.5015,field,\n52.2509,9.5015,field,\n"
                                             "52.2509,9.5,field,\n52.2504,9.5007,obstacle,2\n");
    const TlSite *site = read_site(path, PLAIN, NULL);

    g_assert_cmpuint(tl_site_count(site, TL_ROLE_OBSTACLE), ==, 1);
    assert_field(site, FIELD_AREA - 4 * G_PI);
}

static void test_slips(void)
{
    static const char *const ROWS[][2] = {
        {"52.25O4,9.5\n", "Line 2: “52.25O4”"},
        {",9.5\n", "Line 2: the coordinate in column 1 is missing"},
        {"52,25,9,5\n", "Line 2 has 4 values"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(ROWS); i++) {
        g_autofree char *text = g_strconcat("lat,lon\n", ROWS[i][0], DEGREES, NULL);
        assert_refused(test_file("slip.csv", text), PLAIN, TL_ERROR_FORMAT, ROWS[i][1]);
    }
    assert_refused(test_file("far.csv", "lat,lon\n" DEGREES "522.5,9.5\n"), PLAIN, TL_ERROR_INVALID,
                   "Line 6");
}

#define POND "52.2503,9.5005\n52.2503,9.501\n52.2506,9.501\n52.2506,9.5005\n"
#define NAMED "name,lat,lon\nP1,52.25,9.5\nP2,52.25,9.5015\nP3,52.2509,9.5015\nP4,52.2509,9.5\n"

static const TlSite *read_list(const char *text, TlReadOptions options, const char *warning)
{
    return read_site(test_file("corners.csv", text), options, warning);
}

static void test_no_obstacle_is_lost(void)
{
    const char *trees =
        NAMED "Obstacle 1,52.2502,9.5002\nObstacle 2,52.2502,9.5008\nObstacle 3,52.2506,9.5002\n";

    assert_field(read_list("lat,lon\n" DEGREES "\n# pond\n" POND, PLAIN, "several outlines"),
                 FIELD_AREA - HOLE_AREA);
    assert_field(read_list(trees, (TlReadOptions){.radius = 2}, NULL), FIELD_AREA - 12 * G_PI);
    g_assert_cmpuint(
        tl_site_count(read_list(trees, PLAIN, "joined into one shape"), TL_ROLE_OBSTACLE), ==, 1);
    assert_field(
        read_list(
            "radius (ft),lat,lon\n0,52.25,9.5\n0,52.25,9.5015\n0,52.2509,9.5015\n0,52.2509,9.5\n"
            "10,52.2502,9.5002\n",
            PLAIN, NULL),
        FIELD_AREA - 3.048 * 3.048 * G_PI);
    read_list("code,lat,lon\nB,52.25,9.5\nB,52.25,9.5015\nB,52.2509,9.5015\nTREE,52.2506,9.5005\n",
              PLAIN, "“TREE”");
    assert_refused(test_file("a.csv", "lat,lon\n52.2499,9.5\n#N/A,#N/A\n" DEGREES), PLAIN,
                   TL_ERROR_FORMAT, "Line 3");
}

static void test_stated_units(void)
{
    const char *feet = "Easting (ft),Northing (ft)\n0,0\n100,0\n100,50\n0,50\n";

    g_assert_cmpfloat_with_epsilon(
        tl_site_area(read_list(feet, (TlReadOptions){"local"}, "scaled")), 5000 * 0.3048 * 0.3048,
        0.001);
    assert_asks(test_file("a.csv", feet), (TlReadOptions){"EPSG:32632"}, "crs");
    assert_asks(test_file("a.csv", "Datum: NAD27\nlat,lon\n" DEGREES), PLAIN, "crs");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/corners/layouts", test_layouts);
    g_test_add_func("/corners/encodings", test_encodings);
    g_test_add_func("/corners/questions", test_questions);
    g_test_add_func("/corners/northing-first", test_northing_first);
    g_test_add_func("/corners/units", test_units);
    g_test_add_func("/corners/roles", test_roles);
    g_test_add_func("/corners/slips", test_slips);
    g_test_add_func("/corners/no-obstacle-is-lost", test_no_obstacle_is_lost);
    g_test_add_func("/corners/stated-units", test_stated_units);
    return g_test_run();
}
