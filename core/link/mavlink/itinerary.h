/* A route as an autopilot is given it: fence items, and waypoints from where the rig stands. */
#pragma once

#include "core/formats/autopilot/items.h"
#include "core/plan/approach.h"

#define TL_FENCE_SIZES 2

/* What depends on the route alone. It never changes, and threads may share it. */
typedef struct {
    GBytes *route;
    char *sha256;
    TlPlan *plan; /* verified */
    TlWalls *walls;
    GArray *fences[TL_FENCE_SIZES]; /* of TlMissionItem: for a usual board, and for a small one */
    char *fence_warnings[TL_FENCE_SIZES]; /* "" for none */
} TlCharter;

/* Blocks. */
TlCharter *tl_charter_new(GBytes *route, GError **error);
TlCharter *tl_charter_ref(TlCharter *charter);
void tl_charter_unref(TlCharter *charter);

/* The plan's rig, in the plan's frame. */
TlRigPose tl_charter_locate(const TlCharter *charter, TlGeoPose robot, double hitch_deg);

typedef struct {
    TlCharter *charter;
    TlPlan *course;     /* any approach, and then the rest of the plan */
    double lead, joins; /* as in TlCourse */
    GArray *items;      /* of TlMissionItem, with distances along the course */
    GArray *approach;   /* of TlLonLat, to be drawn */
    double room;        /* m from the nearest waypoint to an obstacle or the fence */
} TlItinerary;

/* Blocks, and fails, as tl_course_find() does. With no `pose`, it is the plan as it stands. */
TlItinerary *tl_itinerary_new(TlCharter *charter, const TlRigPose *pose, double progress,
                              GCancellable *cancellable, GError **error);
void tl_itinerary_free(TlItinerary *itinerary);

/*
 * The waypoint for a rig to make for, when it has come `along` the course. 0 where that would take
 * it too near a wall, fold it, or turn it about; the number of items where none is left.
 */
guint tl_itinerary_find_target(const TlItinerary *itinerary, TlRigPose pose, double along);

/* The speed at which a waypoint is driven to. */
double tl_itinerary_get_speed(const TlItinerary *itinerary, guint waypoint);

/* In a part, home and the speed come before the first waypoint. */
#define TL_PART_PREAMBLE 2

/* A new mission of at most `capacity` items, from waypoint `first` to another. */
GArray *tl_itinerary_cut_part(const TlItinerary *itinerary, guint first, guint capacity);

/* Whether the hitch is past its limit. */
gboolean tl_charter_is_folded(const TlCharter *charter, TlRigPose pose);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlCharter, tl_charter_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlItinerary, tl_itinerary_free)
