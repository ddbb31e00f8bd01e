/* A crest on the track, the readings round it, and the source that explains them best. */
#pragma once

#include "core/review/signal/source.h"
#include "core/review/signal/spots.h"

typedef struct {
    const TlSpots *spots;
    const float *values; /* one for each spot; NULL for their own */
    double line_spacing, noise;
    double lag; /* s that the spots are still to be corrected by */
} TlEvidence;

typedef struct {
    TlBuriedSource source;
    double radius;      /* m within which readings may belong to it */
    double unexplained; /* the share of their variance that is left */
    TlSourceSearch search;
} TlCrestFit;

/* `witnesses` is a GArray of TlWitness, which gets the readings and which `search` borrows. */
TlCrestFit tl_crest_fit(const TlEvidence *evidence, const TlSpot *crest, GArray *witnesses);
