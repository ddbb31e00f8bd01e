/* Writes the open mission to a file in the background, and says how that went. */
#pragma once

#include "core/formats/bundle.h"
#include "core/formats/export.h"
#include "ui/window.h"

/* `plan` may be NULL, for the site alone. A path that does not end in `extension` gets it. */
void tl_export(TlWindow *window, TlPlan *plan, const char *path, const char *extension,
               const TlWriteOptions *options);

/* With the current plan, and the stored maps that are shown at the site. */
void tl_export_bundle(TlWindow *window, const char *path);

/* Asks where to, and writes the run as a track in CSV. */
void tl_export_run(TlWindow *window, const TlRun *run);

/* For a path that was given its extension after the operator chose it, and so was not confirmed. */
gboolean tl_export_check_unused(const char *path, GError **error);
