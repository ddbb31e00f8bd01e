/* Obstacles and fences as an autopilot holds them: few corners, no holes, never less safe. */
#pragma once

#include "core/model/plan.h"

#define TL_FENCE_MAX_VERTICES 255 /* of one polygon */
#define TL_FENCE_USUAL_BYTES 672  /* that an ArduPilot board has for all of them */

typedef struct {
    gboolean inclusion; /* stay inside, or else keep out */
    GArray *corners;    /* of TlLonLat, clockwise; or the centre of a circle */
    double radius;      /* m; 0 for a polygon */
} TlFence;

/*
 * A new GArray of TlFence. With a plan, they are simplified to fit the usual capacity where that
 * leaves room for the robot on its track; without, only polygons with too many vertices are.
 */
GArray *tl_fences_new(const TlSite *site, const TlPlan *plan, GPtrArray *warnings, GError **error);

/*
 * The same for a board with room for `bytes`. Every edge is also moved to the safe side by more
 * than the rounding of its corners to 1e-7 degrees can take back.
 */
GArray *tl_fences_new_for_board(const TlPlan *plan, guint bytes, GPtrArray *warnings,
                                GError **error);
