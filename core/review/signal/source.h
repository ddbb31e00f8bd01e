/* The buried thing that best explains an anomaly. It may lie between passes, and between lobes. */
#pragma once

#include "core/geo/point.h"

#define TL_SOURCE_TERMS 5

typedef enum {
    /* One peak, whose flanks fall as the sixth power of the distance, as the third, or faster. */
    TL_SOURCE_COIL,
    TL_SOURCE_POLE,
    TL_SOURCE_BELL,

    TL_SOURCE_DIPOLE, /* a magnetic dipole of any direction, in a field of any direction */
} TlSourceKind;

typedef struct {
    TlPoint at, velocity;
    double value, weight;
} TlWitness;

typedef struct {
    TlSourceKind kind;
    TlPoint at;
    double depth; /* m; for each kind, about the anomaly's width at half its peak */
    double strengths[TL_SOURCE_TERMS];
    double misfit; /* weighted sum of squares */
} TlBuriedSource;

typedef struct {
    const GArray *witnesses; /* of TlWitness */
    TlPoint near;
    double leash; /* m from there that the source stays within */
    double price; /* the share by which the misfit is raised at the leash's end */
    double lag;   /* s by which the witnesses are moved back along their way */
} TlSourceSearch;

/* From the kind, place and depth of `start`. */
TlBuriedSource tl_source_fit(const TlSourceSearch *search, const TlBuriedSource *start);

double tl_source_response(const TlBuriedSource *source, TlPoint point);
