/*
 * Crests along the track are taken strongest first. A source is fitted to each, and its response is
 * taken from the readings round it; a later crest that this explains is no anomaly of its own.
 */
#include "core/review/signal/picking.h"

#include "core/base/heap.h"
#include "core/review/signal/source.h"

#define LEAST_RADIUS 1.8 /* m of readings that a source is fitted to */
#define MOST_RADIUS 12.0
#define SAME_PLACE 0.4 /* m */
#define MOST_WITNESSES 120
#define LEAST_LOBE 0.03 /* of the peak, for the other sign to count as a dipole's */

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

/* Along the track, at half the crest's height. */
static double width_of(const TlSpots *spots, const TlSpot *crest)
{
    double width = 0;

    for (int way = -1; way <= 1; way += 2) {
        const TlSpot *edge = crest;

        while (edge->value / crest->value > 0.5 && tl_spot_next(spots, edge, way) != NULL &&
               tl_point_distance(edge->at, crest->at) < MOST_RADIUS)
            edge += way;
        width += tl_point_distance(edge->at, crest->at);
    }
    return width;
}

/* Returns the strongest value of the other sign among them, as a share of the crest's. */
static double call_witnesses(const Picker *picker, const TlSpot *crest, double radius)
{
    double lobe = 0;

    tl_spots_near(picker->spots, crest->at, radius, picker->found);
    g_array_set_size(picker->witnesses, 0);
    for (guint i = 0; i < picker->found->len; i += 1 + picker->found->len / MOST_WITNESSES) {
        guint index = g_array_index(picker->found, guint, i);
        TlPoint at = picker->spots->all[index].at;
        double out = tl_point_distance(at, crest->at) / radius;
        /* What is far out may belong to the next anomaly. */
        TlWitness witness = {at, picker->left[index], 1.01 - out * out};

        witness.weight *= witness.weight;
        g_array_append_val(picker->witnesses, witness);
        lobe = fmax(lobe, -witness.value / crest->value);
    }
    return lobe;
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
    double width = width_of(picker->spots, crest);
    double leash = fmax(fmax(1.25 * picker->spacing, width), SAME_PLACE);
    double radius = CLAMP(1.8 * fmax(width, picker->spacing), LEAST_RADIUS, MOST_RADIUS);
    double lobe = call_witnesses(picker, crest, radius);
    TlBuriedSource source =
        tl_source_fit(TL_SOURCE_COIL, picker->witnesses, crest->at, width, leash);

    if (lobe > LEAST_LOBE && lobe * fabsf(crest->value) > 2.5 * picker->map->noise &&
        picker->witnesses->len > 3 * TL_SOURCE_TERMS) {
        TlBuriedSource dipole =
            tl_source_fit(TL_SOURCE_DIPOLE, picker->witnesses, crest->at, width, leash);
        if (dipole.misfit < 0.7 * source.misfit)
            source = dipole;
    }
    explain(picker, &source, crest->extreme, radius);
    g_array_append_vals(
        picker->map->picks,
        &(TlAnomaly){source.at, crest->extreme, source.depth, source.kind == TL_SOURCE_DIPOLE}, 1);
}

void tl_pick_anomalies(TlSensorMap *map, const TlSpots *spots, double line_spacing,
                       GCancellable *cancellable)
{
    g_autoptr(TlHeap) crests = tl_heap_new();
    g_autofree float *left = g_new(float, spots->count);
    g_autofree guint8 *claims = g_new0(guint8, spots->count);
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GArray) witnesses = g_array_new(FALSE, FALSE, sizeof(TlWitness));
    Picker picker = {map, spots, line_spacing, left, claims, found, witnesses};
    guint index = 0;

    for (guint i = 0; i < spots->count; i++) {
        left[i] = spots->all[i].value;
        if (fabsf(left[i]) > map->threshold && tl_spot_is_crest(spots, spots->all + i))
            tl_heap_push(crests, -fabsf(spots->all[i].extreme), i);
    }
    while (!map->has_more_picks && tl_heap_pop(crests, NULL, &index) &&
           !g_cancellable_is_cancelled(cancellable)) {
        if (is_explained(&picker, index) || is_outdone(&picker, spots->all + index))
            continue;
        map->has_more_picks = map->picks->len == TL_MAX_PICKS;
        if (!map->has_more_picks)
            pick(&picker, spots->all + index);
    }
}
