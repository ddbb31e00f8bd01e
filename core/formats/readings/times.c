/* A column of times, made into seconds that run forward. */
#include "core/formats/readings/source.h"

#include <glib/gi18n-lib.h>

#include "core/formats/readings/typical.h"
#include "core/formats/table/moment.h"
#include "core/formats/table/names.h"

#define EARLIEST_UNIX 3e8    /* s: 1979 */
#define LATEST_UNIX 1e10     /* s: anything more is in a smaller unit */
#define JITTER 0.5           /* s that a clock may step back without having restarted */
#define LONGEST_SILENCE 3600 /* s over midnight, or beside a first or last time that is sane */
#define LONGEST_WILD_RUN 3

static double value_at(gconstpointer times, guint row)
{
    return ((const double *)times)[row];
}

static double step_at(gconstpointer times, guint row)
{
    double step = fabs(value_at(times, row) - value_at(times, row - 1));

    return step > 0 ? step : NAN;
}

/* 104459.9 then 104500.0, and never 104460. */
static gboolean looks_packed(const TlReadings *readings)
{
    guint strangers = 0, carries = 0;

    for (guint i = 1; i < readings->count; i++) {
        double time = readings->time[i], step = time - readings->time[i - 1];

        strangers += !isnan(time) && isnan(tl_clock_unpack(time));
        if (strangers > readings->count / 100)
            return FALSE;
        carries += step > 40 && step < 46 && fmod(time, 100) < step - 40;
        carries += step > 4040 && step < 4046 && fmod(time, 1e4) < step - 4040;
    }
    return carries > 0;
}

/* In seconds. */
static double find_unit(const char *name, double usual)
{
    double unit = 1;

    if (tl_column_has_word(name, " ms msec millis milliseconds "))
        return 1e-3;
    if (tl_column_has_word(name, " us usec micros microseconds "))
        return 1e-6;
    if (tl_column_has_word(name, " ns nsec nanoseconds "))
        return 1e-9;
    if (tl_column_has_word(name, " min minutes "))
        return 60;
    if (tl_column_has_word(name, " h hr hrs hours "))
        return 3600;
    while (usual * unit > LATEST_UNIX && unit > 1e-8)
        unit /= 1000;
    return unit;
}

void tl_readings_scale_times(TlReadings *readings, const char *name, GPtrArray *warnings)
{
    double *times = readings->time;
    double usual = tl_typical(value_at, times, 0, readings->count, 0.5);
    double unit = find_unit(name, usual), zero = 0;

    if (unit == 1 && (tl_column_has_word(name, " hhmmss ") || looks_packed(readings))) {
        for (guint i = 0; i < readings->count; i++)
            times[i] = tl_clock_unpack(times[i]);
        return;
    }
    /* No survey is logged at 10 kHz. */
    if (unit == 1 && usual > TL_SPREADSHEET_1970 && usual < 3 * TL_SPREADSHEET_1970 &&
        tl_typical(step_at, times, 1, readings->count, 0.5) < 1e-4) {
        tl_warn(warnings, _("The times were read as a spreadsheet’s count of days"));
        unit = TL_DAY;
        zero = TL_SPREADSHEET_1970;
    }
    for (guint i = 0; unit != 1 && i < readings->count; i++)
        times[i] = (times[i] - zero) * unit;
    readings->is_dated = (usual - zero) * unit > EARLIEST_UNIX;
}

#define REVERSE(type, column, count)                                                               \
    for (guint low = 0; (column) != NULL && low < (count) / 2; low++) {                            \
        type kept = (column)[low];                                                                 \
        (column)[low] = (column)[(count)-1 - low];                                                 \
        (column)[(count)-1 - low] = kept;                                                          \
    }

void tl_readings_reverse(TlReadings *readings)
{
    guint count = readings->count;
    guint8 *breaks = readings->starts_line + 1; /* each lies between two rows */

    if (count == 0)
        return;
    REVERSE(TlLonLat, readings->at, count)
    REVERSE(double, readings->time, count)
    REVERSE(guint8, breaks, count - 1)
    for (TlTrait trait = 0; trait < TL_TRAITS; trait++)
        REVERSE(float, readings->traits[trait], count)
    for (guint i = 0; readings->channels[i] != NULL; i++)
        REVERSE(double, readings->values[i], count)
}

static gboolean passes_midnight(double step)
{
    return step >= -TL_DAY - JITTER && step < LONGEST_SILENCE - TL_DAY;
}

int tl_readings_direction(const TlReadings *readings)
{
    guint rises = 0, falls = 0;
    double last = NAN;

    for (guint i = 0; i < readings->count; i++) {
        double step = readings->time[i] - last;

        rises += step > 0 || passes_midnight(step);
        falls += step < 0 && !passes_midnight(step);
        last = isnan(readings->time[i]) ? last : readings->time[i];
    }
    return (rises > 3 * falls) - (falls > 3 * rises);
}

static double time_between(double from, double to)
{
    return to - from + (passes_midnight(to - from) ? TL_DAY : 0);
}

/* The first row from `row` on that has a time; or the count. */
static guint next_timed(const TlReadings *readings, guint row)
{
    while (row < readings->count && isnan(readings->time[row]))
        row++;
    return MIN(row, readings->count);
}

/* Whether the clock soon goes on from row `before` as if `row` had not been. */
static gboolean is_wild(const TlReadings *readings, guint before, guint row, double usual_step)
{
    const double *times = readings->time;
    double own = time_between(times[before], times[row]);
    guint after = row;

    for (guint tries = 0; tries < LONGEST_WILD_RUN; tries++) {
        after = next_timed(readings, after + 1);
        if (after == readings->count)
            return tries == 0 && (own < -JITTER || own > LONGEST_SILENCE);

        double resumed = time_between(times[before], times[after]);
        double pace = resumed / (usual_step * (after - before));
        if ((tries == 0 ? resumed >= 0 : pace > 0.5 && pace < 3) &&
            (own < -JITTER || own > resumed + JITTER))
            return TRUE;
    }
    return FALSE;
}

static void blank_wild_times(TlReadings *readings)
{
    double *times = readings->time;
    double usual_step = tl_typical(step_at, times, 1, readings->count, 0.5);
    guint before = next_timed(readings, 0), second = next_timed(readings, before + 1);
    guint third = next_timed(readings, second + 1);

    if (third == readings->count || !(usual_step < LONGEST_SILENCE))
        return;

    double lead = time_between(times[before], times[second]);
    double past = time_between(times[before], times[third]);
    if ((lead < -JITTER && past < -JITTER) || (lead > LONGEST_SILENCE && past > LONGEST_SILENCE)) {
        times[before] = NAN;
        before = second;
    }
    for (guint row = before; (row = next_timed(readings, row + 1)) < readings->count;) {
        if (fabs(times[row] - times[before]) > JITTER && is_wild(readings, before, row, usual_step))
            times[row] = NAN;
        else
            before = row;
    }
}

void tl_readings_mend_times(TlReadings *readings, GPtrArray *warnings)
{
    double last = NAN, added = 0;

    if (tl_readings_direction(readings) < 0) {
        tl_readings_reverse(readings);
        tl_warn(warnings, _("The rows run newest first; readings are counted from the oldest"));
    }
    blank_wild_times(readings);
    for (guint i = 0; (i = next_timed(readings, i)) < readings->count; i++) {
        double step = readings->time[i] - last;

        last = readings->time[i];
        if (passes_midnight(step)) {
            added += TL_DAY;
            readings->tally.rollovers++;
        } else if (step < -JITTER) {
            readings->starts_line[i] = TRUE;
        } else if (added > 0 && readings->is_dated && step > TL_DAY - JITTER) {
            added -= TL_DAY; /* the date has caught up with the clock */
        }
        readings->time[i] += added;
    }
}
