/* Drives a plan with the on-board code and the simulated rig, as fast as the processor allows. */
#pragma once

#include "core/robot/pilot.h"
#include "core/robot/sim/simulator.h"

#define TL_TRIAL_RATE 20 /* Hz */

/* Returns FALSE, with an error, to give up. */
typedef gboolean (*TlTrialFunc)(const TlSample *sample, const TlTruth *truth, gpointer data,
                                GError **error);

typedef struct {
    TlEventKind outcome; /* TL_EVENT_FINISHED, or why the robot halted */
    double duration;     /* s */
    double progress;     /* m */
    double rms, worst;   /* m between the true trailer and the path */
    double most_hitch_deg;
} TlTrial;

/*
 * From the start of the plan, until the rig stands and any outage that halted it is over. Times
 * count from 0. `each` may be NULL. Fails for a plan that is not safe.
 */
gboolean tl_trial_run(TlPlan *plan, const TlDriving *driving, const TlSimOptions *options,
                      TlTrialFunc each, gpointer data, TlTrial *trial, GError **error);
