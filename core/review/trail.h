/* Where a run's sensor has been, worked out as its samples arrive. It takes a good fix and a
 * reading. */
#pragma once

#include "core/model/plan.h"
#include "core/model/run.h"

/* Metres from the plan's path within which that part of it counts as driven. */
#define TL_TRAIL_TOLERANCE 0.1

/* The sensor's two ends. */
typedef struct {
    TlLonLat left, right;
    int way; /* from the one before: 1 forwards, -1 backwards, 0 not known to have been swept */
} TlCrossbar;

/* Metres along the plan. */
typedef struct {
    double from, to;
} TlStretch;

typedef struct TlTrail TlTrail;

/* Keeps a reference. */
TlTrail *tl_trail_new(TlPlan *plan);
void tl_trail_free(TlTrail *trail);

/* Passes over samples that it has had. FALSE, with nothing done, where some would be missed. */
gboolean tl_trail_add(TlTrail *trail, const TlRunPart *part);

/* Of TlCrossbar, which are only ever added to. */
const GArray *tl_trail_get_crossbars(const TlTrail *trail);

/* Of TlStretch. */
const GArray *tl_trail_get_stretches(const TlTrail *trail);
TlPlan *tl_trail_get_plan(const TlTrail *trail);

/* Whether the robot reached the end of the plan. */
gboolean tl_trail_is_finished(const TlTrail *trail);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlTrail, tl_trail_free)
