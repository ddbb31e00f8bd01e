/* Whether what a file holds belongs to a mission. */
#pragma once

#include "core/model/mission.h"
#include "core/store/reviews.h"

/*
 * How far the nearest of a spread of `places` is from the box round the mission's site, in metres;
 * where that is empty, from its runs and surveys. NaN where it has none of these. Blocks.
 */
double tl_reviews_distance(TlRuns *library, const TlMission *mission, const TlLonLat *places,
                           guint count, GCancellable *cancellable);
