/* The ground that good readings prove to have been under the sensor, and the rest. */
#pragma once

#include <gio/gio.h>

#include "core/model/mission.h"

/* m. What is uncovered but narrower is a hairline: it lowers the coverage, but is no gap. */
#define TL_HAIRLINE 0.05

typedef struct {
    TlPolygon *polygon;
    double area;    /* m² */
    double width;   /* m across the largest circle that fits in it */
    TlPoint widest; /* that circle's centre */
} TlCoverageGap;

typedef struct {
    double target_area; /* m²: the fields less all within the clearance of obstacles and fence */
    double barred_area; /* m²: the rest of the fields */
    double percent;
    double overlap_percent; /* ground swept again, against the target */
    double hairline_area;   /* m² */
    GPtrArray *target;      /* of TlPolygon */
    GPtrArray *uncovered;   /* of TlPolygon: all that is, hairlines too */
    GArray *gaps;           /* of TlCoverageGap, largest first */
} TlCoverage;

/* Of a GPtrArray of TlTrace in `frame`, whose readings are `lag` late. The mission has been
 * checked. */
TlCoverage *tl_coverage_new(const TlMission *mission, const GPtrArray *traces, double lag,
                            TlFrame *frame, GCancellable *cancellable, GError **error);
void tl_coverage_free(TlCoverage *coverage);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlCoverage, tl_coverage_free)
