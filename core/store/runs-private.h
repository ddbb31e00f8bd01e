/* For the files that make up the store of runs. */
#pragma once

#include "core/store/library-private.h"
#include "core/store/runs.h"

/* A bundle's review: its surveys and notebooks, and its infills with their runs. */
TlRuns *tl_runs_open_review_file(const char *path, GError **error);

/* A connection of its own, for a long task that must not hold up those who share `runs`. */
TlRuns *tl_runs_open_again(TlRuns *runs, GError **error);

/* The missions of the same file. */
TlLibrary *tl_runs_open_missions(TlRuns *runs, GError **error);

/* Moves everything into the file itself, which is about to be copied. Closing hides a failure. */
gboolean tl_runs_settle(TlRuns *runs, GError **error);

/* Each begins a transaction and holds the store until tl_runs_end(). */
TlDatabase *tl_runs_begin_read(TlRuns *runs);
TlDatabase *tl_runs_begin_write(TlRuns *runs);
TlDatabase *tl_runs_begin_durable_write(TlRuns *runs);
gboolean tl_runs_end(TlRuns *runs, GError **error);

/* Within a transaction. NULL where there is none. */
TlRun *tl_runs_look_up(TlDatabase *database, const char *id, gint64 *key);

/* The same, but adds the run, with nothing in it, where it is not there. */
TlRun *tl_runs_enrol(TlDatabase *database, const TlRun *run, gint64 *key);

/* tl_runs_add(), within a transaction. */
void tl_runs_add_part(TlDatabase *database, const TlRunPart *part);

void tl_runs_fail_missing(TlDatabase *database);
