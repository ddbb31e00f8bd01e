#include "tests/support/surveys.h"

#include "core/geo/path.h"

#define OVERRUN 2.0
#define MAIN_FIELD 48000.0
#define INCLINATION 1.15 /* radians */

typedef struct {
    TlPoint at; /* across and along the field */
    double depth, peak;
} Item;

TestSurvey test_survey_default(void)
{
    return (TestSurvey){30, 30, .spacing = 1, .speed = 1, .rate = 10, .noise = 0.3, .seed = 1};
}

static double draw(const TestSurvey *survey, int column, int row, int which)
{
    return fmod(
        fabs(sin(column * 12.9898 + row * 78.233 + which * 37.719 + survey->seed)) * 43758.5, 1);
}

static Item item_of(const TestSurvey *survey, int column, int row)
{
    return (Item){{(column + 0.25 + 0.5 * draw(survey, column, row, 0)) * TEST_ITEM_SPACING,
                   (row + 0.25 + 0.5 * draw(survey, column, row, 1)) * TEST_ITEM_SPACING},
                  0.7 + 0.4 * draw(survey, column, row, 2),
                  40 + 160 * draw(survey, column, row, 3)};
}

TlPoint test_survey_point(const TestSurvey *survey, double across, double along)
{
    return tl_point_turned((TlPoint){across, along}, tl_point_unit(survey->turned));
}

TlPoint test_survey_item(const TestSurvey *survey, int column, int row)
{
    TlPoint at = item_of(survey, column, row).at;

    return test_survey_point(survey, at.x, at.y);
}

/* The dipole is induced by a field that points north and down; the coil's peak is a Gaussian. */
static double response(const TestSurvey *survey, Item item, TlPoint at)
{
    TlPoint offset = test_survey_point(survey, at.x - item.at.x, at.y - item.at.y);
    double squared = tl_point_dot(offset, offset) / (item.depth * item.depth);

    if (!survey->is_magnetic)
        return item.peak * exp(-2.5 * squared);

    double along_field = offset.y / item.depth * cos(INCLINATION) + sin(INCLINATION);
    return item.peak / 2 * (3 * along_field * along_field / (squared + 1) - 1) /
           pow(squared + 1, 1.5);
}

static double ground_at(const TestSurvey *survey, TlPoint at)
{
    double sum = survey->is_magnetic ? MAIN_FIELD : 0;
    int near_column = (int)round(at.x / TEST_ITEM_SPACING);
    int near_row = (int)round(at.y / TEST_ITEM_SPACING);

    for (int row = MAX(near_row - 1, 0); row <= near_row; row++) {
        for (int column = MAX(near_column - 1, 0); column <= near_column; column++) {
            if ((column + 1) * TEST_ITEM_SPACING <= survey->width &&
                (row + 1) * TEST_ITEM_SPACING <= survey->length)
                sum += response(survey, item_of(survey, column, row), at);
        }
    }
    return sum;
}

static TlPath *path_new(const TestSurvey *survey)
{
    TlPath *path = tl_path_new();
    TlPose pose = {{NAN, -OVERRUN}, G_PI_2};

    for (guint lane = 0; (lane + 0.5) * survey->spacing < survey->width; lane++) {
        double x = (lane + 0.5) * survey->spacing, radius = (x - pose.at.x) / 2;

        if (lane < 64 && (survey->left_out >> lane & 1) != 0)
            continue;
        if (path->len == 0)
            pose.at.x = x;
        else
            tl_path_extend(path, &pose, G_PI * radius, (pose.at.y > 0 ? -1 : 1) / radius);
        tl_path_extend(path, &pose, survey->length + 2 * OVERRUN, 0);
    }
    return path;
}

typedef struct {
    guint segment;
    double passed;
} Cursor;

static TlPose advance(const TlPath *path, Cursor *cursor, double distance)
{
    while (cursor->segment + 1 < path->len &&
           distance > cursor->passed + tl_path_segment(path, cursor->segment)->length)
        cursor->passed += tl_path_segment(path, cursor->segment++)->length;
    return tl_segment_pose(tl_path_segment(path, cursor->segment), distance - cursor->passed);
}

static double gaussian(GRand *random)
{
    double radius = sqrt(-2 * log(1 - g_rand_double(random)));

    return radius * cos(TL_TAU * g_rand_double(random));
}

TlReadings *test_survey_drive(const TestSurvey *survey)
{
    TlReadings *readings = tl_readings_new("survey.csv", "csv", (const char *[]){"signal", NULL});
    g_autoptr(TlPath) path = path_new(survey);
    g_autoptr(GRand) random = g_rand_new_with_seed(survey->seed);
    Cursor now = {0}, then = {0};

    tl_readings_add_time(readings);
    tl_readings_add_trait(readings, TL_TRAIT_FIX);
    tl_readings_grow(readings, (guint)(tl_path_length(path) / survey->speed * survey->rate));
    for (guint i = 0; i < readings->count; i++) {
        double time = i / survey->rate;
        TlPoint at = advance(path, &now, time * survey->speed).at;
        TlPose sensor = advance(path, &then, (time - survey->lag) * survey->speed);

        at.x += survey->position_noise * gaussian(random);
        at.y += survey->position_noise * gaussian(random);
        readings->at[i] = tl_frame_to_lonlat(test_frame(), test_survey_point(survey, at.x, at.y));
        readings->time[i] = time;
        readings->traits[TL_TRAIT_FIX][i] = TL_FIX_RTK;
        readings->values[0][i] = ground_at(survey, sensor.at) + survey->drift * time +
                                 survey->stripe * sin(sensor.heading) +
                                 survey->noise * gaussian(random);
    }
    return readings;
}

TlMission *test_survey_mission(const TestSurvey *survey)
{
    TlMission *mission = tl_mission_new("Survey");
    const TlPoint corners[] = {
        test_survey_point(survey, 0, 0),
        test_survey_point(survey, survey->width, 0),
        test_survey_point(survey, survey->width, survey->length),
        test_survey_point(survey, 0, survey->length),
    };

    test_site_add(mission->site, TL_ROLE_FIELD, corners, G_N_ELEMENTS(corners));
    return mission;
}

TlReview *test_review(TlReadings *readings, const TlMission *mission, const TlNotebook *notebook)
{
    g_autoptr(GPtrArray) all = g_ptr_array_new();
    g_autoptr(TlNotebook) usual = tl_notebook_new();
    g_autoptr(GError) error = NULL;

    g_ptr_array_add(all, readings);

    TlReview *review = tl_review_new(
        &(TlReviewTask){all, mission, notebook != NULL ? notebook : usual}, NULL, NULL, &error);
    g_assert_no_error(error);
    return review;
}
