#include "core/base/parallel.h"

#define SIDE 40

static void count_call(guint index, gpointer calls)
{
    g_atomic_int_inc((int *)calls + index);
}

static void count_row(guint row, gpointer calls)
{
    tl_parallel(SIDE, count_call, (int *)calls + (gsize)row * SIDE);
}

static gpointer assert_each_called_once(gpointer unused)
{
    int calls[SIDE * SIDE] = {0};

    tl_parallel(0, count_call, calls);
    tl_parallel(SIDE, count_row, calls);
    for (guint i = 0; i < G_N_ELEMENTS(calls); i++)
        g_assert_cmpint(calls[i], ==, 1);
    return NULL;
}

static void test_nested_and_from_many_threads(void)
{
    GThread *threads[6];

    for (guint i = 0; i < G_N_ELEMENTS(threads); i++)
        threads[i] = g_thread_new("caller", assert_each_called_once, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(threads); i++)
        g_thread_join(threads[i]);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/parallel/each-once", test_nested_and_from_many_threads);
    return g_test_run();
}
