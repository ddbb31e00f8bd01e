#include "core/review/signal/lag.h"

#include "core/review/signal/fitting.h"

#define LONGEST_LAG 2.0 /* s */
#define MOST_CRESTS 600
#define LEAST_CREST 5.0 /* times the noise */
#define PARALLEL 0.9    /* cosine */
#define LEAST_LIKENESS 0.75
#define MOST_DOUBT 0.1 /* s */

/* Sources are fitted to a few anomalies, with the lag so many seconds less and more. */
#define MOST_FITTED 24
#define MOST_UNEXPLAINED 0.1
#define NUDGE 0.05

/* Profiles are compared over WINDOW steps to either side of a crest, and shifted by up to SHIFT. */
#define STEP 0.05 /* m, at least */
#define WINDOW 40
#define SHIFT 120
#define MIDDLE (WINDOW + SHIFT)

/* A pass, by distance along a line. */
typedef struct {
    double values[2 * MIDDLE + 1]; /* NaN where it did not go straight */
    double speed;
} Profile;

typedef struct {
    TlPoint origin, course;
    double step;
} Line;

/* What one pair of passes says. */
typedef struct {
    double lag, weight;
} Vote;

static double steps_along(const Line *line, const TlSpot *spot)
{
    return tl_point_dot(tl_point_sub(spot->at, line->origin), line->course) / line->step + MIDDLE;
}

static const TlSpot *trace_half(const TlSpots *spots, const TlSpot *spot, int way, const Line *line,
                                Profile *profile)
{
    TlPoint course = tl_spot_course(spots, spot);
    const TlSpot *near_end = spot;

    for (const TlSpot *next; (next = tl_spot_next(spots, spot, way)) != NULL; spot = next) {
        double from = steps_along(line, spot), to = steps_along(line, next);

        if (fabs(from - MIDDLE) > MIDDLE ||
            tl_point_dot(tl_spot_course(spots, next), course) < PARALLEL)
            break;
        for (int i = (int)fmax(ceil(fmin(from, to)), 0); i < fmax(from, to) && i <= 2 * MIDDLE; i++)
            profile->values[i] =
                spot->value + (next->value - spot->value) * (i - from) / (to - from);
        if (fabs(from - MIDDLE) < WINDOW / 2.0)
            near_end = next;
    }
    return near_end;
}

static void trace_profile(const TlSpots *spots, const TlSpot *spot, const Line *line,
                          Profile *profile)
{
    for (guint i = 0; i < G_N_ELEMENTS(profile->values); i++)
        profile->values[i] = NAN;

    const TlSpot *first = trace_half(spots, spot, -1, line, profile);
    const TlSpot *last = trace_half(spots, spot, 1, line, profile);
    profile->speed = tl_point_distance(first->at, last->at) / (last->clock - first->clock);
}

/* Pearson's correlation round the crest, and the standard deviation of `other` there. */
static double likeness(const Profile *own, const Profile *other, int shift, double *deviation)
{
    double count = 0, a = 0, b = 0, aa = 0, bb = 0, ab = 0;

    for (int i = MIDDLE - WINDOW; i <= MIDDLE + WINDOW; i++) {
        double x = own->values[i], y = other->values[i + shift];

        if (isnan(x + y))
            continue;
        count++;
        a += x;
        b += y;
        aa += x * x;
        bb += y * y;
        ab += x * y;
    }
    *deviation = sqrt(bb / count - b * b / (count * count));
    if (count < 1.5 * WINDOW)
        return NAN;
    return (ab - a * b / count) / sqrt((aa - a * a / count) * (bb - b * b / count));
}

static void compare(const Profile *own, const Profile *other, const Line *line, double noise,
                    GArray *votes)
{
    double closing = own->speed + other->speed, best = LEAST_LIKENESS, deviation = 0;
    int most = closing > 0 ? (int)fmin(LONGEST_LAG * closing / line->step, SHIFT - 1) : -1;
    int found = G_MAXINT;

    for (int shift = -most; shift <= most; shift++) {
        double alike = likeness(own, other, shift, &deviation);

        if (alike > best) {
            best = alike;
            found = shift;
        }
    }
    if (found == G_MAXINT)
        return;

    double before = likeness(own, other, found - 1, &deviation);
    double after = likeness(own, other, found + 1, &deviation);
    if (!(before < best && after < best))
        return;

    /* Late readings lie ahead on both passes, so the other's anomaly lies behind. */
    double shift = found + (after - before) / (2 * (2 * best - before - after));
    double doubt = line->step * (1 + 2 * noise / deviation) / closing;
    g_array_append_vals(votes, &(Vote){-shift * line->step / closing, 1 / (doubt * doubt)}, 1);
}

/* Compares a crest's pass with the nearest that runs the other way, on each side. */
static void canvass(const TlSpots *spots, const TlSpot *crest, double noise, double radius,
                    GArray *votes)
{
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(guint));
    const TlSpot *next = tl_spot_next(spots, crest, 1), *nearest[2] = {NULL, NULL};
    Line line = {
        crest->at, tl_spot_course(spots, crest),
        fmax(STEP, next != NULL ? 8 * tl_point_distance(crest->at, next->at) / WINDOW : 0)};
    Profile own, other;

    tl_spots_near(spots, crest->at, radius, found);
    for (guint i = 0; i < found->len; i++) {
        const TlSpot *spot = spots->all + g_array_index(found, guint, i);
        const TlSpot **best =
            &nearest[tl_point_cross(line.course, tl_point_sub(spot->at, crest->at)) > 0];

        if ((*best == NULL ||
             tl_point_distance(spot->at, crest->at) < tl_point_distance((*best)->at, crest->at)) &&
            tl_point_dot(tl_spot_course(spots, spot), line.course) < -PARALLEL)
            *best = spot;
    }
    trace_profile(spots, crest, &line, &own);
    for (int side = 0; side < 2; side++) {
        if (nearest[side] == NULL)
            continue;
        trace_profile(spots, nearest[side], &line, &other);
        compare(&own, &other, &line, noise, votes);
    }
}

static int compare_votes(gconstpointer a, gconstpointer b)
{
    double first = ((const Vote *)a)->lag, second = ((const Vote *)b)->lag;

    return (first > second) - (first < second);
}

/* Of sorted votes. */
static double weighted_quantile(const GArray *votes, double share)
{
    const Vote *vote = (const Vote *)votes->data;
    double left = 0;

    for (guint i = 0; i < votes->len; i++)
        left += share * vote[i].weight;
    while ((left -= vote->weight) > 0)
        vote++;
    return vote->lag;
}

/* A slanting anomaly votes too high on one side and too low on the other, so a mean is taken. */
static gboolean count_votes(GArray *votes, double *lag)
{
    double weights = 0, sum = 0, squares = 0, weights_squared = 0;

    if (votes->len == 0)
        return FALSE;
    g_array_sort(votes, compare_votes);

    double low = weighted_quantile(votes, 0.25), high = weighted_quantile(votes, 0.75);
    double fence = fmax(1.5 * (high - low), MOST_DOUBT / 2);
    for (guint i = 0; i < votes->len; i++) {
        Vote vote = g_array_index(votes, Vote, i);

        if (vote.lag < low - fence || vote.lag > high + fence)
            continue;
        weights += vote.weight;
        weights_squared += vote.weight * vote.weight;
        sum += vote.weight * vote.lag;
        squares += vote.weight * vote.lag * vote.lag;
    }
    *lag = sum / weights;

    double scatter = (squares / weights - *lag * *lag) * weights_squared / (weights * weights);
    return fmax(scatter, 1 / weights) <= MOST_DOUBT * MOST_DOUBT;
}

static gboolean is_near_any(const GArray *fits, TlPoint at)
{
    for (guint i = 0; i < fits->len; i++) {
        const TlCrestFit *fit = &g_array_index(fits, TlCrestFit, i);
        if (tl_point_distance(fit->source.at, at) < fit->radius)
            return TRUE;
    }
    return FALSE;
}

/*
 * A dipole's lobes lie askew, which comparing passes takes for lag. Where sources explain the
 * strongest anomalies well, this goes towards the lag with which they explain them best.
 */
static double refine(const TlEvidence *evidence, const GArray *crests)
{
    g_autoptr(GArray) fits = g_array_new(FALSE, FALSE, sizeof(TlCrestFit));
    g_autoptr(GArray) witnesses = g_array_new(FALSE, FALSE, sizeof(TlWitness));
    double less = 0, more = 0; /* misfits there, against each fit's own */

    for (guint i = 0; i < crests->len && fits->len < MOST_FITTED; i++) {
        const TlSpot *crest = evidence->spots->all + g_array_index(crests, guint, i);
        if (is_near_any(fits, crest->at))
            continue;

        TlCrestFit fit = tl_crest_fit(evidence, crest, witnesses);
        g_array_append_val(fits, fit);
        if (!(fit.unexplained < MOST_UNEXPLAINED))
            continue;
        fit.search.lag = -NUDGE;
        less += tl_source_fit(&fit.search, &fit.source).misfit / fit.source.misfit - 1;
        fit.search.lag = NUDGE;
        more += tl_source_fit(&fit.search, &fit.source).misfit / fit.source.misfit - 1;
    }

    double step = less + more > 0.1 ? (less - more) / (2 * (less + more)) : 0;
    return evidence->lag + NUDGE * CLAMP(step, -3, 3);
}

gboolean tl_lag_find(const TlSpots *spots, double noise, double line_spacing, double *lag)
{
    g_autoptr(TlHeap) heap = tl_spots_crests(spots, LEAST_CREST * noise);
    g_autoptr(GArray) crests = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GArray) votes = g_array_new(FALSE, FALSE, sizeof(Vote));

    for (guint index = 0; crests->len < MOST_CRESTS && tl_heap_pop(heap, NULL, &index);) {
        g_array_append_val(crests, index);
        canvass(spots, spots->all + index, noise, fmax(3.3 * line_spacing, 1), votes);
    }
    if (!count_votes(votes, lag))
        return FALSE;
    for (int round = 0; round < 2; round++)
        *lag = refine(&(TlEvidence){spots, NULL, line_spacing, noise, *lag}, crests);
    return TRUE;
}

/* Readings that arrive just after the fix is lost were taken while it was still good. */
static guint with_stragglers(TlTrace *trace, TlSpell spell, double lag)
{
    const double *time = trace->readings->time;
    double level = trace->raw[spell.last] - trace->values[spell.last];
    guint last = spell.last;

    while (last + 1 < trace->readings->count && !tl_trace_is_good(trace, last + 1) &&
           trace->verdicts[last + 1] != TL_READING_NO_VALUE && time[last + 1] >= time[last] &&
           time[last + 1] - lag <= time[spell.last]) {
        last++;
        trace->values[last] = trace->raw[last] - level;
    }
    return last;
}

static void apply_in_spell(TlTrace *trace, TlSpell spell, double lag)
{
    const double *time = trace->readings->time;
    guint before = spell.first, after = spell.first, last = with_stragglers(trace, spell, lag);

    for (guint i = spell.first; i <= last; i++) {
        double then = time[i] - lag;

        if (isnan(trace->values[i]) || then < time[spell.first] || then > time[spell.last])
            continue;
        while (time[after] < then) {
            before = after;
            while (!tl_trace_is_good(trace, ++after))
                continue;
        }

        double span = time[after] - time[before];
        trace->sensed[i] = tl_point_between(trace->at[before], trace->at[after],
                                            span > 0 ? (then - time[before]) / span : 0);
    }
}

void tl_lag_apply(TlTrace *trace, double lag)
{
    gboolean is_shifted = lag != 0 && trace->readings->time != NULL;

    for (guint i = 0; i < trace->readings->count; i++)
        trace->sensed[i] =
            !is_shifted && tl_trace_is_good(trace, i) ? trace->at[i] : (TlPoint){NAN, NAN};
    for (guint i = 0; is_shifted && i < trace->spells->len; i++)
        apply_in_spell(trace, g_array_index(trace->spells, TlSpell, i), lag);
}
