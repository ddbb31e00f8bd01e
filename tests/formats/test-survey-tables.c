#include "core/formats/readings/readings-write.h"
#include "tests/formats/surveying.h"

#define TRACK                                                                                      \
    "time,lon,lat,fix,signal,heading_deg,speed,true_lon,true_lat\n"                                \
    "0.0,9.5,52.25,4,-1.5,90,0.5,9.5,52.25\n"                                                      \
    "0.1,9.500001,52.25,5,,91,0.5,9.5,52.25\n"                                                     \
    "0.2,,,0,2.5e1,,0.5,9.5,52.25\n"                                                               \
    "time,lon,lat,fix,signal,heading_deg,speed,true_lon,true_lat\n"                                \
    "0.3,9.500003,52.25,,0.30000000000000004,93,0.5,9.5,52.25\n"                                   \
    "0.4,9.500003,52.25,4,4,94,0.5,9.5,52.25\n"                                                    \
    "0.5,0,0,4,5,95,0.5,9.5,52.25\n"

static void assert_track(const TlReadings *readings)
{
    assert_channels(readings, "signal");
    assert_values(readings->time, readings->count, 0, "0 .1 .2 .3 .4 .5");
    assert_values(readings->values[0], readings->count, 0, "-1.5 nan 25 .3 4 5");
    assert_trait(readings, TL_TRAIT_FIX, "4 5 0 nan 4 4");
    assert_trait(readings, TL_TRAIT_HEADING, "90 91 nan 93 94 95");
    assert_breaks(readings, "000100");
    g_assert_true(readings->values[0][3] == 0.1 + 0.2);
    g_assert_true(tl_lonlat_equal(readings->at[1], (TlLonLat){9.500001, 52.25}));
    g_assert_true(readings->simulated && !readings->is_dated && !readings->is_local);
    g_assert_null(readings->crs);
    g_assert_null(readings->traits[TL_TRAIT_HITCH]);
    g_assert_cmpuint(readings->tally.no_position, ==, 2);
    g_assert_cmpuint(readings->tally.repeated, ==, 1);
}

static void test_track(void)
{
    const TlReadings *readings = read_text(TRACK, "2 readings have no position");

    assert_track(readings);
    g_assert_true(tl_readings_write(readings, test_path("again.csv"), NULL));
    assert_track(read_survey(test_path("again.csv"), PLAIN, NULL));
}

/* Long enough for several batches of rows. */
static void test_long(void)
{
    g_autoptr(GString) text = g_string_new("x;y;mag;note\n");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;

    for (guint i = 0; i < 20000; i++)
        g_string_append_printf(text, "%u;%u,5;%u;%s\r\n", i / 100, i % 100, i,
                               i % 999 == 500 ? "\"two\nlines\"" : "");

    const TlReadings *readings = read_text(text->str, NULL);
    g_assert_cmpuint(readings->count, ==, 20000);
    for (guint i = 0; i < readings->count; i++)
        g_assert_cmpfloat(readings->values[0][i], ==, i);
    g_cancellable_cancel(cancellable);
    g_assert_null(tl_readings_read(test_path("survey.txt"), NULL, NULL, cancellable, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    assert_survey_refused(g_string_append(text, "y;x;mag\n1;2;3\n")->str, PLAIN, TL_ERROR_FORMAT,
                          "Line 20022 is a header with other columns");
}

static void test_channels(void)
{
    assert_channels(read_text("pointno,Flight,Altitude,PDOP,Lat,Lon,MGA-X,MGA-Y,Thing,Cond,Note\n"
                              "1,7,23.9,1.6,-36.44,145.69,382668.9,5966297.6,3,44.6\n"
                              "2,7,23.8,1.6,-36.44,145.69001,382669.8,5966297.6,1,44.7\n",
                              NULL),
                    "Cond Thing Altitude PDOP");
    assert_channels(read_text("lon,lat,mag,mag\n9.5,52.25,,\n9.50001,52.25,,\n", NULL),
                    "mag mag (4)");

    TlReadOptions options = {
        .crs = "local", .columns = "3,2", .time_column = "1", .fix_column = "5"};
    const TlReadings *readings = read_survey(
        test_file("bare.txt", "0.5 20 10 7.5 4 1.5\n1.5 21 10 8.5 5 -9999\n"), options, NULL);
    assert_channels(readings, "4 6");
    assert_places(readings, "10 10", "20 21");
    assert_values(readings->values[1], 2, 0, "1.5 nan");
    assert_trait(readings, TL_TRAIT_FIX, "4 5");
    assert_survey_refused(TRACK, (TlReadOptions){.time_column = "clock"}, TL_ERROR_AMBIGUOUS,
                          "no column “clock”");
}

/* A table with that column, whose cells are parted by "|". */
static const char *table_with(const char *name, const char *cells)
{
    g_auto(GStrv) each = g_strsplit(cells, "|", -1);
    g_autoptr(GString) text = g_string_new(NULL);

    g_string_printf(text, "lon,lat,%s,mag\n", name);
    for (guint i = 0; each[i] != NULL; i++)
        g_string_append_printf(text, "9.50000%u,52.25,%s,1.5\n", i, each[i]);
    return test_file("column.csv", text->str);
}

static void test_fix(void)
{
    static const char *const CASES[][3] = {
        {"GPS Quality", "4|5||1", "4 5 nan 1"},
        {"fixQuality", "2|2|2", "2 2 2"},
        {"quality", "4|4|5", "4 4 5"},
        {"anything", "RTK fixed|RTK Float|No fix|DGPS|3D fix|RTK", "4 5 0 2 1 5"},
        {"Status", "FIX|FLOAT|SINGLE", "4 5 1"},
        {"fix", "Fix|No fix|what", "1 0 nan"},
        {"fix_type", "3|4|6", "3 2 6"},
        {"fix", "1001|1002|1003"},
        {"quality", "98.5|97|99"},
        {"quality", "7|8|9"},
        {"status", "0|1|0"},
        {"signal quality", "4|5|4"},
        {"prefix", "4|5|4"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(CASES); i++) {
        const TlReadings *readings = read_survey(table_with(CASES[i][0], CASES[i][1]), PLAIN, NULL);

        if (CASES[i][2] != NULL)
            assert_trait(readings, TL_TRAIT_FIX, CASES[i][2]);
        else
            g_assert_null(readings->traits[TL_TRAIT_FIX]);
    }
    g_assert_null(read_survey(table_with("fix", "4|5"), (TlReadOptions){.fix_column = "none"}, NULL)
                      ->traits[TL_TRAIT_FIX]);
}

static void test_times(void)
{
    static const struct {
        const char *name, *cells, *seconds;
        gboolean is_dated;
    } CASES[] = {
        {"seconds", "1.5|2|3", "1.5 2 3"},
        {"time_ms", "1500|2000", "1.5 2"},
        {"timestamp", "1706659200.5|1706659201", ".5 1", TRUE},
        {"timestamp", "1706659200500|1706659201000", ".5 1", TRUE},
        {"when", "13:00:00.25|1:00:01 PM", "46800.25 46801"},
        {"UTC", "100059.5|100100.0|100100.5", "36059.5 36060 36060.5"},
        {"time", "2024-01-31T00:00:01.5Z|2024-01-31 02:00:02+02:00", "1.5 2", TRUE},
        {"date,time", "31.01.2024,23:59:59|01.02.2024,00:00:00", "86399 86400", TRUE},
        {"date,time", "45322,00:00:10|45322,00:00:11", "10 11", TRUE},
        {"date,time", "01/31/24,10|01/31/24,11", "10 11", TRUE},
        {"date,time", "01/02/2024,00:00:10|01/02/2024,00:00:11", "10 11"},
        {"date,time", "20240131,23:59:59|20240131,00:00:00|20240201,00:00:01", "86399 86400 86401",
         TRUE},
        {"time", "23:59:58|23:59:59|00:00:00|00:00:01", "86398 86399 86400 86401"},
        {"time", "10|11|1#2|13||15", "10 11 nan 13 nan 15"},
        {"time", "10|11|9999|13|2|15|16", "10 11 nan 13 nan 15 16"},
        {"time", "99999|11|12|13|0", "nan 11 12 13 nan"},
        {"time", "86398|86399|500|1|2", "86398 86399 nan 86401 86402"},
        {"time", "13|12|11|10", "10 11 12 13"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(CASES); i++) {
        const TlReadings *readings =
            read_survey(table_with(CASES[i].name, CASES[i].cells), PLAIN, NULL);

        assert_values(readings->time, readings->count, CASES[i].is_dated ? JANUARY_31 : 0,
                      CASES[i].seconds);
        g_assert_cmpint(readings->is_dated, ==, CASES[i].is_dated);
        assert_channels(readings, "mag");
    }

    const TlTally *tally =
        &read_survey(table_with("time", "23:59:58|x|23:59:59|00:00:00"), PLAIN, "midnight")->tally;
    g_assert_true(tally->rollovers == 1 && tally->bad_time == 1);
    assert_breaks(read_survey(table_with("time", "0|1|2|3|0|1|2|3"), PLAIN, NULL), "00001000");
    g_assert_null(read_survey(table_with("T", "48001.5|48000.5|48002"), PLAIN, NULL)->time);
}

static void test_grids(void)
{
    static const char LARGE[] = "X,Y,Ch1\n287583.81,2476410.88,1\n0,0,2\n287586.81,2476414.88,3\n";
    const TlReadings *readings = read_text("X,Y,mag\n0,120,1\n0,60,2\n0,0,3\n", "local grid");

    assert_places(readings, "0 0 0", "120 60 0");
    g_assert_cmpstr(readings->crs, ==, "local");

    readings =
        read_survey(test_path("survey.txt"), (TlReadOptions){.crs = "local:52.25,9.5"}, NULL);
    assert_places(readings, "0 0 0", "120 60 0");
    g_assert_cmpfloat(tl_lonlat_distance(readings->at[2], (TlLonLat){9.5, 52.25}), <, 1e-6);

    assert_survey_refused(LARGE, PLAIN, TL_ERROR_AMBIGUOUS, "coordinate system");
    assert_places(read_survey(test_file("large.csv", LARGE), (TlReadOptions){.crs = "local"}, NULL),
                  "287583.81 nan 287586.81", "2476410.88 nan 2476414.88");
    assert_places(read_text("x (ft),y (ft),mag\n10,0,1\n20,0,2\n", "scaled"), "3.048 6.096", "0 0");

    /* Zone 32 has its meridian at 9° E. */
    readings = read_survey(test_file("utm.csv", "E,N,mag\n500000,5000000,1\n500000,5000099.96,2\n"),
                           (TlReadOptions){.crs = "EPSG:32632"}, NULL);
    g_assert_cmpfloat_with_epsilon(readings->at[0].lon, 9, 1e-9);
    g_assert_cmpfloat_with_epsilon(tl_lonlat_distance(readings->at[0], readings->at[1]), 100, 1e-4);
    g_assert_cmpstr(readings->crs, ==, "EPSG:32632");

    readings = read_text("zone,E,N,mag\n32U,500000,5788000,1\n32U,500000,5788099.96,2\n", NULL);
    g_assert_cmpfloat_with_epsilon(tl_lonlat_distance(readings->at[0], readings->at[1]), 100, 1e-4);
    g_assert_false(read_text("x,y,mag\n9.500001,52.25,1\n9.500002,52.25,2\n", "WGS 84")->is_local);

    readings = read_text("Latitude\tLongitude\tCond\n5330.0000N\t00215.0000W\t1\n", NULL);
    g_assert_true(tl_lonlat_equal(readings->at[0], (TlLonLat){-2.25, 53.5}));
    assert_survey_refused("lon,lat,mag\n0,0,1\n0,0,2\n", PLAIN, TL_ERROR_FORMAT, "No reading has");
}

static void test_strays(void)
{
    assert_places(
        read_text("x,y,mag\n1,1,1\n2,1,1\n3,9000,1\n4,1,1\n5,1,1\n6,1,1\n", "far from all"),
        "1 2 nan 4 5 6", NULL);
    g_assert_cmpuint(read_text("x,y,mag\n1,1,1\n2,1,1\n3,1,1\n5003,1,1\n5004,1,1\n5005,1,1\n",
                               "readings 1 to 3 are 5.0 km from readings 4 to 6")
                         ->tally.no_position,
                     ==, 0);

    g_assert_cmpuint(
        read_text("id,x,y,mag\n1,1,1,5\n2,2,1,(6)\nTotal,3,2,11\n", "not a number")->count, ==, 2);

    /* With a cell lost, the others cannot be told apart. */
    assert_places(
        read_text("x y mag alt\n1 1 5 9\n2 5 9\n3 1 5 9\n4 1 5 9\nEnd of data\n", "line 3"),
        "1 nan 3 4", NULL);
}

static void test_survey_or_site(void)
{
    static const struct {
        const char *text;
        gboolean is_survey;
    } CASES[] = {
        {TRACK, TRUE},
        {"X,Y,TOP_RDG\n0,0,1\n9,0,2\n9,9,3\n", TRUE},
        {"/ X Y F\nLine 1\n0 0 1\n9 0 2\n9 9 3\n", TRUE},
        {"lon,lat\n9.5,52.25\n9.501,52.25\n9.501,52.251\n", FALSE},
        {"id,lon,lat,elevation\n1,9.5,52.25,80.1\n2,9.501,52.25,80.4\n3,9.501,52.251,81\n", FALSE},
        {"time,lon,lat,accuracy\n10:00:00,9.5,52.25,3\n10:01:00,9.501,52.25,4\n", FALSE},
        {"lon,lat,Wert\n9.5,52.25,3\n9.501,52.25,9\n9.501,52.251,4\n", FALSE},
        {"1 534000.1 5788000.2 80.5\n2 534100.1 5788000.2 80.7\n3 534100.1 5788100.2 80.1\n",
         FALSE},
        {"X_CH,Y_CH,gate\n600000,200000,0\n600100,200000,0\n600100,200100,0\n", FALSE},
        {POLYGON(FIELD_JSON), FALSE},
    };

    for (guint i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_test_message("%s", CASES[i].text);
        g_assert_cmpint(tl_path_holds_readings(test_file("which.txt", CASES[i].text), NULL), ==,
                        CASES[i].is_survey);
    }
    g_assert_false(tl_path_holds_readings(test_path("missing.csv"), NULL));
    assert_survey_refused(POLYGON(FIELD_JSON), PLAIN, TL_ERROR_FORMAT, "no readings");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/survey-tables/track", test_track);
    g_test_add_func("/survey-tables/long", test_long);
    g_test_add_func("/survey-tables/channels", test_channels);
    g_test_add_func("/survey-tables/fix", test_fix);
    g_test_add_func("/survey-tables/times", test_times);
    g_test_add_func("/survey-tables/grids", test_grids);
    g_test_add_func("/survey-tables/strays", test_strays);
    g_test_add_func("/survey-tables/survey-or-site", test_survey_or_site);
    return g_test_run();
}
