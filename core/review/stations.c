#include "core/review/stations.h"

#include "core/base/parallel.h"
#include "core/base/quantile.h"
#include "core/geo/edge.h"

#define SPACING 0.25    /* m */
#define MOST_NOISE 0.02 /* m in a station; what is rougher is taken for real wandering */
#define CONFIDENCE 2.5  /* standard deviations */
#define MAD_TO_DEVIATION 1.4826
#define MOST_SAMPLED 20000
#define STATIONS_A_BATCH 4096

/*
 * In stations: the shortest line that is fitted, the longest, and the pieces it is tested in. A
 * longer one would hide the millimetres by which a real trailer wanders.
 */
#define SHORTEST_LINE 24
#define LONGEST_LINE 250
#define PIECE 8

#define LONGEST_SEARCH 1000 /* stations */

/* Stations to either side. Each parabola is used for as long as it agrees with the shorter ones. */
static const int REACHES[] = {3, 6, 12, 24};

guint tl_stations_end(const GArray *stations, guint first)
{
    guint end = first + 1;

    while (end < stations->len && g_array_index(stations, TlStation, end).is_joined)
        end++;
    return end;
}

static void gather(TlTrace *trace, TlSpell spell)
{
    TlStation station = {trace->at[spell.first], spell.first, spell.first, FALSE};
    guint count = 1;

    for (guint i = spell.first + 1; i <= spell.last; i++) {
        if (!tl_trace_is_good(trace, i))
            continue;
        /* Measured from their mean, so that noise does not break up a halt. */
        if (tl_point_distance(trace->at[i], station.at) > 0.6 * SPACING) {
            g_array_append_val(trace->stations, station);
            station = (TlStation){trace->at[i], i, i, TRUE};
            count = 0;
        }
        station.at = tl_point_between(station.at, trace->at[i], 1.0 / ++count);
        station.last = i;
    }
    g_array_append_val(trace->stations, station);
}

/* The weight of a station `away` from the middle, in the least-squares parabola's value there. */
static double weight(int reach, int away)
{
    return (3.0 * (3 * reach * reach + 3 * reach - 1) - 15.0 * away * away) /
           ((2.0 * reach + 3) * (2 * reach + 1) * (2 * reach - 1));
}

/* From `middle` to the parabola through its neighbours. */
static TlPoint pull(const TlStation *middle, int reach)
{
    TlPoint sum = {0, 0}, moment = {0, 0};

    for (int away = -reach; away <= reach; away++) {
        TlPoint offset = tl_point_sub(middle[away].at, middle->at);

        sum = tl_point_add(sum, offset);
        moment = tl_point_step(moment, offset, away * away);
    }
    return tl_point_step(tl_point_step((TlPoint){0, 0}, sum, weight(reach, 0)), moment,
                         weight(reach, 1) - weight(reach, 0));
}

/* How many stations are joined to it on both sides, up to `most`. */
static int room_round(const GArray *stations, guint index, int most)
{
    const TlStation *middle = &g_array_index(stations, TlStation, index);
    int room = 0;

    while (room < most && middle[-room].is_joined && index + room + 1 < stations->len &&
           middle[room + 1].is_joined)
        room++;
    return room;
}

static TlPoint leftwards(const TlStation *middle)
{
    TlPoint chord = tl_point_sub(middle[2].at, middle[-2].at);
    double length = sqrt(tl_point_dot(chord, chord));

    return tl_point_step((TlPoint){0, 0}, tl_point_left(chord), length > 0 ? 1 / length : 0);
}

static double find_noise(const GArray *stations)
{
    g_autoptr(GArray) pulls = g_array_new(FALSE, FALSE, sizeof(double));
    int reach = REACHES[0];

    for (guint i = 0; i < stations->len; i += 1 + stations->len / MOST_SAMPLED) {
        const TlStation *middle = &g_array_index(stations, TlStation, i);

        if (room_round(stations, i, reach) == reach)
            g_array_append_vals(
                pulls, &(double){fabs(tl_point_dot(pull(middle, reach), leftwards(middle)))}, 1);
    }
    if (pulls->len == 0)
        return 0;
    return fmin(MAD_TO_DEVIATION * tl_array_quantile(pulls, 0.5) / sqrt(1 - weight(reach, 0)),
                MOST_NOISE);
}

typedef struct {
    const GArray *stations;
    double noise;
    TlPoint *smooth;
} Smoothing;

/* A station moves only sideways: how evenly they lie along the track does not matter. */
static TlPoint smoothed(const Smoothing *smoothing, guint index)
{
    const TlStation *middle = &g_array_index(smoothing->stations, TlStation, index);
    int room = room_round(smoothing->stations, index, REACHES[G_N_ELEMENTS(REACHES) - 1]);
    double high = 2 * CONFIDENCE * smoothing->noise, low = -high, shift = 0;

    if (room < 2)
        return middle->at;

    TlPoint left = leftwards(middle);
    for (guint i = 0; i < G_N_ELEMENTS(REACHES) && (i == 0 || REACHES[i - 1] < room); i++) {
        int reach = MIN(REACHES[i], room);
        double wanted = tl_point_dot(pull(middle, reach), left);
        double doubt = CONFIDENCE * smoothing->noise * sqrt(weight(reach, 0));

        low = MAX(low, wanted - doubt);
        high = MIN(high, wanted + doubt);
        if (low > high)
            break;
        shift = CLAMP(wanted, low, high);
    }
    return tl_point_step(middle->at, left, shift);
}

static void smooth_batch(guint batch, gpointer data)
{
    const Smoothing *smoothing = data;
    guint end = MIN((batch + 1) * STATIONS_A_BATCH, smoothing->stations->len);

    for (guint i = batch * STATIONS_A_BATCH; i < end; i++)
        smoothing->smooth[i] = smoothed(smoothing, i);
}

/* The least-squares line through stations `first` to `last`, as a place and a way to its left. */
static TlPoint fit_line(const TlStation *all, guint first, guint last, TlPoint *left)
{
    TlPoint centre = {0, 0}, moments = {0, 0};

    for (guint i = first; i <= last; i++)
        centre = tl_point_step(centre, all[i].at, 1.0 / (last - first + 1));
    for (guint i = first; i <= last; i++) {
        TlPoint offset = tl_point_sub(all[i].at, centre);
        moments = tl_point_add(moments, tl_point_turned(offset, offset));
    }
    *left = tl_point_left(tl_point_unit(atan2(moments.y, moments.x) / 2));
    return centre;
}

/* Whether noise explains all that the stations stray from one line. */
static gboolean is_straight(const Smoothing *smoothing, guint first, guint last)
{
    const TlStation *all = (const TlStation *)smoothing->stations->data;
    TlPoint left, centre = fit_line(all, first, last, &left);
    double sum = 0, chi_squared = 0, pieces = (last - first + 1.0) / PIECE;

    for (guint i = first; i <= last; i++) {
        double strayed = tl_point_dot(tl_point_sub(all[i].at, centre), left) / smoothing->noise;

        if (!(fabs(strayed) < 2 * CONFIDENCE))
            return FALSE;
        sum += strayed;
        if ((i - first + 1) % PIECE == 0 || i == last) {
            chi_squared += sum * sum / PIECE;
            sum = 0;
        }
    }
    return chi_squared <= pieces + CONFIDENCE * sqrt(2 * pieces);
}

static void put_on_lines(const Smoothing *smoothing, guint first, guint last)
{
    const TlStation *all = (const TlStation *)smoothing->stations->data;
    guint lines = 1 + (last - first) / LONGEST_LINE;

    for (guint line = 0; line < lines; line++) {
        guint from = first + (last - first) * line / lines;
        guint to = first + (last - first) * (line + 1) / lines;
        TlPoint left, centre = fit_line(all, from, to, &left);

        for (guint i = from; i <= to; i++)
            smoothing->smooth[i] =
                tl_point_step(all[i].at, left, tl_point_dot(tl_point_sub(centre, all[i].at), left));
    }
}

static void straighten(const Smoothing *smoothing, guint first, guint last)
{
    TlEdge chord = {smoothing->smooth[first], smoothing->smooth[last]};
    guint bend = first + 1;
    double most = 0;

    if (last - first < SHORTEST_LINE)
        return;
    if (is_straight(smoothing, first, last)) {
        put_on_lines(smoothing, first, last);
        return;
    }
    for (guint i = first + 1; i < last; i++) {
        double squared = tl_edge_squared_distance_to(chord, smoothing->smooth[i]);

        if (squared > most) {
            most = squared;
            bend = i;
        }
    }
    straighten(smoothing, first, bend);
    straighten(smoothing, bend, last);
}

/* A mean lies short of the spell's end; this carries it on as far as the outermost reading. */
static void stretch_out(TlStation *outer, TlPoint inner, TlPoint reading)
{
    TlPoint way = tl_point_sub(outer->at, inner);
    double share = tl_point_dot(tl_point_sub(reading, outer->at), way) / tl_point_dot(way, way);

    if (share > 0)
        outer->at = tl_point_step(outer->at, way, fmin(share, 1));
}

void tl_stations_find(TlTrace *trace)
{
    GArray *stations = trace->stations = g_array_new(FALSE, FALSE, sizeof(TlStation));

    for (guint i = 0; i < trace->spells->len; i++)
        gather(trace, g_array_index(trace->spells, TlSpell, i));

    TlStation *all = (TlStation *)stations->data;
    g_autofree TlPoint *smooth = g_new(TlPoint, stations->len);
    Smoothing smoothing = {stations, find_noise(stations), smooth};
    tl_parallel((stations->len + STATIONS_A_BATCH - 1) / STATIONS_A_BATCH, smooth_batch,
                &smoothing);
    for (guint first = 0, end; first < stations->len; first = end) {
        end = tl_stations_end(stations, first);
        for (guint i = first; i + 1 < end; i += LONGEST_SEARCH)
            straighten(&smoothing, i, MIN(i + LONGEST_SEARCH, end - 1));
    }
    for (guint i = 0; i < stations->len; i++)
        all[i].at = smooth[i];

    for (guint first = 0, end; first < stations->len; first = end) {
        end = tl_stations_end(stations, first);
        if (end - first < 2)
            continue;
        stretch_out(&all[first], all[first + 1].at, trace->at[all[first].first]);
        stretch_out(&all[end - 1], all[end - 2].at, trace->at[all[end - 1].last]);
        for (guint i = first + 1; i < end; i++)
            trace->length += tl_point_distance(all[i - 1].at, all[i].at);
    }
}
