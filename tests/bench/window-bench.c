/*
 * How soon the window shows a path after an edit, and what a frame costs while a plan or a review
 * is panned. `window-bench MILLIONS` measures only a review, of that many readings.
 */
#include <stdio.h>

#include "core/base/number.h"
#include "core/model/site-edit.h"
#include "tests/support/fields.h"
#include "tests/support/surveys.h"
#include "tests/ui/driver.h"

#define EDITS 11
#define FRAMES 120
#define PAN_STEP 12.0 /* pixels a frame */

static struct {
    gint64 began, ended; /* of the last frame */
    gboolean had_path;   /* of the mission as it is */
} frame;

static void before_paint(void)
{
    frame.began = g_get_monotonic_time();
    frame.had_path = tl_replanner_is_current(ui_replanner());
}

static void after_paint(void)
{
    gdk_display_sync(gdk_display_get_default());
    frame.ended = g_get_monotonic_time();
}

static int compare(gconstpointer a, gconstpointer b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Takes the mission. */
static void measure_edits(const char *name, TlMission *mission)
{
    double ms[EDITS];

    tl_document_add(ui_document(), mission);
    for (int i = 0; i < EDITS; i++) {
        ui_plan();

        TlMission *edited = tl_document_edit(ui_document());
        gint64 start = g_get_monotonic_time();
        tl_shape_corner(tl_site_shape(edited->site, 0), (TlCorner){0, i})->lon += 1e-5;
        frame.had_path = FALSE;
        tl_document_commit(ui_document(), edited);
        WAIT_UNTIL(frame.had_path);
        ms[i] = (frame.ended - start) / 1e3;
    }
    qsort(ms, EDITS, sizeof *ms, compare);
    printf("Edit to first path on screen, %-22s median %5.1f ms, worst %5.1f ms\n", name,
           ms[EDITS / 2], ms[EDITS - 1]);
}

/* The mean, so that the frames which draw new ground count in full. */
static double frame_ms(TlMap *map, TlLonLat place, double span)
{
    double total = 0;

    tl_map_show_place(map, place, span);
    ui_settle();
    for (int i = 0; i < FRAMES; i++) {
        TlView view = ui_view();
        TlPoint way = tl_point_unit(TL_TAU * i / FRAMES);
        TlLonLat next = tl_view_place(&view, tl_point_step(tl_view_centre(&view), way, PAN_STEP));
        gint64 start = g_get_monotonic_time();

        shumate_location_set_location(SHUMATE_LOCATION(tl_map_get_viewport(map)), next.lat,
                                      next.lon);
        WAIT_UNTIL(frame.began > start);
        total += (frame.ended - frame.began) / 1e3;
    }
    return total / FRAMES;
}

static TlMission *blob(double hectares, double raggedness)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    TlMission *mission = tl_mission_new("Field");

    test_site_add_blob(mission->site, TL_ROLE_FIELD, random, (TlPoint){0, 0}, hectares * 1e4, 60,
                       raggedness);
    return mission;
}

static void measure_panning(TlMap *map)
{
    static const double SPANS[] = {550, 100, 12}; /* m */
    double empty[G_N_ELEMENTS(SPANS)];

    tl_document_add(ui_document(), tl_mission_new("Empty"));
    for (guint i = 0; i < G_N_ELEMENTS(SPANS); i++)
        empty[i] = frame_ms(map, TEST_ORIGIN, SPANS[i]);
    tl_document_add(ui_document(), blob(20, 0.15));
    ui_plan();
    for (guint i = 0; i < G_N_ELEMENTS(SPANS); i++) {
        double full = frame_ms(map, TEST_ORIGIN, SPANS[i]);
        printf("Panning a 20 ha plan, %3.0f m in view: %5.1f ms a frame, %.2f × the empty map’s "
               "%.1f ms\n",
               SPANS[i], full, full / empty[i], empty[i]);
    }
}

/* The worst of the frames that each draw the whole map afresh, from far out to close in. */
static double zoom_ms(TlMap *map, TlLonLat place, double span)
{
    double worst = 0;

    for (int i = 0; ldexp(span, 2 - i) > 12; i++) {
        gint64 start = g_get_monotonic_time();

        tl_map_show_place(map, place, ldexp(span, 2 - i));
        WAIT_UNTIL(frame.began > start);
        worst = MAX(worst, (frame.ended - frame.began) / 1e3);
    }
    return worst;
}

static double replay_ms(void)
{
    double total = 0;

    ui_click(ui_named("play"));
    for (int i = 0; i < FRAMES; i++) {
        gint64 start = g_get_monotonic_time();

        WAIT_UNTIL(frame.began > start);
        total += (frame.ended - frame.began) / 1e3;
    }
    ui_click(ui_named("play"));
    return total / FRAMES;
}

static void measure_review(TlWindow *window, double millions)
{
    static const char *const PAGES[] = {"data", "targets", "replay"};
    TlMap *map = tl_window_get_map(window);
    TlDesk *desk = tl_window_get_desk(window);
    TestSurvey survey = test_survey_default();

    survey.width = survey.length = round(sqrt(millions * 1e6 / survey.rate));
    survey.left_out = 0x1010;
    survey.position_noise = 0.02;
    survey.turned = 0.3;

    g_autoptr(TlReadings) readings = test_survey_drive(&survey);
    TlLonLat middle = tl_frame_to_lonlat(
        test_frame(), test_survey_point(&survey, survey.width / 2, survey.length / 2));
    const double spans[] = {1.3 * survey.width, 100, 12};
    tl_document_add(ui_document(), test_survey_mission(&survey));
    g_free(tl_reviews_add_survey(tl_document_get_runs(ui_document()), ui_mission()->id, readings,
                                 NULL, NULL));
    ui_plan();

    gint64 start = g_get_monotonic_time();
    g_action_group_change_action_state(G_ACTION_GROUP(window), "mode",
                                       g_variant_new_string("review"));
    while (tl_desk_get_state(desk) == TL_DESK_STALE)
        g_main_context_iteration(NULL, TRUE);

    const TlReview *review = tl_desk_get_review(desk);
    printf("Review of %u readings, %u cells, %u uncovered pieces and %u targets: read, made and "
           "ready in %.1f s\n",
           review->readings, review->map->grid->columns * review->map->grid->rows,
           review->coverage->uncovered->len, review->targets->len,
           (g_get_monotonic_time() - start) / 1e6);
    for (guint page = 0; page < G_N_ELEMENTS(PAGES); page++) {
        gtk_widget_activate_action(GTK_WIDGET(window), "review.page", "s", PAGES[page]);
        printf("  %-8s ms a frame, panning with", PAGES[page]);
        for (guint i = 0; i < G_N_ELEMENTS(spans); i++)
            printf(" %.0f m in view %.1f,", spans[i], frame_ms(map, middle, spans[i]));
        printf(" worst zoom step %.0f\n", zoom_ms(map, middle, survey.width));
    }
    printf("  Playing: %.1f ms a frame\n", replay_ms());
}

static void measure_planning(TlWindow *window)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    TlMission *fenced = blob(1, 0.15), *orchard = test_mission_box(100, 100);

    fenced->survey.has_margin = TRUE;
    test_site_add_trees(orchard->site, random, 25, 100);
    measure_edits("1 ha:", blob(1, 0.15));
    measure_edits("1 ha with bays:", blob(1, 0.8));
    measure_edits("1 ha, fenced:", fenced);
    measure_edits("1 ha with 25 trees:", orchard);
    measure_panning(tl_window_get_map(window));
}

int main(int argc, char **argv)
{
    double millions = 1;

    if (argc > 1 && !(tl_number_parse(argv[1], &millions) && millions > 0)) {
        fprintf(stderr, "Usage: window-bench [MILLIONS]\n");
        return 2;
    }
    screen_start();

    TlWindow *window = ui_start(NULL, NULL);
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(window));
    g_signal_connect(clock, "before-paint", before_paint, NULL);
    g_signal_connect_after(clock, "after-paint", after_paint, NULL);
    if (argc == 1)
        measure_planning(window);
    measure_review(window, millions);
    g_signal_handlers_disconnect_by_func(clock, before_paint, NULL);
    ui_quit();
    return 0;
}
