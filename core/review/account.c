#include "core/review/account.h"

#include <glib/gi18n-lib.h>

#include "core/base/number.h"

#define SHORTEST_LEVELLED 10.0 /* m */
#define MUCH_BARRED 0.05       /* of the ground to cover */

#define SAY(list, ...) g_ptr_array_add(list, g_strdup_printf(__VA_ARGS__))

static void tell_of_estimates(TlReview *review, const TlReadings *readings)
{
    const float *marks = readings->traits[TL_TRAIT_ESTIMATED];
    guint estimated = 0;

    for (guint i = 0; marks != NULL && i < readings->count; i++)
        estimated += marks[i] > 0;
    if (estimated > 0)
        SAY(review->warnings,
            _("%s has no hitch angle for %u of %u readings, so the trailer’s position there is "
              "estimated; on slopes and in turns the true coverage may differ"),
            readings->name, estimated, readings->count);
}

static void tell_of_swath(TlReview *review, const TlReadings *readings)
{
    double swath = review->mission->rig.swath;

    if (review->coverage == NULL)
        return;
    if (readings->swath > 0 && readings->swath < swath)
        SAY(review->warnings, _("%s was driven with a swath of %g m, and covers only that"),
            readings->name, readings->swath);
    else if (readings->swath == 0 && !review->knows_swath)
        SAY(review->warnings, _("%s does not record its swath; %g m is assumed"), readings->name,
            swath);
}

static void tell_of_doubts(TlReview *review, const TlTrace *trace)
{
    const TlProcessing *processing = &review->notebook->processing;
    const char *name = trace->readings->name;

    if (trace->is_flat)
        SAY(review->warnings, _("The readings of %s never change; check that the sensor worked"),
            name);
    if (trace->is_shuffled)
        SAY(review->warnings,
            _("The rows of %s are not in the order of their times, and cover "
              "nothing; sort them"),
            name);
    if (trace->values != NULL && trace->length > 0 && trace->length < SHORTEST_LEVELLED &&
        (processing->level_drift || processing->level_stripes))
        SAY(review->warnings,
            _("%s is too short to level, which may hide an anomaly; look at it "
              "with levelling off"),
            name);
}

static void tell_of_readings(TlReview *review)
{
    static const char *const ACCEPTED[] = {
        N_("Readings count only where the fix, if recorded, is RTK fixed"),
        N_("Readings count only where the fix, if recorded, is RTK fixed or float"),
        N_("Readings count with any fix from satellites"),
    };
    static const char *const LEFT_OUT[] = {
        [TL_READING_NO_POSITION] = N_("no position"),
        [TL_READING_BAD_FIX] = N_("a fix that is not good enough"),
        [TL_READING_BAD_TIME] = N_("a corrupt time"),
        [TL_READING_JUMPED] = N_("a position that jumped"),
        [TL_READING_NO_VALUE] = N_("no value, or one that was stuck"),
    };
    const TlProcessing *processing = &review->notebook->processing;

    SAY(review->steps, "%s", _(ACCEPTED[processing->accepted_fix]));
    SAY(review->steps, _("No dropout, jump or step of over %g m is bridged"),
        processing->longest_step);
    for (TlReadingVerdict verdict = TL_READING_GOOD + 1; verdict < TL_READING_VERDICTS; verdict++) {
        if (review->counts[verdict] > 0)
            SAY(review->warnings, _("Left out for having %s: %u of %u readings"),
                _(LEFT_OUT[verdict]), review->counts[verdict], review->readings);
    }
    for (guint i = 0; i < review->traces->len; i++) {
        const TlTrace *trace = review->traces->pdata[i];

        if (review->channel != NULL && trace->raw == NULL)
            SAY(review->warnings, _("%s has no channel “%s”, and covers nothing"),
                trace->readings->name, review->channel);
        else if (review->coverage != NULL && trace->readings->traits[TL_TRAIT_FIX] == NULL)
            SAY(review->warnings, _("%s does not say how good its positions are; all are trusted"),
                trace->readings->name);
        tell_of_estimates(review, trace->readings);
        tell_of_swath(review, trace->readings);
        tell_of_doubts(review, trace);
    }
}

static void tell_of_coverage(TlReview *review)
{
    if (review->coverage == NULL)
        return;
    SAY(review->steps,
        _("Coverage: a swath of %g m along the smoothed track, against the fields less %g m round "
          "obstacles and fence"),
        review->mission->rig.swath, review->mission->survey.clearance);
    if (review->coverage->barred_area > MUCH_BARRED * review->coverage->target_area)
        SAY(review->warnings,
            _("%.0f m² of the fields lie under obstacles, outside the fence or "
              "within their clearance, and are not counted"),
            review->coverage->barred_area);
    if (review->coverage->percent < 1e-6 && review->counts[TL_READING_GOOD] > 0)
        SAY(review->warnings, _("No unbroken track of good readings lies on the field"));
    if (review->channel == NULL)
        SAY(review->warnings, _("There is no sensor channel; coverage is that of the track alone"));
}

static void tell_of_lag(TlReview *review)
{
    double lag = tl_number_shown(review->map->lag, 2);

    switch (review->map->lag_source) {
    case TL_LAG_GIVEN:
        SAY(review->steps, _("Lag corrected by %.2f s, as given"), lag);
        break;
    case TL_LAG_FOUND:
        SAY(review->steps, _("Lag corrected by %.2f s, found from opposite passes"), lag);
        break;
    case TL_LAG_NOT_FOUND:
        SAY(review->warnings, _("The lag could not be found, as too few anomalies show alike on "
                                "opposite passes; give it, or targets may be misplaced"));
        break;
    case TL_LAG_NO_TIME:
        SAY(review->warnings, _("The readings have no times, so no lag is corrected"));
        break;
    case TL_LAG_OFF:
        break;
    }
}

static void tell_of_map(TlReview *review)
{
    const TlProcessing *processing = &review->notebook->processing;
    const TlSensorMap *map = review->map;

    if (processing->despike)
        SAY(review->steps, _("Spikes replaced by the median of their neighbours: %u"), map->spikes);
    if (processing->level_drift)
        SAY(review->steps, _("Drift levelled by a running median along the track"));
    if (processing->level_stripes)
        SAY(review->steps, _("Stripes levelled by the median of each pass"));
    tell_of_lag(review);
    SAY(review->steps,
        _("Gridded by inverse distance in cells of %g m, blank beyond %.2f m from the track"),
        map->grid->cell, map->reach);
    SAY(review->steps, _("Anomalies of over %.4g picked, with noise of %.3g"), map->threshold,
        map->noise);
    if (map->has_more_picks)
        SAY(review->warnings, _("Only the %d strongest anomalies are picked; raise the threshold"),
            TL_MAX_PICKS);
}

static void tell_of_marks(TlReview *review)
{
    guint picked = 0;

    for (guint i = 0; i < review->targets->len; i++)
        picked += g_array_index(review->targets, TlTarget, i).is_picked;

    guint deleted = review->map != NULL ? review->map->picks->len - picked : 0;
    if (deleted > 0 || picked < review->targets->len)
        SAY(review->steps, _("Targets edited by hand: %u added, %u deleted"),
            review->targets->len - picked, deleted);
}

/* A track that was joined to several files has lent its warnings to each. */
static void tell_of_files(TlReview *review)
{
    for (guint t = 0; t < review->traces->len; t++) {
        const GPtrArray *said = ((const TlTrace *)review->traces->pdata[t])->readings->warnings;

        for (guint i = 0; i < said->len; i++) {
            if (!g_ptr_array_find_with_equal_func(review->warnings, said->pdata[i], g_str_equal,
                                                  NULL))
                g_ptr_array_add(review->warnings, g_strdup(said->pdata[i]));
        }
    }
}

void tl_review_give_account(TlReview *review)
{
    tell_of_readings(review);
    tell_of_coverage(review);
    if (review->map != NULL)
        tell_of_map(review);
    tell_of_marks(review);
    tell_of_files(review);
}
