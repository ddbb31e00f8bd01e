/* A lane's way round a small obstacle: out, alongside, and back, clear in both directions. */
#pragma once

#include "core/plan/route/scene.h"

/* Distances are along the lane, from its pose. */
typedef struct {
    double offset;   /* to the left */
    double from, to; /* where it leaves the lane and rejoins it */
} TlSwerve;

/* The tightest swerve round what blocks the lane from `from` to `to`, to the cheaper side. */
gboolean tl_swerve_find(const TlScene *scene, TlPose lane, double from, double to,
                        TlSwerve *swerve);

/* Adds the swerve to `path` at `*pose`, and moves the pose to its end. */
void tl_swerve_add(const TlScene *scene, const TlSwerve *swerve, TlPath *path, TlPose *pose);

/* How much longer it is than the lane it replaces. */
double tl_swerve_detour(const TlScene *scene, const TlSwerve *swerve);
