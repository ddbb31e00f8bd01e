/*
 * Crests along the track are taken strongest first. A source is fitted to each, and its response is
 * taken from the readings round it; a later crest that this explains is no anomaly of its own.
 */
#include "core/review/signal/picking.h"

#include "core/review/signal/fitting.h"

#define SAME_PLACE 0.4    /* m */
#define WELL_FITTED 0.005 /* of the variance, unexplained */
#define RINGS 16
#define MOST_UNKEPT 0.25

enum {
    CLAIMS_POSITIVE = 1,
    CLAIMS_NEGATIVE = 2,
    IS_MODELLED = 4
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
        guint index = g_array_index(picker->found, guint, i);
        double ratio = spot->value / crest->value;

        /* Only a source that fits well can show that its flank hides another. */
        if ((picker->claims[index] & IS_MODELLED) != 0)
            ratio = fmin(ratio, picker->left[index] / picker->left[crest - picker->spots->all]);

        if ((ratio > 1 || (ratio == 1 && spot < crest)) &&
            fabs(tl_point_dot(offset, course)) <
                fmax(SAME_PLACE, 0.7 * fabs(tl_point_cross(offset, course))))
            return TRUE;
    }
    return FALSE;
}

/*
 * A source that fits poorly, as a point does a pipe, promises far more at a distance than is there.
 * Returns how far out its response can be taken away without taking other anomalies with it.
 */
static double trusted_radius(const Picker *picker, const TlBuriedSource *source, double most)
{
    double promised[RINGS] = {0}, unkept[RINGS] = {0};
    guint ring = 0;

    for (guint i = 0; i < picker->found->len; i++) {
        guint index = g_array_index(picker->found, guint, i);
        TlPoint at = picker->spots->all[index].at;
        guint which = MIN((guint)(RINGS * tl_point_distance(at, source->at) / most), RINGS - 1);
        double response = fabs(tl_source_response(source, at));

        promised[which] += response;
        unkept[which] +=
            fmax(response - fabsf(picker->left[index]) - picker->map->threshold / 2, 0);
    }
    while (ring < RINGS && unkept[ring] <= MOST_UNKEPT * promised[ring])
        ring++;
    return most * ring / RINGS;
}

static void explain(const Picker *picker, const TlCrestFit *fit, double peak)
{
    const TlBuriedSource *source = &fit->source;
    double radius = fit->radius;
    double core = fmax(SAME_PLACE, fmin(source->depth, radius / 2) / 2);
    double lobes = source->kind == TL_SOURCE_DIPOLE ? radius : fmin(2 * source->depth, radius);

    tl_spots_near(picker->spots, source->at, 3 * radius, picker->found);

    double trusted = trusted_radius(picker, source, 3 * radius);
    for (guint i = 0; i < picker->found->len; i++) {
        guint index = g_array_index(picker->found, guint, i);
        TlPoint at = picker->spots->all[index].at;
        double distance = tl_point_distance(at, source->at);
        double value = picker->left[index];

        /* No more is taken than is there. */
        if (distance < trusted)
            picker->left[index] -=
                (float)fmin(fmax(tl_source_response(source, at), fmin(value, 0)), fmax(value, 0));
        if (distance < trusted && fit->unexplained < WELL_FITTED)
            picker->claims[index] |= IS_MODELLED;
        if (distance < lobes)
            picker->claims[index] |= claim_for(-peak);
        if (distance < core)
            picker->claims[index] |= claim_for(peak);
    }
}

static void pick(const Picker *picker, const TlSpot *crest)
{
    TlEvidence evidence = {picker->spots, picker->left, picker->spacing, picker->map->noise};
    TlCrestFit fit = tl_crest_fit(&evidence, crest, picker->witnesses);
    TlAnomaly anomaly = {fit.source.at, crest->extreme, fit.source.depth,
                         fit.source.kind == TL_SOURCE_DIPOLE};

    explain(picker, &fit, crest->extreme);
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
