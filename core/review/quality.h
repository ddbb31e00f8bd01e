/* The quality checks of a review. */
#pragma once

#include "core/review/coverage.h"
#include "core/review/targets.h"

typedef enum {
    TL_QUALITY_COVERAGE,    /* percent */
    TL_QUALITY_WIDEST_GAP,  /* m */
    TL_QUALITY_SPACING,     /* percent of readings within the spacing */
    TL_QUALITY_SPEED,       /* percent of readings within the speed */
    TL_QUALITY_FIX,         /* percent of readings with an accepted fix */
    TL_QUALITY_CROSS_TRACK, /* m, RMS; the 95% figure must pass as well */
    TL_QUALITY_KNOWN_ITEMS, /* how many were missed, or found too far off */
    TL_QUALITY_CHECKS,
} TlQualityKind;

typedef enum {
    TL_OUTCOME_UNKNOWN, /* the data cannot say; never a pass */
    TL_OUTCOME_PASS,
    TL_OUTCOME_FAIL,
} TlOutcome;

typedef struct {
    TlOutcome outcome;
    double value; /* NaN where it is not known */
    char *result; /* in the user's words: "99.87%", or why it is not known */
    char *limit;  /* likewise: "at least 99.5%" */
    /*
     * Of TlEdge: where the limit is broken, whether or not the check passes. Pieces of track, in
     * order; or edges of no length, at the widest place of each gap and at known items.
     */
    GArray *faults;
} TlQualityCheck;

#define TL_HISTOGRAM_BINS 21

typedef struct {
    TlQualityCheck checks[TL_QUALITY_CHECKS];

    /* Of the cross-track error. The middle bin is about 0; the outer two hold all beyond them. */
    double cross_track_rms, cross_track_95; /* m; NaN where they are not known */
    double bin_width;                       /* m */
    guint histogram[TL_HISTOGRAM_BINS];     /* from the right of the path to the left */
} TlQuality;

/* Of a GPtrArray of TlTrace and a GArray of TlMatch. `coverage` may be NULL. */
TlQuality *tl_quality_new(const GPtrArray *traces, const TlCoverage *coverage,
                          const GArray *matches, const TlNotebook *notebook);
void tl_quality_free(TlQuality *quality);

guint tl_quality_count(const TlQuality *quality, TlOutcome outcome);

/* As files spell them: "widest-gap"; "unknown", "pass" or "fail". */
const char *tl_quality_kind_name(TlQualityKind kind);
const char *tl_outcome_name(TlOutcome outcome);

/* In the user's words. */
const char *tl_quality_kind_describe(TlQualityKind kind);
const char *tl_outcome_describe(TlOutcome outcome);
