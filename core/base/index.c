#include "core/base/index.h"

#define FIRST_BITS 7

typedef struct {
    guint64 key;
    guint value;
    gboolean used;
} Slot;

struct TlIndex {
    Slot *slots;
    guint bits;
    gsize count;
};

TlIndex *tl_index_new(void)
{
    TlIndex *index = g_new(TlIndex, 1);

    *index = (TlIndex){g_new0(Slot, (gsize)1 << FIRST_BITS), FIRST_BITS, 0};
    return index;
}

void tl_index_free(TlIndex *index)
{
    g_free(index->slots);
    g_free(index);
}

static Slot *find(const TlIndex *index, guint64 key)
{
    gsize mask = ((gsize)1 << index->bits) - 1;
    /* Fibonacci hashing: the multiplier is 2⁶⁴ over the golden ratio. */
    gsize at = ((key ^ key >> 29) * 0x9E3779B97F4A7C15U) >> (64 - index->bits);

    while (index->slots[at].used && index->slots[at].key != key)
        at = (at + 1) & mask;
    return &index->slots[at];
}

static void grow(TlIndex *index)
{
    g_autofree Slot *old = index->slots;
    gsize size = (gsize)1 << index->bits++;

    index->slots = g_new0(Slot, 2 * size);
    for (gsize i = 0; i < size; i++) {
        if (old[i].used)
            *find(index, old[i].key) = old[i];
    }
}

guint *tl_index_slot(TlIndex *index, guint64 key)
{
    Slot *slot = find(index, key);

    if (!slot->used) {
        if (++index->count > (gsize)1 << (index->bits - 1)) {
            grow(index);
            slot = find(index, key);
        }
        *slot = (Slot){key, TL_INDEX_NONE, TRUE};
    }
    return &slot->value;
}
