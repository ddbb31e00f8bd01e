/* A file that is written as it comes, so that its size costs no memory. */
#pragma once

#include <stdio.h>

#include "core/report/job.h"

typedef struct {
    GString *text; /* append to it */
    FILE *file;
    GCancellable *cancellable;
} TlSpool;

/* The job's output, or its companion with `ending` where that is not NULL. */
TlSpool *tl_spool_new(const TlProductJob *job, const char *ending, GError **error);

/* Writes the text where enough has gathered. Fails once the job is cancelled. */
gboolean tl_spool_drain(TlSpool *spool, GError **error);

/* Writes the rest and closes the file. */
gboolean tl_spool_finish(TlSpool *spool, GError **error);
void tl_spool_free(TlSpool *spool);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlSpool, tl_spool_free)
