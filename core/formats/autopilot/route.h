/* A plan as an autopilot drives it: straight from waypoint to waypoint. */
#pragma once

#include "core/formats/autopilot/items.h"
#include "core/model/plan.h"

/*
 * A new GArray of TlMissionItem: waypoints along the robot's own track, never more than `tolerance`
 * from it and closer where the rig nears an obstacle or the fence, with changes of speed
 * between them. The plan must have been verified.
 */
GArray *tl_route_items(const TlPlan *plan, double tolerance, GPtrArray *warnings);
