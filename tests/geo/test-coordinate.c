#include "core/base/error.h"
#include "core/geo/coordinate.h"

/* From gdaltransform, EPSG:4326 to EPSG:326xx and 327xx. */
static const struct {
    TlLonLat place;
    TlUtm utm;
} KNOWN[] = {
    {{9.5, 52.25}, {32, FALSE, 534133.623677, 5788962.280758}},
    {{-70.9, -53.15}, {19, TRUE, 372939.169852, 4109356.893268}},
    {{151.2, -33.85}, {56, TRUE, 333471.814853, 6253018.169286}},
    {{5.3, 60.4}, {32, FALSE, 296191.546955, 6701684.475126}},
    {{15.6, 78.2}, {33, FALSE, 513696.945417, 8680760.053196}},
    {{-86.8, 36.15}, {16, FALSE, 517991.338305, 4000604.377902}},
    {{179.99, -16.5}, {60, TRUE, 819219.483742, 8173388.921917}},
};

static void test_utm(void)
{
    TlUtm utm;
    TlLonLat place;

    for (guint i = 0; i < G_N_ELEMENTS(KNOWN); i++) {
        g_assert_true(tl_utm_from_lonlat(KNOWN[i].place, &utm));
        g_assert_cmpint(utm.zone, ==, KNOWN[i].utm.zone);
        g_assert_cmpint(utm.south, ==, KNOWN[i].utm.south);
        g_assert_cmpfloat_with_epsilon(utm.easting, KNOWN[i].utm.easting, 1e-5);
        g_assert_cmpfloat_with_epsilon(utm.northing, KNOWN[i].utm.northing, 1e-5);
        g_assert_true(tl_utm_to_lonlat(KNOWN[i].utm, &place));
        g_assert_cmpfloat(tl_lonlat_distance(place, KNOWN[i].place), <, 1e-5);
    }
    g_assert_false(tl_utm_from_lonlat((TlLonLat){0, 85}, &utm));
    g_assert_false(tl_utm_from_lonlat((TlLonLat){NAN, 0}, &utm));
    g_assert_false(tl_utm_to_lonlat((TlUtm){61, FALSE, 5e5, 5e6}, &place));
    g_assert_false(tl_utm_to_lonlat((TlUtm){32, FALSE, 5e6, 5e5}, &place));
}

static void test_angles(void)
{
    static const struct {
        const char *text;
        double degrees;
        TlAxis axis;
    } cases[] = {
        {" 52.25 ", 52.25},
        {"−9,5°", -9.5},
        {"+.5", 0.5},
        {"-0 30", -0.5},
        {"52°15′36″N", 52.26, TL_AXIS_LATITUDE},
        {"52º 15’ 36'' s", -52.26, TL_AXIS_LATITUDE},
        {"W 009° 30,6'", -9.51, TL_AXIS_LONGITUDE},
        {"9-30-36E", 9.51, TL_AXIS_LONGITUDE},
        {"9:30:36", 9.51},
        {"52d15m36s", 52.26},
        {"52d15m36sS", -52.26, TL_AXIS_LATITUDE},
        {"52 15 36S", -52.26, TL_AXIS_LATITUDE},
    };
    static const char *const refused[] = {"",        "N",       "nan",    "1e5",     "52 60",
                                          "52.5 30", "-52 S",   "N 52 E", "5.1.2",   "1 2 3 4",
                                          "52'",     "52°15\"", "52 -15", "52 Nord", "\xff"};
    double degrees = 0;
    TlAxis axis = TL_AXIS_UNKNOWN;

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s", cases[i].text);
        g_assert_true(tl_angle_parse(cases[i].text, &degrees, &axis));
        g_assert_cmpfloat_with_epsilon(degrees, cases[i].degrees, 1e-12);
        g_assert_cmpint(axis, ==, cases[i].axis);
    }
    for (guint i = 0; i < G_N_ELEMENTS(refused); i++)
        g_assert_false(tl_angle_parse(refused[i], &degrees, NULL));
}

static void assert_reads_as(const char *text, TlLonLat expected)
{
    g_autoptr(GError) error = NULL;
    TlLonLat place = {0, 0};

    if (!tl_place_parse(text, &place, &error))
        g_error("%s: %s", text, error->message);
    if (tl_lonlat_distance(place, expected) > 0.003)
        g_error("%s read as %.9f, %.9f", text, place.lat, place.lon);
}

static void test_places(void)
{
    static const char *const spellings[] = {
        "52.25, 9.5",
        "52.25,9.5",
        "52,25 9,5",
        "52,25, 9,5",
        "52,25;9,5",
        "52.25\t9.5",
        "52 15 9 30",
        "52°15'N 9.5°E",
        "N52 15.0 E9 30.0",
        "9.5E52.25N",
        "52°15′00″N / 9°30′00″E",
        "32U 534133.624 5788962.281",
        "32n 534133,624; 5788962,281",
        "UTM zone 32 north 534133.624mE, 5788962.281mN",
        "32U E 534133.624 N 5788962.281",
    };

    for (guint i = 0; i < G_N_ELEMENTS(spellings); i++)
        assert_reads_as(spellings[i], KNOWN[0].place);
    assert_reads_as("−53.15 −70.9", KNOWN[1].place);
    assert_reads_as("19F 372939.170 4109356.893", KNOWN[1].place);
    assert_reads_as("19 south 372939.170 4109356.893", KNOWN[1].place);
    assert_reads_as("56S 333471.815 6253018.169", KNOWN[2].place);
}

static void test_refused_places(void)
{
    static const struct {
        const char *text;
        TlError code;
    } cases[] = {
        {"", TL_ERROR_INVALID},
        {"52.25", TL_ERROR_INVALID},
        {"152.25, 9.5", TL_ERROR_INVALID},
        {"52N 9N", TL_ERROR_INVALID},
        {"32U 5788962 534133", TL_ERROR_INVALID},
        {"32T 534133 5788962", TL_ERROR_INVALID},
        {"0N 534133 5788962", TL_ERROR_INVALID},
        {"1 52.25 9.5", TL_ERROR_INVALID},
        {"1 52,25 9,5", TL_ERROR_INVALID},
        {"52,25,9", TL_ERROR_AMBIGUOUS},
        {"534133 5788962", TL_ERROR_AMBIGUOUS},
        {"16S 517991 4000604", TL_ERROR_AMBIGUOUS},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        TlLonLat place;
        g_test_message("%s", cases[i].text);
        g_assert_false(tl_place_parse(cases[i].text, &place, &error));
        g_assert_error(error, TL_ERROR, (int)cases[i].code);
    }
}

static void test_lists(void)
{
    static const char *const lists[] = {
        "52.25, 9.5\n-53.15, -70.9",
        "No\tLat\tLon\r\n1\t52,25\t9,5\r\n\t\t\r\n2\t-53,15\t-70,9\r\n",
        "Name,Longitude,Latitude\nP1,9.5,52.25\nGate,-70.9,-53.15\n",
        "32U 534133.624 5788962.281\rB 19F 372939.170 4109356.893",
    };
    g_autoptr(GError) error = NULL;

    for (guint i = 0; i < G_N_ELEMENTS(lists); i++) {
        g_autoptr(GArray) places = tl_places_parse(lists[i], 10, &error);
        g_assert_no_error(error);
        g_assert_cmpuint(places->len, ==, 2);
        for (guint k = 0; k < 2; k++)
            g_assert_cmpfloat(
                tl_lonlat_distance(g_array_index(places, TlLonLat, k), KNOWN[k].place), <, 0.002);
    }
    g_assert_null(tl_places_parse("1 2\n3 4\n5 6\n", 2, NULL));
    g_assert_null(tl_places_parse("52.25, 9.5\n\n52.25 9.5 80\n", 10, &error));
    g_assert_true(g_str_has_prefix(error->message, "Line 3: "));
}

static void test_round_trip(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autofree char *carried = tl_angle_format_dms(-9.99999999999, TL_AXIS_LONGITUDE);

    g_assert_cmpstr(carried, ==, "10°00′00.0000″W");
    for (int i = 0; i < 900; i++) {
        TlLonLat place = {g_rand_double_range(random, -180, 180),
                          g_rand_double_range(random, -90, 90)};
        g_autofree char *text = tl_place_format(place, (TlNotation)(i % 3));
        assert_reads_as(text, place);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/coordinate/utm", test_utm);
    g_test_add_func("/coordinate/angles", test_angles);
    g_test_add_func("/coordinate/places", test_places);
    g_test_add_func("/coordinate/refused-places", test_refused_places);
    g_test_add_func("/coordinate/round-trip", test_round_trip);
    g_test_add_func("/coordinate/lists", test_lists);
    return g_test_run();
}
