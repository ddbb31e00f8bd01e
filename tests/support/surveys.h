/* Made-up surveys of a rectangle, whose every property is known beforehand. */
#pragma once

#include "core/review/review.h"
#include "tests/support/sites.h"

#define TEST_ITEM_SPACING 10.0 /* m: each square of this side holds one item */

/* Lanes run to and fro along the field's length, 2 m past its ends, joined by half circles. */
typedef struct {
    double width, length; /* m */
    double turned;        /* radians by which the field is turned about TEST_ORIGIN, its corner */
    double spacing;       /* m */
    double speed, rate;   /* m/s and Hz */
    guint64 left_out;     /* a bit for each of the first 64 lanes that is not driven */

    gboolean is_magnetic; /* dipoles in a field of 48,000 nT, or else a coil's single peaks */
    double lag;           /* s */
    double drift;         /* a second */
    double stripe;        /* added on the way out, and taken away on the way back */
    double noise, position_noise;
    guint32 seed;
} TestSurvey;

/* 30 by 30 m, in lanes 1 m apart at 1 m/s and 10 Hz, with noise of 0.3 and nothing else wrong. */
TestSurvey test_survey_default(void);

/* With times, an RTK fix and the channel "signal". */
TlReadings *test_survey_drive(const TestSurvey *survey);

/* A new mission whose field is the rectangle. */
TlMission *test_survey_mission(const TestSurvey *survey);

/* In test_frame(): a place on the field, and the item of a square. */
TlPoint test_survey_point(const TestSurvey *survey, double across, double along);
TlPoint test_survey_item(const TestSurvey *survey, int column, int row);

/* Asserts that it can be made. `notebook` may be NULL. */
TlReview *test_review(TlReadings *readings, const TlMission *mission, const TlNotebook *notebook);
