/* How far a long job has come: one thread sets it, and another looks when it likes. */
#pragma once

#include <glib.h>

typedef struct {
    int thousandths;
} TlProgress;

/* `progress` may be NULL. */
static inline void tl_progress_set(TlProgress *progress, double share)
{
    if (progress != NULL)
        g_atomic_int_set(&progress->thousandths, (int)(1000 * share));
}

static inline double tl_progress_get(const TlProgress *progress)
{
    return g_atomic_int_get(&progress->thousandths) / 1000.0;
}
