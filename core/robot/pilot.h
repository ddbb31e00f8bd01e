/*
 * The control loop and its safety rules, with no clock, thread or file of its own.
 *
 * The rig moves only between tl_pilot_go() and the next halt, or while a manual command is fresh.
 * Nothing in here undoes a halt.
 */
#pragma once

#include "core/plan/approach.h"
#include "core/robot/hardware.h"

/* Seconds. */
#define TL_LINK_PATIENCE 2.0
#define TL_MANUAL_LIFE 0.3

#define TL_MANUAL_MAX_SPEED 1.5 /* m/s */

/* A verified plan with its walls. It never changes, and threads may share it. */
typedef struct {
    TlPlan *plan;
    TlWalls *walls;
} TlBrief;

/* Verifies the plan, and so blocks. */
TlBrief *tl_brief_new(TlPlan *plan, GError **error);
TlBrief *tl_brief_ref(TlBrief *brief);
void tl_brief_unref(TlBrief *brief);

typedef struct TlPilot TlPilot;

/* Copies `hardware`. */
TlPilot *tl_pilot_new(const TlHardware *hardware);
void tl_pilot_free(TlPilot *pilot);

/* While no run is open. Keeps a reference. */
void tl_pilot_brief(TlPilot *pilot, TlBrief *brief);

/*
 * One turn of the loop, which lasts `seconds`. `clock` is steady, and is what deadlines are set by.
 * Fills in all of the sample but its time.
 */
void tl_pilot_step(TlPilot *pilot, double clock, double seconds, TlSample *sample);

/* Takes the oldest event that has not been taken, or gives TL_EVENT_NONE. */
TlEventKind tl_pilot_take_event(TlPilot *pilot);

typedef struct {
    TlRobotState state;
    TlEventKind reason; /* the latest event that changed the state */
    gboolean has_run;
    guint halts; /* changes whenever permission to move is withdrawn */
    TlDriving driving;
    double progress; /* m along the plan */
    TlRigPose pose;  /* in the plan's frame, as last measured */
} TlPilotView;

TlPilotView tl_pilot_view(const TlPilot *pilot);

/* The controlling station was alive at `clock`. */
void tl_pilot_hear(TlPilot *pilot, double clock);
void tl_pilot_set_logging(TlPilot *pilot, gboolean is_logging);

/*
 * Opens a run, or goes on with the open one, unless something forbids it. The pilot then waits for
 * the caller to find a course from its view, and to hand that, or NULL, to tl_pilot_go().
 */
gboolean tl_pilot_prepare(TlPilot *pilot, const TlDriving *driving, GError **error);

/* Takes `course`. Does nothing more if there has been a halt since `halts` was current. */
void tl_pilot_go(TlPilot *pilot, guint halts, TlCourse *course);

/* The course that is being followed, or NULL. */
const TlCourse *tl_pilot_get_course(const TlPilot *pilot);

void tl_pilot_pause(TlPilot *pilot);
void tl_pilot_stop(TlPilot *pilot);
void tl_pilot_clear(TlPilot *pilot);
void tl_pilot_end_run(TlPilot *pilot);

/* Holds until TL_MANUAL_LIFE after `clock`, when the station gave it. */
gboolean tl_pilot_drive(TlPilot *pilot, TlMotion motion, double clock, GError **error);

/* Takes up where an earlier process left off, standing still. */
void tl_pilot_restore(TlPilot *pilot, const TlDriving *driving, double progress);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlBrief, tl_brief_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlPilot, tl_pilot_free)
