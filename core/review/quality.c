#include "core/review/quality.h"

#include <glib/gi18n-lib.h>

#include "core/base/number.h"
#include "core/base/quantile.h"
#include "core/review/trace.h"

/* m/s. Readings taken at a halt would flatter the spacing and the speed. */
#define STANDING 0.05

static const struct {
    const char *name, *title;
} KINDS[] =
    {
        {"coverage", N_("Coverage")},
        {"widest-gap", N_("Widest gap")},
        {"spacing", N_("Spacing along the track")},
        {"speed", N_("Speed")},
        {"fix", N_("Position fix")},
        {"cross-track", N_("Cross-track error")},
        {"known-items", N_("Known items")},
},
  OUTCOMES[] = {{"unknown", N_("Not known")}, {"pass", N_("Pass")}, {"fail", N_("Fail")}};

typedef struct {
    guint all, within;
} Share;

/* Down, so that a figure never seems to reach a limit that it misses. */
static double hundredths(double percent)
{
    return floor(percent * 100 + 1e-6) / 100;
}

/* Takes `result`. */
static void settle(TlQualityCheck *check, double value, gboolean passes, char *result)
{
    check->outcome = passes ? TL_OUTCOME_PASS : TL_OUTCOME_FAIL;
    check->value = value;
    check->result = result;
}

static void settle_share(TlQualityCheck *check, Share share, double least, const char *unknown)
{
    double percent = share.all > 0 ? 100.0 * share.within / share.all : NAN;

    if (share.all == 0)
        check->result = g_strdup(unknown);
    else
        settle(check, percent, percent >= least, g_strdup_printf(_("%.2f%%"), hundredths(percent)));
}

static void add_fault(TlQualityCheck *check, TlPoint from, TlPoint to)
{
    g_array_append_vals(check->faults, &(TlEdge){from, to}, 1);
}

static void check_ground(TlQuality *quality, const TlCoverage *coverage, const TlLimits *limits)
{
    TlQualityCheck *covered = &quality->checks[TL_QUALITY_COVERAGE];
    TlQualityCheck *narrow = &quality->checks[TL_QUALITY_WIDEST_GAP];
    double widest = 0;

    covered->limit = g_strdup_printf(_("at least %g%%"), limits->coverage);
    narrow->limit = g_strdup_printf(_("at most %g m"), limits->widest_gap);
    if (coverage == NULL) {
        covered->result = g_strdup(_("No field to cover"));
        narrow->result = g_strdup(covered->result);
        return;
    }
    for (guint i = 0; i < coverage->gaps->len; i++) {
        const TlCoverageGap *gap = &g_array_index(coverage->gaps, TlCoverageGap, i);

        widest = fmax(widest, gap->width);
        add_fault(covered, gap->widest, gap->widest);
        if (gap->width > limits->widest_gap)
            add_fault(narrow, gap->widest, gap->widest);
    }
    settle(covered, coverage->percent, coverage->percent + 1e-8 >= limits->coverage,
           g_strdup_printf(_("%.2f%%"), hundredths(coverage->percent)));

    /* Hairlines are not measured, so a limit that is finer still is broken by any. */
    if (widest == 0 && coverage->uncovered->len > 0)
        settle(narrow, TL_HAIRLINE, limits->widest_gap >= TL_HAIRLINE,
               g_strdup_printf(_("under %g m"), TL_HAIRLINE));
    else
        settle(narrow, widest, widest <= limits->widest_gap, g_strdup_printf(_("%.2f m"), widest));
}

static double station_time(const TlTrace *trace, const TlStation *station)
{
    return (tl_trace_clock(trace, station->first) + tl_trace_clock(trace, station->last)) / 2;
}

/* Over a few stations, as one is too short to time. NaN where it is not known. */
static double speed_at(const TlTrace *trace, guint index)
{
    const TlStation *all = (const TlStation *)trace->stations->data;
    guint first = index, last = index;
    double length = 0;

    for (; index - first < 2 && all[first].is_joined; first--)
        length += tl_point_distance(all[first - 1].at, all[first].at);
    for (; last - index < 2 && last + 1 < trace->stations->len && all[last + 1].is_joined; last++)
        length += tl_point_distance(all[last].at, all[last + 1].at);

    double seconds = station_time(trace, all + last) - station_time(trace, all + first);
    return trace->readings->time != NULL && seconds > 0 ? length / seconds : NAN;
}

typedef struct {
    Share spacing, speed, fix;
    GArray *errors; /* of double: cross-track */
} Tally;

static gboolean follows_the_plan(const TlReadings *readings, guint row)
{
    double state = tl_readings_trait(readings, TL_TRAIT_STATE, row);

    return (isnan(state) || state == TL_STATE_DRIVING) &&
           isfinite(tl_readings_trait(readings, TL_TRAIT_CROSS_TRACK, row));
}

static void check_station(TlQuality *quality, const TlTrace *trace, guint index,
                          const TlLimits *limits, Tally *tally)
{
    const TlStation *station = &g_array_index(trace->stations, TlStation, index);
    const TlStation *before = station->is_joined ? station - 1 : station;
    double speed = speed_at(trace, index);
    gboolean is_sparse = FALSE, is_off = FALSE;
    guint previous = station->is_joined ? before->last : station->first;

    for (guint row = station->first; row <= station->last && !(speed < STANDING); row++) {
        if (!tl_trace_is_good(trace, row))
            continue;
        if (row != previous) {
            gboolean is_near =
                tl_point_distance(trace->at[previous], trace->at[row]) <= limits->spacing + 1e-4;
            tally->spacing.all++;
            tally->spacing.within += is_near;
            is_sparse |= !is_near;
        }
        tally->speed.all += !isnan(speed);
        tally->speed.within += speed <= limits->speed;
        if (follows_the_plan(trace->readings, row)) {
            double error = tl_readings_trait(trace->readings, TL_TRAIT_CROSS_TRACK, row);
            g_array_append_val(tally->errors, error);
            is_off |= fabs(error) > limits->cross_track_95;
        }
        previous = row;
    }
    if (is_sparse)
        add_fault(&quality->checks[TL_QUALITY_SPACING], before->at, station->at);
    if (speed > limits->speed)
        add_fault(&quality->checks[TL_QUALITY_SPEED], before->at, station->at);
    if (is_off)
        add_fault(&quality->checks[TL_QUALITY_CROSS_TRACK], before->at, station->at);
}

/* A stretch with a bad fix is drawn from the last good place to the next. */
static void check_fix(TlQualityCheck *check, const TlTrace *trace, Share *share)
{
    guint last_good = G_MAXUINT;
    gboolean is_lost = FALSE;

    if (trace->readings->traits[TL_TRAIT_FIX] == NULL)
        return;
    for (guint row = 0; row < trace->readings->count; row++) {
        TlReadingVerdict verdict = trace->verdicts[row];
        gboolean is_bad = verdict == TL_READING_BAD_FIX || verdict == TL_READING_NO_POSITION ||
                          verdict == TL_READING_JUMPED;

        share->all++;
        share->within += !is_bad;
        if (!is_bad && is_lost)
            add_fault(check, trace->at[MIN(last_good, row)], trace->at[row]);
        if (!is_bad)
            last_good = row;
        is_lost = is_bad;
    }
    if (is_lost && last_good != G_MAXUINT)
        add_fault(check, trace->at[last_good], trace->at[last_good]);
}

static void check_cross_track(TlQuality *quality, GArray *errors, const TlLimits *limits)
{
    TlQualityCheck *check = &quality->checks[TL_QUALITY_CROSS_TRACK];
    g_autofree double *sizes = g_new(double, errors->len);
    const int middle = TL_HISTOGRAM_BINS / 2;
    double squares = 0;

    check->limit = g_strdup_printf(_("at most %g m RMS, and 95%% within %g m"),
                                   limits->cross_track_rms, limits->cross_track_95);
    if (errors->len == 0) {
        quality->cross_track_rms = quality->cross_track_95 = NAN;
        check->result = g_strdup(_("Not recorded"));
        return;
    }
    for (guint i = 0; i < errors->len; i++) {
        sizes[i] = fabs(g_array_index(errors, double, i));
        squares += sizes[i] * sizes[i];
    }
    quality->cross_track_rms = sqrt(squares / errors->len);
    quality->cross_track_95 = tl_quantile(sizes, errors->len, 0.95);
    quality->bin_width = tl_round_step(fmax(1.5 * quality->cross_track_95 / middle, 0.001));
    for (guint i = 0; i < errors->len; i++) {
        double bin = round(g_array_index(errors, double, i) / quality->bin_width);
        quality->histogram[middle + (int)CLAMP(bin, -middle, middle)]++;
    }
    settle(check, quality->cross_track_rms,
           quality->cross_track_rms <= limits->cross_track_rms &&
               quality->cross_track_95 <= limits->cross_track_95,
           g_strdup_printf(_("%.3f m RMS, 95%% within %.3f m"), quality->cross_track_rms,
                           quality->cross_track_95));
}

static void check_track(TlQuality *quality, const GPtrArray *traces, const TlNotebook *notebook)
{
    static const char *const FIXES[] = {N_("RTK fixed"), N_("RTK fixed or float"), N_("a fix")};
    const TlLimits *limits = &notebook->limits;
    g_autoptr(GArray) errors = g_array_new(FALSE, FALSE, sizeof(double));
    Tally tally = {.errors = errors};
    TlQualityCheck *spacing = &quality->checks[TL_QUALITY_SPACING];
    TlQualityCheck *speed = &quality->checks[TL_QUALITY_SPEED];
    TlQualityCheck *fix = &quality->checks[TL_QUALITY_FIX];

    for (guint t = 0; t < traces->len; t++) {
        const TlTrace *trace = traces->pdata[t];

        for (guint i = 0; i < trace->stations->len; i++)
            check_station(quality, trace, i, limits, &tally);
        check_fix(fix, trace, &tally.fix);
    }
    spacing->limit = g_strdup_printf(_("%g%% within %g m"), limits->spacing_share, limits->spacing);
    speed->limit = g_strdup_printf(_("%g%% within %g m/s"), limits->speed_share, limits->speed);
    /* Translators: as in "99% with RTK fixed" */
    fix->limit = g_strdup_printf(_("%g%% with %s"), limits->fix_share,
                                 _(FIXES[notebook->processing.accepted_fix]));
    settle_share(spacing, tally.spacing, limits->spacing_share, _("No unbroken track"));
    settle_share(speed, tally.speed, limits->speed_share, _("No track with times"));
    settle_share(fix, tally.fix, limits->fix_share, _("Not recorded"));
    check_cross_track(quality, errors, limits);
}

static void check_items(TlQualityCheck *check, const GArray *matches, const TlLimits *limits)
{
    check->limit = g_strdup_printf(_("each found within %g m"), limits->item_offset);
    for (guint i = 0; i < matches->len; i++) {
        const TlMatch *match = &g_array_index(matches, TlMatch, i);
        if (!(match->offset <= limits->item_offset))
            add_fault(check, match->at, match->at);
    }
    if (matches->len == 0)
        check->result = g_strdup(_("None listed"));
    else
        settle(check, check->faults->len, check->faults->len == 0,
               g_strdup_printf(_("%u of %u"), matches->len - check->faults->len, matches->len));
}

TlQuality *tl_quality_new(const GPtrArray *traces, const TlCoverage *coverage,
                          const GArray *matches, const TlNotebook *notebook)
{
    TlQuality *quality = g_new0(TlQuality, 1);

    for (guint i = 0; i < TL_QUALITY_CHECKS; i++)
        quality->checks[i] =
            (TlQualityCheck){.value = NAN, .faults = g_array_new(FALSE, FALSE, sizeof(TlEdge))};
    check_ground(quality, coverage, &notebook->limits);
    check_track(quality, traces, notebook);
    check_items(&quality->checks[TL_QUALITY_KNOWN_ITEMS], matches, &notebook->limits);
    return quality;
}

void tl_quality_free(TlQuality *quality)
{
    for (guint i = 0; i < TL_QUALITY_CHECKS; i++) {
        g_free(quality->checks[i].result);
        g_free(quality->checks[i].limit);
        g_array_unref(quality->checks[i].faults);
    }
    g_free(quality);
}

guint tl_quality_count(const TlQuality *quality, TlOutcome outcome)
{
    guint count = 0;

    for (guint i = 0; i < TL_QUALITY_CHECKS; i++)
        count += quality->checks[i].outcome == outcome;
    return count;
}

const char *tl_quality_kind_name(TlQualityKind kind)
{
    return KINDS[kind].name;
}

const char *tl_outcome_name(TlOutcome outcome)
{
    return OUTCOMES[outcome].name;
}

const char *tl_quality_kind_describe(TlQualityKind kind)
{
    return _(KINDS[kind].title);
}

const char *tl_outcome_describe(TlOutcome outcome)
{
    return _(OUTCOMES[outcome].title);
}
