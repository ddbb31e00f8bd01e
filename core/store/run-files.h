/* Runs on their way out of a library and into one. These block. */
#pragma once

#include "core/formats/bundle.h"
#include "core/store/runs.h"

/* As a track in CSV. */
gboolean tl_run_export(TlRuns *runs, const char *id, const char *path, GCancellable *cancellable,
                       GError **error);

/* Attaches every run of the bundle's mission. */
gboolean tl_bundle_pack_runs(TlBundle *bundle, TlRuns *library, GCancellable *cancellable,
                             GError **error);

/* Adds what the library lacks of the bundle's runs. */
gboolean tl_bundle_unpack_runs(const TlBundle *bundle, TlRuns *library, GCancellable *cancellable,
                               GError **error);
