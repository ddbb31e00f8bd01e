/* The report, as Poppler reads and draws it. */
#include <string.h>

#include "core/geo/utm.h"
#include "core/report/products.h"
#include "tests/support/files.h"
#include "tests/support/surveys.h"

typedef struct {
    guint covered, gap, hairline;
    TlBox covered_box, gap_box;
} Inks;

static const char *write_report(const TlReview *review, const char *name)
{
    g_autoptr(GError) error = NULL;

    tl_product_write(TL_PRODUCT_REPORT, review, test_path(name), NULL, NULL, NULL, &error);
    g_assert_no_error(error);
    return test_path(name);
}

/* With single spaces, and a form feed after each page. */
static char *read_text(const char *path)
{
    g_autofree char *text = test_run("pdftotext", "-layout", path, "-", NULL);
    g_autoptr(GRegex) spaces = g_regex_new(" +", 0, 0, NULL);

    return g_regex_replace_literal(spaces, text, -1, 0, " ", 0, NULL);
}

/* The pixels of a square field's coverage map, above its legend. */
static Inks count_inks(const char *path)
{
    const guint side = 1000;
    g_autofree char *picture = NULL;
    gsize size = 0;
    Inks inks = {.covered_box = TL_BOX_EMPTY, .gap_box = TL_BOX_EMPTY};

    g_free(test_run("pdftoppm", "-f", "2", "-singlefile", "-r", "144", "-x", "100", "-y", "130",
                    "-W", "1000", "-H", "1000", path, test_path("page"), NULL));
    g_assert_true(g_file_get_contents(test_path("page.ppm"), &picture, &size, NULL));

    const guchar *pixel = (const guchar *)picture + size - (gsize)3 * side * side;
    for (guint y = 0; y < side; y++) {
        for (guint x = 0; x < side; x++, pixel += 3) {
            if (pixel[1] > pixel[0] + 12 && pixel[1] > pixel[2]) {
                inks.covered++;
                tl_box_include(&inks.covered_box, (TlPoint){x, y});
            } else if (pixel[0] > 150 && pixel[1] < 60) {
                inks.gap++;
                tl_box_include(&inks.gap_box, (TlPoint){x, y});
            } else if (pixel[0] > 200 && pixel[1] > 140 && pixel[0] > pixel[2] + 60) {
                inks.hairline++;
            }
        }
    }
    return inks;
}

static TlReview *review_of(const TestSurvey *survey, double swath)
{
    g_autoptr(TlReadings) readings = test_survey_drive(survey);
    g_autoptr(TlMission) mission = test_survey_mission(survey);

    mission->rig.swath = swath;
    return test_review(readings, mission, NULL);
}

static void test_coverage_map(void)
{
    TestSurvey survey = test_survey_default();

    /* The western tenth is left out, and lanes leave 2 cm between them. */
    survey.left_out = 7;

    g_autoptr(TlReview) review = review_of(&survey, 0.98);
    Inks inks = count_inks(write_report(review, "a.pdf"));
    double field = pow(inks.covered_box.max.x - inks.gap_box.min.x, 2);
    g_assert_cmpfloat_with_epsilon(inks.gap / field, 0.105, 0.01);
    g_assert_cmpfloat(inks.gap_box.max.x, <, inks.gap_box.min.x + 0.15 * sqrt(field));
    g_assert_cmpfloat(inks.covered / field, <, 0.9);
    g_assert_cmpfloat(inks.hairline, >, 0.9 * 26 * sqrt(field));
}

static void test_contents(void)
{
    TestSurvey survey = test_survey_default();
    g_autoptr(TlNotebook) notebook = tl_notebook_new();

    survey.left_out = 7;
    survey.lag = 0.4;

    g_autoptr(TlReadings) readings = test_survey_drive(&survey);
    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    readings->simulated = readings->is_dated = TRUE;
    for (guint i = 0; i < readings->count; i++)
        readings->time[i] += 1e9;
    g_free(mission->name);
    mission->name = g_strdup("Полигон <b>&amp;\xff\n%s");
    tl_notebook_add_item(notebook, test_place(1, 1), "Seed 1");
    for (guint i = 0; i < 120; i++) {
        g_autofree char *note = g_strdup_printf("flag %u.", i);
        tl_notebook_add_mark(notebook, TL_MARK_ADDED, test_place(5 + i * 0.2, 29.5), note);
    }

    g_autoptr(TlReview) review = test_review(readings, mission, notebook);
    g_autofree char *text = read_text(write_report(review, "a.pdf"));
    test_assert_contains(text, "Полигон <b>&amp;");
    test_assert_contains(text, "2001-09-09 01:46");
    test_assert_contains(text, "EPSG:32632");
    test_assert_contains(text, "of 900 m² to cover");
    test_assert_contains(text, "at least 99.5% Fail");
    test_assert_contains(text, "98% within 0.25 m Pass");
    test_assert_contains(text, "Missed");
    test_assert_contains(text, "Lag corrected");
    for (guint i = 0; i < 120; i++) {
        g_autofree char *note = g_strdup_printf("flag %u.", i);
        test_assert_contains(text, note);
    }

    g_auto(GStrv) pages = g_strsplit(text, "\f", -1);
    guint count = g_strv_length(pages) - 1;
    for (guint i = 0; i < count; i++) {
        g_autofree char *number = g_strdup_printf("Page %u of %u", i + 1, count);

        test_assert_contains(pages[i], number);
        test_assert_contains(pages[i], "SIMULATED");
        if (strstr(pages[i], "flag ") != NULL)
            test_assert_contains(pages[i], "No. Easting Northing");
    }
    g_free(test_run("cmp", test_path("a.pdf"), write_report(review, "b.pdf"), NULL));
}

static void test_deleted_target(void)
{
    TestSurvey survey = test_survey_default();
    g_autoptr(TlReadings) readings = test_survey_drive(&survey);
    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    g_autoptr(TlNotebook) notebook = tl_notebook_new();
    g_autoptr(TlReview) before = test_review(readings, mission, notebook);
    const TlTarget *picks = (const TlTarget *)before->targets->data;

    g_ptr_array_add(readings->warnings, g_strdup("a.csv: The clock passes midnight"));
    tl_target_delete(&picks[0], notebook);

    g_autoptr(TlReview) review = test_review(readings, mission, notebook);
    g_autofree char *text = read_text(write_report(review, "a.pdf"));
    g_auto(GStrv) parts = g_strsplit(text, "Deleted targets", 2);
    test_assert_contains(parts[0], "a.csv: The clock passes midnight");
    for (guint i = 0; i < 2; i++) {
        TlUtm utm;

        g_assert_true(tl_utm_from_lonlat(picks[i].place, &utm));

        g_autofree char *row =
            g_strdup_printf("%u %.2f %.2f %.7f %.7f %d.", i + 1, utm.easting, utm.northing,
                            picks[i].place.lat, picks[i].place.lon, (int)picks[i].peak);
        test_assert_contains(parts[1 - i], row);
        g_assert_null(strstr(parts[i], row));
    }
}

static void test_nothing_good(void)
{
    TestSurvey survey = test_survey_default();
    g_autoptr(TlReadings) readings = test_survey_drive(&survey);
    g_autoptr(TlMission) field = test_survey_mission(&survey);
    g_autoptr(TlMission) no_field = tl_mission_new("");

    for (guint i = 0; i < readings->count; i++)
        readings->traits[TL_TRAIT_FIX][i] = TL_FIX_RTK_FLOAT;

    g_autoptr(TlReview) review = test_review(readings, field, NULL);
    Inks inks = count_inks(write_report(review, "a.pdf"));
    g_assert_cmpuint(inks.covered, ==, 0);
    g_assert_cmpuint(inks.gap, >, 500000);

    g_autoptr(TlReview) empty = test_review(readings, no_field, NULL);
    g_autofree char *text = read_text(write_report(empty, "b.pdf"));
    test_assert_contains(text, "No field to cover");
    test_assert_contains(text, "No targets could be picked");
    g_assert_null(strstr(text, "SIMULATED"));
    g_assert_null(strstr(text, "nan"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/pdf/coverage-map", test_coverage_map);
    g_test_add_func("/pdf/contents", test_contents);
    g_test_add_func("/report/pdf/deleted-target", test_deleted_target);
    g_test_add_func("/pdf/nothing-good", test_nothing_good);
    return g_test_run();
}
