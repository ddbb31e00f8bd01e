/* What a mission forbids and what it asks for, as regions of a frame. */
#pragma once

#include "core/model/mission.h"

/* Where the rig must stay: the drawn fences and the margin, both where both are given. Or NULL. */
TlRegion *tl_mission_fence(const TlMission *mission, TlFrame *frame);

/*
 * The obstacles, and the outside of the fence as far as `world`, which must hold the fence.
 * The rig keeps half its width and the clearance from this.
 */
TlRegion *tl_mission_forbidden(const TlMission *mission, TlFrame *frame, TlBox world);

/* The ground to cover: the fields, less all within the clearance of `forbidden`. */
TlRegion *tl_mission_target(const TlMission *mission, TlFrame *frame, const TlRegion *forbidden);

/* A box that holds the whole site and its margin, with `room` to spare all round. */
TlBox tl_mission_world(const TlMission *mission, TlFrame *frame, double room);
