/* How fast the trailer may go along a path. */
#pragma once

#include "core/model/plan.h"

/*
 * Fills an empty GArray of TlSpeedStep so that neither trailer nor robot goes faster than `speed`
 * and the robot keeps to its yaw-rate limit. Returns the time that the path takes, in seconds.
 */
double tl_speed_profile(const TlRig *rig, const TlPath *path, double speed, GArray *steps);

/* Seconds from `distance` along the plan to its end. */
double tl_plan_time_left(const TlPlan *plan, double distance);
