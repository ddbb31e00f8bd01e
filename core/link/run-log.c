#include "core/link/run-log.h"

#include "core/store/own-runs.h"

#define TICK_MS 250
#define REST G_USEC_PER_SEC /* after a failure */

/* One write. With no part, it ends the runs that a crash left open. */
typedef struct {
    TlRuns *library;
    GBytes *route; /* or NULL */
    TlRunPart *part;
} Batch;

struct TlRunLog {
    TlLink *link;
    TlRuns *library;
    GCancellable *cancellable;
    guint tick;

    TlRun *run;      /* the open one, or NULL */
    Batch *filling;  /* what is new of it, or NULL */
    GQueue *batches; /* which no longer change, oldest first */
    gboolean is_busy;
    gint64 rests_until;
};

static Batch *batch_new(TlRuns *library)
{
    Batch *batch = g_atomic_rc_box_new0(Batch);

    batch->library = tl_runs_ref(library);
    return batch;
}

static void batch_clear(gpointer data)
{
    Batch *batch = data;

    tl_runs_unref(batch->library);
    g_clear_pointer(&batch->route, g_bytes_unref);
    g_clear_pointer(&batch->part, tl_run_part_unref);
}

static void batch_unref(gpointer batch)
{
    g_atomic_rc_box_release_full(batch, batch_clear);
}

/* Doing it twice does no harm. */
static gboolean batch_store(const Batch *batch, GError **error)
{
    if (batch->part == NULL)
        return tl_own_runs_close(batch->library, error);
    return (batch->route == NULL || tl_runs_add_route(batch->library, batch->route, error)) &&
           tl_own_runs_add(batch->library, batch->part, error);
}

static TlRunPart *fill(TlRunLog *self)
{
    if (self->filling == NULL) {
        self->filling = batch_new(self->library);
        self->filling->part =
            tl_run_part_new(tl_run_copy(self->run), self->run->samples, self->run->events);
    }
    return self->filling->part;
}

static void seal(TlRunLog *self)
{
    if (self->filling == NULL)
        return;
    tl_run_free(self->filling->part->run);
    self->filling->part->run = tl_run_copy(self->run);
    g_queue_push_tail(self->batches, g_steal_pointer(&self->filling));
}

static void store_in_thread(GTask *task, gpointer source, gpointer batch, GCancellable *cancellable)
{
    GError *error = NULL;

    if (batch_store(batch, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void store_next(TlRunLog *self);

static void report_stored(TlRunLog *self, const TlRunPart *part)
{
    TlLinkView *view = tl_link_edit_view(self->link);

    view->behind -= part->samples->len;
    view->status.log = (TlLogTip){"", part->run->samples, part->run->events, part->run->ended};
    g_strlcpy(view->status.log.run, part->run->id, TL_UUID_SIZE);
    tl_link_emit_recorded(self->link, part);
}

static void on_stored(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    gboolean is_stored = g_task_propagate_boolean(G_TASK(result), &error);

    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;

    TlRunLog *self = data;
    TlLinkView *view = tl_link_edit_view(self->link);
    self->is_busy = FALSE;
    g_free(view->not_stored);
    view->not_stored = is_stored ? NULL : g_strdup(error->message);
    if (!is_stored) {
        self->rests_until = g_get_monotonic_time() + REST;
        return;
    }

    Batch *batch = g_queue_pop_head(self->batches);
    if (batch->part != NULL)
        report_stored(self, batch->part);
    batch_unref(batch);
    store_next(self);
}

static void store_next(TlRunLog *self)
{
    if (self->is_busy || g_queue_is_empty(self->batches) ||
        g_get_monotonic_time() < self->rests_until)
        return;

    g_autoptr(GTask) task = g_task_new(NULL, self->cancellable, on_stored, self);
    self->is_busy = TRUE;
    g_task_set_task_data(task, g_atomic_rc_box_acquire(g_queue_peek_head(self->batches)),
                         batch_unref);
    g_task_run_in_thread(task, store_in_thread);
}

static gboolean on_tick(gpointer data)
{
    TlRunLog *self = data;

    if (g_queue_is_empty(self->batches))
        seal(self);
    store_next(self);
    return G_SOURCE_CONTINUE;
}

TlRunLog *tl_run_log_new(TlLink *link, TlRuns *library)
{
    TlRunLog *self = g_new(TlRunLog, 1);

    *self = (TlRunLog){link, tl_runs_ref(library), g_cancellable_new(),
                       g_timeout_add(TICK_MS, on_tick, self), .batches = g_queue_new()};
    tl_link_edit_view(link)->status.is_logging = TRUE;
    g_queue_push_tail(self->batches, batch_new(library));
    store_next(self);
    return self;
}

/* Frees the queue where it succeeds. */
static gboolean drain(GQueue *batches)
{
    while (!g_queue_is_empty(batches)) {
        const Batch *batch = g_queue_peek_head(batches);

        /* By now an open run may be another log's. */
        if (batch->part != NULL && !batch_store(batch, NULL))
            return FALSE;
        batch_unref(g_queue_pop_head(batches));
    }
    g_queue_free(batches);
    return TRUE;
}

static gpointer keep_draining(gpointer batches)
{
    do
        g_usleep(REST);
    while (!drain(batches));
    return NULL;
}

void tl_run_log_free(TlRunLog *log)
{
    tl_run_log_end(log);
    g_source_remove(log->tick);
    g_cancellable_cancel(log->cancellable);
    g_object_unref(log->cancellable);
    if (!drain(log->batches))
        g_thread_unref(g_thread_new("run-log", keep_draining, log->batches));
    tl_runs_unref(log->library);
    g_free(log);
}

void tl_run_log_begin(TlRunLog *log, TlRun *run, GBytes *route)
{
    tl_run_log_end(log);
    log->run = run;
    if (run->started == 0)
        run->started = (double)g_get_real_time() / G_USEC_PER_SEC;
    fill(log);
    log->filling->route = g_bytes_ref(route);
    g_strlcpy(tl_link_edit_view(log->link)->status.run, run->id, TL_UUID_SIZE);
}

const TlRun *tl_run_log_get_run(const TlRunLog *log)
{
    return log->run;
}

void tl_run_log_set_channels(TlRunLog *log, const char *const *channels)
{
    guint count = MIN(g_strv_length((GStrv)channels), TL_MAX_CHANNELS);
    guint had = log->run != NULL ? g_strv_length(log->run->channels) : count;

    if (count <= had)
        return;

    GArray *waiting = fill(log)->samples;
    log->run->channels = g_renew(char *, log->run->channels, count + 1);
    for (guint i = had; i < count; i++) {
        log->run->channels[i] = g_strdelimit(g_utf8_make_valid(channels[i], -1), "\n", ' ');
        for (guint k = 0; k < waiting->len; k++)
            g_array_index(waiting, TlSample, k).channels[i] = NAN;
    }
    log->run->channels[count] = NULL;
}

void tl_run_log_add_sample(TlRunLog *log, const TlSample *sample)
{
    if (log->run == NULL)
        return;
    g_array_append_vals(fill(log)->samples, sample, 1);
    log->run->samples++;
    log->run->duration = sample->time - log->run->started;
    tl_link_edit_view(log->link)->behind++;
}

void tl_run_log_add_event(TlRunLog *log, TlEvent event)
{
    if (log->run == NULL)
        return;
    g_array_append_vals(fill(log)->events, &event, 1);
    log->run->events++;
}

void tl_run_log_end(TlRunLog *log)
{
    if (log->run == NULL)
        return;
    fill(log);
    log->run->ended = TRUE;
    seal(log);
    g_clear_pointer(&log->run, tl_run_free);
    *tl_link_edit_view(log->link)->status.run = '\0';
}
