/* Laps along the fence and round large obstacles, over the ground that lanes need for turning. */
#pragma once

#include "core/geo/shards.h"
#include "core/plan/route/stroke.h"

/* A new GPtrArray of TlStroke, made only where they cover some of `uncovered`. */
GPtrArray *tl_laps_make(const TlScene *scene, const TlShards *uncovered);

/* The part of the target that is left to the lanes. */
TlRegion *tl_laps_inside(const TlScene *scene);
