/* A review on its way out of a library and into one, as a part of a bundle. These block. */
#pragma once

#include "core/formats/bundle.h"
#include "core/store/runs.h"

/* Attaches the mission's surveys and notebook, and its infills with all of theirs, if it has any.
 */
gboolean tl_bundle_pack_review(TlBundle *bundle, TlRuns *library, GCancellable *cancellable,
                               GError **error);

/*
 * Adds what the library lacks of that. What the operator has decided in a notebook there is kept,
 * and `warnings` says what was added to it and where the bundle differs.
 */
gboolean tl_bundle_unpack_review(const TlBundle *bundle, TlRuns *library, GPtrArray *warnings,
                                 GCancellable *cancellable, GError **error);
