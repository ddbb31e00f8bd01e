/* What the readers of autopilot files share. For this folder alone. */
#pragma once

#include "core/formats/autopilot/items.h"
#include "core/formats/reader.h"

/* A polygon or, where `radius` is above 0, a circle round the one corner. Takes `ring`. */
gboolean tl_autopilot_add(TlReader *reader, TlRole role, GArray *ring, double radius,
                          GError **error);

/* Appends the item's place to `route`, if it is a waypoint that has one. */
void tl_autopilot_note_waypoint(GArray *route, const TlMissionItem *item);

/*
 * Places the features from number `first` on. Where none is a field, the route makes one, or else
 * the inclusion fence does.
 */
gboolean tl_autopilot_finish(TlReader *reader, guint first, const GArray *route, GError **error);
