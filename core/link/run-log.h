/*
 * Records the runs of a vehicle that keeps none. It is fed on the main thread and writes off it.
 * What the library will not take is held, and offered again until it does. It emits the link's
 * "recorded", and keeps `behind`, `not_stored`, `status.run`, `status.log` and
 * `status.is_logging` of its view.
 */
#pragma once

#include "core/link/link.h"
#include "core/store/runs.h"

typedef struct TlRunLog TlRunLog;

/* Borrows the link. Runs that a crash left open are ended. */
TlRunLog *tl_run_log_new(TlLink *link, TlRuns *library);

/* Ends any open run, and waits for one try at storing the rest. Further tries go on unseen. */
void tl_run_log_free(TlRunLog *log);

/*
 * Takes `run`, from tl_run_new(), whose `plan` is the SHA-256 of `route`. Where its `started` is 0,
 * that becomes now. Any open run is ended first.
 */
void tl_run_log_begin(TlRunLog *log, TlRun *run, GBytes *route);

/* The open run, or NULL. Without one, the calls below do nothing. */
const TlRun *tl_run_log_get_run(const TlRunLog *log);

/* `channels` begins with those that the run has. Call it before a sample that has a new one. */
void tl_run_log_set_channels(TlRunLog *log, const char *const *channels);

void tl_run_log_add_sample(TlRunLog *log, const TlSample *sample);
void tl_run_log_add_event(TlRunLog *log, TlEvent event);

/* It adds no event of its own. */
void tl_run_log_end(TlRunLog *log);
