/*
 * Leads a person along a plan's passes, in any order and either direction. The plan's turns are
 * for a robot, and are ignored.
 */
#pragma once

#include "core/review/trail.h"

typedef enum {
    TL_GUIDE_ON_PASS, /* on one that has something left ahead, or lined up for it */
    TL_GUIDE_BETWEEN,
    TL_GUIDE_DONE,
} TlGuideState;

/* Passes are numbered from 1, in the plan's order. */
typedef struct {
    TlGuideState state;

    guint pass;      /* 0 unless on one; the next three are then NaN */
    double offset;   /* m to the left of it, as the person faces */
    double to_end;   /* m to the end of what is left of it */
    double progress; /* m along the plan */

    guint next;      /* the nearest other that is not done; 0 for none */
    TlPose entry;    /* where to take that up, and which way */
    double distance; /* m to there */
    double bearing;  /* radians to the left; on a pass, as seen from its end */
} TlGuidance;

typedef struct {
    guint passes, done;
    double share; /* of their length that has been walked */
} TlGuideTally;

typedef struct TlPassGuide TlPassGuide;

/* Keeps a reference. */
TlPassGuide *tl_pass_guide_new(TlPlan *plan);
void tl_pass_guide_free(TlPassGuide *guide);
TlPlan *tl_pass_guide_get_plan(const TlPassGuide *guide);

/* Metres to either side of a pass within which it counts as walked. */
double tl_pass_guide_get_tolerance(const TlPassGuide *guide);

/* Counts as walked what a trail's TlCrossbars sweep, from number `first` on. */
void tl_pass_guide_add_crossbars(TlPassGuide *guide, const GArray *crossbars, guint first);

/* A pass is done once no piece of over a metre is left of it. */
TlGuideTally tl_pass_guide_tally(const TlPassGuide *guide);

/* For the sensor's pose, in the plan's frame. It tends to keep to its last answer. */
TlGuidance tl_pass_guide_follow(TlPassGuide *guide, TlPose pose);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlPassGuide, tl_pass_guide_free)
