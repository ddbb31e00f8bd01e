#include "core/link/cart/cart-link.h"

#include <glib/gi18n-lib.h>

#include "core/formats/route-json.h"
#include "core/link/cart/pass-guide.h"
#include "core/link/cart/receiver.h"
#include "core/link/run-log.h"

#define TICK_MS 250
#define PATIENCE 2.0     /* s of silence before it is explained */
#define SLOW_BEAT 0.45   /* s */
#define SLOWEST_BEAT 1.5 /* s beyond which no trail joins two positions */

struct _TlCartLink {
    TlLink parent;
    TlCartReceiver *receiver;
    TlCartLocator *locator;
    TlRunLog *log;
    guint tick;
    gint64 opened;

    GCancellable *reading; /* of a route, or NULL */
    GBytes *route;
    TlPassGuide *guide; /* along that; it is told of nothing as done */
};

G_DEFINE_FINAL_TYPE(TlCartLink, tl_cart_link, TL_TYPE_LINK)

static TlLinkView *view_of(TlCartLink *self)
{
    return tl_link_edit_view(TL_LINK(self));
}

static void note(TlCartLink *self, TlEventKind kind)
{
    TlStatus *status = &view_of(self)->status;

    status->reason = kind;
    tl_run_log_add_event(self->log,
                         (TlEvent){status->sample.time + tl_link_get_age(TL_LINK(self)), kind});
}

static void enter(TlCartLink *self, TlRobotState state, TlEventKind why)
{
    view_of(self)->status.state = state;
    view_of(self)->status.sample.state = state;
    note(self, why);
}

static void measure(TlCartLink *self, TlSample *sample)
{
    if (self->guide == NULL || !tl_sample_is_placed(sample))
        return;

    TlFrame *frame = tl_pass_guide_get_plan(self->guide)->frame;
    TlGuidance guidance =
        tl_pass_guide_follow(self->guide, tl_frame_pose_to_local(frame, sample->trailer));
    sample->progress = guidance.progress;
    sample->cross_track = guidance.offset;
}

static void heed_beat(TlCartLink *self)
{
    double beat = tl_cart_receiver_get_beat(self->receiver);
    const char *notice = NULL;

    if (beat > SLOWEST_BEAT)
        notice = _("The receiver gives less than one position a second, so no ground would count "
                   "as covered. Set it to 5 a second or more.");
    else if (beat > SLOW_BEAT)
        notice = _("The receiver is slow, so the light bar lags. Set it to 5 positions a second "
                   "or more.");
    tl_link_set_notice(TL_LINK(self), "beat", notice, beat > SLOWEST_BEAT);
    view_of(self)->status_life = fmax(TL_STATUS_LIFE, 1.5 * fmin(beat, 1));
}

static void on_position(const TlSample *antenna, gpointer data)
{
    TlCartLink *self = data;
    TlLinkView *view = view_of(self);
    TlStatus *status = &view->status;
    TlSample sample = *antenna;

    tl_cart_locator_place(self->locator, &sample);
    measure(self, &sample);
    sample.state = status->state;
    status->sample = sample;
    /* Corrections need a place before there is a heading. What is recorded has none then. */
    if (!tl_lonlat_is_valid(sample.trailer.at))
        status->sample.trailer.at = antenna->trailer.at;
    view->heard = g_get_monotonic_time();
    view->state = TL_LINK_UP;
    g_clear_pointer(&view->problem, g_free);
    heed_beat(self);

    if (status->state == TL_STATE_DRIVING) {
        tl_run_log_add_sample(self->log, &sample);
        if (sample.fix != TL_FIX_RTK && status->reason != TL_EVENT_FIX_LOST)
            note(self, TL_EVENT_FIX_LOST);
        else if (sample.fix == TL_FIX_RTK && status->reason == TL_EVENT_FIX_LOST)
            status->reason = TL_EVENT_NONE;
    }
    tl_link_emit_changed(TL_LINK(self));
}

static gboolean on_tick(gpointer data)
{
    TlCartLink *self = data;
    TlLinkView *view = view_of(self);
    double silence =
        (double)(g_get_monotonic_time() - MAX(view->heard, self->opened)) / G_USEC_PER_SEC;

    if (silence > PATIENCE ||
        tl_port_get_trouble(tl_cart_receiver_get_port(self->receiver)) != NULL) {
        view->state = TL_LINK_CONNECTING;
        g_free(view->problem);
        view->problem = g_strdup(tl_cart_receiver_explain(self->receiver));
    }
    tl_link_emit_changed(TL_LINK(self));
    return G_SOURCE_CONTINUE;
}

/* Each returns why it is refused, or NULL. */
static const char *start(TlCartLink *self, const TlCommand *command)
{
    const TlLinkView *view = view_of(self);

    if (view->status.state != TL_STATE_IDLE)
        return _("End the open run first");
    if (self->guide == NULL || !g_str_equal(command->plan, view->status.plan))
        return _("The plan is not ready yet");

    TlRun *run = tl_run_new(command->run, tl_pass_guide_get_plan(self->guide)->mission->id,
                            command->plan, view->robot->name, (const char *const[]){NULL});
    run->continues = command->continues;
    run->started = view->status.sample.time;
    tl_run_log_begin(self->log, run, self->route);
    enter(self, TL_STATE_DRIVING, TL_EVENT_STARTED);
    return NULL;
}

static const char *go(TlCartLink *self, const TlCommand *command)
{
    const TlStatus *status = &view_of(self)->status;

    if (!tl_link_is_live(TL_LINK(self)))
        return _("There is no link to the receiver");
    if (tl_link_get_bar(TL_LINK(self)) != NULL)
        return tl_link_get_bar(TL_LINK(self));
    if (command->kind == TL_DO_START)
        return start(self, command);
    if (status->state != TL_STATE_PAUSED || !g_str_equal(command->run, status->run))
        return _("That run is not paused");
    enter(self, TL_STATE_DRIVING, TL_EVENT_RESUMED);
    return NULL;
}

static const char *obey(TlCartLink *self, const TlCommand *command)
{
    const TlStatus *status = &view_of(self)->status;

    switch (command->kind) {
    case TL_DO_START:
    case TL_DO_RESUME:
        return go(self, command);
    case TL_DO_PAUSE:
        if (status->state == TL_STATE_DRIVING)
            enter(self, TL_STATE_PAUSED, TL_EVENT_PAUSED);
        return NULL;
    case TL_DO_END:
        if (status->state != TL_STATE_IDLE && g_str_equal(command->run, status->run)) {
            enter(self, TL_STATE_IDLE, TL_EVENT_ENDED);
            tl_run_log_end(self->log);
        }
        return NULL;
    case TL_DO_STOP:
        return _("Towline cannot stop this vehicle. Whoever moves it has to.");
    default:
        return _("A receiver cannot do that");
    }
}

static void cart_command(TlLink *link, const TlCommand *command)
{
    const char *refusal = obey(TL_CART_LINK(link), command);

    if (refusal != NULL)
        tl_link_emit_refused(link, refusal);
}

static void read_route(GTask *task, gpointer source, gpointer route, GCancellable *cancellable)
{
    GError *error = NULL;
    g_autoptr(TlPlan) plan = tl_route_read(route, &error);

    if (plan != NULL)
        g_task_return_pointer(task, tl_pass_guide_new(plan), (GDestroyNotify)tl_pass_guide_free);
    else
        g_task_return_error(task, error);
}

static void on_route_read(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    TlPassGuide *guide = g_task_propagate_pointer(G_TASK(result), &error);

    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;

    TlCartLink *self = data;
    tl_link_set_upload(data, NAN, NULL);
    if (guide == NULL) {
        tl_link_emit_refused(data, error->message);
        return;
    }

    g_autofree char *sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, self->route);
    self->guide = guide;
    g_strlcpy(view_of(self)->status.plan, sha256, TL_HASH_SIZE);
    tl_link_emit_changed(data);
}

static void forget_route(TlCartLink *self)
{
    g_cancellable_cancel(self->reading);
    g_clear_object(&self->reading);
    g_clear_pointer(&self->route, g_bytes_unref);
    g_clear_pointer(&self->guide, tl_pass_guide_free);
    *view_of(self)->status.plan = '\0';
}

static void cart_upload(TlLink *link, GBytes *route)
{
    TlCartLink *self = TL_CART_LINK(link);

    if (view_of(self)->status.state != TL_STATE_IDLE) {
        tl_link_emit_refused(link, _("End the open run first"));
        return;
    }
    forget_route(self);
    self->route = g_bytes_ref(route);
    self->reading = g_cancellable_new();
    tl_link_set_upload(link, 0, _("Preparing"));

    g_autoptr(GTask) task = g_task_new(NULL, self->reading, on_route_read, self);
    g_task_set_task_data(task, g_bytes_ref(route), (GDestroyNotify)g_bytes_unref);
    g_task_run_in_thread(task, read_route);
}

static void cart_send_corrections(TlLink *link, GBytes *message)
{
    if (tl_link_can(link, TL_CAN_TAKE_CORRECTIONS))
        tl_port_send(tl_cart_receiver_get_port(TL_CART_LINK(link)->receiver),
                     g_bytes_get_data(message, NULL), g_bytes_get_size(message));
}

static void tl_cart_link_dispose(GObject *object)
{
    TlCartLink *self = TL_CART_LINK(object);

    if (self->log != NULL)
        note(self, TL_EVENT_ENDED);
    g_clear_handle_id(&self->tick, g_source_remove);
    g_clear_pointer(&self->receiver, tl_cart_receiver_free);
    g_clear_pointer(&self->locator, tl_cart_locator_free);
    g_clear_pointer(&self->log, tl_run_log_free);
    forget_route(self);
    G_OBJECT_CLASS(tl_cart_link_parent_class)->dispose(object);
}

static void tl_cart_link_class_init(TlCartLinkClass *class)
{
    G_OBJECT_CLASS(class)->dispose = tl_cart_link_dispose;
    TL_LINK_CLASS(class)->command = cart_command;
    TL_LINK_CLASS(class)->upload = cart_upload;
    TL_LINK_CLASS(class)->send_corrections = cart_send_corrections;
}

static void tl_cart_link_init(TlCartLink *self)
{
    TlRobotInfo info = {g_strdup(_("GNSS receiver")), g_new0(char *, 1), TL_ANTENNA_TRAILER};

    view_of(self)->robot = g_memdup2(&info, sizeof info);
    view_of(self)->status.control = TL_CONTROL_YOU;
    self->opened = g_get_monotonic_time();
    self->tick = g_timeout_add(TICK_MS, on_tick, self);
}

TlLink *tl_cart_link_new(const char *port, TlCartMount mount, TlRuns *library, GError **error)
{
    TlPort *named = tl_port_new(port, error);

    if (named == NULL)
        return NULL;

    TlCartLink *self = g_object_new(TL_TYPE_CART_LINK, NULL);
    view_of(self)->abilities = tl_port_takes_bytes(named) ? TL_CAN_TAKE_CORRECTIONS : 0;
    self->locator = tl_cart_locator_new(mount);
    self->log = tl_run_log_new(TL_LINK(self), library);
    self->receiver = tl_cart_receiver_new(named, on_position, self);
    return TL_LINK(self);
}
