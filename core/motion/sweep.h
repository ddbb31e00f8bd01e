/* Whether the whole rig keeps its distance from walls as the trailer follows a path. */
#pragma once

#include "core/geo/edge-tree.h"
#include "core/motion/track.h"

/* Metres kept beyond what was asked, for what happens between two samples. */
#define TL_SWEEP_MARGIN 0.004

/* Only the distance to the walls is measured: the caller knows which side of them it starts on. */
typedef struct {
    TlRig rig;
    const TlEdgeTree *walls;
    double keep;   /* from the line robot–hitch–trailer to a wall, with the margin */
    double circle; /* from the centre of a full turn to a wall, for the turn to be clear */
    double settle; /* how far before a bend the robot starts to swing */
} TlSweep;

/* A place where the rig comes too near. */
typedef struct {
    double distance; /* along the path */
    double depth;
} TlGraze;

/* `walls` is borrowed. */
TlSweep tl_sweep_init(const TlRig *rig, const TlEdgeTree *walls, double clearance);

/* The hitch angle that a long arc of `curvature` settles to. */
double tl_sweep_steady_angle(const TlSweep *sweep, double curvature);

/*
 * `*angle` is the hitch angle at the end of the segments. Where they are clear it becomes the
 * angle at their start, ready for whatever comes before them.
 */
gboolean tl_sweep_is_clear(const TlSweep *sweep, const TlSegment *segments, guint count,
                           double *angle);

/* The same for a path, whose angle at the start is not wanted. */
gboolean tl_sweep_path_is_clear(const TlSweep *sweep, const TlPath *path, double angle);

/* Whether the first `count` segments of a clear path stay clear if they end at hitch `angle`. */
gboolean tl_sweep_can_end_at(const TlSweep *sweep, const TlPath *path, guint count, double angle);

/* The same for all of a path that was found clear piece by piece. */
gboolean tl_sweep_confirm(const TlSweep *sweep, const TlPath *path, double angle);

/* The hitch angle at the start of `path`, given the one at its end. */
double tl_sweep_entry_angle(const TlSweep *sweep, const TlPath *path, double angle);

/* A new GArray of TlGraze, last first, for a path that ends with the rig in line. */
GArray *tl_sweep_grazes(const TlSweep *sweep, const TlPath *path);

/* To spare round the rig in line; negative where it is too near. Far from walls, a lower bound. */
double tl_sweep_room(const TlSweep *sweep, TlPose trailer);
