/* Turns runs of a contour into strokes: finds a way onto each, follows it, and keeps what is clear.
 */
#pragma once

#include "core/plan/cover/contour.h"
#include "core/plan/route/stroke.h"

typedef struct {
    const TlScene *scene;
    GArray *contour;
    double step;
    double spare;     /* between the contour and the keep-out */
    double ahead;     /* of the trailer: the point on the rig that must not cross the contour */
    double stand_off; /* from the contour, for the rig to turn onto it at full lock */
} TlHug;

/* For a contour `spare` metres outside the keep-out, with the wall on its left. Set `contour` next.
 */
TlHug tl_hug_init(const TlScene *scene, double spare);

/* `run`, joined up to `approach` points sooner so that the rig has settled by its first. */
TlRun tl_hug_approach(const TlHug *hug, TlRun run, guint approach);

/* Once round, joined near one of a GArray of TlPose where laps end, so that they make a spiral. */
TlRun tl_hug_loop(const TlHug *hug, const GArray *ends);

/* A new GPtrArray of TlStroke. */
GPtrArray *tl_hug_follow(const TlHug *hug, TlRun run);
