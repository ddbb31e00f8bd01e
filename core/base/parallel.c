#include "core/base/parallel.h"

/* The planner has no use for more. */
#define MAX_HELPERS 3

/* A helper may wake only after the caller has done everything and gone, so both hold a reference.
 */
typedef struct {
    TlWork work;
    gpointer data;
    guint count;
    int next;

    GMutex lock;
    GCond finished;
    guint done;
} Batch;

static void batch_clear(gpointer data)
{
    Batch *batch = data;

    g_mutex_clear(&batch->lock);
    g_cond_clear(&batch->finished);
}

static void take_work(Batch *batch)
{
    guint done = 0;

    for (guint index; (index = (guint)g_atomic_int_add(&batch->next, 1)) < batch->count; done++)
        batch->work(index, batch->data);

    g_mutex_lock(&batch->lock);
    batch->done += done;
    g_cond_signal(&batch->finished);
    g_mutex_unlock(&batch->lock);
}

static void help(gpointer batch, gpointer unused)
{
    take_work(batch);
    g_atomic_rc_box_release_full(batch, batch_clear);
}

static gpointer make_pool(gpointer unused)
{
    int helpers = (int)MIN(g_get_num_processors() - 1, MAX_HELPERS);

    return helpers > 0 ? g_thread_pool_new(help, NULL, helpers, TRUE, NULL) : NULL;
}

void tl_parallel(guint count, TlWork work, gpointer data)
{
    static GOnce once = G_ONCE_INIT;
    GThreadPool *pool = count > 1 ? g_once(&once, make_pool, NULL) : NULL;
    Batch *batch = g_atomic_rc_box_new0(Batch);

    *batch = (Batch){work, data, count};
    g_mutex_init(&batch->lock);
    g_cond_init(&batch->finished);
    for (guint i = 1; pool != NULL && i < count && i <= (guint)g_thread_pool_get_max_threads(pool);
         i++)
        g_thread_pool_push(pool, g_atomic_rc_box_acquire(batch), NULL);
    take_work(batch);

    g_mutex_lock(&batch->lock);
    while (batch->done < count)
        g_cond_wait(&batch->finished, &batch->lock);
    g_mutex_unlock(&batch->lock);
    g_atomic_rc_box_release_full(batch, batch_clear);
}
