#include "core/base/heap.h"

typedef struct {
    double key;
    guint value;
} Entry;

TlHeap *tl_heap_new(void)
{
    return g_array_sized_new(FALSE, FALSE, sizeof(Entry), 64);
}

void tl_heap_free(TlHeap *heap)
{
    g_array_unref(heap);
}

void tl_heap_push(TlHeap *heap, double key, guint value)
{
    Entry entry = {key, value};
    guint at = heap->len;

    g_array_append_val(heap, entry);
    Entry *entries = (Entry *)heap->data;
    for (; at > 0 && entries[(at - 1) / 2].key > key; at = (at - 1) / 2)
        entries[at] = entries[(at - 1) / 2];
    entries[at] = entry;
}

gboolean tl_heap_pop(TlHeap *heap, double *key, guint *value)
{
    if (heap->len == 0)
        return FALSE;

    Entry *entries = (Entry *)heap->data;
    guint count = heap->len - 1;
    Entry last = entries[count];
    guint at = 0;

    if (key != NULL)
        *key = entries[0].key;
    *value = entries[0].value;
    for (guint child = 1; child < count; child = 2 * at + 1) {
        if (child + 1 < count && entries[child + 1].key < entries[child].key)
            child++;
        if (entries[child].key >= last.key)
            break;
        entries[at] = entries[child];
        at = child;
    }
    entries[at] = last;
    g_array_set_size(heap, count);
    return TRUE;
}
