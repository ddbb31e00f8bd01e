#include "core/robot/logbook.h"

#include "core/base/lock.h"

#define PERIOD (100 * G_TIME_SPAN_MILLISECOND)
#define RETRY G_TIME_SPAN_SECOND
#define HANGING (5 * G_TIME_SPAN_SECOND)
#define MOST_KEPT 500000 /* samples, or 80 MB: seven hours of a robot that has long halted */

typedef struct {
    TlRunPart *part;
    GBytes *route; /* or NULL */
} Entry;

struct TlLogbook {
    TlRuns *log;
    GThread *thread;
    GMutex lock;
    GCond closed;
    gboolean is_closed;

    TlRun *run; /* with all that it has been given */
    GQueue entries;
    Entry *open; /* the last of them, until the writer has seen it */
    guint kept;

    TlLogTip tip;
    gboolean is_failing;
    gint64 written; /* when the writer was last known to be well */
};

static void entry_free(gpointer data)
{
    Entry *entry = data;

    tl_run_part_unref(entry->part);
    g_clear_pointer(&entry->route, g_bytes_unref);
    g_free(entry);
}

static void move_tip(TlLogbook *self, const TlRun *run)
{
    if (run == NULL || *run->mission == '\0')
        return;
    self->tip = (TlLogTip){"", run->samples, run->events, run->ended};
    g_strlcpy(self->tip.run, run->id, TL_UUID_SIZE);
}

/* With the lock held, which it lets go of while it writes. */
static gboolean write_first(TlLogbook *self)
{
    g_autoptr(GError) error = NULL;
    Entry *entry = g_queue_peek_head(&self->entries);

    if (entry == self->open)
        self->open = NULL;
    g_mutex_unlock(&self->lock);
    gboolean is_written =
        (entry->route == NULL || tl_runs_add_route(self->log, entry->route, &error)) &&
        tl_runs_add(self->log, entry->part, &error);
    /* Only this thread changes is_failing. */
    if (!is_written && !self->is_failing)
        g_printerr("towline-robot: %s\n", error->message);
    g_mutex_lock(&self->lock);

    self->is_failing = !is_written;
    if (is_written) {
        move_tip(self, entry->part->run);
        self->kept -= entry->part->samples->len;
        entry_free(g_queue_pop_head(&self->entries));
    }
    return is_written;
}

static gpointer keep_writing(gpointer data)
{
    TlLogbook *self = data;
    TL_LOCK(&self->lock);
    gboolean is_last = FALSE;

    while (!is_last) {
        self->written = g_get_monotonic_time();
        if (!self->is_closed)
            g_cond_wait_until(&self->closed, &self->lock,
                              self->written + (self->is_failing ? RETRY : PERIOD));
        is_last = self->is_closed;
        for (guint left = self->entries.length; left > 0 && write_first(self); left--)
            self->written = g_get_monotonic_time();
    }
    return NULL;
}

TlLogbook *tl_logbook_new(TlRuns *log, const TlRun *latest)
{
    TlLogbook *self = g_new0(TlLogbook, 1);

    g_mutex_init(&self->lock);
    g_cond_init(&self->closed);
    self->log = tl_runs_ref(log);
    self->written = g_get_monotonic_time();
    move_tip(self, latest);
    self->thread = g_thread_new("logbook", keep_writing, self);
    return self;
}

void tl_logbook_free(TlLogbook *logbook)
{
    g_mutex_lock(&logbook->lock);
    logbook->is_closed = TRUE;
    g_cond_signal(&logbook->closed);
    g_mutex_unlock(&logbook->lock);
    g_thread_join(logbook->thread);

    g_queue_clear_full(&logbook->entries, entry_free);
    g_clear_pointer(&logbook->run, tl_run_free);
    tl_runs_unref(logbook->log);
    g_cond_clear(&logbook->closed);
    g_mutex_clear(&logbook->lock);
    g_free(logbook);
}

static TlRunPart *open_part(TlLogbook *self)
{
    if (self->open == NULL) {
        self->open = g_new0(Entry, 1);
        self->open->part =
            tl_run_part_new(tl_run_copy(self->run), self->run->samples, self->run->events);
        g_queue_push_tail(&self->entries, self->open);
    }
    return self->open->part;
}

void tl_logbook_open(TlLogbook *logbook, const TlRun *run, GBytes *route)
{
    TL_LOCK(&logbook->lock);

    g_clear_pointer(&logbook->run, tl_run_free);
    logbook->run = tl_run_copy(run);
    logbook->open = NULL;
    open_part(logbook);
    logbook->open->route = route != NULL ? g_bytes_ref(route) : NULL;
}

void tl_logbook_add_sample(TlLogbook *logbook, const TlSample *sample)
{
    TL_LOCK(&logbook->lock);

    if (logbook->kept >= MOST_KEPT)
        return;

    TlRunPart *part = open_part(logbook);
    g_array_append_val(part->samples, *sample);
    part->run->samples = ++logbook->run->samples;
    logbook->kept++;
}

void tl_logbook_add_event(TlLogbook *logbook, TlEvent event)
{
    TL_LOCK(&logbook->lock);
    TlRunPart *part = open_part(logbook);

    g_array_append_val(part->events, event);
    part->run->events = ++logbook->run->events;
}

void tl_logbook_end(TlLogbook *logbook)
{
    TL_LOCK(&logbook->lock);

    open_part(logbook)->run->ended = TRUE;
}

gboolean tl_logbook_is_writing(TlLogbook *logbook)
{
    TL_LOCK(&logbook->lock);

    return !logbook->is_failing && g_get_monotonic_time() < logbook->written + HANGING;
}

TlLogTip tl_logbook_get_tip(TlLogbook *logbook)
{
    TL_LOCK(&logbook->lock);

    return logbook->tip;
}
