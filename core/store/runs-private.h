/* For the files that make up the store of runs. */
#pragma once

#include "core/store/library-private.h"
#include "core/store/runs.h"

/* Each begins a transaction and holds the store until tl_runs_end(). */
TlDatabase *tl_runs_begin_read(TlRuns *runs);
TlDatabase *tl_runs_begin_write(TlRuns *runs);
gboolean tl_runs_end(TlRuns *runs, GError **error);

/* Within a transaction. NULL where there is none. */
TlRun *tl_runs_look_up(TlDatabase *database, const char *id, gint64 *key);

/* The same, but adds the run, with nothing in it, where it is not there. */
TlRun *tl_runs_enrol(TlDatabase *database, const TlRun *run, gint64 *key);

void tl_runs_fail_missing(TlDatabase *database);
