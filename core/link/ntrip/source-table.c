/* Fetching a caster's source table. */
#include "core/link/ntrip/call.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"

#define PATIENCE 20         /* s */
#define LARGEST (16u << 20) /* bytes */

typedef struct {
    GTask *task;
    TlCall *call;
    GSource *limit; /* falls due with time, or on cancelling */
} Fetch;

/* With the table, or else the problem. */
static void conclude(Fetch *fetch, const TlReply *table, const char *problem)
{
    g_autoptr(GTask) task = fetch->task;
    GPtrArray *points = table != NULL ? tl_reply_read_table(table) : NULL;

    tl_call_hang_up(fetch->call);
    g_source_destroy(fetch->limit);
    g_source_unref(fetch->limit);
    g_free(fetch);
    if (points != NULL)
        g_task_return_pointer(task, points, (GDestroyNotify)g_ptr_array_unref);
    else
        g_task_return_new_error(task, TL_ERROR, TL_ERROR_FAILED, "%s", problem);
}

static void on_heard(TlReply *reply, gpointer data)
{
    if (tl_reply_has_whole_table(reply))
        conclude(data, reply, NULL);
    else if (reply->body->len > LARGEST)
        conclude(data, NULL, _("The caster’s list is too long. Type the mount point’s name."));
}

static void on_ended(const TlReply *reply, const char *problem, gboolean is_final, gpointer data)
{
    conclude(data, NULL, problem);
}

static gboolean on_limit(gpointer data)
{
    conclude(data, NULL, _("The caster did not send its list. Check the address and the network."));
    return G_SOURCE_REMOVE;
}

void tl_caster_list_async(const TlCaster *caster, const char *password, GCancellable *cancellable,
                          GAsyncReadyCallback callback, gpointer data)
{
    static const TlCallHandlers HANDLERS = {on_heard, on_ended};
    g_autoptr(TlCaster) root = tl_caster_copy(caster);
    g_autoptr(GSource) cancelling = g_cancellable_source_new(cancellable);
    Fetch *fetch = g_new(Fetch, 1);

    root->mount[0] = '\0';
    fetch->task = g_task_new(NULL, cancellable, callback, data);
    fetch->call = tl_call_new(root, password, NULL, &HANDLERS, fetch);
    fetch->limit = g_timeout_source_new_seconds(PATIENCE);
    g_source_set_dummy_callback(cancelling);
    g_source_add_child_source(fetch->limit, cancelling);
    g_source_set_callback(fetch->limit, on_limit, fetch, NULL);
    g_source_attach(fetch->limit, NULL);
}

GPtrArray *tl_caster_list_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}
