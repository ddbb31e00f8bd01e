/* For the tests of survey files. */
#pragma once

#include "core/formats/readings/readings-read.h"
#include "tests/formats/reading.h"

#define JANUARY_31 1706659200.0 /* 2024: 54 years with 13 leap days, and 30 days, from 1970 */

/* The readings in the file, until the test ends. `warning` is part of one that must come, or NULL.
 */
static inline const TlReadings *read_survey(const char *path, TlReadOptions options,
                                            const char *warning)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    TlReadings *readings = tl_readings_read(path, &options, warnings, NULL, &error);

    g_assert_no_error(error);
    if (warning != NULL)
        test_assert_warned(warnings, warning);
    g_test_queue_destroy((GDestroyNotify)tl_readings_unref, readings);
    return readings;
}

static inline const TlReadings *read_text(const char *text, const char *warning)
{
    return read_survey(test_file("survey.txt", text), PLAIN, warning);
}

static inline void assert_survey_refused(const char *text, TlReadOptions options, int code,
                                         const char *part)
{
    GError *error = NULL;

    g_assert_null(tl_readings_read(test_file("bad.txt", text), &options, NULL, NULL, &error));
    test_assert_contains(error->message, "bad.txt");
    test_assert_failure(&error, code, part);
}

/* `expected` lists every row, as in "1 2.5 nan". */
static inline void assert_values(const double *values, guint count, double zero,
                                 const char *expected)
{
    g_auto(GStrv) words = g_strsplit(expected, " ", -1);

    g_test_message("%s", expected);
    g_assert_nonnull(values);
    g_assert_cmpuint(count, ==, g_strv_length(words));
    for (guint i = 0; i < count; i++) {
        if (g_str_equal(words[i], "nan"))
            g_assert_true(isnan(values[i]));
        else
            g_assert_cmpfloat_with_epsilon(values[i] - zero, g_ascii_strtod(words[i], NULL), 1e-5);
    }
}

static inline void assert_trait(const TlReadings *readings, TlTrait trait, const char *expected)
{
    g_autofree double *values = g_new(double, readings->count);

    g_assert_nonnull(readings->traits[trait]);
    for (guint i = 0; i < readings->count; i++)
        values[i] = readings->traits[trait][i];
    assert_values(values, readings->count, 0, expected);
}

/* On its local grid. */
static inline void assert_places(const TlReadings *readings, const char *xs, const char *ys)
{
    g_autoptr(TlFrame) frame = tl_frame_new(readings->local_origin);
    g_autofree double *x = g_new(double, readings->count), *y = g_new(double, readings->count);

    g_assert_true(readings->is_local);
    for (guint i = 0; i < readings->count; i++) {
        TlPoint point = isnan(readings->at[i].lon) ? (TlPoint){NAN, NAN}
                                                   : tl_frame_to_local(frame, readings->at[i]);
        x[i] = point.x;
        y[i] = point.y;
    }
    assert_values(x, readings->count, 0, xs);
    if (ys != NULL)
        assert_values(y, readings->count, 0, ys);
}

/* A digit for each row. */
static inline void assert_breaks(const TlReadings *readings, const char *expected)
{
    g_autofree char *found = g_strnfill(readings->count, '0');

    for (guint i = 0; i < readings->count; i++)
        found[i] = readings->starts_line[i] ? '1' : '0';
    g_assert_cmpstr(found, ==, expected);
}

static inline void assert_channels(const TlReadings *readings, const char *expected)
{
    g_autofree char *names = g_strjoinv(" ", readings->channels);

    g_assert_cmpstr(names, ==, expected);
}
