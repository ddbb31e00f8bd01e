/* How a rig moves when its robot is driven. */
#pragma once

#include "core/motion/track.h"

typedef struct {
    double speed;    /* m/s of the robot, forwards */
    double yaw_rate; /* rad/s to the left */
} TlMotion;

/* What steering and braking count on from the drive. */
#define TL_DRIVE_LAG 0.1     /* s, first order */
#define TL_DRIVE_BRAKING 1.5 /* m/s² at the least */
#define TL_REACTION 0.15     /* s from a measurement until the brakes bite */

/* The rig with its robot at `robot`, turned by `angle` from the trailer. */
TlRigPose tl_rig_pose_behind(const TlRig *rig, TlPose robot, double angle);

/* The robot's heading less the trailer's. */
static inline double tl_rig_pose_angle(TlRigPose pose)
{
    return tl_angle_wrap(pose.robot.heading - pose.trailer.heading);
}

/* Good for a small fraction of the rig's length. */
TlRigPose tl_rig_advance(const TlRig *rig, TlRigPose pose, TlMotion motion, double seconds);

/* Along its own heading. */
double tl_trailer_speed(const TlRig *rig, double angle, TlMotion motion);

/* The nearest to its yaw rate that lets the hitch come to rest at `limit`, and not pass it. */
double tl_rig_spare_hitch(const TlRig *rig, double angle, double limit, TlMotion command);

/* What the drive does, `seconds` after it was told `command`. */
TlMotion tl_motion_follow(TlMotion now, TlMotion command, double seconds);

/* Where the rig comes to rest if it is told to now. */
TlRigPose tl_rig_brake(const TlRig *rig, TlRigPose pose, TlMotion motion);
double tl_braking_distance(double speed);
