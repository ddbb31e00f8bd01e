/* Short straight passes over what lanes and laps leave, where the ground is worth the drive. */
#pragma once

#include "core/geo/shards.h"
#include "core/plan/route/rooms.h"

/*
 * Appends to a GPtrArray of TlStroke, and cuts each new one from `uncovered` at `width`.
 * A patch is made where it costs at most `price` times the drive that its ground would in a lane.
 */
void tl_patches_add(const TlScene *scene, TlRooms *rooms, TlShards *uncovered, double width,
                    double price, GPtrArray *strokes);
