#include "ui/review/timeline.h"

#define BLOCK 256         /* readings whose extremes are kept */
#define SPEED_BASE 3      /* readings to each side, over which a missing speed is measured */
#define UNTIMED_STEP 0.1  /* s of replay for a reading with no time */
#define LONGEST_PAUSE 2.0 /* s of replay */

struct TlTimeline {
    const GPtrArray *traces;
    guint count;
    guint *starts; /* the first reading of each trace, and then the count */
    TlExtremes *blocks[TL_SERIES];
};

static double speed_at(const TlTrace *trace, guint row)
{
    const TlReadings *readings = trace->readings;
    double speed = tl_readings_trait(readings, TL_TRAIT_SPEED, row);
    guint from = row - MIN(row, SPEED_BASE), to = MIN(row + SPEED_BASE, readings->count - 1);

    if (!isnan(speed) || readings->time == NULL || !(readings->time[to] > readings->time[from]))
        return speed;
    return tl_point_distance(trace->at[from], trace->at[to]) /
           (readings->time[to] - readings->time[from]);
}

static double value_at(const TlTrace *trace, TlSeries series, guint row)
{
    switch (series) {
    case TL_SERIES_RAW:
        return trace->raw != NULL ? trace->raw[row] : NAN;
    case TL_SERIES_PROCESSED:
        return trace->values != NULL ? trace->values[row] : NAN;
    case TL_SERIES_SPEED:
        return speed_at(trace, row);
    default:
        return 100 * tl_readings_trait(trace->readings, TL_TRAIT_CROSS_TRACK, row);
    }
}

static void include(TlExtremes *extremes, double value)
{
    if (!isfinite(value))
        return;
    if (!(value >= extremes->least))
        extremes->least = value;
    if (!(value <= extremes->most))
        extremes->most = value;
}

static guint trace_of(const TlTimeline *timeline, guint reading)
{
    guint low = 0, high = timeline->traces->len - 1;

    while (low < high) {
        guint middle = (low + high) / 2;
        if (reading < timeline->starts[middle + 1])
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static void include_readings(const TlTimeline *timeline, TlSeries series, guint first, guint end,
                             TlExtremes *extremes)
{
    for (guint t = trace_of(timeline, first); first < end; t++) {
        for (; first < MIN(end, timeline->starts[t + 1]); first++)
            include(extremes,
                    value_at(timeline->traces->pdata[t], series, first - timeline->starts[t]));
    }
}

TlTimeline *tl_timeline_new(const GPtrArray *traces)
{
    TlTimeline *timeline = g_new0(TlTimeline, 1);

    timeline->traces = traces;
    timeline->starts = g_new0(guint, traces->len + 1);
    for (guint t = 0; t < traces->len; t++) {
        timeline->count += ((const TlTrace *)traces->pdata[t])->readings->count;
        timeline->starts[t + 1] = timeline->count;
    }
    for (TlSeries series = 0; series < TL_SERIES; series++) {
        TlExtremes *blocks = timeline->blocks[series] = g_new(TlExtremes, timeline->count / BLOCK);
        for (guint i = 0; i < timeline->count / BLOCK; i++) {
            blocks[i] = (TlExtremes){NAN, NAN};
            include_readings(timeline, series, i * BLOCK, (i + 1) * BLOCK, &blocks[i]);
        }
    }
    return timeline;
}

void tl_timeline_free(TlTimeline *timeline)
{
    for (TlSeries series = 0; series < TL_SERIES; series++)
        g_free(timeline->blocks[series]);
    g_free(timeline->starts);
    g_free(timeline);
}

guint tl_timeline_count(const TlTimeline *timeline)
{
    return timeline->count;
}

const TlTrace *tl_timeline_locate(const TlTimeline *timeline, guint reading, guint *row)
{
    guint t = trace_of(timeline, reading);

    *row = reading - timeline->starts[t];
    return timeline->traces->pdata[t];
}

TlExtremes tl_timeline_extremes(const TlTimeline *timeline, TlSeries series, guint first, guint end)
{
    TlExtremes extremes = {NAN, NAN};

    end = MIN(end, timeline->count);
    while (first < end) {
        guint next = MIN(end, (first / BLOCK + 1) * BLOCK);
        if (next - first == BLOCK) {
            include(&extremes, timeline->blocks[series][first / BLOCK].least);
            include(&extremes, timeline->blocks[series][first / BLOCK].most);
        } else {
            include_readings(timeline, series, first, next, &extremes);
        }
        first = next;
    }
    return extremes;
}

guint tl_timeline_advance(const TlTimeline *timeline, guint reading, double *seconds)
{
    for (; reading + 1 < timeline->count; reading++) {
        guint row = 0;
        const TlReadings *readings = tl_timeline_locate(timeline, reading, &row)->readings;
        double step = readings->time != NULL && row + 1 < readings->count
                          ? readings->time[row + 1] - readings->time[row]
                          : NAN;

        step = step >= 0 ? MIN(step, LONGEST_PAUSE) : UNTIMED_STEP;
        if (step > *seconds)
            break;
        *seconds -= step;
    }
    return reading;
}

static double squared_distance(TlPoint a, TlPoint b)
{
    return tl_point_dot(tl_point_sub(a, b), tl_point_sub(a, b));
}

static guint nearest_row(const TlTrace *trace, guint first, guint last, TlPoint point)
{
    const TlPoint *places = trace->sensed != NULL ? trace->sensed : trace->at;
    double least = INFINITY;
    guint nearest = first;

    for (guint row = first; row <= last; row++) {
        if (squared_distance(places[row], point) < least) {
            least = squared_distance(places[row], point);
            nearest = row;
        }
    }
    return nearest;
}

gboolean tl_timeline_find(const TlTimeline *timeline, TlPoint point, double reach, guint *reading)
{
    /* Stations to each side among whose readings the lag may have put the nearest. */
    const guint around = 8;
    double least = reach * reach;
    guint trace = G_MAXUINT, station = 0;

    for (guint t = 0; t < timeline->traces->len; t++) {
        const GArray *stations = ((const TlTrace *)timeline->traces->pdata[t])->stations;
        for (guint i = 0; i < stations->len; i++) {
            const TlStation *here = &g_array_index(stations, TlStation, i);
            TlPoint on = i > 0 && here->is_joined ? tl_point_on_edge(point, here[-1].at, here->at)
                                                  : here->at;
            if (squared_distance(on, point) < least) {
                least = squared_distance(on, point);
                trace = t;
                station = i;
            }
        }
    }
    if (trace == G_MAXUINT)
        return FALSE;

    const TlTrace *found = timeline->traces->pdata[trace];
    const TlStation *stations = (const TlStation *)found->stations->data;
    *reading = timeline->starts[trace] +
               nearest_row(found, stations[station - MIN(station, around)].first,
                           stations[MIN(station + around, found->stations->len - 1)].last, point);
    return TRUE;
}
