/* The buried thing that best explains an anomaly. It may lie between passes, and between lobes. */
#pragma once

#include "core/geo/point.h"

#define TL_SOURCE_TERMS 5

typedef enum {
    TL_SOURCE_COIL,   /* one peak, as a metal detector sees it */
    TL_SOURCE_DIPOLE, /* a magnetic dipole of any direction, in a field of any direction */
} TlSourceKind;

typedef struct {
    TlPoint at;
    double value, weight;
} TlWitness;

typedef struct {
    TlSourceKind kind;
    TlPoint at;
    double depth; /* m; for either kind, about the anomaly's width at half its peak */
    double strengths[TL_SOURCE_TERMS];
    double misfit; /* weighted sum of squares */
} TlBuriedSource;

/* To a GArray of TlWitness, starting at `depth` under `near` and staying within `leash` of that. */
TlBuriedSource tl_source_fit(TlSourceKind kind, const GArray *witnesses, TlPoint near, double depth,
                             double leash);

double tl_source_response(const TlBuriedSource *source, TlPoint point);
