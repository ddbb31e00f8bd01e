/*
 * Where the robot goes while the trailer follows a path.
 *
 * The trailer's path fixes the hitch's track. Exactly one bounded motion of the robot produces
 * that track; it is stable backwards, so it is worked out from the end of the path, where the rig
 * stands in line. The robot therefore swings out before a turn begins.
 */
#pragma once

#include "core/geo/path.h"
#include "core/model/rig.h"

typedef struct {
    double distance; /* along the trailer's path */
    TlPose trailer;
    TlPoint hitch;
    TlPose robot;
} TlRigPose;

/* The robot's swing along one line or arc, made ready to be asked about many places. */
typedef struct {
    TlPoint course; /* of the hitch, in the trailer's frame; of length 1 */
    double pace;    /* of the hitch, for each metre of the trailer's */
    double rate;    /* at which the swing dies away, going back */
    double steady;  /* the tangent of half the robot's angle from the course, once it has */
    double excess;  /* the tangent of half of what that angle has beyond this at the end */
} TlSwing;

/* For a line or arc of `curvature` that ends with the hitch at `angle`. */
TlSwing tl_swing_init(const TlRig *rig, double curvature, double angle);

/* The cosine and sine of the robot's angle from the hitch's course, `distance` before the end. */
TlPoint tl_swing_off_course(const TlSwing *swing, double distance);

/*
 * The robot's heading less the trailer's, `distance` before a place where it is `angle`,
 * with the trailer on a line or arc of `curvature` all the way between. Exact.
 */
double tl_hitch_angle_before(const TlRig *rig, double angle, double curvature, double distance);

/* The rig with its trailer at `trailer` and the robot turned by `angle` from it. */
TlRigPose tl_rig_pose(const TlRig *rig, TlPose trailer, double angle);

/*
 * A new GArray of TlRigPose over the whole path: at the ends of every segment, and at most `step`
 * apart except where the whole rig runs straight.
 */
GArray *tl_rig_track(const TlRig *rig, const TlPath *path, double step);
