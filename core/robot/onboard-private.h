/* For the files that make up the robot. */
#pragma once

#include "core/robot/onboard.h"
#include "core/robot/pilot.h"

struct TlOnboard {
    TlOnboardSetup setup;
    TlRobotInfo info;
    gint64 born;      /* on the monotonic clock */
    guint first_halt; /* random, so that nothing quoted from an earlier start fits */
    TlLogbook *logbook;
    GThread *thread;
    GCancellable *search; /* for an approach; main thread only */

    GMutex lock; /* for all that follows */
    gboolean is_ending;
    TlPilot *pilot;
    TlBrief *brief;
    GBytes *route;
    char plan[TL_HASH_SIZE];
    char run[TL_UUID_SIZE]; /* the open one, or "" */
    GHashTable *known_runs; /* the ids of all in the log */
    GArray *approach;
    TlSample sample;
    gint64 time;   /* of that sample, in Unix microseconds */
    double logged; /* the time of the last that went into the log */

    int speed_up;
    gboolean is_parked; /* the simulated rig has not moved since it was put at a start */
};

/* With the lock held. Moves the pilot's events to the log, and closes a run that is over. */
void tl_onboard_note_events(TlOnboard *self);

/* With the lock held. Ends what is being logged; a NULL `start` begins the journal between runs. */
void tl_onboard_turn_page(TlOnboard *self, const TlCommand *start);
