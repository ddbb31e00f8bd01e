/* One drive along one plan. Its samples and events are numbered from 0, with no holes. */
#pragma once

#include "core/model/driving.h"
#include "core/model/event.h"
#include "core/model/sample.h"

/* With the NUL. */
#define TL_UUID_SIZE 37
#define TL_HASH_SIZE 65

typedef struct {
    char *id;       /* a UUID */
    char *mission;  /* its id; "" for what a robot logs between runs */
    char *plan;     /* the SHA-256 of the route, in hexadecimal; "" between runs */
    char *robot;    /* its name */
    GStrv channels; /* their names; at most TL_MAX_CHANNELS */
    TlDriving driving;
    gboolean simulated;
    gboolean continues; /* it takes up what the mission's earlier runs left */
    double started;     /* Unix seconds */

    /* These grow. */
    guint samples, events;
    double duration; /* s to the last sample */
    gboolean ended;  /* there will be no more */

    gboolean deleted; /* in the store that it was read from */
} TlRun;

/* Some of a run, as it is sent and stored. */
typedef struct {
    TlRun *run; /* as the sender has it */
    guint first_sample, first_event;
    GArray *samples; /* of TlSample */
    GArray *events;  /* of TlEvent */
} TlRunPart;

/* With nothing in it. `channels` ends with NULL. */
TlRun *tl_run_new(const char *id, const char *mission, const char *plan, const char *robot,
                  const char *const *channels);
TlRun *tl_run_copy(const TlRun *run);
void tl_run_free(TlRun *run);

/* Of each sample: the fields, and then the run's channels. */
guint tl_run_columns(const TlRun *run);

/* Takes `run`. */
TlRunPart *tl_run_part_new(TlRun *run, guint first_sample, guint first_event);
TlRunPart *tl_run_part_ref(TlRunPart *part);
void tl_run_part_unref(TlRunPart *part);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlRun, tl_run_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlRunPart, tl_run_part_unref)
