/*
 * Runs and their routes, in a library or in a robot's log. Every call is one transaction and may
 * block. Threads may share a store, and then take turns.
 */
#pragma once

#include <gio/gio.h>

#include "core/model/run.h"

typedef struct TlRuns TlRuns;

/* Both fail as tl_library_open() does. A log is also how a run travels in a bundle. */
TlRuns *tl_runs_open_library(const char *path, GError **error);
TlRuns *tl_runs_open_log(const char *path, GError **error);
TlRuns *tl_runs_ref(TlRuns *runs);
void tl_runs_unref(TlRuns *runs);

/* Under its SHA-256. */
gboolean tl_runs_add_route(TlRuns *runs, GBytes *route, GError **error);
GBytes *tl_runs_load_route(TlRuns *runs, const char *sha256, GError **error);

/*
 * Passes over what is stored already, and refuses what would leave a hole. A run needs its route
 * to be there. It counts as ended once all that its sender has is stored.
 */
gboolean tl_runs_add(TlRuns *runs, const TlRunPart *part, GError **error);

/* Up to `most` samples, and as many of the robot's events. */
TlRunPart *tl_runs_read(TlRuns *runs, const char *id, guint first_sample, guint first_event,
                        guint most, GError **error);

/* Returns FALSE, with an error, to give up. */
typedef gboolean (*TlPartFunc)(const TlRunPart *part, gpointer data, GError **error);

/* Reads all of a run, a part at a time, in order. There is at least one part. */
gboolean tl_runs_walk(TlRuns *runs, const char *id, TlPartFunc each, gpointer data,
                      GCancellable *cancellable, GError **error);

/* Deleted or not. NULL where there is none. */
TlRun *tl_runs_find(TlRuns *runs, const char *id);

/*
 * A new GPtrArray of the TlRun that are not deleted, in the order in which they were started. With
 * NULL for `mission`, those of every mission and none, in the order in which they were stored.
 */
GPtrArray *tl_runs_list(TlRuns *runs, const char *mission, GError **error);

/* In a library: whether it has the mission, and that is not deleted. */
gboolean tl_runs_know_mission(TlRuns *runs, const char *mission);

/* Adds something that the station saw. It has no number, and is added only once. */
gboolean tl_runs_note(TlRuns *runs, const char *id, TlEvent event, GError **error);

/* A new GArray of TlEvent: the robot's and the station's, by their times. */
GArray *tl_runs_load_events(TlRuns *runs, const char *id, GError **error);

gboolean tl_runs_set_deleted(TlRuns *runs, const char *id, gboolean deleted, GError **error);

/* Removes for good the runs that have ended and were started before a time in Unix seconds. */
gboolean tl_runs_forget(TlRuns *runs, double before, GError **error);

/* Adds to `to` whatever it lacks of the run, and takes back any deletion there. */
gboolean tl_runs_copy(TlRuns *from, TlRuns *to, const char *id, GCancellable *cancellable,
                      GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlRuns, tl_runs_unref)
