#include "core/report/products.h"
#include "tests/formats/surveying.h"
#include "tests/support/surveys.h"

static void test_xyz(void)
{
    const TlReadings *readings = read_text("/ A survey\n/ TIME X Y MAG\n/==== = = ===\n"
                                           "//Flight 1\n//Date 2024/01/31\n Line 10.5\r\n"
                                           "86399 1. 2 5.5\r\n86401 2 2 *\n"
                                           "//Date 2024/02/01\nTie 20\n"
                                           "5 * * 1e2\n6 3 4 -1.0E32\n",
                                           NULL);

    g_assert_cmpstr(readings->format, ==, "xyz");
    assert_places(readings, "1 2 nan 3", "2 2 nan 4");
    assert_values(readings->values[0], 4, 0, "5.5 nan 100 nan");
    assert_values(readings->time, 4, JANUARY_31, "86399 86401 86405 86406");
    assert_breaks(readings, "0010");

    readings = read_text("LINE 1\n1 2 3 4 5\n2 2 3 4 5\nLINE 2\n2 3 3 4 5\n1 3 3 4 5\n", NULL);
    assert_places(readings, "1 2 2 1", "2 2 3 3");
    assert_channels(readings, "3 4 5");
    assert_breaks(readings, "0010");
}

static void test_magmap(void)
{
    const TlReadings *readings =
        read_text("  X  Y  TOP_RDG  BOTTOM_RDG  VRT_GRAD  TIME  DATE  LINE  MARK\n"
                  "  1  0  48001  48001  0  00:00:03.00  02/01/24  1  0\n"
                  "  1  1  0  48002  73849  00:00:02.00  02/01/24  1  0\n"
                  "  0  1  48003  48004  1.5  00:00:01.00  02/01/24  0  0\n",
                  "newest first");

    assert_channels(readings, "TOP_RDG BOTTOM_RDG VRT_GRAD");
    assert_places(readings, "0 1 1", "1 1 0");
    assert_values(readings->values[0], 3, 48000, "3 nan 1");
    assert_values(readings->values[2], 3, 0, "1.5 nan 0");
    assert_values(readings->time, 3, JANUARY_31 + 86400, "1 2 3");
    assert_breaks(readings, "010");
}

#define READING(second) "0 48000.5 0.000 00:00:" second ".00 01/31/24 0\n"
#define POST(place, count, line, status)                                                           \
    "3 " place " 00:00:00.00 01/31/24 " count " " line " 0 " status "\n"

static void test_stn(void)
{
    static const char *const OLDEST_FIRST[] = {
        POST("0 0", "2", "0", "36"),
        READING("01"),
        READING("02"),
        POST("0 4", "3", "0", "4"),
        READING("03"),
        "33 a note 00:00:03.50 01/31/24\n",
        READING("04"),
        READING("05"),
        POST("0 10", "0", "0", "5"),
        /* This line is never closed. */
        POST("1 10", "2", "1", "36"),
        READING("06"),
        READING("07"),
        POST("1 5", "1", "1", "4"),
        READING("08"),
        /* And this one has lost a reading. */
        POST("2 0", "3", "2", "36"),
        READING("09"),
        READING("10"),
        POST("2 10", "0", "2", "5"),
    };
    g_autoptr(GString) text = g_string_new("99 0 0\n");

    for (guint i = G_N_ELEMENTS(OLDEST_FIRST); i-- > 0;)
        g_string_append(text, OLDEST_FIRST[i]);

    const TlReadings *readings = read_text(text->str, "3 readings have no position");
    assert_places(readings, "0 0 0 0 0 1 1 nan nan nan", "0 2 4 7 10 10 7.5 nan nan nan");
    assert_values(readings->time, readings->count, JANUARY_31, "1 2 3 4 5 6 7 8 9 10");
    assert_breaks(readings, "0000010000");
    g_assert_true(readings->values[0][0] == 48000.5 && isnan(readings->values[1][0]));
}

static void append_sentence(GString *out, const char *body)
{
    guint sum = 0;

    for (const char *at = body; *at != '\0'; at++)
        sum ^= (guchar)*at;
    g_string_append_printf(out, "$%s*%02X\r\n", body, sum);
}

static void test_nmea(void)
{
    g_autoptr(GString) text = g_string_new_len("\xB5\x62\0\1", 4);

    append_sentence(text, "GNGGA,235958.50,5215.0000,N,00930.0000,W,4,12,0.9,80,M,47,M,,");
    append_sentence(text, "GNHDT,244.25,T");
    g_string_append(text, "$GNGGA,235959.00,5215.0000,N,00930.0010,W,4,12,0.9,80,M,47,M,,*00\r\n");
    append_sentence(text, "GPGGA,000000.50,5215.0000,N,00930.0060,W,5,09,0.9,80,M,47,M,,");
    append_sentence(text, "GPRMC,000000.50,A,5215.0000,N,00930.0060,W,0,0,010224,,,F");
    append_sentence(text, "GNTHS,10.00,V");
    append_sentence(text, "GPGGA,000001.50,,,,,0,00,,,M,,M,,");
    g_string_append(text, "$GPGGA,000002.50,5215.0000,N,00930.0060,W,4");

    const TlReadings *readings =
        read_survey(test_file_bytes("rover.log", text->str, text->len), PLAIN, "checksums");
    assert_values(readings->time, readings->count, JANUARY_31, "86398.5 nan 86400.5 86401.5 nan");
    assert_trait(readings, TL_TRAIT_FIX, "4 nan 5 0 nan");
    assert_trait(readings, TL_TRAIT_HEADING, "244.25 nan nan nan nan");
    g_assert_true(tl_lonlat_equal(readings->at[0], (TlLonLat){-9.5, 52.25}));
    g_assert_cmpuint(readings->tally.no_position, ==, 3);
    g_assert_cmpuint(readings->tally.rollovers, ==, 1);
    assert_channels(readings, "");
    assert_survey_refused("$GPRMC,000000.50,A,5215.0,N,00930.0,W,0,0,010224,,,F\n", PLAIN,
                          TL_ERROR_FORMAT, "no GGA");
}

static void test_state_log(void)
{
    const TlReadings *readings = read_text("7.0 500003 10000000 M 32 0 0.75 0 0 0 0 0 0.25 0 "
                                           "500000 10000000 M 32 3.14159265 0.7 2000 1500\n",
                                           NULL);

    /* Week 2000 began 14,000 days after 6 January 1980, less 18 leap seconds. */
    assert_values(readings->time, 1, 315964800 + 14000 * 86400.0 - 18, "1.5");
    g_assert_cmpfloat(tl_lonlat_distance(readings->at[0], (TlLonLat){9, 0}), <, 1e-3);
    assert_trait(readings, TL_TRAIT_HEADING, "180");
    assert_trait(readings, TL_TRAIT_YAW_RATE, "-0.25");
}

static void test_exports_read_back(void)
{
    static const TlTrait TRAITS[] = {TL_TRAIT_HEADING, TL_TRAIT_HITCH, TL_TRAIT_SPEED,
                                     TL_TRAIT_YAW_RATE};
    static const char *const NAMES[] = {"run.log", "run.csv", "run.xyz"};
    TestSurvey survey = test_survey_default();

    survey.width = survey.length = 10;

    g_autoptr(TlReadings) driven = test_survey_drive(&survey);
    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    for (guint t = 0; t < G_N_ELEMENTS(TRAITS); t++) {
        tl_readings_add_trait(driven, TRAITS[t]);
        for (guint i = 0; i < driven->count; i++)
            driven->traits[TRAITS[t]][i] = 0.25f * (float)(t + 1);
    }

    g_autoptr(TlReview) review = test_review(driven, mission, NULL);
    for (guint n = 0; n < G_N_ELEMENTS(NAMES); n++) {
        g_assert_true(tl_product_write(n == 0 ? TL_PRODUCT_LOGS : TL_PRODUCT_READINGS, review,
                                       test_path(NAMES[n]), NULL, NULL, NULL, NULL));
        g_assert_true(tl_path_holds_readings(test_path(NAMES[n]), NULL));

        const TlReadings *read = read_survey(test_path(NAMES[n]), PLAIN, NULL);
        g_assert_cmpuint(read->count, ==, driven->count);
        g_assert_cmpstr(read->channels[0], ==, n == 0 ? NULL : "signal");
        for (guint i = 0; i < read->count; i++) {
            g_assert_cmpfloat(tl_lonlat_distance(read->at[i], driven->at[i]), <, 1e-3);
            g_assert_cmpfloat_with_epsilon(read->time[i], driven->time[i], 1e-3);
            for (guint t = 0; t < G_N_ELEMENTS(TRAITS); t++)
                g_assert_cmpfloat_with_epsilon(read->traits[TRAITS[t]][i], 0.25 * (t + 1), 1e-3);
        }
    }
}

/* Along x at 1 m/s from 10:00:00, with a float fix at 3 s, no rows at 6 and 7 s, and a jump at 12
 * s. */
static const TlReadings *read_track(void)
{
    g_autoptr(GString) text = g_string_new("time,x,y,fix,heading_deg\n");

    for (int i = 0; i < 18; i++) {
        if (i != 6 && i != 7)
            g_string_append_printf(text, "2024-01-31T10:00:%02dZ,%d,%d,%d,%d\n", i, i,
                                   i == 12 ? 20 : 1, i == 3 ? 5 : 4, i == 0 ? 350 : 10);
    }
    return read_text(text->str, NULL);
}

static TlReadings *join(const TlReadings *track, const char *text, double offset, GError **error)
{
    return tl_readings_join(track, test_file("sensor.csv", text), offset, NULL, NULL, NULL, error);
}

static void test_join(void)
{
    const TlReadings *track = read_track();
    GError *error = NULL;
    g_autoptr(TlReadings) joined =
        join(track,
             "time,mag\n10:59:59.5,0\n11:00:00.75,1\n11:00:02.5,2\n11:00:03.5,3\n11:00:04.5,4\n"
             "11:00:06.5,5\n11:00:08,6\n11:00:11.5,7\n11:00:12,8\n11:00:13.5,9\n",
             -3600, &error);

    g_assert_no_error(error);
    assert_places(joined, "nan .75 2.5 3.5 4.5 nan 8 nan nan 13.5", NULL);
    assert_trait(joined, TL_TRAIT_FIX, "nan 4 5 5 4 nan 4 nan nan 4");
    assert_values(joined->values[0], joined->count, 0, "0 1 2 3 4 5 6 7 8 9");
    g_assert_cmpfloat_with_epsilon(joined->traits[TL_TRAIT_HEADING][1], 5, 1e-4);
    g_assert_true(joined->is_dated && joined->time[1] == JANUARY_31 + 36000.75);
    g_assert_cmpuint(joined->tally.no_position, ==, 4);

    /* A slow sensor steps right over the float fix and the dropout. */
    g_autoptr(TlReadings) slow = join(track,
                                      "time,mag\n2024-01-31T10:00:00Z,1\n2024-01-31T10:00:01Z,1\n"
                                      "2024-01-31T10:00:04.5Z,1\n2024-01-31T10:00:09Z,1\n",
                                      0, &error);
    g_assert_no_error(error);
    assert_breaks(slow, "0011");

    g_assert_null(join(track, "time,mag\n11:00:00,1\n11:00:05,2\n", 0, &error));
    test_assert_contains(error->message, "(11:00:05)");
    test_assert_failure(&error, TL_ERROR_INVALID,
                        "2024-01-31 10:00:00 UTC to 2024-01-31 10:00:17 UTC");
    g_assert_null(join(track, "a,b\n1,1\n2,2\n", 0, &error));
    test_assert_failure(&error, TL_ERROR_AMBIGUOUS, "which column holds the times");

    const TlReadings *twice =
        read_text("time,x,y\n0,0,1\n1,1,1\n2,2,1\n3,3,1\n0,0,2\n1,1,2\n2,2,2\n3,3,2\n", NULL);
    g_assert_null(join(twice, "time,mag\n1,1\n2,2\n", 0, &error));
    test_assert_failure(&error, TL_ERROR_INVALID, "share their times");
}

static void test_join_inherits(void)
{
    g_autoptr(TlReadings) track = tl_readings_read(
        test_file("track.csv", "time,x,y\n0,1,1\n1,1,2\n"), NULL, NULL, NULL, NULL);

    track->swath = 0.5;

    g_autoptr(TlReadings) joined = join(track, "time,mag\n0,1\n1,2\n2,3\n", 0, NULL);
    g_assert_cmpfloat(joined->swath, ==, 0.5);
    test_assert_warned(joined->warnings, "track.csv: The file names no coordinate system");
    test_assert_warned(joined->warnings, "sensor.csv: 1 reading has no position");
}

static void test_known_items(void)
{
    g_autoptr(TlNotebook) notebook = tl_notebook_new();
    g_autoptr(TlFrame) frame = tl_frame_new((TlLonLat){0, 0});
    const char *table = test_file("seeds.csv", "Location,Item_ID,TrueX,TrueX_nose,TrueY,Depth\n"
                                               "IVS,Seed01,287587.5,,2476411.5,0.15\n");
    GError *error = NULL;

    g_assert_false(tl_known_items_read(table, NULL, notebook, NULL, &error));
    test_assert_failure(&error, TL_ERROR_AMBIGUOUS, "seeds.csv");
    g_assert_true(
        tl_known_items_read(table, &(TlReadOptions){.crs = "local"}, notebook, NULL, NULL));
    g_assert_true(tl_known_items_read(
        test_file("seeds.geojson", COLLECTION(FEATURE("", POLYGON(FIELD_JSON)) "," FEATURE(
                                       "\"name\":\"Pipe\"",
                                       "{\"type\":\"Point\",\"coordinates\":[9.5005,52.2505]}"))),
        NULL, notebook, NULL, NULL));
    g_assert_false(tl_known_items_read(
        test_file("slip.csv", "name,lon,lat\na,9.5,52.25\nb,9.5,\nc,9.5,52.26\n"), NULL, notebook,
        NULL, &error));
    test_assert_failure(&error, TL_ERROR_FORMAT, "Line 3");

    const TlKnownItem *items = (const TlKnownItem *)notebook->items->data;
    g_assert_cmpuint(notebook->items->len, ==, 2);
    g_assert_cmpstr(items[0].name, ==, "Seed01");
    g_assert_cmpfloat(
        tl_point_distance(tl_frame_to_local(frame, items[0].at), (TlPoint){287587.5, 2476411.5}), <,
        1e-6);
    g_assert_cmpstr(items[1].name, ==, "Pipe");
    g_assert_true(tl_lonlat_equal(items[1].at, (TlLonLat){9.5005, 52.2505}));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/survey-files/xyz", test_xyz);
    g_test_add_func("/survey-files/magmap", test_magmap);
    g_test_add_func("/survey-files/stn", test_stn);
    g_test_add_func("/survey-files/nmea", test_nmea);
    g_test_add_func("/survey-files/state-log", test_state_log);
    g_test_add_func("/survey-files/exports-read-back", test_exports_read_back);
    g_test_add_func("/survey-files/join", test_join);
    g_test_add_func("/survey-files/join-inherits", test_join_inherits);
    g_test_add_func("/survey-files/known-items", test_known_items);
    return g_test_run();
}
