/* Coverage, gaps and checks, on surveys whose geometry is known exactly. */
#include "core/base/error.h"
#include "tests/support/files.h"
#include "tests/support/surveys.h"

#define EDGE 0.06     /* m²: a millimetre along both sides of a lane */
#define LANE_ROWS 356 /* readings, near enough, of a default lane and its turn */

static const TlCoverageGap *gap_at(const TlReview *review, guint index)
{
    return &g_array_index(review->coverage->gaps, TlCoverageGap, index);
}

static const TlQualityCheck *check_of(const TlReview *review, TlQualityKind kind)
{
    return &review->quality->checks[kind];
}

static double lost_area(const TlReview *review)
{
    return review->coverage->target_area * (1 - review->coverage->percent / 100);
}

static void test_lanes_left_out(void)
{
    for (guint32 seed = 1; seed <= 6; seed++) {
        TestSurvey survey = test_survey_default();

        survey.seed = seed;
        survey.turned = seed * 0.4;
        survey.left_out = 1 << 4 | 1 << 11 | 1 << 12;
        survey.position_noise = seed % 2 == 0 ? 0.02 : 0;

        g_autoptr(TlMission) mission = test_survey_mission(&survey);
        g_autoptr(TlReadings) readings = test_survey_drive(&survey);
        g_autoptr(TlReview) review = test_review(readings, mission, NULL);
        g_assert_cmpfloat_with_epsilon(review->coverage->percent, 90, seed % 2 == 0 ? 0.1 : 0.01);
        g_assert_cmpfloat_with_epsilon(review->coverage->overlap_percent, 0, 0.1);
        g_assert_cmpuint(review->coverage->gaps->len, ==, 2);
        for (guint i = 0; i < 2; i++) {
            TlPoint middle = test_survey_point(&survey, i == 0 ? 12 : 4.5, 15);

            g_assert_cmpfloat_with_epsilon(gap_at(review, i)->area, i == 0 ? 60 : 30, 0.3);
            g_assert_cmpfloat_with_epsilon(gap_at(review, i)->width, i == 0 ? 2 : 1, 0.03);
            g_assert_true(tl_polygon_contains(
                gap_at(review, i)->polygon,
                tl_frame_to_local(review->frame, tl_frame_to_lonlat(test_frame(), middle))));
        }
        g_assert_cmpint(check_of(review, TL_QUALITY_COVERAGE)->outcome, ==, TL_OUTCOME_FAIL);
        g_assert_cmpuint(check_of(review, TL_QUALITY_WIDEST_GAP)->faults->len, ==, 2);
    }
}

static void test_overlap_and_hairlines(void)
{
    TestSurvey survey = test_survey_default();
    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    g_autoptr(TlReadings) readings = test_survey_drive(&survey);

    mission->rig.swath = 1.2;
    g_autoptr(TlReview) wide = test_review(readings, mission, NULL);
    g_assert_cmpfloat_with_epsilon(wide->coverage->percent, 100, 1e-6);
    g_assert_cmpfloat_with_epsilon(wide->coverage->overlap_percent, 100 * 29 * 0.2 / 30, 0.01);
    g_assert_cmpuint(tl_quality_count(wide->quality, TL_OUTCOME_FAIL), ==, 0);

    readings->swath = 0.9;
    g_autoptr(TlReview) own = test_review(readings, mission, NULL);
    g_assert_cmpfloat_with_epsilon(own->coverage->percent, 90, 0.01);

    readings->swath = 0;
    mission->rig.swath = 0.98;
    g_autoptr(TlReview) narrow = test_review(readings, mission, NULL);
    g_assert_cmpfloat_with_epsilon(narrow->coverage->percent, 98, 0.01);
    g_assert_cmpfloat_with_epsilon(narrow->coverage->hairline_area, 18, 0.1);
    g_assert_cmpuint(narrow->coverage->uncovered->len, ==, 31);
    g_assert_cmpuint(narrow->coverage->gaps->len, ==, 0);
}

typedef enum {
    FLOAT,
    NO_FIX,
    NO_POSITION,
    SILENCE,
    NO_VALUE,
    FROZEN,
    JUMP,
    FAULTS
} Fault;

static void spoil(TlReadings *readings, Fault fault, guint first, guint count)
{
    for (guint i = first; i < first + count; i++) {
        TlPoint at = tl_frame_to_local(test_frame(), readings->at[i]);

        if (fault == FLOAT || fault == NO_FIX)
            readings->traits[TL_TRAIT_FIX][i] = fault == FLOAT ? TL_FIX_RTK_FLOAT : TL_FIX_NONE;
        else if (fault == NO_POSITION)
            readings->at[i] = (TlLonLat){NAN, NAN};
        else if (fault == SILENCE)
            readings->time[i] = NAN;
        else if (fault == NO_VALUE)
            readings->values[0][i] = NAN;
        else if (fault == FROZEN)
            readings->at[i] = readings->at[first - 1];
        else
            readings->at[i] = test_place(at.x + 1, at.y);
    }
}

/* The lane to the east is left out, so a position that jumps there would seem to cover it. */
static void test_nothing_is_bridged(void)
{
    TestSurvey survey = test_survey_default();

    survey.left_out = 1 << 3;
    for (Fault fault = 0; fault < FAULTS; fault++) {
        for (guint count = 4; count <= 40; count *= 10) {
            g_autoptr(TlMission) mission = test_survey_mission(&survey);
            g_autoptr(TlReadings) readings = test_survey_drive(&survey);

            spoil(readings, fault, 2 * LANE_ROWS + 100, count);

            g_autoptr(TlReview) review = test_review(readings, mission, NULL);
            g_test_message("fault %d for %u readings", fault, count);
            g_assert_cmpfloat_with_epsilon(lost_area(review), 30 + 0.1 * (count + 1), EDGE);
        }
    }
}

static void test_jump_at_a_slow_rate(void)
{
    TestSurvey survey = test_survey_default();

    survey.rate = 1;
    survey.left_out = 1 << 1;

    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    g_autoptr(TlReadings) readings = test_survey_drive(&survey);
    spoil(readings, JUMP, 10, 9);

    g_autoptr(TlReview) review = test_review(readings, mission, NULL);
    g_assert_cmpuint(review->counts[TL_READING_JUMPED], ==, 9);
    g_assert_cmpfloat_with_epsilon(lost_area(review), 40, EDGE);
}

static void test_stuck_sensor(void)
{
    TestSurvey survey = test_survey_default();
    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    g_autoptr(TlReadings) readings = test_survey_drive(&survey);

    /* Readings at full scale are good, and those of a dead sensor are not. */
    for (guint i = 0; i < readings->count; i++) {
        double peak = 300 * exp(-pow((i - 500.0) / 15, 2));
        readings->values[0][i] = i > 100 && i < 200 ? 0 : fmin(readings->values[0][i] + peak, 150);
    }

    g_autoptr(TlReview) review = test_review(readings, mission, NULL);
    g_assert_cmpuint(review->counts[TL_READING_NO_VALUE], ==, 99);
    g_assert_cmpfloat_with_epsilon(lost_area(review), 10, EDGE);
}

/* What was sensed in the last half second arrives after a lost fix, but not from a silent sensor.
 */
static void test_late_readings_at_a_break(void)
{
    TestSurvey survey = test_survey_default();
    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    g_autoptr(TlNotebook) notebook = tl_notebook_new();

    notebook->processing.find_lag = FALSE;
    notebook->processing.lag = 0.5;
    for (int is_silent = 0; is_silent < 2; is_silent++) {
        g_autoptr(TlReadings) readings = test_survey_drive(&survey);

        spoil(readings, is_silent ? NO_VALUE : FLOAT, 101, 29);

        g_autoptr(TlReview) review = test_review(readings, mission, notebook);
        const TlTrace *trace = review->traces->pdata[0];
        g_assert_cmpfloat_with_epsilon(lost_area(review), is_silent ? 3.5 : 3, EDGE);
        g_assert_cmpint(isnan(trace->values[104] + trace->sensed[104].x) != 0, ==, is_silent);
    }
}

static void test_shuffled_rows(void)
{
    TestSurvey survey = test_survey_default();
    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    g_autoptr(TlReadings) readings = test_survey_drive(&survey);

    for (guint i = 0; i < readings->count; i++)
        readings->time[i] = i * 7919 % readings->count;

    g_autoptr(TlReview) review = test_review(readings, mission, NULL);
    g_assert_cmpfloat_with_epsilon(review->coverage->percent, 0, 1e-6);
    test_assert_warned(review->warnings, "not in the order");
}

static void test_float_may_be_accepted(void)
{
    TestSurvey survey = test_survey_default();
    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    g_autoptr(TlReadings) readings = test_survey_drive(&survey);
    g_autoptr(TlNotebook) notebook = tl_notebook_new();

    spoil(readings, FLOAT, 50, 199);
    g_autoptr(TlReview) strict = test_review(readings, mission, notebook);
    g_assert_cmpfloat_with_epsilon(lost_area(strict), 20, EDGE);
    g_assert_cmpuint(strict->counts[TL_READING_BAD_FIX], ==, 199);

    const TlQualityCheck *fix = check_of(strict, TL_QUALITY_FIX);
    TlEdge fault = g_array_index(fix->faults, TlEdge, 0);
    g_assert_cmpint(fix->outcome, ==, TL_OUTCOME_FAIL);
    g_assert_cmpfloat_with_epsilon(fix->value, 100 - 19900.0 / readings->count, 1e-9);
    g_assert_cmpfloat_with_epsilon(tl_point_distance(fault.from, fault.to), 20, 0.01);

    notebook->processing.accepted_fix = TL_ACCEPT_RTK_FLOAT;
    g_autoptr(TlReview) lenient = test_review(readings, mission, notebook);
    g_assert_cmpfloat_with_epsilon(lost_area(lenient), 0, EDGE);
    g_assert_false(tl_fix_is_accepted(6, TL_ACCEPT_ANY_FIX));
}

/* A receiver at 1 Hz under a sensor at 10. */
static void test_repeated_positions(void)
{
    TestSurvey survey = test_survey_default();
    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    g_autoptr(TlReadings) readings = test_survey_drive(&survey);

    for (guint i = 0; i < readings->count; i++)
        readings->at[i] = readings->at[i - i % 10];

    g_autoptr(TlReview) review = test_review(readings, mission, NULL);
    g_assert_cmpfloat_with_epsilon(review->coverage->percent, 100, 0.01);
    g_assert_cmpint(check_of(review, TL_QUALITY_SPACING)->outcome, ==, TL_OUTCOME_PASS);
}

static void test_checks_of_the_track(void)
{
    TestSurvey survey = test_survey_default();

    survey.speed = 3;
    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    g_autoptr(TlReadings) readings = test_survey_drive(&survey);
    g_autoptr(TlNotebook) notebook = tl_notebook_new();
    g_autoptr(TlReview) fast = test_review(readings, mission, notebook);
    g_assert_cmpint(check_of(fast, TL_QUALITY_SPEED)->outcome, ==, TL_OUTCOME_FAIL);
    g_assert_cmpfloat(check_of(fast, TL_QUALITY_SPACING)->value, ==, 0);
    g_assert_cmpuint(check_of(fast, TL_QUALITY_SPACING)->faults->len, ==, readings->count - 1);
    g_assert_cmpint(check_of(fast, TL_QUALITY_CROSS_TRACK)->outcome, ==, TL_OUTCOME_UNKNOWN);

    /* Spread evenly from -0.3 to 0.3. */
    tl_readings_add_trait(readings, TL_TRAIT_CROSS_TRACK);
    for (guint i = 0; i < readings->count; i++)
        readings->traits[TL_TRAIT_CROSS_TRACK][i] = (float)(0.6 * i / readings->count - 0.3);
    notebook->limits.speed = 3.1;
    notebook->limits.spacing = 0.31;
    g_autoptr(TlReview) eased = test_review(readings, mission, notebook);
    g_assert_cmpfloat(check_of(eased, TL_QUALITY_SPEED)->value, ==, 100);
    g_assert_cmpfloat(check_of(eased, TL_QUALITY_SPACING)->value, ==, 100);
    g_assert_cmpint(check_of(eased, TL_QUALITY_CROSS_TRACK)->outcome, ==, TL_OUTCOME_FAIL);
    g_assert_cmpfloat_with_epsilon(eased->quality->cross_track_rms, 0.3 / sqrt(3), 1e-3);
    g_assert_cmpfloat_with_epsilon(eased->quality->cross_track_95, 0.285, 1e-3);

    guint middle = eased->quality->histogram[TL_HISTOGRAM_BINS / 2];
    g_assert_cmpfloat_with_epsilon(middle, readings->count * eased->quality->bin_width / 0.6, 2);
}

/* The gap round an obstacle, or round an island of covered ground, must not turn into one. */
static void test_infill_keeps_the_bounds(void)
{
    TestSurvey survey = test_survey_default();
    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    g_autoptr(TlReadings) readings = test_survey_drive(&survey);
    const TlLonLat pond[] = {test_place(20, 20), test_place(24, 20), test_place(24, 24),
                             test_place(20, 24)};

    spoil(readings, NO_FIX, 0, 4 * LANE_ROWS + 100);
    spoil(readings, NO_FIX, 4 * LANE_ROWS + 201, readings->count - 4 * LANE_ROWS - 201);
    tl_shape_add_ring(tl_site_shape(mission->site, 0), pond, 4);
    test_site_add_box(mission->site, TL_ROLE_OBSTACLE, 10, 10, 2, 2);
    mission->survey.has_margin = TRUE;
    mission->survey.margin = 8;

    g_autoptr(TlReview) review = test_review(readings, mission, NULL);
    g_autoptr(TlMission) infill = tl_review_infill(review, NULL);
    g_autoptr(TlRegion) fields = tl_site_region(infill->site, TL_ROLE_FIELD, test_frame());
    g_autoptr(TlRegion) obstacles = tl_site_region(infill->site, TL_ROLE_OBSTACLE, test_frame());
    g_autoptr(TlRegion) fence = tl_site_region(infill->site, TL_ROLE_FENCE, test_frame());
    double shunned = 16 + 8 + 4 + 4 + G_PI / 2;
    g_assert_cmpfloat_with_epsilon(tl_region_area(fields), 900 - shunned - 10, 0.2);
    g_assert_cmpfloat_with_epsilon(tl_region_area(obstacles), 20, 1e-3);
    g_assert_cmpfloat_with_epsilon(tl_region_area(fence), 900 + 4 * 240 + G_PI * 64, 0.5);
    g_assert_false(infill->survey.has_margin);
}

static void test_several_and_shared(void)
{
    TestSurvey survey = test_survey_default();
    g_autoptr(TlMission) mission = test_survey_mission(&survey);
    g_autoptr(TlNotebook) notebook = tl_notebook_new();
    g_autoptr(GPtrArray) both = g_ptr_array_new_with_free_func((GDestroyNotify)tl_readings_unref);
    TlReviewTask task = {both, mission, notebook};
    g_autoptr(GError) error = NULL;

    survey.left_out = 0x7;
    g_ptr_array_add(both, test_survey_drive(&survey));
    survey.left_out = ~G_GUINT64_CONSTANT(0xb);
    g_ptr_array_add(both, test_survey_drive(&survey));
    g_autoptr(TlReview) first = tl_review_new(&task, NULL, NULL, NULL);
    g_assert_cmpfloat_with_epsilon(lost_area(first), 30, EDGE);
    g_assert_cmpfloat_with_epsilon(first->coverage->overlap_percent, 100.0 / 30, 0.01);

    notebook->limits.coverage = 95;
    g_autoptr(TlReview) eased = tl_review_new(&task, first, NULL, NULL);
    g_assert_true(eased->coverage == first->coverage);
    g_assert_cmpint(check_of(eased, TL_QUALITY_COVERAGE)->outcome, ==, TL_OUTCOME_PASS);

    mission->rig.swath = 0.5;
    g_autoptr(TlReview) narrow = tl_review_new(&task, eased, NULL, NULL);
    g_assert_cmpfloat_with_epsilon(lost_area(narrow), 465, 0.05);

    TlReadings *second = both->pdata[1];
    second->simulated = TRUE;
    g_assert_null(tl_review_new(&task, NULL, NULL, &error));
    g_assert_error(error, TL_ERROR, TL_ERROR_INVALID);
    g_clear_error(&error);

    second->simulated = FALSE;
    for (guint i = 0; i < second->count; i++)
        second->at[i].lat += 1;
    g_assert_null(tl_review_new(&task, NULL, NULL, &error));
    g_assert_error(error, TL_ERROR, TL_ERROR_LIMIT);
}

/* Any mess of rows gives a review or an error, and no more ground than its track could sweep. */
static void test_scraps(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    TestSurvey survey = test_survey_default();
    g_autoptr(TlMission) mission = test_survey_mission(&survey);

    for (guint round = 0; round < 120; round++) {
        g_autoptr(TlReadings) readings = tl_readings_new("", "csv", (const char *[]){"a", NULL});
        double stride = round % 5 * 0.15, walked = 0;
        TlPoint at = {15, 15};

        tl_readings_grow(readings, round < 10 ? round : round * 3);
        if (round % 3 > 0)
            tl_readings_add_time(readings);
        for (guint i = 0; i < readings->count; i++) {
            at = tl_point_step(at, tl_point_unit(g_rand_int_range(random, 0, 8) * G_PI_4), stride);
            walked += stride;
            readings->at[i] = test_place(at.x, at.y);
            readings->values[0][i] = g_rand_int_range(random, 0, 20) == 0 ? 1e300 * (round % 2) : 1;
            if (readings->time != NULL)
                readings->time[i] = round % 3 == 1 ? i * 0.1 : g_rand_int_range(random, 0, 3);
        }

        g_autoptr(TlReview) review = test_review(readings, mission, NULL);
        g_autoptr(TlMission) infill = tl_review_infill(review, NULL);
        g_assert_cmpfloat(900 - lost_area(review), <=, 3 * walked + 0.01);
        g_assert_cmpfloat_with_epsilon(tl_site_area(infill->site), lost_area(review),
                                       review->coverage->hairline_area + 0.5);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/coverage/lanes-left-out", test_lanes_left_out);
    g_test_add_func("/coverage/overlap-and-hairlines", test_overlap_and_hairlines);
    g_test_add_func("/coverage/nothing-is-bridged", test_nothing_is_bridged);
    g_test_add_func("/coverage/jump-at-a-slow-rate", test_jump_at_a_slow_rate);
    g_test_add_func("/coverage/stuck-sensor", test_stuck_sensor);
    g_test_add_func("/coverage/late-readings-at-a-break", test_late_readings_at_a_break);
    g_test_add_func("/coverage/shuffled-rows", test_shuffled_rows);
    g_test_add_func("/coverage/float-may-be-accepted", test_float_may_be_accepted);
    g_test_add_func("/coverage/repeated-positions", test_repeated_positions);
    g_test_add_func("/coverage/checks-of-the-track", test_checks_of_the_track);
    g_test_add_func("/coverage/infill-keeps-the-bounds", test_infill_keeps_the_bounds);
    g_test_add_func("/coverage/several-and-shared", test_several_and_shared);
    g_test_add_func("/coverage/scraps", test_scraps);
    return g_test_run();
}
