/*
 * The path that hugs a line most closely without the trailer, or a point ahead of it, crossing it
 * to the left.
 *
 * At every step the trailer heads as far toward the line as it can while a turn away at full lock
 * would still keep that point on the right side of everything ahead.
 */
#pragma once

#include "core/geo/path.h"
#include "core/plan/cover/contour.h"

typedef struct {
    const TlContourPoint *points;
    guint count;
    guint last; /* the point to stop at; those after it only show the way */
    double radius;
    double ahead; /* from the trailer to the point that must not cross */
    double step;
} TlFollow;

/* The heading that following would choose at `at`, which is abreast of point `index`. */
double tl_follow_heading(const TlFollow *follow, TlPoint at, guint index);

/*
 * A new path of short arcs from `start`, abreast of point `first`. It ends early where the line
 * gets away from it. `abreast` is a GArray of guint that gets the point nearest to each arc's end.
 */
TlPath *tl_follow(const TlFollow *follow, TlPose start, guint first, GArray *abreast);
