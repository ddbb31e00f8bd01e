/*
 * The robot: a pilot on a thread of its own, with its clock and its log. That thread waits for no
 * disk or socket, so it halts the rig in time whatever becomes of the rest of the program.
 */
#pragma once

#include "core/robot/gga-sender.h"
#include "core/robot/logbook.h"
#include "core/robot/sim/simulator.h"

typedef struct TlOnboard TlOnboard;

/* All borrowed, for as long as the robot is. */
typedef struct {
    const char *name;
    TlHardware hardware;
    TlSimulator *simulator; /* behind that hardware, or NULL */
    int rate;               /* Hz */
    TlRuns *log;
    TlGgaSender *gga; /* or NULL */
} TlOnboardSetup;

/* Takes up any run that the log leaves open, standing still. */
TlOnboard *tl_onboard_new(const TlOnboardSetup *setup, GError **error);

/* Halts the rig. A run stays open. */
void tl_onboard_free(TlOnboard *onboard);

const TlRobotInfo *tl_onboard_get_info(const TlOnboard *onboard);
const TlHardware *tl_onboard_get_hardware(const TlOnboard *onboard);
double tl_onboard_clock(const TlOnboard *onboard);

/* All but who has control. */
TlStatus tl_onboard_status(TlOnboard *onboard);

/* A new reference to a GArray of TlLonLat, which is another array for each new approach. */
GArray *tl_onboard_approach(TlOnboard *onboard);

/* On the main thread, from the station that may give it. Not for taking control, or aiming. */
gboolean tl_onboard_obey(TlOnboard *onboard, const TlCommand *command, GError **error);

/* Verifies the route and makes it the plan, unless a run is open. Blocks; for any thread. */
gboolean tl_onboard_load(TlOnboard *onboard, GBytes *route, GError **error);
