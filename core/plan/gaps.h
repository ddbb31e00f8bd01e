/* What a path leaves uncovered, and why. */
#pragma once

#include "core/geo/shards.h"
#include "core/model/plan.h"
#include "core/plan/route/scene.h"

/* Some of the scene's target, ready to be cut. */
TlShards *tl_gaps_start(const TlScene *scene, const TlRegion *ground);

/*
 * Fills in the target area, coverage and gaps of a plan.
 * `cut_off` is a GArray of TlPoint: places where passes were dropped for want of a way there.
 * `left`, unless NULL, is the target with exactly the plan's passes cut, and is cut further.
 */
void tl_gaps_measure(const TlScene *scene, const GArray *cut_off, TlShards *left, TlPlan *plan);
