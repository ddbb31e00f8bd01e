/* Work off the main loop. If it takes a while, the window shows its progress and offers Cancel. */
#pragma once

#include "core/tiles/progress.h"
#include "ui/window.h"

/* What the work is given. */
typedef struct {
    GCancellable *cancellable;
    TlProgress progress;
    GPtrArray *warnings; /* of strings, ending with NULL */
} TlJob;

typedef struct {
    /* On a thread of its own. */
    gboolean (*work)(TlJob *job, gpointer data, GError **error);
    /* With NULL for success. Not called after Cancel, or once the window has closed. */
    void (*done)(TlWindow *window, TlJob *job, gpointer data, const GError *error);
    GDestroyNotify free;
    gboolean outlives_window; /* or else closing the window cancels it */
    gboolean reports_late;    /* work that succeeded in spite of Cancel is `done` all the same */
} TlJobFuncs;

/* Takes `data`. `funcs` must be static. */
void tl_job_start(TlWindow *window, const TlJobFuncs *funcs, gpointer data, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* Shows the error under `heading`, or else any warnings. Returns whether the job succeeded. */
gboolean tl_job_report(TlWindow *window, const TlJob *job, const char *heading,
                       const GError *error);

/* The first few warnings, a paragraph each; "" for none. Free it. */
char *tl_warnings_text(const GPtrArray *warnings);
