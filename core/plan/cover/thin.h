/* Strokes that others make needless. */
#pragma once

#include "core/geo/shards.h"
#include "core/plan/route/stroke.h"

/*
 * Ground that lies in scraps gets a lane for each scrap, though a lap or a patch may cross several.
 * This keeps, of two GPtrArray of TlStroke, those that cover the most for their length, until the
 * rest would add nothing. It cuts what they cover from `ground`.
 */
void tl_strokes_thin(const TlScene *scene, TlShards *ground, GPtrArray *lanes, GPtrArray *extras);
