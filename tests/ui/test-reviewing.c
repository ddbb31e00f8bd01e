/* Review mode, on a made-up survey and on the simulator's runs. */
#include "tests/support/fields.h"
#include "tests/support/surveys.h"
#include "tests/ui/driver.h"
#include "ui/review/review-mode.h"
#include "ui/widgets.h"

static const TlReviewContext *context;

static void find_context(TlWindow *window)
{
    context = tl_review_mode_get_context(TL_REVIEW_MODE(tl_widget_find(window, "TlReviewMode")));
}

static const TlReview *review(void)
{
    WAIT_UNTIL(tl_desk_is_current(context->desk));
    ui_settle();
    return tl_desk_get_review(context->desk);
}

static void press(const char *name)
{
    WAIT_UNTIL(gtk_widget_is_sensitive(ui_named(name)));
    ui_click(ui_named(name));
}

/* Their words are on the map and in the headline too. */
static void turn_to(int page)
{
    GtkWidget *tab =
        gtk_widget_get_first_child(tl_widget_find(ui_named("TlReviewMode"), "GtkStackSwitcher"));

    while (page-- > 0)
        tab = gtk_widget_get_next_sibling(tab);
    ui_click(tab);
}

enum {
    DATA,
    CHECKS,
    GAPS,
    MAP,
    TARGETS,
    REPLAY
};

static void add_survey(const TestSurvey *survey)
{
    g_autoptr(TlReadings) readings = test_survey_drive(survey);

    g_free(tl_reviews_add_survey(tl_document_get_runs(ui_document()), ui_mission()->id, readings,
                                 NULL, NULL));
    tl_desk_reload(context->desk);
}

static gboolean is_green(TlPoint pixel)
{
    guint32 colour = ui_colour_at(pixel);

    return (colour >> 8 & 0xff) > (colour >> 16) + 20;
}

static void judge_coverage(void)
{
    g_assert_cmpfloat_with_epsilon(review()->coverage->percent, 100 * 28.0 / 30, 0.1);
    turn_to(GAPS);
    g_assert_true(is_green(ui_pixel(test_place(12.3, 13))));
    g_assert_false(is_green(ui_pixel(test_place(5, 13))));

    /* The sensor map is blank there too. */
    guint32 gap = ui_colour_at(ui_pixel(test_place(5, 13)));
    turn_to(MAP);
    g_assert_cmphex(ui_colour_at(ui_pixel(test_place(5, 13))), ==, gap);

    /* What could not be reviewed shows nothing as covered. */
    ui_enter(ui_named("cell"), "0.0001");
    ui_text("No review");
    g_assert_false(gtk_widget_is_sensitive(ui_named("plan-gaps")));
    turn_to(CHECKS);
    g_assert_false(is_green(ui_pixel(test_place(12.3, 13))));
    ui_press("ctrl+z");
    ui_text("2 checks failed");

    ui_click(ui_named("check-coverage"));
    ui_enter(ui_named("min-coverage"), "101");
    ui_text("Still using 99.5");
    ui_enter(ui_named("min-coverage"), "90");
    ui_text("1 check failed");
}

static void edit_targets(void)
{
    guint picks = review()->targets->len;
    TlLonLat place = test_place(20, 10);

    turn_to(TARGETS);
    ui_press("a");
    ui_click_at(ui_pixel(place));
    g_assert_cmpuint(review()->targets->len, ==, picks + 1);
    g_assert_cmpfloat(tl_lonlat_distance(tl_spotlight_get_target(context->spotlight)->place, place),
                      <, 0.1);
    ui_enter(ui_named("note"), "<b>Pipe");
    ui_text("<b>Pipe");

    ui_click_at(ui_pixel(g_array_index(review()->targets, TlTarget, 0).place));
    ui_press("Delete");
    g_assert_cmpuint(review()->targets->len, ==, picks);
    ui_click(ui_text("Undo"));
    g_assert_cmpuint(review()->targets->len, ==, picks + 1);

    ui_click_at(ui_pixel(g_array_index(review()->targets, TlTarget, 1).place));
    ui_press("Delete");
    g_assert_cmpuint(review()->deleted->len, ==, 1);
    ui_click_at(ui_pixel(g_array_index(review()->targets, TlTarget, 1).place));
    ui_press("Delete");
    ui_text("Target 3 deleted");
    g_assert_cmpuint(review()->deleted->len, ==, 2);
    ui_click(ui_text("Deleted"));
    press("Restore Target");
    g_assert_cmpuint(review()->deleted->len, ==, 1);
    press("Restore Target");
    g_assert_cmpuint(review()->targets->len, ==, picks + 1);
}

static void miss_an_item(void)
{
    TlNotebook *edited = tl_desk_edit(context->desk);

    tl_notebook_add_item(edited, test_place(10, 20), "Seed");
    tl_desk_commit(context->desk, edited);
    ui_click(ui_text("Known Items"));
    ui_text("too faint for the automatic threshold");
}

static void replay(void)
{
    TlSpotlight *spotlight = context->spotlight;
    TlLonLat place = test_place(12.5, 8);

    turn_to(REPLAY);
    ui_click_at(ui_pixel(place));
    g_assert_cmpfloat(tl_lonlat_distance(tl_spotlight_get_cursor_place(spotlight), place), <, 0.2);

    guint start = spotlight->cursor;
    ui_press("p");
    WAIT_UNTIL(spotlight->cursor > start + 10);
    ui_press("p");

    guint paused = spotlight->cursor;
    ui_press("comma");
    g_assert_cmpuint(spotlight->cursor, ==, paused - 1);
    ui_click(tl_widget_find(ui_named("charts"), "GtkDrawingArea"));
    g_assert_cmpuint(spotlight->cursor, !=, paused - 1);
}

static void test_survey(void)
{
    TestSurvey survey = test_survey_default();

    survey.left_out = 1 << 4 | 1 << 5;
    find_context(ui_start_with(test_survey_mission(&survey)));
    ui_press("ctrl+3");
    ui_text("Nothing to review");
    add_survey(&survey);
    judge_coverage();
    edit_targets();
    miss_an_item();
    replay();

    turn_to(DATA);
    press("Delete Survey");
    ui_text("Nothing to review");
    ui_press("ctrl+z");

    /* This has read the notebook again from the library. */
    g_assert_cmpfloat(review()->notebook->limits.coverage, ==, 90);
    g_assert_cmpstr(g_array_index(review()->notebook->marks, TlMark, 0).note, ==, "<b>Pipe");
    ui_quit();
}

static void drive(void)
{
    press("go");
    WAIT_UNTIL(*tl_session_status(tl_window_get_session(context->window))->run != '\0');
}

static void test_loop(void)
{
    TlWindow *window = ui_start_with(test_mission_box(4, 12));
    TlSession *session = tl_window_get_session(window);

    find_context(window);
    ui_press("ctrl+2");
    press("simulate");
    ui_click(ui_text("20×"));
    drive();
    WAIT_UNTIL(tl_session_status(session)->sample.progress > 14);
    press("pause");
    press("end");
    ui_press("ctrl+3");

    double before = review()->coverage->percent;
    g_assert_true(review()->simulated);
    g_assert_cmpfloat(before, >, 20);
    g_assert_cmpfloat(before, <, 90);
    press("plan-gaps");
    ui_text("Plan Ready");
    ui_press("ctrl+2");
    ui_click(ui_text("50×"));
    drive();
    ui_text("Check the coverage");
    press("remedy");
    press("show-original");
    g_assert_cmpuint(review()->traces->len, ==, 2);
    g_assert_cmpfloat(review()->coverage->percent, >, 98);

    /* Beside a real survey, the simulated runs prove nothing. */
    TestSurvey real = test_survey_default();
    real.width = real.length = 3;
    add_survey(&real);
    g_assert_false(review()->simulated);
    g_assert_cmpfloat(review()->coverage->percent, <, 50);
    ui_text("Simulated: left out");
    ui_click(tl_widget_find(gtk_list_box_get_row_at_index(GTK_LIST_BOX(ui_named("sources")), 2),
                            "tick"));
    g_assert_true(review()->simulated);
    ui_quit();
}

int main(int argc, char **argv)
{
    ui_test_init(&argc, &argv);
    g_test_add_func("/reviewing/survey", test_survey);
    g_test_add_func("/reviewing/loop", test_loop);
    return g_test_run();
}
