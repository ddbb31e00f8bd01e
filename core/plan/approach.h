/* The way onto a plan's path from wherever the rig stands. */
#pragma once

#include <gio/gio.h>

#include "core/model/plan.h"
#include "core/motion/walls.h"

/* Metres from the site. Nothing is known of the ground further away. */
#define TL_APPROACH_MAX_REACH 200.0

/* What is driven from here on: any approach, and then the rest of the plan. */
typedef struct {
    TlPath *path;
    GArray *speeds; /* of TlSpeedStep */
    double lead;    /* m of approach at the path's start; 0 for a rig that is on the plan */
    double joins;   /* m along the plan where the approach ends */
} TlCourse;

/*
 * For a rig that has come `progress` metres along a verified plan, with `pose` and `walls` in the
 * plan's frame. The course is verified as plans are, and then rehearsed with the real steering from
 * that very pose and hitch angle. Blocks; fails with TL_ERROR_NO_PATH.
 */
TlCourse *tl_course_find(const TlPlan *plan, const TlWalls *walls, TlRigPose pose, double progress,
                         GCancellable *cancellable, GError **error);

/* Not checked. `approach` may be NULL. */
TlCourse *tl_course_new(const TlPlan *plan, const TlPath *approach, double joins);
void tl_course_free(TlCourse *course);

/* Metres from `place` to the box round the plan's site and start; 0 inside it. */
double tl_course_reach(const TlPlan *plan, TlPoint place);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlCourse, tl_course_free)
