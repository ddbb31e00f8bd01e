#include "ui/drive/session-private.h"

#include "ui/drive/siren.h"

#define LOST_AFTER 2.0 /* s */
#define REPEAT (5 * G_TIME_SPAN_SECOND)

typedef struct {
    TlRuns *runs;
    char run[TL_UUID_SIZE];
    TlEvent event;
} Note;

static void note_free(gpointer note)
{
    tl_runs_unref(((Note *)note)->runs);
    g_free(note);
}

static void write_note(GTask *task, gpointer session, gpointer data, GCancellable *cancellable)
{
    const Note *note = data;

    g_task_return_boolean(task, tl_runs_note(note->runs, note->run, note->event, NULL));
}

static void on_noted(GObject *session, GAsyncResult *result, gpointer data)
{
    g_signal_emit_by_name(session, "recorded", NULL);
}

/* By the robot's clock, so that it falls into place among the robot's own. */
static void log_event(TlSession *self, TlEventKind kind)
{
    const TlStatus *status = tl_session_status(self);

    if (*status->run == '\0')
        return;

    g_autoptr(GTask) task = g_task_new(self, NULL, on_noted, NULL);
    Note note = {tl_runs_ref(tl_document_get_runs(self->document)),
                 "",
                 {status->sample.time + tl_link_get_age(self->link), kind}};
    g_strlcpy(note.run, status->run, TL_UUID_SIZE);
    g_task_set_task_data(task, g_memdup2(&note, sizeof note), note_free);
    g_task_run_in_thread(task, write_note);
}

static void sound(TlAlarms *alarms)
{
    alarms->sounded = g_get_monotonic_time();
    tl_siren_sound();
}

static gboolean is_raised(const TlAlarms *alarms, TlEventKind alarm)
{
    return (alarms->raised & 1U << alarm) != 0;
}

void tl_session_raise(TlSession *self, TlEventKind alarm)
{
    if (tl_session_status(self) == NULL || is_raised(&self->alarms, alarm))
        return;
    self->alarms.raised |= 1U << alarm;
    sound(&self->alarms);
    log_event(self, alarm);
}

void tl_session_lower(TlSession *self, TlEventKind alarm)
{
    self->alarms.raised &= ~(1U << alarm);
}

TlEventKind tl_session_get_alarm(TlSession *self)
{
    const TlAlarms *alarms = &self->alarms;

    /* With no link, nothing else that is known can be relied on. */
    if (is_raised(alarms, TL_EVENT_LINK_LOST))
        return TL_EVENT_LINK_LOST;
    if (tl_event_is_alarm(alarms->reason))
        return alarms->reason;
    return alarms->raised != 0 ? (TlEventKind)g_bit_nth_lsf(alarms->raised, -1) : TL_EVENT_NONE;
}

gboolean tl_session_is_sounding(TlSession *self)
{
    return self->alarms.sounded != 0;
}

void tl_session_silence(TlSession *self)
{
    self->alarms.sounded = 0;
    g_signal_emit_by_name(self, "changed");
}

static void set_raised(TlSession *self, TlEventKind alarm, gboolean holds)
{
    if (holds)
        tl_session_raise(self, alarm);
    else
        tl_session_lower(self, alarm);
}

void tl_session_watch_alarms(TlSession *self)
{
    const TlLinkView *view = tl_session_view(self);
    TlAlarms *alarms = &self->alarms;

    if (view == NULL)
        return;
    set_raised(self, TL_EVENT_LINK_LOST, tl_link_get_age(self->link) > LOST_AFTER);
    set_raised(self, TL_EVENT_NOT_STORED, view->not_stored != NULL);

    gboolean is_news = view->status.reason != alarms->reason || view->status.halts != alarms->halts;
    alarms->reason = view->status.reason;
    alarms->halts = view->status.halts;
    if (is_news && tl_event_is_alarm(alarms->reason))
        sound(alarms);

    /* Whoever pressed Stop needs no reminding. */
    TlEventKind standing = tl_session_get_alarm(self);
    if (standing == TL_EVENT_NONE || standing == TL_EVENT_STOP)
        alarms->sounded = 0;
    else if (alarms->sounded != 0 && g_get_monotonic_time() > alarms->sounded + REPEAT)
        sound(alarms);
}
