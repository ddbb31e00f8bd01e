/*
 * Which harbours the rig can get to. Harbours whose centres lie in one connected piece of open
 * ground share a room; whether it can drive from one room to another has to be searched for.
 */
#pragma once

#include "core/plan/route/stroke.h"

typedef struct TlRooms TlRooms;

/* Borrows the scene. */
TlRooms *tl_rooms_new(const TlScene *scene);
void tl_rooms_free(TlRooms *rooms);

/*
 * Decides where the rig works: in the rooms that `fixed` leads to or, where that is NULL, in those
 * that hold the greatest length of a GPtrArray of TlStroke.
 */
void tl_rooms_settle(TlRooms *rooms, const GPtrArray *strokes, const TlEscape *fixed);

/* Once settled. */
gboolean tl_rooms_reach(TlRooms *rooms, const TlEscape *escape);
gboolean tl_rooms_reach_stroke(TlRooms *rooms, const TlStroke *stroke);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlRooms, tl_rooms_free)
