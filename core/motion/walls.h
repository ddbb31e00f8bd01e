/* How much room a rig has, and would have if it had to stop. Threads may share the walls. */
#pragma once

#include "core/model/event.h"
#include "core/model/mission.h"
#include "core/motion/kinematics.h"

typedef struct TlWalls TlWalls;

/* Of a mission that has been checked. */
TlWalls *tl_walls_new(const TlMission *mission, TlFrame *frame);
void tl_walls_free(TlWalls *walls);

/*
 * TL_EVENT_OBSTACLE or TL_EVENT_FENCE where the rig, braking from now, would all but touch one, or
 * is on the wrong side of it already. Else TL_EVENT_NONE.
 */
TlEventKind tl_walls_foresee(const TlWalls *walls, TlRigPose pose, TlMotion motion);

/* The same for driving by hand, which may lead away from trouble, and about outside the fence. */
TlEventKind tl_walls_foresee_by_hand(const TlWalls *walls, TlRigPose pose, TlMotion motion);

/* The share of `motion` at which the rig could still stop with most of its clearance left. */
double tl_walls_safe_share(const TlWalls *walls, TlRigPose pose, TlMotion motion);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlWalls, tl_walls_free)
