/* A sensor's own file, placed by the times of a track. */
#include "core/formats/readings/source.h"

#include <glib/gi18n-lib.h>

#include "core/base/number.h"
#include "core/formats/readings/steps.h"
#include "core/formats/table/moment.h"

#define SAME_TIME 1e-6 /* s */
#define CLOCK_SLIP 1.0 /* s that a track's clock may be set back */
#define MOST_DAYS 400

/* Rows of the track whose times never fall. */
typedef struct {
    guint first, last;
    double start, end;
} Stretch;

typedef struct {
    const TlReadings *track;
    GArray *stretches; /* in order of time */
    guint8 *steps;     /* of TlStepKind, for each row */
} Route;

static int compare_stretches(gconstpointer a, gconstpointer b)
{
    const Stretch *first = a, *second = b;

    return (first->start > second->start) - (first->start < second->start);
}

static GArray *find_stretches(const TlReadings *track)
{
    GArray *stretches = g_array_new(FALSE, FALSE, sizeof(Stretch));

    for (guint i = 0; i < track->count; i++) {
        Stretch stretch = {i, i, track->time[i]};

        if (isnan(stretch.start))
            continue;
        while (i + 1 < track->count && track->time[i + 1] >= track->time[i])
            i++;
        stretch.last = i;
        stretch.end = track->time[i];
        g_array_append_val(stretches, stretch);
    }
    g_array_sort(stretches, compare_stretches);
    return stretches;
}

/* Where tracks were laid end to end with their clocks restarting, one time has several places. */
static gboolean check_stretches(const Route *route, GError **error)
{
    const Stretch *all = (const Stretch *)route->stretches->data;

    if (route->stretches->len == 0)
        return tl_fail(error, TL_ERROR_INVALID, _("%s has no times to join by"),
                       route->track->name);
    for (guint i = 1; i < route->stretches->len; i++) {
        if (all[i].start < all[i - 1].end - CLOCK_SLIP)
            return tl_fail(
                error, TL_ERROR_INVALID,
                _("Readings %u and %u of %s begin tracks that share their times; join to "
                  "one track at a time"),
                all[i - 1].first + 1, all[i].first + 1, route->track->name);
    }
    return TRUE;
}

/* The last row of the track that is not after `time`; FALSE where the track has no such time. */
static gboolean find_row(const Route *route, double time, guint *row)
{
    const Stretch *all = (const Stretch *)route->stretches->data;
    guint low = 0, high = route->stretches->len - 1;

    time += SAME_TIME;
    while (low < high) {
        guint middle = (low + high + 1) / 2;
        if (all[middle].start <= time)
            low = middle;
        else
            high = middle - 1;
    }
    if (!(time >= all[low].start && time <= all[low].end + 2 * SAME_TIME))
        return FALSE;
    high = all[low].last;
    low = all[low].first;
    while (low < high) {
        guint middle = (low + high + 1) / 2;
        if (route->track->time[middle] <= time)
            low = middle;
        else
            high = middle - 1;
    }
    *row = low;
    return TRUE;
}

/* A higher GGA number is not a better fix. */
static int fix_merit(double fix)
{
    if (isnan(fix) || fix == TL_FIX_NONE)
        return 0;
    return 1 + tl_fix_is_accepted(fix, TL_ACCEPT_ANY_FIX) +
           tl_fix_is_accepted(fix, TL_ACCEPT_RTK_FLOAT) +
           tl_fix_is_accepted(fix, TL_ACCEPT_RTK_FIXED);
}

static float blend_trait(TlTrait trait, float from, float to, double share)
{
    switch (trait) {
    case TL_TRAIT_FIX:
        return fix_merit(to) < fix_merit(from) ? to : from;
    case TL_TRAIT_STATE:
    case TL_TRAIT_SATELLITES:
        return share < 0.5 ? from : to;
    case TL_TRAIT_ESTIMATED:
        return fmaxf(from, to);
    case TL_TRAIT_HEADING:
        return (float)fmod(from + share * remainder(to - from, 360) + 360, 360);
    default:
        return (float)(from + share * (to - from));
    }
}

/* FALSE where the track does not know where it was just then. */
static gboolean place_row(const Route *route, guint from, TlReadings *readings, guint index)
{
    const TlReadings *track = route->track;
    double late = readings->time[index] - track->time[from];
    guint to = late > SAME_TIME && from + 1 < track->count ? from + 1 : from;
    double share = to > from ? late / (track->time[to] - track->time[from]) : 0;
    TlLonLat a = track->at[from], b = track->at[to];

    if (route->steps[from] == TL_STEP_ASTRAY || (to > from && route->steps[to] != TL_STEP_SOUND) ||
        !tl_lonlat_is_valid(a))
        return FALSE;
    readings->at[index] = (TlLonLat){remainder(a.lon + share * remainder(b.lon - a.lon, 360), 360),
                                     a.lat + share * (b.lat - a.lat)};
    for (TlTrait trait = 0; trait < TL_TRAITS; trait++) {
        if (track->traits[trait] != NULL)
            readings->traits[trait][index] =
                blend_trait(trait, track->traits[trait][from], track->traits[trait][to], share);
    }
    return TRUE;
}

/* A sensor that is slower than the track may have read nothing while the track was at fault. */
static gboolean hides_fault(const Route *route, guint from, guint to, double fix)
{
    for (guint row = from + 1; row <= to; row++) {
        if (route->steps[row] != TL_STEP_SOUND ||
            fix_merit(tl_readings_trait(route->track, TL_TRAIT_FIX, row)) < fix_merit(fix))
            return TRUE;
    }
    return to < from;
}

static guint place_rows(const Route *route, TlReadings *readings)
{
    guint placed = 0, last_row = 0, last_index = 0;

    for (guint i = 0, row = 0; i < readings->count; i++) {
        if (!find_row(route, readings->time[i], &row) || !place_row(route, row, readings, i))
            continue;
        if (placed++ > 0) {
            double fix = tl_readings_trait(readings, TL_TRAIT_FIX, i);
            double last_fix = tl_readings_trait(readings, TL_TRAIT_FIX, last_index);

            readings->starts_line[i] |= hides_fault(
                route, last_row, row, fix_merit(fix) < fix_merit(last_fix) ? fix : last_fix);
        }
        last_row = row;
        last_index = i;
    }
    return placed;
}

static Stretch find_range(const TlReadings *readings)
{
    Stretch range = {.start = NAN, .end = NAN};

    for (guint i = 0; i < readings->count; i++) {
        range.start = fmin(range.start, readings->time[i]);
        range.end = fmax(range.end, readings->time[i]);
    }
    return range;
}

/* The whole days to add to a time of day, by which most of the sensor's rows meet the track. */
static double find_days(const Route *route, const TlReadings *readings, GPtrArray *warnings)
{
    Stretch own = find_range(readings), track = find_range(route->track);
    double first = ceil((track.start - own.end) / TL_DAY), best = 0;
    guint most = 0, rivals = 0;

    for (int tried = 0; tried < MOST_DAYS && own.start + (first + tried) * TL_DAY <= track.end;
         tried++) {
        double days = first + tried;
        guint met = 0;

        for (guint i = 0, row = 0; i < readings->count; i += readings->count / 4096 + 1)
            met += find_row(route, readings->time[i] + days * TL_DAY, &row) &&
                   route->steps[MIN(row + 1, route->track->count - 1)] == TL_STEP_SOUND;
        rivals = met > most ? 0 : rivals + (met == most && met > 0);
        if (met > most || (met == most && days == 0)) {
            most = met;
            best = days;
        }
    }
    if (rivals > 0 && best != 0)
        tl_warn(warnings, _("The times of day fit several days of the track, and the first was "
                            "taken; for another, add 86400 s a day to the offset"));
    return best;
}

static char *describe_time(double time, gboolean is_dated)
{
    g_autoptr(GDateTime) moment =
        fabs(time) < 1e11 ? g_date_time_new_from_unix_utc((gint64)floor(time)) : NULL;

    if (moment != NULL && is_dated)
        return g_date_time_format(moment, "%F %T UTC");

    GString *text = g_string_new(NULL);
    tl_number_append(text, time, 1);
    g_string_append(text, " s");
    if (moment != NULL && time >= 0 && time < 2 * TL_DAY) {
        g_autofree char *clock = g_date_time_format(moment, "%T");
        g_string_append_printf(text, " (%s)", clock);
    }
    return g_string_free(text, FALSE);
}

static gboolean fail_apart(const TlReadings *track, Stretch own, gboolean is_dated, GError **error)
{
    Stretch range = find_range(track);
    g_autofree char *own_start = describe_time(own.start, is_dated);
    g_autofree char *own_end = describe_time(own.end, is_dated);
    g_autofree char *start = describe_time(range.start, track->is_dated);
    g_autofree char *end = describe_time(range.end, track->is_dated);

    return tl_fail(error, TL_ERROR_INVALID,
                   _("The times do not overlap: the file runs from %s to %s, and %s has positions "
                     "from %s to %s; check the clocks’ time zones, and give the difference as the "
                     "offset"),
                   own_start, own_end, track->name, start, end);
}

static void take_after(TlReadings *readings, const TlReadings *track)
{
    readings->crs = g_strdup(track->crs);
    readings->is_local = track->is_local;
    readings->local_origin = track->local_origin;
    readings->simulated |= track->simulated;
    readings->is_dated = track->is_dated;
    readings->swath = track->swath;
    for (guint i = 0; i < track->warnings->len; i++)
        g_ptr_array_add(readings->warnings, g_strdup(track->warnings->pdata[i]));
    for (TlTrait trait = 0; trait < TL_TRAITS; trait++) {
        g_clear_pointer(&readings->traits[trait], g_free);
        if (track->traits[trait] != NULL)
            tl_readings_add_trait(readings, trait);
    }
}

static gboolean join(const TlReadings *track, TlReadings *readings, double offset,
                     GPtrArray *warnings, GError **error)
{
    if (track->time == NULL || track->count == 0)
        return tl_fail(error, TL_ERROR_INVALID, _("%s has no times to join by"), track->name);
    if (readings->time == NULL || readings->channels[0] == NULL)
        return tl_fail(error, TL_ERROR_FORMAT,
                       _("A sensor’s file needs a column of times and one of readings"));

    g_autoptr(GArray) stretches = find_stretches(track);
    g_autofree guint8 *steps = tl_steps_judge(track);
    const Route route = {track, stretches, steps};
    if (!check_stretches(&route, error))
        return FALSE;
    for (guint i = 0; i < readings->count; i++)
        readings->time[i] += offset;

    Stretch own = find_range(readings);
    gboolean is_dated = readings->is_dated;
    double days = is_dated && track->is_dated ? 0 : find_days(&route, readings, warnings);
    for (guint i = 0; i < readings->count; i++)
        readings->time[i] += days * TL_DAY;
    take_after(readings, track);
    return place_rows(&route, readings) > 0 || fail_apart(track, own, is_dated, error);
}

TlReadings *tl_readings_join(const TlReadings *track, const char *path, double offset,
                             const TlReadOptions *options, GPtrArray *warnings,
                             GCancellable *cancellable, GError **error)
{
    TlReadOptions own = options != NULL ? *options : (TlReadOptions){0};
    g_autoptr(GPtrArray) said = g_ptr_array_new_with_free_func(g_free);
    const TlSource source = {path, &own, said, cancellable, TRUE};

    /* The fix is the track's. */
    own.fix_column = NULL;

    g_autoptr(TlReadings) readings = tl_source_read(&source, error);
    gboolean joined = readings != NULL && join(track, readings, offset, said, error);
    if (joined)
        tl_readings_take_tally(readings, said);
    else
        tl_error_name_file(error, path);
    tl_source_hand_over_warnings(&source, readings, warnings);
    return joined ? g_steal_pointer(&readings) : NULL;
}
