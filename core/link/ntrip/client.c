#include "core/link/ntrip.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/link/nmea.h"
#include "core/link/ntrip/call.h"
#include "core/link/ntrip/rtcm.h"

/* Public casters ban clients that call again and again without a pause. */
static const TlNtripTiming USUAL = {.silence = 20, .retry = 2, .last_retry = 30, .gga = 10};

struct _TlNtrip {
    GObject parent_instance;

    TlCaster *caster;
    char *password;
    TlNtripTiming timing;
    TlNtripView view;
    TlSample position;

    TlCall *call;                    /* NULL between tries */
    gboolean is_accepted, has_bytes; /* of this call */
    guint ticker;
    double wait; /* before the next try, if this one fails */
    double due;  /* when to try again, or to give this call up */
    double last_message, last_gga;
    guint64 told; /* messages, at the last "changed" */
};

G_DEFINE_FINAL_TYPE(TlNtrip, tl_ntrip, G_TYPE_OBJECT)

static guint changed_signal, message_signal;

static double now(void)
{
    return (double)g_get_monotonic_time() / G_USEC_PER_SEC;
}

static void announce(TlNtrip *self, TlNtripState state, const char *problem)
{
    g_free(self->view.problem);
    self->view.problem = g_strdup(problem);
    self->view.state = state;
    self->told = self->view.messages;
    g_signal_emit(self, changed_signal, 0);
}

static void give_up(TlNtrip *self, const char *problem, gboolean is_final)
{
    g_clear_pointer(&self->call, tl_call_hang_up);
    if (is_final)
        g_clear_handle_id(&self->ticker, g_source_remove);
    self->due = now() + self->wait;
    self->wait = fmin(2 * self->wait, self->timing.last_retry);
    announce(self, is_final ? TL_NTRIP_FAILED : TL_NTRIP_CONNECTING, problem);
}

/* A caster drops a mount point while its base is off the air, so one that worked is tried again. */
static void give_up_on_mount(TlNtrip *self)
{
    g_autofree char *problem = g_strdup_printf(
        _("%s has no mount point “%s”, or its base is off the air. Choose one from its list; "
          "capitals matter."),
        self->caster->host, self->caster->mount);

    give_up(self, problem, self->view.messages == 0);
}

static char *make_gga(const TlNtrip *self)
{
    TlSample position = self->position;

    position.time = (double)g_get_real_time() / G_USEC_PER_SEC;
    return position.fix > TL_FIX_NONE ? tl_nmea_gga(&position) : NULL;
}

static void send_gga(TlNtrip *self)
{
    if (self->call == NULL || !self->is_accepted || now() - self->last_gga < self->timing.gga)
        return;

    g_autofree char *gga = make_gga(self);
    if (gga != NULL) {
        tl_call_send(self->call, gga);
        self->last_gga = now();
    }
}

static void pass_on(TlNtrip *self, GBytes *message)
{
    self->last_message = now();
    self->due = self->last_message + self->timing.silence;
    self->wait = self->timing.retry;
    self->view.messages++;
    self->view.bytes += g_bytes_get_size(message);
    g_signal_emit(self, message_signal, 0, message);
    if (self->call != NULL && self->view.state != TL_NTRIP_STREAMING)
        announce(self, TL_NTRIP_STREAMING, NULL);
}

static void on_heard(TlReply *reply, gpointer data)
{
    g_autoptr(TlNtrip) self = g_object_ref(data);

    self->view.version = reply->version;
    if (reply->kind == TL_REPLY_TABLE) {
        give_up_on_mount(self);
        return;
    }
    self->is_accepted = TRUE;
    self->has_bytes |= reply->body->len > strlen("\r\n");
    send_gga(self);
    while (self->call != NULL) {
        g_autoptr(GBytes) message = tl_rtcm_take(reply->body);

        if (message == NULL)
            break;
        pass_on(self, message);
    }
}

static void on_ended(const TlReply *reply, const char *problem, gboolean is_final, gpointer data)
{
    TlNtrip *self = data;

    self->view.is_password_wrong = reply->code == 401;

    /* A caster may refuse an account for a while, believing that it is still connected. */
    if (reply->code == 404)
        give_up_on_mount(self);
    else
        give_up(self, problem, is_final && (self->view.messages == 0 || reply->code == 0));
}

static void call_caster(TlNtrip *self)
{
    static const TlCallHandlers HANDLERS = {on_heard, on_ended};
    g_autofree char *gga = make_gga(self);

    self->is_accepted = self->has_bytes = self->view.is_password_wrong = FALSE;
    self->last_gga = -INFINITY;
    self->due = now() + self->timing.silence;
    self->call = tl_call_new(self->caster, self->password, gga, &HANDLERS, self);
}

static const char *explain_silence(const TlNtrip *self)
{
    if (!self->is_accepted)
        return _("The caster does not answer. Check the address and the network.");
    if (self->view.state == TL_NTRIP_STREAMING)
        return _("The corrections have stopped. Check the network.");
    if (self->has_bytes)
        return _("The mount point does not send RTCM 3. Choose another.");
    if (isinf(self->last_gga))
        return _("The caster sends nothing. It may need the receiver’s position, and there is no "
                 "fix yet.");
    return _("The caster sends nothing. Its base may be off the air, or too far from here.");
}

static gboolean tick(gpointer data)
{
    g_autoptr(TlNtrip) self = g_object_ref(data);

    send_gga(self);
    if (now() >= self->due && self->call == NULL)
        call_caster(self);
    else if (now() >= self->due)
        give_up(self, explain_silence(self), FALSE);
    else if (self->view.state == TL_NTRIP_STREAMING && self->view.messages > self->told)
        announce(self, TL_NTRIP_STREAMING, NULL);
    return G_SOURCE_CONTINUE;
}

TlNtrip *tl_ntrip_new(const TlCaster *caster, const char *password, const TlNtripTiming *timing)
{
    TlNtrip *self = g_object_new(TL_TYPE_NTRIP, NULL);

    self->caster = tl_caster_copy(caster);
    self->password = g_strdup(password != NULL ? password : "");
    self->timing = timing != NULL ? *timing : USUAL;
    self->wait = self->timing.retry;

    double period = fmin(fmin(self->timing.silence, self->timing.gga), self->timing.retry) / 2;
    self->ticker = g_timeout_add((guint)(1000 * CLAMP(period, 0.005, 1)), tick, self);
    call_caster(self);
    return self;
}

static void stop(TlNtrip *self)
{
    g_clear_pointer(&self->call, tl_call_hang_up);
    g_clear_handle_id(&self->ticker, g_source_remove);
}

void tl_ntrip_close(TlNtrip *self)
{
    stop(self);
    g_object_unref(self);
}

const TlNtripView *tl_ntrip_view(TlNtrip *self)
{
    return &self->view;
}

double tl_ntrip_get_age(TlNtrip *self)
{
    return now() - self->last_message;
}

void tl_ntrip_set_position(TlNtrip *self, const TlSample *sample)
{
    if (sample->fix > TL_FIX_NONE && tl_lonlat_is_valid(sample->trailer.at)) {
        self->position = *sample;
        send_gga(self);
    }
}

static void tl_ntrip_finalize(GObject *object)
{
    TlNtrip *self = TL_NTRIP(object);

    stop(self);
    explicit_bzero(self->password, strlen(self->password));
    g_free(self->password);
    g_free(self->view.problem);
    tl_caster_free(self->caster);
    G_OBJECT_CLASS(tl_ntrip_parent_class)->finalize(object);
}

static void tl_ntrip_class_init(TlNtripClass *class)
{
    G_OBJECT_CLASS(class)->finalize = tl_ntrip_finalize;
    changed_signal = g_signal_new("changed", TL_TYPE_NTRIP, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
    message_signal = g_signal_new("message", TL_TYPE_NTRIP, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 1, G_TYPE_BYTES);
}

static void tl_ntrip_init(TlNtrip *self)
{
    self->last_message = -INFINITY;
}
