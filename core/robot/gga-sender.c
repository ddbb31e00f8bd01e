#include "core/robot/gga-sender.h"

#include <glib/gi18n-lib.h>

#include "core/base/lock.h"
#include "core/link/nmea.h"

#define RETRY G_TIME_SPAN_SECOND

struct TlGgaSender {
    TlPort *port;
    double rate;
    GThread *thread;
    GCancellable *cancellable;
    GMutex lock;
    GCond offered;
    TlSample sample;
    gboolean has_sample;
    double slot; /* of the last sample that was taken: its time, in periods */
};

static gboolean take(TlGgaSender *self, TlSample *sample)
{
    TL_LOCK(&self->lock);

    while (!self->has_sample && !g_cancellable_is_cancelled(self->cancellable))
        g_cond_wait(&self->offered, &self->lock);
    *sample = self->sample;
    self->has_sample = FALSE;
    return !g_cancellable_is_cancelled(self->cancellable);
}

static gpointer keep_sending(gpointer data)
{
    TlGgaSender *self = data;
    gboolean is_open = FALSE, has_complained = FALSE;
    gint64 rests_until = 0;
    TlSample sample;

    while (take(self, &sample)) {
        g_autoptr(GError) error = NULL;
        g_autofree char *sentence = tl_nmea_gga(&sample);

        if (g_get_monotonic_time() < rests_until)
            continue;
        /* Opening takes time, and the sample would be old by the end of it. */
        is_open = is_open ? tl_port_write(self->port, sentence, strlen(sentence), &error)
                          : tl_port_open(self->port, self->cancellable, &error);
        if (is_open)
            continue;
        if (!has_complained && !g_cancellable_is_cancelled(self->cancellable))
            g_printerr(_("towline-robot: NMEA cannot be sent, and will be when it can: %s\n"),
                       error->message);
        has_complained = TRUE;
        rests_until = g_get_monotonic_time() + RETRY;
    }
    return NULL;
}

TlGgaSender *tl_gga_sender_new(TlPort *port, double rate)
{
    TlGgaSender *self = g_new0(TlGgaSender, 1);

    self->port = port;
    self->rate = rate;
    self->cancellable = g_cancellable_new();
    g_mutex_init(&self->lock);
    g_cond_init(&self->offered);
    self->thread = g_thread_new("gga", keep_sending, self);
    return self;
}

void tl_gga_sender_free(TlGgaSender *sender)
{
    g_cancellable_cancel(sender->cancellable);
    g_mutex_lock(&sender->lock);
    g_cond_signal(&sender->offered);
    g_mutex_unlock(&sender->lock);
    g_thread_join(sender->thread);

    tl_port_free(sender->port);
    g_object_unref(sender->cancellable);
    g_cond_clear(&sender->offered);
    g_mutex_clear(&sender->lock);
    g_free(sender);
}

void tl_gga_sender_offer(TlGgaSender *sender, const TlSample *sample)
{
    TL_LOCK(&sender->lock);
    double slot = floor(sample->time * sender->rate);

    if (slot == sender->slot)
        return;
    sender->slot = slot;
    sender->sample = *sample;
    sender->has_sample = TRUE;
    g_cond_signal(&sender->offered);
}
