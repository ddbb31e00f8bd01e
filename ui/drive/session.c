#include "ui/drive/session-private.h"

#include "core/link/known-robots.h"
#include "core/link/local-robot.h"
#include "core/link/native/native-link.h"
#include "ui/widgets.h"

#define FIGURES_PERIOD (200 * G_TIME_SPAN_MILLISECOND)

static guint status_signal, changed_signal, recorded_signal, pictured_signal;

G_DEFINE_FINAL_TYPE(TlSession, tl_session, G_TYPE_OBJECT)

TlLink *tl_session_get_link(TlSession *self)
{
    return self->link != NULL && tl_link_view(self->link)->heard != 0 ? self->link : NULL;
}

const TlLinkView *tl_session_view(TlSession *self)
{
    return tl_session_get_link(self) != NULL ? tl_link_view(self->link) : NULL;
}

const TlStatus *tl_session_status(TlSession *self)
{
    return tl_session_get_link(self) != NULL ? &tl_link_view(self->link)->status : NULL;
}

gboolean tl_session_is_live(TlSession *self)
{
    return self->link != NULL && tl_link_is_live(self->link);
}

gboolean tl_session_can(TlSession *self, TlAbilities abilities)
{
    return tl_session_get_link(self) != NULL && tl_link_can(self->link, abilities);
}

gboolean tl_session_is_cart(TlSession *self)
{
    return tl_session_get_link(self) != NULL && !tl_link_can(self->link, TL_CAN_DRIVE);
}

gboolean tl_session_can_command(TlSession *self)
{
    return tl_session_is_live(self) && tl_link_view(self->link)->status.control == TL_CONTROL_YOU;
}

gboolean tl_session_is_moving(TlSession *self)
{
    const TlStatus *status = tl_session_status(self);

    return status != NULL &&
           (tl_robot_state_is_automatic(status->state) || status->state == TL_STATE_MANUAL);
}

gboolean tl_session_is_calling(TlSession *self)
{
    return self->starting != NULL || (self->link != NULL && tl_session_get_link(self) == NULL &&
                                      tl_link_view(self->link)->state != TL_LINK_FAILED);
}

const char *tl_session_get_problem(TlSession *self)
{
    return self->link != NULL ? tl_link_view(self->link)->problem : self->problem;
}

const char *tl_session_get_refusal(TlSession *self)
{
    return self->refusal;
}

static char *what_matters(TlSession *self)
{
    const TlLinkView *view = tl_link_view(self->link);

    return g_strdup_printf("%d %d %d %d %d %u %s %s %d %s %d", view->state,
                           tl_link_is_live(self->link), view->owes_stop, view->status.state,
                           view->status.control, view->status.halts, view->status.run,
                           view->status.plan, view->status.arming, view->status.mode,
                           tl_link_get_bar(self->link) != NULL);
}

static void on_link_changed(TlSession *self)
{
    g_autofree char *matters = what_matters(self);

    if (self->address != NULL && tl_session_is_live(self)) {
        tl_known_robots_remember(self->address, self->code, NULL);
        g_clear_pointer(&self->address, g_free);
    }
    tl_session_watch_alarms(self);
    tl_session_tell_caster(self);
    g_signal_emit(self, status_signal, 0);
    if (g_strcmp0(matters, self->told) == 0 &&
        g_get_monotonic_time() < self->told_at + FIGURES_PERIOD)
        return;
    g_free(self->told);
    self->told = g_steal_pointer(&matters);
    self->told_at = g_get_monotonic_time();
    g_signal_emit(self, changed_signal, 0);
}

static void on_refused(TlSession *self, const char *why)
{
    g_free(self->refusal);
    self->refusal = g_strdup(why);
    g_signal_emit(self, changed_signal, 0);
}

static void on_recorded(TlSession *self, gpointer part)
{
    g_signal_emit(self, recorded_signal, 0, part);
}

static void on_pictured(TlSession *self, GBytes *picture)
{
    g_signal_emit(self, pictured_signal, 0, picture);
}

/* Takes `link`, which is NULL where there is an error. */
static void follow_link(TlSession *self, TlLink *link, const GError *error)
{
    self->link = link;
    if (link == NULL) {
        self->problem = g_strdup(error->message);
    } else {
        tl_follow(link, "changed", on_link_changed, self);
        tl_follow(link, "refused", on_refused, self);
        tl_follow(link, "recorded", on_recorded, self);
        tl_follow(link, "pictured", on_pictured, self);
    }
    g_signal_emit(self, changed_signal, 0);
}

/* The same for a pairing. */
static void call(TlSession *self, TlPairing *pairing, const GError *error)
{
    TlRuns *library = tl_document_get_runs(self->document);

    follow_link(self, pairing != NULL ? tl_native_link_new(pairing, self->station, library) : NULL,
                error);
}

static void hang_up(TlSession *self)
{
    if (tl_session_is_moving(self))
        tl_link_command(self->link, (TlCommand){TL_DO_PAUSE});
    g_cancellable_cancel(self->starting);
    g_clear_object(&self->starting);
    g_clear_pointer(&self->ntrip, tl_ntrip_close);
    g_clear_pointer(&self->link, tl_link_close);
    g_clear_pointer(&self->simulator, tl_local_robot_end);
    g_clear_pointer(&self->address, g_free);
    g_clear_pointer(&self->code, g_free);
    g_clear_pointer(&self->problem, g_free);
    g_clear_pointer(&self->refusal, g_free);
    g_clear_pointer(&self->told, g_free);
    self->alarms = (TlAlarms){0};
}

void tl_session_disconnect(TlSession *self)
{
    hang_up(self);
    g_signal_emit(self, status_signal, 0);
    g_signal_emit(self, changed_signal, 0);
}

void tl_session_connect(TlSession *self, const char *address, const char *code)
{
    g_autoptr(GError) error = NULL;
    TlPairing *pairing = tl_pairing_parse(address, code, &error);

    tl_session_disconnect(self);
    self->address = g_strdup(address);
    self->code = g_strdup(code);
    call(self, pairing, error);
}

void tl_session_adopt(TlSession *self, TlLink *link, const GError *error)
{
    tl_session_disconnect(self);
    follow_link(self, link, error);
}

static void on_simulator_found(GObject *source, GAsyncResult *result, gpointer data)
{
    TlSession *self = data;
    g_autoptr(GError) error = NULL;
    TlPairing *pairing = tl_local_robot_find_finish(result, &error);

    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    g_clear_object(&self->starting);
    call(self, pairing, error);
}

void tl_session_simulate(TlSession *self, TlLonLat place)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *log = g_strconcat(tl_library_get_path(tl_document_get_library(self->document)),
                                       "-simulator", NULL);

    tl_session_disconnect(self);
    self->simulator = tl_local_robot_new(log, place, &error);
    if (self->simulator == NULL) {
        call(self, NULL, error);
        return;
    }
    self->starting = g_cancellable_new();
    tl_local_robot_find_async(self->simulator, self->starting, on_simulator_found, self);
    g_signal_emit(self, changed_signal, 0);
}

void tl_session_upload(TlSession *self, GBytes *route)
{
    g_clear_pointer(&self->refusal, g_free);
    tl_link_upload(self->link, route);
}

void tl_session_command(TlSession *self, TlCommand command)
{
    if (tl_session_get_link(self) == NULL)
        return;
    g_clear_pointer(&self->refusal, g_free);
    tl_link_command(self->link, command);
    if (command.kind != TL_DO_MANUAL)
        g_signal_emit(self, changed_signal, 0);
}

const TlDriving *tl_session_get_driving(TlSession *self)
{
    return &self->driving;
}

void tl_session_set_driving(TlSession *self, TlDriving driving)
{
    self->driving = driving;
    g_signal_emit(self, changed_signal, 0);
}

static void finalize(GObject *object)
{
    TlSession *self = TL_SESSION(object);

    hang_up(self);
    g_free(self->station);
    g_object_unref(self->document);
    G_OBJECT_CLASS(tl_session_parent_class)->finalize(object);
}

static void tl_session_class_init(TlSessionClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    status_signal = tl_signal_new(class, "status");
    changed_signal = tl_signal_new(class, "changed");
    recorded_signal = g_signal_new("recorded", TL_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
    pictured_signal = g_signal_new("pictured", TL_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 1, G_TYPE_BYTES);
}

static void tl_session_init(TlSession *self)
{
    self->station = g_uuid_string_random();
    self->driving = tl_driving_default();
}

TlSession *tl_session_new(TlDocument *document)
{
    TlSession *self = g_object_new(TL_TYPE_SESSION, NULL);

    self->document = g_object_ref(document);
    return self;
}
