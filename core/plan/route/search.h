/* A search over drivable curves for a way past obstacles: hybrid A*, run backwards from the goal.
 */
#pragma once

#include "core/plan/route/stroke.h"

typedef struct {
    const TlScene *scene;
    const TlDrive *from, *to;
    double angle;              /* of the hitch on arrival */
    double bound;              /* only a shorter way is wanted */
    guint budget;              /* curves to try */
    gboolean between_harbours; /* follow both escapes to their ends, and search only between */
} TlSearch;

/* A new path, or NULL. */
TlPath *tl_search_run(const TlSearch *search);
