/* Whether what a file holds belongs to a mission. */
#pragma once

#include "core/model/mission.h"
#include "core/store/reviews.h"

#define TL_ON_SITE 10.0 /* m outside a site that still count as on it: its turns */

/*
 * How far the nearest of a spread of `places` is from the box round the mission's site, in metres;
 * where that is empty, from its runs and surveys. NaN where it has none of these. Blocks.
 */
double tl_reviews_distance(TlRuns *library, const TlMission *mission, const TlLonLat *places,
                           guint count, GCancellable *cancellable);

/* The same, of the mission's runs and surveys from a site that is not its own yet. */
double tl_reviews_distance_of_site(TlRuns *library, const char *mission, const TlSite *site,
                                   GCancellable *cancellable);
