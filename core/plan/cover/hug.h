/* Turns runs of a contour into strokes: finds a way onto each, follows it, and keeps what is clear.
 */
#pragma once

#include "core/plan/cover/contour.h"
#include "core/plan/route/stroke.h"

typedef struct {
    const TlScene *scene;
    const GArray *contour;
    int wall_side;
    double step;
    double spare;     /* between the contour and the keep-out */
    double ahead;     /* of the trailer: the point on the rig that must not cross the contour */
    double stand_off; /* from the contour, for the rig to turn onto it at full lock */
} TlHug;

/* For a contour `spare` metres outside the keep-out, with the wall on its left. Set `contour` next.
 */
TlHug tl_hug_init(const TlScene *scene, double spare);

/*
 * Each appends to a GPtrArray of TlStroke. A run may be joined up to `approach` points before its
 * first; a loop is joined near the end of a stroke already there, so that laps make a spiral.
 */
void tl_hug_run(const TlHug *hug, TlRun run, guint approach, GPtrArray *strokes);
void tl_hug_loop(const TlHug *hug, GPtrArray *strokes);
