#include "core/review/trace.h"

#include "core/base/pages.h"
#include "core/base/quantile.h"
#include "core/review/stations.h"
#include "core/review/stuck.h"

#define LONGEST_WAIT 0.3  /* s between readings that is never a dropout */
#define WAIT_FACTOR 1.8   /* of the usual interval: one missing reading is a dropout */
#define NOISE 0.2         /* m that a place may move beyond what its neighbours explain */
#define NEIGHBOURS 3      /* steps to either side that say how fast the sensor goes */
#define MOST_REVERSED 0.1 /* of the times, in rows that are in order */
#define MOST_SAMPLED 20000

/* For how long a position that leaps aside may stay there, and the leap back still be tied to it.
 */
#define LONGEST_EXCURSION 120.0 /* s */
#define LONGEST_UNTIMED_EXCURSION 20

static const char *const VERDICT_NAMES[] = {"good",     "no-position", "bad-fix",
                                            "bad-time", "jumped",      "no-value"};

static TlReadingVerdict judge(const TlTrace *trace, guint index, TlAcceptedFix accepted,
                              gboolean needs_value)
{
    const float *fix = trace->readings->traits[TL_TRAIT_FIX];

    if (fix != NULL && !tl_fix_is_accepted(fix[index], accepted))
        return isnan(fix[index]) && isnan(trace->readings->at[index].lon) ? TL_READING_NO_POSITION
                                                                          : TL_READING_BAD_FIX;
    if (!isfinite(trace->at[index].x + trace->at[index].y))
        return TL_READING_NO_POSITION;
    if (!isfinite(tl_trace_clock(trace, index)))
        return TL_READING_BAD_TIME;
    if (needs_value && (trace->raw == NULL || !isfinite(trace->raw[index])))
        return TL_READING_NO_VALUE;
    return TL_READING_GOOD;
}

/* The end of the row of good readings at the very place of `first`. */
static guint hold_end(const TlTrace *trace, guint first)
{
    const TlReadings *readings = trace->readings;
    guint end = first + 1;

    while (end < readings->count && trace->verdicts[end] == trace->verdicts[first] &&
           !readings->starts_line[end] && tl_lonlat_equal(readings->at[end], readings->at[first]))
        end++;
    return end;
}

/*
 * A sensor that is faster than its receiver repeats each position until the next. A hold that is
 * much longer than the usual one is a halt or a frozen receiver, and stays as it is.
 */
static void spread_repeats(TlTrace *trace)
{
    guint count = trace->readings->count;
    g_autoptr(GArray) holds = g_array_new(FALSE, FALSE, sizeof(double));

    for (guint first = 0, end; first < count && holds->len < MOST_SAMPLED; first = end) {
        end = hold_end(trace, first);
        if (tl_trace_is_good(trace, first))
            g_array_append_vals(holds, &(double){end - first}, 1);
    }

    double longest = 1.5 * tl_array_quantile(holds, 0.75);
    for (guint first = 0, end; first < count && longest >= 2; first = end) {
        end = hold_end(trace, first);
        if (end == count || end - first > longest || !tl_trace_is_good(trace, first) ||
            !tl_trace_is_good(trace, end) || trace->readings->starts_line[end])
            continue;

        double start = tl_trace_clock(trace, first), span = tl_trace_clock(trace, end) - start;
        for (guint i = first + 1; i < end; i++) {
            double share = (tl_trace_clock(trace, i) - start) / span;

            /* A clock that counts whole seconds repeats with the position. */
            if (!(share > 0 && share < 1))
                share = (double)(i - first) / (end - first);
            trace->at[i] = tl_point_between(trace->at[first], trace->at[end], share);
        }
    }
}

/* The good readings, by number, with what it takes to tell whether each follows on. */
typedef struct {
    TlTrace *trace;
    guint *rows;
    guint count;
    double interval; /* that is usual between them, on the trace's clock */
    double longest_wait, longest_step;
} Walk;

static double wait_before(const Walk *walk, guint step)
{
    return tl_trace_clock(walk->trace, walk->rows[step]) -
           tl_trace_clock(walk->trace, walk->rows[step - 1]);
}

static TlPoint move_before(const Walk *walk, guint step)
{
    return tl_point_sub(walk->trace->at[walk->rows[step]], walk->trace->at[walk->rows[step - 1]]);
}

static double length_of(TlPoint move)
{
    return sqrt(tl_point_dot(move, move));
}

static void find_interval(Walk *walk)
{
    g_autoptr(GArray) waits = g_array_new(FALSE, FALSE, sizeof(double));
    guint reversed = 0;

    for (guint step = 1; step < walk->count; step += 1 + walk->count / MOST_SAMPLED) {
        double wait = wait_before(walk, step);

        reversed += wait < 0;
        if (wait > 0)
            g_array_append_val(waits, wait);
    }
    walk->trace->is_shuffled = reversed > NEIGHBOURS && reversed > MOST_REVERSED * waits->len;
    walk->interval = waits->len > 0 ? tl_array_quantile(waits, 0.5) : 1;
    walk->longest_wait = fmax(LONGEST_WAIT, WAIT_FACTOR * walk->interval);
}

static gboolean is_interrupted(const Walk *walk, guint step)
{
    const TlTrace *trace = walk->trace;
    double wait = wait_before(walk, step);

    for (guint i = walk->rows[step - 1] + 1; i <= walk->rows[step]; i++) {
        if (trace->readings->starts_line[i] || trace->verdicts[i] == TL_READING_BAD_FIX ||
            trace->verdicts[i] == TL_READING_NO_POSITION)
            return TRUE;
    }
    return trace->is_shuffled || wait < 0 || wait > walk->longest_wait;
}

typedef struct {
    TlPoint leap; /* the step, less what its neighbours lead one to expect */
    gboolean is_jump;
} Surprise;

/* A step is a jump if it is far longer than those round it, or they agree on another. */
static Surprise surprise_at(const Walk *walk, guint step)
{
    TlPoint move = move_before(walk, step), around[2 * NEIGHBOURS];
    double lengths[2 * NEIGHBOURS], xs[2 * NEIGHBOURS], ys[2 * NEIGHBOURS];
    guint count = 0;

    if (length_of(move) <= NOISE)
        return (Surprise){move, FALSE};
    for (guint other = step - MIN(step - 1, NEIGHBOURS);
         other <= step + NEIGHBOURS && other < walk->count; other++) {
        if (other == step)
            continue;
        around[count] = move_before(walk, other);
        lengths[count] = length_of(around[count]);
        xs[count] = around[count].x;
        ys[count] = around[count].y;
        count++;
    }
    if (count == 0)
        return (Surprise){move, FALSE};

    TlPoint usual = {tl_median(xs, count), tl_median(ys, count)};
    double steps = fmax(wait_before(walk, step) / walk->interval, 1);
    gboolean is_long = length_of(move) > NOISE + 2 * tl_median(lengths, count) * steps;
    for (guint i = 0; i < count; i++)
        lengths[i] = tl_point_distance(around[i], usual);

    /* Along the track, a logger that keeps poor time makes steps uneven. */
    double aside = fabs(tl_point_cross(usual, move)) / length_of(usual);
    return (Surprise){tl_point_step(move, usual, -steps),
                      is_long || aside > NOISE + 3 * tl_quantile(lengths, count, 0.7) * steps};
}

static gboolean leaps_back(const Walk *walk, guint out, guint back)
{
    const TlTrace *trace = walk->trace;
    TlPoint there = surprise_at(walk, out).leap, home = surprise_at(walk, back).leap;
    double away = tl_trace_clock(trace, walk->rows[back]) - tl_trace_clock(trace, walk->rows[out]);

    return away <=
               (trace->readings->time != NULL ? LONGEST_EXCURSION : LONGEST_UNTIMED_EXCURSION) &&
           tl_point_dot(there, home) < -0.5 * length_of(there) * length_of(home);
}

/* Takes back the spells from step `out` on, whose readings were never where they say. */
static void disown(const Walk *walk, guint out, guint back)
{
    GArray *spells = walk->trace->spells;

    while (g_array_index(spells, TlSpell, spells->len - 1).first >= walk->rows[out])
        g_array_set_size(spells, spells->len - 1);
    for (guint step = out; step < back; step++)
        walk->trace->verdicts[walk->rows[step]] = TL_READING_JUMPED;
}

static void find_spells(const Walk *walk)
{
    GArray *spells = walk->trace->spells;
    guint leap = 0; /* the step of a jump that may yet be undone */

    for (guint step = 0; step < walk->count; step++) {
        guint row = walk->rows[step];

        if (step == 0 || is_interrupted(walk, step)) {
            leap = 0;
        } else if (surprise_at(walk, step).is_jump) {
            gboolean is_back = leap > 0 && leaps_back(walk, leap, step);

            if (is_back)
                disown(walk, leap, step);
            leap = is_back ? 0 : step;
        } else if (length_of(move_before(walk, step)) <= walk->longest_step) {
            g_array_index(spells, TlSpell, spells->len - 1).last = row;
            continue;
        }
        g_array_append_vals(spells, &(TlSpell){row, row}, 1);
    }
}

TlTrace *tl_trace_new(TlReadings *readings, const char *channel, const TlProcessing *processing,
                      const TlFrame *frame)
{
    TlTrace *trace = g_new0(TlTrace, 1);
    g_autofree guint *rows = g_new(guint, readings->count);
    Walk walk = {trace, rows, .longest_step = processing->longest_step};

    trace->readings = tl_readings_ref(readings);
    trace->raw = tl_readings_channel(readings, channel);
    trace->at = tl_new_large(TlPoint, readings->count);
    trace->verdicts = g_new0(guint8, readings->count);
    trace->spells = g_array_new(FALSE, FALSE, sizeof(TlSpell));
    tl_frame_to_local_all(frame, readings->at, trace->at, readings->count);
    for (guint i = 0; i < readings->count; i++)
        trace->verdicts[i] = judge(trace, i, processing->accepted_fix, channel != NULL);
    if (trace->raw != NULL)
        tl_trace_find_stuck(trace);
    for (guint i = 0; i < readings->count; i++) {
        if (tl_trace_is_good(trace, i))
            rows[walk.count++] = i;
    }
    spread_repeats(trace);
    find_interval(&walk);
    find_spells(&walk);
    for (guint i = 0; i < readings->count; i++)
        trace->counts[trace->verdicts[i]]++;
    tl_stations_find(trace);
    return trace;
}

void tl_trace_free(TlTrace *trace)
{
    tl_readings_unref(trace->readings);
    g_free(trace->at);
    g_free(trace->verdicts);
    g_array_unref(trace->spells);
    g_array_unref(trace->stations);
    g_free(trace->sensed);
    g_free(trace->values);
    g_free(trace);
}

const char *tl_reading_verdict_name(TlReadingVerdict verdict)
{
    return VERDICT_NAMES[verdict];
}
