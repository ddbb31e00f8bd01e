#include "core/base/parallel.h"

/* The planner has no use for more. */
#define MAX_HELPERS 3

typedef struct Batch {
    TlWork work;
    gpointer data;
    guint count;
    int next;                   /* atomic */
    const struct Batch *parent; /* whose work made this one */
    guint workers;              /* other than its caller */
} Batch;

/* The lock is for the list, and for the workers of each batch. */
static GMutex lock;
static GCond changed;
static GList *batches; /* that may have work left, the newest first */

static GPrivate current; /* the Batch that this thread works on */

static void take_work(Batch *batch)
{
    gpointer outer = g_private_get(&current);

    g_private_set(&current, batch);
    for (guint index; (index = (guint)g_atomic_int_add(&batch->next, 1)) < batch->count;)
        batch->work(index, batch->data);
    g_private_set(&current, outer);
}

static gboolean stems_from(const Batch *batch, const Batch *ancestor)
{
    while (batch != NULL && batch != ancestor)
        batch = batch->parent;
    return batch == ancestor;
}

/* With the lock held, works on a batch that stems from `ancestor`, or on any for NULL; or waits. */
static void help_or_wait(const Batch *ancestor)
{
    for (GList *link = batches; link != NULL; link = link->next) {
        Batch *batch = link->data;

        if ((guint)g_atomic_int_get(&batch->next) >= batch->count || !stems_from(batch, ancestor))
            continue;
        batch->workers++;
        g_mutex_unlock(&lock);
        take_work(batch);
        g_mutex_lock(&lock);
        batch->workers--;
        g_cond_broadcast(&changed);
        return;
    }
    g_cond_wait(&changed, &lock);
}

static gpointer help(gpointer unused)
{
    g_mutex_lock(&lock);
    while (TRUE)
        help_or_wait(NULL);
    return NULL;
}

static gpointer start_helpers(gpointer unused)
{
    for (guint i = 0; i < MIN(g_get_num_processors() - 1, MAX_HELPERS); i++)
        g_thread_unref(g_thread_new("planner", help, NULL));
    return NULL;
}

void tl_parallel(guint count, TlWork work, gpointer data)
{
    static GOnce once = G_ONCE_INIT;
    Batch batch = {work, data, count, .parent = g_private_get(&current)};

    if (count < 2) {
        take_work(&batch);
        return;
    }
    g_once(&once, start_helpers, NULL);
    g_mutex_lock(&lock);
    batches = g_list_prepend(batches, &batch);
    g_cond_broadcast(&changed);
    g_mutex_unlock(&lock);

    take_work(&batch);

    /* A piece that is still being worked on may have split up in turn. */
    g_mutex_lock(&lock);
    batches = g_list_remove(batches, &batch);
    while (batch.workers > 0)
        help_or_wait(&batch);
    g_mutex_unlock(&lock);
}
