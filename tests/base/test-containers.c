#include "core/base/heap.h"
#include "core/base/index.h"

#define COUNT 5000

static void test_heap_sorts(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(TlHeap) heap = tl_heap_new();
    g_autofree int *keys = g_new(int, COUNT);
    double key = 0, last = -1;
    guint value = 0, popped = 0;

    for (guint i = 0; i < COUNT; i++) {
        keys[i] = g_rand_int_range(random, 0, COUNT / 4);
        tl_heap_push(heap, keys[i], i);
    }
    for (; tl_heap_pop(heap, &key, &value); popped++) {
        g_assert_cmpfloat(key, >=, last);
        g_assert_cmpfloat(key, ==, keys[value]);
        keys[value] = -1;
        last = key;
    }
    g_assert_cmpuint(popped, ==, COUNT);
}

static void test_index_keeps_values_as_it_grows(void)
{
    g_autoptr(TlIndex) index = tl_index_new();

    /* Keys that differ only in their high bits, as grid cells do. */
    for (guint i = 0; i < COUNT; i++) {
        guint *slot = tl_index_slot(index, (guint64)i << 40);
        g_assert_cmpuint(*slot, ==, TL_INDEX_NONE);
        *slot = i;
    }
    for (guint i = 0; i < COUNT; i++)
        g_assert_cmpuint(*tl_index_slot(index, (guint64)i << 40), ==, i);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/heap/sorts", test_heap_sorts);
    g_test_add_func("/index/grows", test_index_keeps_values_as_it_grows);
    return g_test_run();
}
