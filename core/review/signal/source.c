/*
 * Only the place and depth are searched for, by Nelder and Mead's simplex. For each that is tried,
 * the strengths and an offset follow from linear least squares.
 */
#include "core/review/signal/source.h"

#include <string.h>

#define MOST_UNKNOWNS (TL_SOURCE_TERMS + 1)
#define MOST_ROUNDS 60
#define SETTLED 0.005 /* m */
#define LEAST_DEPTH 0.1

typedef struct {
    TlSourceKind kind;
    const TlSourceSearch *search;
} Fit;

/* Offsets are in depths. */
static inline double single_peak(TlSourceKind kind, double squared)
{
    if (kind == TL_SOURCE_BELL)
        return expf((float)(-4 * G_LN2 * MIN(squared, 20)));

    double nearness = 1 / (1 + (kind == TL_SOURCE_POLE ? 2.35 : 1) * squared);
    return nearness * (kind == TL_SOURCE_POLE ? sqrt(nearness) : nearness * nearness);
}

/* A total-field anomaly is r·Qr / r⁵, where Q is symmetric and has no trace. */
static inline void dipole_terms(TlPoint offset, double *terms)
{
    double nearness = 1 / (1 + tl_point_dot(offset, offset));
    double fall = nearness * nearness * sqrt(nearness);

    terms[0] = (offset.x * offset.x - 1) * fall;
    terms[1] = (offset.y * offset.y - 1) * fall;
    terms[2] = offset.x * offset.y * fall;
    terms[3] = offset.x * fall;
    terms[4] = offset.y * fall;
}

static inline TlPoint offset_of(const TlBuriedSource *source, TlPoint point)
{
    return tl_point_step((TlPoint){0, 0}, tl_point_sub(point, source->at), 1 / source->depth);
}

double tl_source_response(const TlBuriedSource *source, TlPoint point)
{
    TlPoint offset = offset_of(source, point);
    double terms[TL_SOURCE_TERMS], sum = 0;

    if (source->kind != TL_SOURCE_DIPOLE)
        return source->strengths[0] * single_peak(source->kind, tl_point_dot(offset, offset));
    dipole_terms(offset, terms);
    for (guint i = 0; i < TL_SOURCE_TERMS; i++)
        sum += source->strengths[i] * terms[i];
    return sum;
}

/* Eliminates in the upper triangle of normal equations, and returns the sum of squares left. */
static double solve(double sums[][MOST_UNKNOWNS + 1], guint count, double *unknowns)
{
    for (guint i = 0; i < count; i++) {
        /* A term that the readings do not determine comes out as 0. */
        sums[i][i] += 1e-7 * sums[i][i] + 1e-9;
        for (guint row = i + 1; row <= count; row++) {
            for (guint column = row; column <= count; column++)
                sums[row][column] -= sums[i][row] * sums[i][column] / sums[i][i];
        }
    }
    for (guint i = count; i-- > 0;) {
        unknowns[i] = sums[i][count];
        for (guint k = i + 1; k < count; k++)
            unknowns[i] -= sums[i][k] * unknowns[k];
        unknowns[i] /= sums[i][i];
    }
    return sums[count][count];
}

/* The normal equations of `count` unknowns, the last of them the offset. Most time goes here. */
G_ALWAYS_INLINE static inline void add_up(const TlSourceSearch *search, TlBuriedSource source,
                                          guint count, double sums[restrict][MOST_UNKNOWNS + 1])
{
    const TlWitness *all = (const TlWitness *)search->witnesses->data;

    for (const TlWitness *witness = all; witness < all + search->witnesses->len; witness++) {
        TlPoint offset =
            offset_of(&source, tl_point_step(witness->at, witness->velocity, -search->lag));
        double terms[MOST_UNKNOWNS + 1];

        if (count == MOST_UNKNOWNS)
            dipole_terms(offset, terms);
        else
            terms[0] = single_peak(source.kind, tl_point_dot(offset, offset));
        terms[count - 1] = 1;
        terms[count] = witness->value;
#pragma GCC unroll 7
        for (guint row = 0; row <= count; row++) {
#pragma GCC unroll 7
            for (guint column = row; column <= count; column++)
                sums[row][column] += witness->weight * terms[row] * terms[column];
        }
    }
}

static TlBuriedSource try_at(const Fit *fit, TlPoint at, double depth)
{
    TlBuriedSource source = {fit->kind, at, depth, .misfit = INFINITY};
    double strayed = tl_point_distance(at, fit->search->near) / fit->search->leash;
    double sums[MOST_UNKNOWNS + 1][MOST_UNKNOWNS + 1] = {0}, unknowns[MOST_UNKNOWNS] = {0};
    gboolean is_dipole = fit->kind == TL_SOURCE_DIPOLE;

    if (strayed > 1 || depth < LEAST_DEPTH || depth > 3 * fit->search->leash)
        return source;
    if (is_dipole)
        add_up(fit->search, source, MOST_UNKNOWNS, sums);
    else
        add_up(fit->search, source, 2, sums);
    source.misfit = solve(sums, is_dipole ? MOST_UNKNOWNS : 2, unknowns) *
                    (1 + fit->search->price * strayed * strayed);
    memcpy(source.strengths, unknowns, sizeof source.strengths);
    return source;
}

static TlBuriedSource try_between(const Fit *fit, const TlBuriedSource *from,
                                  const TlBuriedSource *to, double share)
{
    return try_at(fit, tl_point_between(from->at, to->at, share),
                  from->depth + (to->depth - from->depth) * share);
}

static int compare_misfits(const void *a, const void *b)
{
    double first = ((const TlBuriedSource *)a)->misfit;
    double second = ((const TlBuriedSource *)b)->misfit;

    return (first > second) - (first < second);
}

/* The simplex is sorted, with the best first. */
static void improve(const Fit *fit, TlBuriedSource simplex[4])
{
    TlBuriedSource middle = {0}, *worst = &simplex[3];

    for (int i = 0; i < 3; i++) {
        middle.at = tl_point_step(middle.at, simplex[i].at, 1.0 / 3);
        middle.depth += simplex[i].depth / 3;
    }

    TlBuriedSource mirrored = try_between(fit, worst, &middle, 2);
    if (mirrored.misfit < simplex[0].misfit) {
        TlBuriedSource further = try_between(fit, worst, &middle, 3);
        *worst = further.misfit < mirrored.misfit ? further : mirrored;
        return;
    }

    TlBuriedSource next =
        mirrored.misfit < simplex[2].misfit ? mirrored : try_between(fit, worst, &middle, 0.5);
    if (next.misfit < worst->misfit) {
        *worst = next;
        return;
    }
    for (int i = 1; i < 4; i++)
        simplex[i] = try_between(fit, &simplex[0], &simplex[i], 0.5);
}

static gboolean is_settled(const TlBuriedSource simplex[4])
{
    for (int i = 1; i < 4; i++) {
        if (tl_point_distance(simplex[0].at, simplex[i].at) > SETTLED ||
            fabs(simplex[0].depth - simplex[i].depth) > SETTLED)
            return FALSE;
    }
    return TRUE;
}

TlBuriedSource tl_source_fit(const TlSourceSearch *search, const TlBuriedSource *start)
{
    Fit fit = {start->kind, search};
    double depth = CLAMP(start->depth, LEAST_DEPTH, 2 * search->leash), step = search->leash / 5;
    TlBuriedSource simplex[] = {
        try_at(&fit, start->at, depth),
        try_at(&fit, (TlPoint){start->at.x + step, start->at.y}, depth),
        try_at(&fit, (TlPoint){start->at.x, start->at.y + step}, depth),
        try_at(&fit, start->at, 1.4 * depth),
    };

    qsort(simplex, 4, sizeof *simplex, compare_misfits);
    for (int round = 0; round < MOST_ROUNDS && !is_settled(simplex); round++) {
        improve(&fit, simplex);
        qsort(simplex, 4, sizeof *simplex, compare_misfits);
    }
    return simplex[0];
}
