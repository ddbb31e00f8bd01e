/* Shortest ways round large obstacles for a point that can turn on the spot: a visibility graph. */
#pragma once

#include "core/geo/region.h"

typedef struct TlGuide TlGuide;

/* The ways to one place from everywhere. */
typedef struct TlBeacon TlBeacon;

/* `keep_out` is what the rig's centre line may not enter: walls grown by `keep`. */
TlGuide *tl_guide_new(const TlRegion *keep_out, double keep);
void tl_guide_free(TlGuide *guide);

gboolean tl_guide_sees(const TlGuide *guide, TlPoint from, TlPoint to);

/* Borrows the guide. */
TlBeacon *tl_beacon_new(const TlGuide *guide, TlPoint goal);
void tl_beacon_free(TlBeacon *beacon);

/* Infinite where there is no way. `toward` gets the way's first corner, or the goal. */
double tl_beacon_distance(TlBeacon *beacon, TlPoint from, TlPoint *toward);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlGuide, tl_guide_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlBeacon, tl_beacon_free)
