/* Lag, levelling, despiking, gridding and targets, on surveys of items whose places are known. */
#include <string.h>

#include "core/base/error.h"
#include "core/base/quantile.h"
#include "tests/support/surveys.h"

static TlNotebook *notebook_with_items(const TestSurvey *survey)
{
    TlNotebook *notebook = tl_notebook_new();

    for (int row = 0; row < survey->length / TEST_ITEM_SPACING; row++) {
        for (int column = 0; column < survey->width / TEST_ITEM_SPACING; column++) {
            TlPoint at = test_survey_item(survey, column, row);
            tl_notebook_add_item(notebook, test_place(at.x, at.y), "item");
        }
    }
    return notebook;
}

static TlReview *review_of(const TestSurvey *survey, const TlNotebook *notebook)
{
    g_autoptr(TlMission) mission = test_survey_mission(survey);
    g_autoptr(TlReadings) readings = test_survey_drive(survey);

    return test_review(readings, mission, notebook);
}

static double mapped_at(const TlReview *review, TlPoint point)
{
    return tl_grid_sample(review->map->grid,
                          tl_frame_to_local(review->frame, test_place(point.x, point.y)));
}

static const TlTarget *target_at(const TlReview *review, guint index)
{
    return &g_array_index(review->targets, TlTarget, index);
}

static void test_everything_wrong(void)
{
    for (guint32 seed = 1; seed <= 8; seed++) {
        TestSurvey survey = test_survey_default();

        survey.seed = seed;
        survey.turned = seed * 0.37;
        survey.is_magnetic = seed % 2 == 0;
        survey.left_out = 1 << 9 | 1 << 20;
        survey.lag = seed == 7 ? -0.3 : 0.4;
        survey.drift = 0.02;
        survey.stripe = 3;
        survey.position_noise = 0.02;

        g_autoptr(TlNotebook) notebook = notebook_with_items(&survey);
        g_autoptr(TlReview) review = review_of(&survey, notebook);
        g_test_message("seed %u", seed);
        g_assert_cmpint(review->map->lag_source, ==, TL_LAG_FOUND);
        g_assert_cmpfloat_with_epsilon(review->map->lag, survey.lag, 0.05);
        g_assert_cmpuint(review->map->spikes, ==, 0);
        g_assert_cmpuint(review->targets->len, ==, 9);
        for (guint i = 0; i < 9; i++) {
            g_assert_cmpfloat(g_array_index(review->matches, TlMatch, i).offset, <, 0.25);
            g_assert_true(target_at(review, i)->is_dipole || !survey.is_magnetic);
            /* The items lie 0.7 to 1.1 m deep, and their anomalies are about that wide. */
            g_assert_cmpfloat_with_epsilon(target_at(review, i)->size, 0.9, 0.4);
        }
    }
}

static void test_given_lag_moves_readings(void)
{
    TestSurvey survey = test_survey_default();
    g_autoptr(TlNotebook) notebook = tl_notebook_new();

    notebook->processing.find_lag = FALSE;
    notebook->processing.lag = 0.25;

    g_autoptr(TlReview) review = review_of(&survey, notebook);
    const TlTrace *trace = review->traces->pdata[0];
    g_assert_cmpfloat_with_epsilon(trace->at[100].y - trace->sensed[100].y, 0.25, 1e-6);
    g_assert_cmpfloat_with_epsilon(trace->at[500].y - trace->sensed[500].y, -0.25, 1e-6);
    g_assert_true(isnan(trace->sensed[2].x) && !isnan(trace->sensed[3].x));
}

static void test_nothing_buried(void)
{
    TestSurvey survey = test_survey_default();

    survey.width = TEST_ITEM_SPACING - 1;
    survey.length = 150;
    survey.drift = 0.05;
    survey.stripe = 5;

    g_autoptr(TlReview) review = review_of(&survey, NULL);
    g_assert_cmpint(review->map->lag_source, ==, TL_LAG_NOT_FOUND);
    g_assert_cmpfloat(review->map->lag, ==, 0);
    g_assert_cmpuint(review->targets->len, ==, 0);
    g_assert_cmpfloat_with_epsilon(review->map->noise, survey.noise, 0.03);
}

/* Readings 170, 526 and 2306 lie in the middle of the first lane, the second and the seventh. */
static void assert_steps(gboolean despike, gboolean drift, gboolean stripes)
{
    TestSurvey survey = {9, 30, .spacing = 1, .speed = 1, .rate = 10, .drift = 0.1};
    g_autoptr(TlNotebook) notebook = tl_notebook_new();

    /* Stripes that are left in would sway the level of the drift. */
    survey.stripe = drift && !stripes ? 0 : 5;
    notebook->processing.despike = despike;
    notebook->processing.level_drift = drift;
    notebook->processing.level_stripes = stripes;

    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    g_autoptr(TlReadings) readings = test_survey_drive(&survey);
    gsize size = readings->count * sizeof(double);
    readings->values[0][200] += 500;

    g_autofree double *raw = g_memdup2(readings->values[0], size);
    g_autoptr(TlReview) review = test_review(readings, mission, notebook);
    const double *values = ((const TlTrace *)review->traces->pdata[0])->values;
    g_assert_cmpuint(review->map->spikes, ==, despike);
    g_assert_cmpfloat_with_epsilon(values[200] - values[199], despike ? 0 : 500, 0.1);
    g_assert_cmpfloat_with_epsilon(values[170] - values[70], drift ? 0 : 1, 0.1);
    g_assert_cmpfloat_with_epsilon(values[170] - values[526], drift || stripes ? 0 : 10 - 3.56,
                                   0.1);
    g_assert_cmpfloat_with_epsilon(values[2306] - values[170], drift || stripes ? 0 : 21.36, 0.1);
    g_assert_cmpmem(raw, size, readings->values[0], size);
}

static void test_each_step_switches_off(void)
{
    for (guint steps = 0; steps < 8; steps++) {
        g_test_message("steps %u", steps);
        assert_steps((steps & 1) != 0, (steps & 2) != 0, (steps & 4) != 0);
    }
}

/* A reading each metre may be all that there is of an item. */
static void test_sparse_peak_is_no_spike(void)
{
    TestSurvey survey = {9, 30, .spacing = 1, .speed = 1, .rate = 1, .noise = 0.3};
    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    g_autoptr(TlReadings) readings = test_survey_drive(&survey);

    readings->values[0][15] += 50;

    g_autoptr(TlReview) review = test_review(readings, mission, NULL);
    g_assert_cmpuint(review->targets->len, ==, 1);
    g_assert_cmpfloat_with_epsilon(target_at(review, 0)->peak, 50, 1);
    g_assert_cmpfloat(tl_lonlat_distance(target_at(review, 0)->place, readings->at[15]), <, 0.5);
}

/* On a plane that rises along the lanes, any sound interpolation gives the plane. */
static void test_grid_is_true_and_blank(void)
{
    TestSurvey survey = test_survey_default();
    g_autoptr(TlNotebook) notebook = tl_notebook_new();

    survey.turned = 0.6;
    survey.left_out = 1 << 4;
    notebook->processing = (TlProcessing){.longest_step = 5, .cell = 0.1};

    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    g_autoptr(TlReadings) readings = test_survey_drive(&survey);
    for (guint i = 0; i < readings->count; i++) {
        TlPoint at = tl_frame_to_local(test_frame(), readings->at[i]);

        readings->values[0][i] = 50000 + tl_point_dot(at, test_survey_point(&survey, 0, 1));
        if (i > 120 && i < 130)
            readings->traits[TL_TRAIT_FIX][i] = TL_FIX_RTK_FLOAT;
    }

    g_autoptr(TlReview) review = test_review(readings, mission, notebook);
    for (int lane = 0; lane < 30; lane++) {
        for (int along = 0; along < 30; along++) {
            for (int side = -1; side <= 1; side++) {
                double value = mapped_at(
                    review, test_survey_point(&survey, lane + 0.5 + 0.39 * side, along + 0.5));

                if (lane == 4 || (lane == 0 && along == 10))
                    g_assert_true(isnan(value));
                else
                    g_assert_cmpfloat_with_epsilon(value, 50000.5 + along, 0.15);
            }
        }
    }
}

/* Adds a ridge along the lanes, from `from` to `to`, or with those equal a round peak. */
static void bury(TlReadings *readings, TlPoint from, TlPoint to, double peak, double depth)
{
    for (guint i = 0; i < readings->count; i++) {
        TlPoint at = tl_frame_to_local(test_frame(), readings->at[i]);
        double apart = tl_point_distance(at, tl_point_on_edge(at, from, to)) / depth;

        readings->values[0][i] += peak / pow(1 + apart * apart, 3);
    }
}

static void test_neighbours_stay_apart(void)
{
    TestSurvey survey = {9, 30, .spacing = 1, .speed = 1, .rate = 10, .noise = 0.3};
    const TlPoint items[] = {{2.3, 6}, {2.4, 7.6}, {3.4, 20}, {5.7, 20.2}};
    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    g_autoptr(TlReadings) readings = test_survey_drive(&survey);
    g_autoptr(TlNotebook) notebook = tl_notebook_new();

    for (guint k = 0; k < G_N_ELEMENTS(items); k++) {
        tl_notebook_add_item(notebook, test_place(items[k].x, items[k].y), "item");
        bury(readings, items[k], items[k], k % 2 == 0 ? 200 : 40, 0.8);
    }

    g_autoptr(TlReview) review = test_review(readings, mission, notebook);
    g_assert_cmpuint(review->targets->len, ==, G_N_ELEMENTS(items));
    g_assert_cmpint(review->quality->checks[TL_QUALITY_KNOWN_ITEMS].outcome, ==, TL_OUTCOME_PASS);
}

static double nearest_target(const TlReview *review, TlPoint at)
{
    double least = INFINITY;

    for (guint i = 0; i < review->targets->len; i++)
        least =
            fmin(least, tl_lonlat_distance(target_at(review, i)->place, test_place(at.x, at.y)));
    return least;
}

static void test_awkward_anomalies(void)
{
    TestSurvey survey = {9, 30, .spacing = 1, .speed = 1, .rate = 5, .noise = 0.3};
    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    g_autoptr(TlReadings) readings = test_survey_drive(&survey);
    const TlPoint beside_the_bar = {7.5, 10}, shallow = {7.5, 25};

    bury(readings, (TlPoint){0.5, 3}, (TlPoint){0.5, 25}, 80, 0.5);
    bury(readings, (TlPoint){4.5, 8}, (TlPoint){4.5, 12}, 3000, 0.5);
    bury(readings, beside_the_bar, beside_the_bar, 100, 0.8);
    bury(readings, shallow, shallow, 200, 0.25);

    g_autoptr(TlReview) review = test_review(readings, mission, NULL);
    g_assert_cmpuint(review->map->spikes, ==, 0);
    g_assert_cmpuint(review->targets->len, ==, 4);
    g_assert_cmpfloat(nearest_target(review, beside_the_bar), <, 0.25);
    g_assert_cmpfloat(nearest_target(review, shallow), <, 0.25);
    g_assert_cmpfloat(mapped_at(review, (TlPoint){0.5, 15}), >, 70);
}

static void test_whole_numbers(void)
{
    TestSurvey survey = {9, 30, .spacing = 1, .speed = 1, .rate = 10, .noise = 0.3};
    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    g_autoptr(TlReadings) readings = test_survey_drive(&survey);

    for (guint i = 0; i < readings->count; i++)
        readings->values[0][i] = round(readings->values[0][i]);

    g_autoptr(TlReview) review = test_review(readings, mission, NULL);
    g_assert_cmpuint(review->targets->len, ==, 0);
    g_assert_cmpuint(review->counts[TL_READING_GOOD], ==, readings->count);
}

static void test_marks(void)
{
    TestSurvey survey = test_survey_default();
    g_autoptr(TlNotebook) notebook = notebook_with_items(&survey);
    g_autoptr(TlReview) picked = review_of(&survey, notebook);

    tl_target_delete(target_at(picked, 0), notebook);
    tl_target_annotate(target_at(picked, 1), notebook, "shell");
    tl_notebook_add_mark(notebook, TL_MARK_ADDED, test_place(10, 10), "seen");
    notebook->processing.level_stripes = FALSE;

    g_autoptr(TlReview) edited = review_of(&survey, notebook);
    g_assert_cmpuint(edited->targets->len, ==, 9);
    g_assert_cmpstr(target_at(edited, 0)->note, ==, "shell");
    g_assert_cmpstr(target_at(edited, 8)->note, ==, "seen");
    g_assert_cmpfloat(edited->quality->checks[TL_QUALITY_KNOWN_ITEMS].value, ==, 1);

    /* With nothing picked, what the operator has noted is still a target. */
    tl_target_delete(target_at(edited, 8), notebook);
    notebook->processing.threshold = 1000;
    g_autoptr(TlReview) raised = review_of(&survey, notebook);
    g_assert_cmpuint(raised->targets->len, ==, 1);
    g_assert_false(target_at(raised, 0)->is_picked);
    g_assert_cmpstr(target_at(raised, 0)->note, ==, "shell");
}

static void assert_numbers(const GArray *targets, const char *wanted)
{
    g_autoptr(GString) numbers = g_string_new(NULL);

    for (guint i = 0; i < targets->len; i++)
        g_string_append_printf(numbers, "%u ", g_array_index(targets, TlTarget, i).number);
    g_assert_cmpstr(g_strchomp(numbers->str), ==, wanted);
}

static void test_numbers_stay(void)
{
    TestSurvey survey = test_survey_default();
    g_autoptr(TlNotebook) notebook = tl_notebook_new();

    tl_notebook_add_mark(notebook, TL_MARK_ADDED, test_place(10, 10), "");
    tl_notebook_add_mark(notebook, TL_MARK_ADDED, test_place(20, 10), "");
    g_autoptr(TlReview) first = review_of(&survey, notebook);
    tl_target_annotate(target_at(first, 3), notebook, "fence post");

    g_autoptr(TlReview) noted = review_of(&survey, notebook);
    tl_target_delete(target_at(noted, 0), notebook);
    tl_target_delete(target_at(noted, 3), notebook);
    tl_target_delete(target_at(noted, 9), notebook);
    tl_notebook_add_mark(notebook, TL_MARK_ADDED, test_place(20, 20), "");

    g_autoptr(TlReview) thinned = review_of(&survey, notebook);
    assert_numbers(thinned->targets, "2 3 5 6 7 8 9 11 12");
    assert_numbers(thinned->deleted, "1 4 10");
    g_assert_true(tl_lonlat_equal(target_at(thinned, 2)->place, target_at(first, 4)->place));
    g_assert_true(tl_lonlat_equal(target_at(thinned, 7)->place, test_place(20, 10)));

    /* The first goes last, as that takes its mark away and moves the others. */
    for (guint i = 3; i-- > 0;)
        tl_target_restore(&g_array_index(thinned->deleted, TlTarget, i), notebook);
    g_autoptr(TlReview) restored = review_of(&survey, notebook);
    assert_numbers(restored->targets, "1 2 3 4 5 6 7 8 9 10 11 12");
    assert_numbers(restored->deleted, "");
    g_assert_cmpstr(target_at(restored, 3)->note, ==, "fence post");
}

static void test_refusals(void)
{
    TestSurvey survey = test_survey_default();
    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    g_autoptr(TlNotebook) notebook = tl_notebook_new();
    g_autoptr(GPtrArray) all = g_ptr_array_new_with_free_func((GDestroyNotify)tl_readings_unref);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    TlReviewTask task = {all, mission, notebook};
    g_autoptr(GError) error = NULL;

    g_ptr_array_add(all, test_survey_drive(&survey));
    g_cancellable_cancel(cancellable);
    g_assert_null(tl_review_new(&task, NULL, cancellable, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_clear_error(&error);

    notebook->processing.cell = 1e-4;
    g_assert_null(tl_review_new(&task, NULL, NULL, &error));
    g_assert_error(error, TL_ERROR, TL_ERROR_LIMIT);
    g_clear_error(&error);

    g_free(notebook->channel);
    notebook->channel = g_strdup("depth");
    g_assert_null(tl_review_new(&task, NULL, NULL, &error));
    g_assert_nonnull(strstr(error->message, "signal"));
}

static void test_quantiles(void)
{
    double values[101], pair[] = {3, 1};

    for (int percent = 0; percent <= 100; percent += 5) {
        for (int i = 0; i < 101; i++)
            values[i] = i * 37 % 101;
        g_assert_cmpfloat_with_epsilon(tl_quantile(values, 101, percent / 100.0), percent, 1e-9);
    }
    g_assert_cmpfloat(tl_median(pair, 2), ==, 2);
    g_assert_true(isnan(tl_median(pair, 0)));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/signal/everything-wrong", test_everything_wrong);
    g_test_add_func("/signal/given-lag-moves-readings", test_given_lag_moves_readings);
    g_test_add_func("/signal/nothing-buried", test_nothing_buried);
    g_test_add_func("/signal/each-step-switches-off", test_each_step_switches_off);
    g_test_add_func("/signal/sparse-peak-is-no-spike", test_sparse_peak_is_no_spike);
    g_test_add_func("/signal/grid-is-true-and-blank", test_grid_is_true_and_blank);
    g_test_add_func("/signal/neighbours-stay-apart", test_neighbours_stay_apart);
    g_test_add_func("/signal/awkward-anomalies", test_awkward_anomalies);
    g_test_add_func("/signal/whole-numbers", test_whole_numbers);
    g_test_add_func("/signal/marks", test_marks);
    g_test_add_func("/review/signal/numbers-stay", test_numbers_stay);
    g_test_add_func("/signal/refusals", test_refusals);
    g_test_add_func("/signal/quantiles", test_quantiles);
    return g_test_run();
}
