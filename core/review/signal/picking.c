/*
 * Crests along the track are taken strongest first. A source is fitted to each, and its response is
 * taken from the readings round it; a later crest that this explains is no anomaly of its own.
 */
#include "core/review/signal/picking.h"

#include "core/review/signal/fitting.h"

#define SAME_PLACE 0.4 /* m */

enum {
    CLAIMS_POSITIVE = 1,
    CLAIMS_NEGATIVE = 2
};

typedef struct {
    TlSensorMap *map;
    const TlSpots *spots;
    double spacing;

    /* For each spot. */
    float *left;    /* its value, less what the picks so far explain */
    guint8 *claims; /* the signs that belong to one of those here */

    GArray *found, *witnesses;
} Picker;

static guint8 claim_for(double value)
{
    return value > 0 ? CLAIMS_POSITIVE : CLAIMS_NEGATIVE;
}

static gboolean is_explained(const Picker *picker, guint index)
{
    double value = picker->spots->all[index].value;

    return (picker->claims[index] & claim_for(value)) != 0 || picker->left[index] / value < 0.5 ||
           fabsf(picker->left[index]) < 0.8 * picker->map->threshold;
}

/* Whether the same anomaly is stronger on the next pass. */
static gboolean is_outdone(const Picker *picker, const TlSpot *crest)
{
    TlPoint course = tl_spot_course(picker->spots, crest);

    tl_spots_near(picker->spots, crest->at, fmax(1.2 * picker->spacing, SAME_PLACE), picker->found);
    for (guint i = 0; i < picker->found->len; i++) {
        const TlSpot *spot = picker->spots->all + g_array_index(picker->found, guint, i);
        TlPoint offset = tl_point_sub(spot->at, crest->at);
        double ratio = spot->value / crest->value;

        if ((ratio > 1 || (ratio == 1 && spot < crest)) &&
            fabs(tl_point_dot(offset, course)) <
                fmax(SAME_PLACE, 0.7 * fabs(tl_point_cross(offset, course))))
            return TRUE;
    }
    return FALSE;
}

static void explain(const Picker *picker, const TlBuriedSource *source, double peak, double radius)
{
    tl_spots_near(picker->spots, source->at, 3 * radius, picker->found);
    for (guint i = 0; i < picker->found->len; i++) {
        guint index = g_array_index(picker->found, guint, i);
        TlPoint at = picker->spots->all[index].at;
        double distance = tl_point_distance(at, source->at);
        double response = tl_source_response(source, at);

        /* A poor fit may predict anything where there were no readings to hold it. */
        picker->left[index] -= (float)CLAMP(response, -fabs(peak), fabs(peak));
        if (distance < radius)
            picker->claims[index] |= claim_for(-peak);
        if (distance < fmax(SAME_PLACE, fmin(source->depth, radius / 2) / 2))
            picker->claims[index] |= claim_for(peak);
    }
}

static void pick(const Picker *picker, const TlSpot *crest)
{
    TlEvidence evidence = {picker->spots, picker->left, picker->spacing, picker->map->noise};
    TlCrestFit fit = tl_crest_fit(&evidence, crest, picker->witnesses);
    TlAnomaly anomaly = {fit.source.at, crest->extreme, fit.source.depth,
                         fit.source.kind == TL_SOURCE_DIPOLE};

    explain(picker, &fit.source, crest->extreme, fit.radius);
    g_array_append_val(picker->map->picks, anomaly);
}

void tl_pick_anomalies(TlSensorMap *map, const TlSpots *spots, double line_spacing,
                       GCancellable *cancellable)
{
    g_autoptr(TlHeap) crests = tl_spots_crests(spots, map->threshold);
    g_autofree float *left = g_new(float, spots->count);
    g_autofree guint8 *claims = g_new0(guint8, spots->count);
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GArray) witnesses = g_array_new(FALSE, FALSE, sizeof(TlWitness));
    Picker picker = {map, spots, line_spacing, left, claims, found, witnesses};
    guint index = 0;

    for (guint i = 0; i < spots->count; i++)
        left[i] = spots->all[i].value;
    while (!map->has_more_picks && tl_heap_pop(crests, NULL, &index) &&
           !g_cancellable_is_cancelled(cancellable)) {
        if (is_explained(&picker, index) || is_outdone(&picker, spots->all + index))
            continue;
        map->has_more_picks = map->picks->len == TL_MAX_PICKS;
        if (!map->has_more_picks)
            pick(&picker, spots->all + index);
    }
}
