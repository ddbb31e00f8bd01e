/*
 * Steering gains by pole placement. The yaw rate is what the path asks for, less each gain times
 * its error: the trailer's distance to the left of the path, its heading, and the robot's heading.
 */
#pragma once

#include "core/model/driving.h"
#include "core/model/rig.h"

typedef struct {
    double offset, trailer, robot;
} TlGains;

/* A damped pair and a real one, in 1/s. */
typedef struct {
    double frequency, damping, real;
} TlPoles;

/* `speed` is above 0. With no tongue there is no real pole to place. */
TlGains tl_gains_place(const TlRig *rig, double speed, TlPoles poles);

/* Those that the robot steers with. */
TlGains tl_gains_for(const TlRig *rig, double speed);

/* Metres to the left of a straight path that the trailer settles, with `bias` radians too many. */
double tl_gains_bias_offset(TlGains gains, const TlRig *rig, TlAntenna antenna, double bias);

/* The yaw rate that is asked for by each radian of noise in the receiver's heading. */
double tl_gains_heading_noise(TlGains gains, const TlRig *rig, TlAntenna antenna);
