/*
 * Steers a rig along a reference. Its place on the path is carried forward from step to step and
 * never searched for, so a path that crosses or repeats itself cannot mislead it.
 */
#pragma once

#include "core/motion/reference.h"

typedef struct {
    TlRig rig;
    TlReference *reference; /* borrowed */
    double distance;        /* of the trailer along the path */
    double speed;           /* that the trailer is meant to have */
    TlMotion expected;      /* of the robot, from what it was told */

    /* As last measured. */
    double cross_track; /* m to the left of the path */
    double error;       /* m from where it should be, in any direction */
} TlTracker;

/* For a rig that stands at about `distance` along the path. */
TlTracker tl_tracker_init(const TlRig *rig, TlReference *reference, double distance);

/* The command for the next `seconds`. With NULL for `pose` it goes on by the reference alone. */
TlMotion tl_tracker_step(TlTracker *tracker, const TlRigPose *pose, double seconds);

gboolean tl_tracker_has_arrived(const TlTracker *tracker);
