/*
 * A map from 64-bit keys to array positions. Unlike GHashTable it allocates nothing for an entry,
 * which matters to searches that make millions.
 */
#pragma once

#include <glib.h>

#define TL_INDEX_NONE G_MAXUINT

typedef struct TlIndex TlIndex;

TlIndex *tl_index_new(void);
void tl_index_free(TlIndex *index);

/* Where the value for `key` is kept: TL_INDEX_NONE until it is set. Valid until the next call. */
guint *tl_index_slot(TlIndex *index, guint64 key);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlIndex, tl_index_free)
