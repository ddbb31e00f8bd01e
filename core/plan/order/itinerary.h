/* Strokes in driving order. An itinerary is a GPtrArray of TlDrive that it borrows. */
#pragma once

#include "core/plan/route/stroke.h"

/*
 * Appends `strokes`, a GPtrArray of TlStroke, in the order and directions that cost least, going
 * on from the itinerary's last drive and aiming at `end` unless that is NULL.
 */
void tl_itinerary_add_best(GPtrArray *itinerary, const TlScene *scene, const GPtrArray *strokes,
                           const TlDrive *end, gboolean thorough);

/* Appends `lanes`, which lie in order across one cell, interleaved or one after another. */
void tl_itinerary_add_classic(GPtrArray *itinerary, const TlScene *scene, const GPtrArray *lanes);

/* The lane that is driven at `position` in the classic interleave of `count` lanes. */
guint tl_interleave_lane(guint position, guint count, double radius, double spacing);

/*
 * A new path through the drives, with every link found and the legs numbered. Drives that cannot
 * be linked are cut short or left out, and added to `dropped`, but for the operator's start or end:
 * NULL where those cannot be kept.
 */
TlPath *tl_itinerary_to_path(const GPtrArray *itinerary, const TlScene *scene, GPtrArray *dropped);
