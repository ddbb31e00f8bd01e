/* Runs that this station records itself, so that the library has the only copy. These block. */
#pragma once

#include "core/store/runs.h"

/*
 * As tl_runs_add(), but on disk when it returns. The run may have more channels than are stored;
 * earlier samples then have no reading for those.
 */
gboolean tl_own_runs_add(TlRuns *library, const TlRunPart *part, GError **error);

/* Ends those that a crash left open. For when none is being recorded. */
gboolean tl_own_runs_close(TlRuns *library, GError **error);
