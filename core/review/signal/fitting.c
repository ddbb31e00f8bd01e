#include "core/review/signal/fitting.h"

/* Radii, in widths of the anomaly or in lanes: as a rule, and where others crowd in. */
#define WIDE 2.4
#define CLOSE 1.3
#define CROWDED 0.05 /* of the variance, unexplained */

#define LEAST_WIDTH 0.75 /* m */
#define MOST_RADIUS 12.0
#define LEAST_LEASH 0.4
#define MOST_WITNESSES 240
#define LEAST_LOBE 0.03 /* of the peak, for the other sign to count as a dipole's */

/*
 * One line of readings cannot tell a strong source to the side from a weak one below, and a dipole
 * that is moved looks much like one that is tilted. Where the fit is in doubt, these decide.
 */
#define PRICE_OF_STRAYING 0.2
#define PRICE_FOR_A_DIPOLE 4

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

/* What is stronger than `peak` belongs to another anomaly, and is not called. */
static void call_witnesses(const TlEvidence *evidence, TlPoint centre, double radius, double peak,
                           GArray *witnesses)
{
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(guint));

    tl_spots_near(evidence->spots, centre, radius + 2 * fabs(evidence->lag), found);
    g_array_set_size(witnesses, 0);
    for (guint i = 0; i < found->len; i += 1 + found->len / MOST_WITNESSES) {
        guint index = g_array_index(found, guint, i);
        const TlSpot *spot = evidence->spots->all + index;
        TlPoint velocity = tl_spot_velocity(evidence->spots, spot);
        TlPoint at = tl_point_step(spot->at, velocity, -evidence->lag);
        /* What is far out may belong to the next anomaly. */
        double say = 1 - pow(tl_point_distance(at, centre) / radius, 2);
        TlWitness witness = {at, velocity, evidence->values ? evidence->values[index] : spot->value,
                             say * say};

        if (say > 0 && fabs(witness.value) < 1.5 * peak)
            g_array_append_val(witnesses, witness);
    }
}

static gboolean shows_other_sign(const GArray *witnesses, double peak, double noise)
{
    double lobe = 0;

    for (guint i = 0; i < witnesses->len; i++)
        lobe = fmax(lobe, -g_array_index(witnesses, TlWitness, i).value * copysign(1, peak));
    return lobe > fmax(LEAST_LOBE * fabs(peak), 2.5 * noise);
}

static double sum_of_squares(const GArray *witnesses)
{
    double sum = 0;

    for (guint i = 0; i < witnesses->len; i++) {
        const TlWitness *witness = &g_array_index(witnesses, TlWitness, i);
        sum += witness->weight * witness->value * witness->value;
    }
    return sum;
}

/* A dipole lies between its lobes, nearer the stronger. */
static TlPoint between_lobes(const GArray *witnesses)
{
    TlPoint centres[2] = {{0, 0}, {0, 0}};
    double masses[2] = {0, 0}, peaks[2] = {0, 0};

    for (guint i = 0; i < witnesses->len; i++) {
        const TlWitness *witness = &g_array_index(witnesses, TlWitness, i);
        double mass = witness->weight * witness->value * witness->value;
        int lobe = witness->value > 0;

        if (mass > 0)
            centres[lobe] =
                tl_point_between(centres[lobe], witness->at, mass / (masses[lobe] += mass));
        peaks[lobe] = fmax(peaks[lobe], fabs(witness->value));
    }
    return tl_point_between(centres[0], centres[1], peaks[1] / (peaks[0] + peaks[1]));
}

/* Another kind has to explain the readings clearly better. */
static void try_kind(TlCrestFit *fit, TlSourceSearch search, TlBuriedSource start, double better)
{
    TlBuriedSource other = tl_source_fit(&search, &start);

    if (other.misfit < better * fit->source.misfit) {
        fit->source = other;
        fit->search = search;
    }
}

static TlCrestFit fit_within(const TlEvidence *evidence, const TlSpot *crest, double widths,
                             GArray *witnesses)
{
    double width = width_of(evidence->spots, crest);
    TlPoint at = tl_point_step(crest->at, tl_spot_velocity(evidence->spots, crest), -evidence->lag);
    TlBuriedSource start = {TL_SOURCE_COIL, at, width};
    TlCrestFit fit = {
        .radius =
            fmin(widths * fmax(fmax(width, evidence->line_spacing), LEAST_WIDTH), MOST_RADIUS),
        .search = {witnesses, at, fmax(1.5 * fmax(evidence->line_spacing, width), LEAST_LEASH),
                   PRICE_OF_STRAYING},
    };

    call_witnesses(evidence, at, fit.radius, fabsf(crest->value), witnesses);
    fit.source = tl_source_fit(&fit.search, &start);
    if (witnesses->len > 3 * TL_SOURCE_TERMS &&
        shows_other_sign(witnesses, crest->value, evidence->noise)) {
        TlSourceSearch search = {witnesses, between_lobes(witnesses), fit.search.leash,
                                 PRICE_FOR_A_DIPOLE};

        try_kind(&fit, search, (TlBuriedSource){TL_SOURCE_DIPOLE, search.near, width}, 0.7);
    }
    for (TlSourceKind kind = TL_SOURCE_POLE;
         kind <= TL_SOURCE_BELL && fit.source.kind != TL_SOURCE_DIPOLE; kind++)
        try_kind(&fit, fit.search, (TlBuriedSource){kind, fit.source.at, fit.source.depth}, 0.9);
    fit.unexplained = fit.source.misfit / sum_of_squares(witnesses);
    return fit;
}

TlCrestFit tl_crest_fit(const TlEvidence *evidence, const TlSpot *crest, GArray *witnesses)
{
    TlCrestFit fit = fit_within(evidence, crest, WIDE, witnesses);
    gboolean is_clear = fabsf(crest->value) > evidence->noise / CROWDED;

    if (fit.unexplained > CROWDED && is_clear && fit.source.kind != TL_SOURCE_DIPOLE) {
        double radius = fit.radius;

        fit = fit_within(evidence, crest, CLOSE, witnesses);
        fit.radius = radius;
    }
    return fit;
}
