/*
 * All that a station does for an ArduPilot rover, with no port and no clock: `now` is in steady
 * seconds. It keeps a link's view, and emits its signals.
 *
 * It asks for Auto only between a Start or Resume and the next halt, and only for a mission that it
 * has just read back. Nothing in here undoes a halt.
 */
#pragma once

#include "core/link/link.h"
#include "core/link/mavlink/outlet.h"
#include "core/store/runs.h"

typedef struct TlSupervisor TlSupervisor;

/* Borrows the link. */
TlSupervisor *tl_supervisor_new(TlLink *link, TlRuns *library, TlOutlet outlet);
void tl_supervisor_free(TlSupervisor *self);

/* Before each of the calls below. */
void tl_supervisor_set_time(TlSupervisor *self, double now, double unix_time);

/* About 20 times a second. Only this emits "changed" and "refused". */
void tl_supervisor_tick(TlSupervisor *self);

void tl_supervisor_take(TlSupervisor *self, const TlMavMessage *message);
void tl_supervisor_command(TlSupervisor *self, const TlCommand *command);
void tl_supervisor_upload(TlSupervisor *self, GBytes *route);
void tl_supervisor_send_corrections(TlSupervisor *self, GBytes *message);

/* That of the last route; NULL before the first. */
const TlRig *tl_supervisor_get_rig(const TlSupervisor *self);

/* Whether a thread is finding waypoints. Its result comes through the main loop. */
gboolean tl_supervisor_is_planning(const TlSupervisor *self);

/* Before the link closes: stills a vehicle that may be moving. FALSE where there was no need. */
gboolean tl_supervisor_say_farewell(TlSupervisor *self);
