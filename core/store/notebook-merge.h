/* Two notebooks of one mission, kept on different computers. */
#pragma once

#include "core/model/notebook.h"

/* Whether the operator has decided nothing in it. */
gboolean tl_notebook_is_blank(const TlNotebook *notebook);

/*
 * Adds to `ours` the marks, known items and ignored sources that it lacks, and the settings of
 * `theirs` where its own are the defaults. Warns of both, and of what differs and was not taken.
 */
void tl_notebook_merge(TlNotebook *ours, const TlNotebook *theirs, GPtrArray *warnings);

/* Only the known items at places where `ours` has none. Returns how many those are. */
guint tl_notebook_merge_items(TlNotebook *ours, const TlNotebook *theirs);
