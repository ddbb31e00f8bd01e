/*
 * What the robot should be doing at each place along a path. It is worked out some way ahead at a
 * time, so a path of any length costs the same.
 */
#pragma once

#include "core/model/driving.h"
#include "core/model/plan.h"
#include "core/motion/walls.h"

typedef struct {
    TlPose trailer;
    double angle; /* the robot's heading less the trailer's */
    double pace;  /* metres that the robot drives for each of the trailer's */
    double yaw;   /* radians that it turns for each */
    double speed; /* m/s of the trailer: the plan's, less what the drive and the walls ask */
} TlSetpoint;

typedef struct TlReference TlReference;

/* Keeps a reference to the path, which is not empty, and its TlSpeedSteps. Borrows the walls. */
TlReference *tl_reference_new(const TlRig *rig, TlPath *path, GArray *speeds, const TlWalls *walls,
                              TlController controller);
void tl_reference_free(TlReference *reference);

double tl_reference_length(const TlReference *reference);

/* Quick while `distance` stays near to what it was. */
TlSetpoint tl_reference_at(TlReference *reference, double distance);

/* m/s² at which the trailer gathers and loses speed. */
#define TL_REFERENCE_ACCELERATION 0.5

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlReference, tl_reference_free)
