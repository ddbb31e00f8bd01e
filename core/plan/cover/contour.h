/* A line at a fixed distance from the walls, as close-set points, cut into runs a rig can follow.
 */
#pragma once

#include "core/geo/polygon.h"

typedef struct {
    TlPoint at;
    TlPoint ahead; /* of length 1, toward the next point */
    double along;  /* from the first point */
} TlContourPoint;

/* Indices run on past the last point of a contour and round again. */
typedef struct {
    guint first, last;
    gboolean is_loop; /* the whole contour, with no corner that breaks it */
    /* How far to drive on straight before and after, to square off the corner there. */
    double lead, overrun;
} TlRun;

/* A new GArray of TlContourPoint at most `step` apart round `ring`. */
GArray *tl_contour_new(const GArray *ring, double step);

/* Point `index`, with `along` still counting up on later rounds. */
TlContourPoint tl_contour_point(const GArray *contour, guint index);

/*
 * A new GArray of TlRun. The contour is broken at corners that a rig of `radius` would round so
 * widely that looping is better. The wall is on the left.
 */
GArray *tl_contour_runs(const GArray *contour, double radius, double swath);
