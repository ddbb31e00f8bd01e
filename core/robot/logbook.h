/*
 * Writes the robot's log on a thread of its own, so that no disk can hold up the control loop.
 * What cannot be written is kept, and written when it can be. Threads may share it.
 */
#pragma once

#include "core/link/status.h"
#include "core/store/runs.h"

typedef struct TlLogbook TlLogbook;

/* `latest` is the last run in the log, or NULL. */
TlLogbook *tl_logbook_new(TlRuns *log, const TlRun *latest);

/* Writes what is left first. */
void tl_logbook_free(TlLogbook *logbook);

/* Goes on with `run`, which may be new, and leaves the one before as it is. `route` may be NULL. */
void tl_logbook_open(TlLogbook *logbook, const TlRun *run, GBytes *route);
void tl_logbook_add_sample(TlLogbook *logbook, const TlSample *sample);
void tl_logbook_add_event(TlLogbook *logbook, TlEvent event);
void tl_logbook_end(TlLogbook *logbook);

/* FALSE while the disk fails, or hangs. */
gboolean tl_logbook_is_writing(TlLogbook *logbook);

TlLogTip tl_logbook_get_tip(TlLogbook *logbook);
