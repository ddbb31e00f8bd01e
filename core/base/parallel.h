/* Independent pieces of work, spread over the processor's cores. */
#pragma once

#include <glib.h>

typedef void (*TlWork)(guint index, gpointer data);

/*
 * Calls `work` once for each index under `count`, in no fixed order or thread, and returns when all
 * have returned. Each call writes only to its own result, so the outcome never depends on timing.
 */
void tl_parallel(guint count, TlWork work, gpointer data);
