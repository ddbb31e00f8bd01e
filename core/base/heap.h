/* A priority queue of numbers, least key first. */
#pragma once

#include <glib.h>

typedef GArray TlHeap;

TlHeap *tl_heap_new(void);
void tl_heap_free(TlHeap *heap);
void tl_heap_push(TlHeap *heap, double key, guint value);

/* FALSE where the heap is empty. `key` may be NULL. */
gboolean tl_heap_pop(TlHeap *heap, double *key, guint *value);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlHeap, tl_heap_free)
