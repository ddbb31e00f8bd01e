/*
 * Judges a plan by brute force from its sampled line and the site's corners. It shares none of the
 * planner's kinematics, collision or coverage code.
 */
#pragma once

#include "core/model/plan.h"

/* The trailer, hitch and robot at close steps along a path. */
typedef struct {
    double distance;
    TlPoint trailer, hitch, robot;
    double heading, robot_heading;
} TestRigSample;

/* A new GArray of TestRigSample, at most `step` apart, the robot integrated numerically. */
GArray *test_rig_samples(const TlRig *rig, const TlPath *path, double step);

/*
 * Asserts that the path is continuous and within the turn radius and hitch limit, and that the
 * whole rig keeps clear. A margin other than 0 is judged as if the fields were convex.
 */
void test_assert_safe(const TlPlan *plan);

/*
 * Asserts that random places of the target lie under the swath as often as the plan says, and that
 * it shows each of the others as a gap.
 */
void test_assert_honest(const TlPlan *plan);
