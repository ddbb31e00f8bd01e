#include "core/review/swath.h"

#include "core/geo/edge.h"
#include "core/review/stations.h"

#define SEAM 1e-5         /* m by which pieces overlap, so that no crack is left between them */
#define LONGEST_PIECE 128 /* stations */
#define SHORTEST_PIECE 1e-3

/* Cosines of a bend: the most that is mitred, and the most that is a turn and no reversal. */
#define MITRED 0.9
#define TURNED (-0.7)

typedef struct {
    double half, grown, tolerance;
    GArray *corners; /* of TlPoint: the line in hand */
    GArray *quads;
} Sweep;

/* Douglas and Peucker. Adds the corners after `first`. */
static void simplify(Sweep *sweep, const TlStation *first, const TlStation *last)
{
    const TlStation *furthest = NULL;
    double most = sweep->tolerance * sweep->tolerance;

    for (const TlStation *station = first + 1; station < last; station++) {
        double squared = tl_edge_squared_distance_to((TlEdge){first->at, last->at}, station->at);

        if (squared > most) {
            most = squared;
            furthest = station;
        }
    }
    if (furthest != NULL) {
        simplify(sweep, first, furthest);
        simplify(sweep, furthest, last);
    } else if (tl_point_distance(g_array_index(sweep->corners, TlPoint, sweep->corners->len - 1),
                                 last->at) > SHORTEST_PIECE) {
        g_array_append_vals(sweep->corners, &last->at, 1);
    }
}

static TlPoint direction(TlPoint from, TlPoint to)
{
    return tl_point_step((TlPoint){0, 0}, tl_point_sub(to, from), 1 / tl_point_distance(from, to));
}

/* The outer side of a sharp bend, which the sensor swings over. */
static void add_wedge(Sweep *sweep, TlPoint at, TlPoint before, TlPoint after)
{
    gboolean turns_left = tl_point_cross(before, after) > 0;
    double out = turns_left ? -sweep->half : sweep->half;
    TlPoint middle = direction((TlPoint){0, 0}, tl_point_add(before, after));
    TlQuad wedge = {{
        at,
        tl_point_step(at, tl_point_left(turns_left ? before : after), out),
        tl_point_step(at, tl_point_left(middle), out),
        tl_point_step(at, tl_point_left(turns_left ? after : before), out),
    }};

    g_array_append_val(sweep->quads, wedge);
}

/*
 * How far the sensor's left end trails at `corner`, for each metre out, so that the pieces on both
 * sides meet. Where they cannot, they end square and this adds what lies between them.
 */
static double join(Sweep *sweep, const TlPoint *corner)
{
    TlPoint before = direction(corner[-1], corner[0]), after = direction(corner[0], corner[1]);
    double cosine = tl_point_dot(before, after);
    double slant = tl_point_cross(before, after) / (1 + cosine);
    double shorter =
        fmin(tl_point_distance(corner[-1], corner[0]), tl_point_distance(corner[0], corner[1]));

    if (cosine > MITRED && fabs(slant) * sweep->half < 0.45 * shorter)
        return slant;
    if (cosine > TURNED)
        add_wedge(sweep, corner[0], before, after);
    return 0;
}

static void add_line(Sweep *sweep)
{
    const TlPoint *corners = (const TlPoint *)sweep->corners->data;
    guint count = sweep->corners->len;
    double rear = 0;

    for (guint i = 1; i < count; i++) {
        double front = i + 1 < count ? join(sweep, corners + i) : 0;
        TlPoint ahead = direction(corners[i - 1], corners[i]), left = tl_point_left(ahead);
        TlPoint from = tl_point_step(corners[i - 1], ahead, -SEAM - (i == 1) * sweep->grown);
        TlPoint to = tl_point_step(corners[i], ahead, SEAM + (i + 1 == count) * sweep->grown);
        TlPoint rear_bar = tl_point_step(left, ahead, rear);
        TlPoint front_bar = tl_point_step(left, ahead, -front);
        TlQuad quad = {{
            tl_point_step(from, rear_bar, -sweep->half),
            tl_point_step(to, front_bar, -sweep->half),
            tl_point_step(to, front_bar, sweep->half),
            tl_point_step(from, rear_bar, sweep->half),
        }};

        g_array_append_val(sweep->quads, quad);
        rear = front;
    }
}

/* Whether the sensor falls silent after station `last`, to go on further along the same line. */
static gboolean falls_silent(const TlTrace *trace, guint last)
{
    const TlStation *station = &g_array_index(trace->stations, TlStation, last);

    if (last + 1 == trace->stations->len || !station->is_joined)
        return FALSE;

    double missing = tl_trace_clock(trace, station[1].first) - tl_trace_clock(trace, station->last);
    guint arrived = 0;
    for (guint i = station->last + 1; i <= station[1].first; i++)
        arrived += trace->verdicts[i] != TL_READING_NO_VALUE;

    double interval =
        (tl_trace_clock(trace, station->last) - tl_trace_clock(trace, station[-1].last)) /
        (station->last - station[-1].last);
    return missing > 2 * arrived * interval &&
           tl_point_dot(direction(station[-1].at, station->at),
                        direction(station->at, station[1].at)) > MITRED;
}

/* Takes `length` off the end of the line in hand. */
static void shorten(Sweep *sweep, double length)
{
    while (length > 0 && sweep->corners->len > 1) {
        TlPoint *last = &g_array_index(sweep->corners, TlPoint, sweep->corners->len - 1);
        double piece = tl_point_distance(last[-1], *last);

        if (piece > length + SHORTEST_PIECE)
            *last = tl_point_between(*last, last[-1], length / piece);
        else
            g_array_set_size(sweep->corners, sweep->corners->len - 1);
        length -= piece;
    }
}

/* What the trailer went in the last `lag` seconds up to station `last`. */
static double way_in(const TlTrace *trace, guint last, double lag)
{
    const TlStation *end = &g_array_index(trace->stations, TlStation, last), *start = end;
    const double *time = trace->readings->time;

    while (start->is_joined && time[end->last] - time[start->last] < lag)
        start--;

    double seconds = time[end->last] - time[start->first];
    return seconds > 0
               ? tl_point_distance(trace->at[start->first], trace->at[end->last]) * lag / seconds
               : 0;
}

gboolean tl_swath_depends_on_lag(const GPtrArray *traces)
{
    for (guint t = 0; t < traces->len; t++) {
        const TlTrace *trace = traces->pdata[t];

        for (guint first = 0, end; first < trace->stations->len; first = end) {
            end = tl_stations_end(trace->stations, first);
            if (trace->readings->time != NULL && falls_silent(trace, end - 1))
                return TRUE;
        }
    }
    return FALSE;
}

GArray *tl_swath_new(const GPtrArray *traces, double lag, double width, double grown,
                     double tolerance)
{
    g_autoptr(GArray) corners = g_array_new(FALSE, FALSE, sizeof(TlPoint));
    Sweep sweep = {0, grown, tolerance, corners, g_array_new(FALSE, FALSE, sizeof(TlQuad))};

    for (guint t = 0; t < traces->len; t++) {
        const TlTrace *trace = traces->pdata[t];
        const GArray *stations = trace->stations;
        const TlStation *all = (const TlStation *)stations->data;
        double own = trace->readings->swath;

        sweep.half = (own > 0 ? fmin(own, width) : width) / 2 + grown + SEAM;
        for (guint first = 0, end; first < stations->len; first = end) {
            end = tl_stations_end(stations, first);
            g_array_append_vals(g_array_set_size(corners, 0), &all[first].at, 1);
            for (guint i = first; i + 1 < end; i += LONGEST_PIECE)
                simplify(&sweep, all + i, all + MIN(i + LONGEST_PIECE, end - 1));
            if (lag > 0 && trace->readings->time != NULL && falls_silent(trace, end - 1))
                shorten(&sweep, way_in(trace, end - 1, lag));
            add_line(&sweep);
        }
    }
    return sweep.quads;
}
