#include "core/review/stuck.h"

#define SHORTEST_RUN 10 /* readings */
#define LEAST_EVIDENCE 100
#define LEAST_REVERSALS 0.2 /* of the changes; an anomaly alone reverses once in many */
#define LOG_OF_CHANCE (-25) /* that a live sensor repeats itself for so long */
#define CLIPPING_RAMP 5     /* readings */

static guint run_end(const TlTrace *trace, guint first)
{
    guint end = first + 1;

    while (end < trace->readings->count && trace->raw[end] == trace->raw[first])
        end++;
    return end;
}

/* Readings, or infinity where the sensor shows no noise. */
static double longest_by_chance(TlTrace *trace)
{
    double rows = 0, changes = 0, reversals = 0, last_change = 0, last = NAN;

    trace->is_flat = trace->readings->count >= LEAST_EVIDENCE;
    for (guint first = 0, end; first < trace->readings->count; first = end) {
        double change = trace->raw[first] - last;

        end = run_end(trace, first);
        if (isnan(trace->raw[first]))
            continue;
        last = trace->raw[first];
        if (!(fabs(change) > 0))
            continue;
        trace->is_flat = FALSE;
        changes++;
        /* Runs that are in question must not vouch for themselves by their whole length. */
        rows += MIN(end - first, 10 * SHORTEST_RUN);
        reversals += change * last_change < 0;
        last_change = change;
    }
    if (changes < LEAST_EVIDENCE || reversals < LEAST_REVERSALS * changes)
        return INFINITY;
    return fmax(SHORTEST_RUN, 2 * LOG_OF_CHANCE / log(1 - changes / (rows + 1)));
}

/* Whether the readings climb to it on one side and fall away on the other, as at full scale. */
static gboolean is_clipped(const TlTrace *trace, guint first, guint end)
{
    double top = trace->raw[first];

    if (first < CLIPPING_RAMP || end + CLIPPING_RAMP > trace->readings->count)
        return FALSE;

    double before = top - trace->raw[first - CLIPPING_RAMP];
    double after = top - trace->raw[end + CLIPPING_RAMP - 1];
    gboolean is_steady = before * after > 0;
    for (guint i = 1; i < CLIPPING_RAMP; i++) {
        is_steady &= (trace->raw[first - i] - trace->raw[first - i - 1]) * before > 0 &&
                     (trace->raw[end + i - 1] - trace->raw[end + i]) * after > 0;
    }
    return is_steady;
}

void tl_trace_find_stuck(TlTrace *trace)
{
    double longest = longest_by_chance(trace);

    for (guint first = 0, end; first < trace->readings->count; first = end) {
        end = run_end(trace, first);
        if (end - first < longest || is_clipped(trace, first, end))
            continue;
        for (guint i = first; i < end; i++) {
            if (tl_trace_is_good(trace, i))
                trace->verdicts[i] = TL_READING_NO_VALUE;
        }
    }
}
