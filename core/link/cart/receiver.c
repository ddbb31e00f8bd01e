#include "core/link/cart/receiver.h"

#include <glib/gi18n-lib.h>

#include "core/link/nmea.h"

#define DAY 86400.0
#define RECENT 2.5 /* s */

struct TlCartReceiver {
    TlPort *port;
    TlNmeaParser *parser;
    TlCartReceiverFunc heard;
    gpointer data;

    double now, sentence_heard; /* of the latest bytes and sentence, on the steady clock */
    double beat;
    TlSample latest;
    double position_heard;
    gboolean awaits_heading; /* for that, which has not been given yet */
};

static double steady_now(void)
{
    return (double)g_get_monotonic_time() / G_USEC_PER_SEC;
}

/* The receiver's, so that a sensor's own log can be joined to it. */
static double time_of(const TlCartReceiver *self, const TlNmeaFacts *facts)
{
    double here = (double)g_get_real_time() / G_USEC_PER_SEC, clock = facts->position.clock;

    if (isnan(clock))
        return isfinite(self->latest.time) ? self->latest.time + self->now - self->position_heard
                                           : here;
    if (isfinite(facts->time))
        return facts->time;
    return clock + DAY * round((here - clock) / DAY);
}

static void give(TlCartReceiver *self, double heading_deg)
{
    self->awaits_heading = FALSE;
    self->latest.trailer.heading_deg = heading_deg;
    self->heard(&self->latest, self->data);
}

static void take_position(TlCartReceiver *self, const TlNmeaFacts *facts)
{
    double time = time_of(self, facts), seconds = time - self->latest.time;

    /* Some receivers give each position under two names. */
    if (fabs(seconds) < 1e-3)
        return;
    if (self->awaits_heading)
        give(self, NAN);
    if (seconds > 0 && facts->position.fix != TL_FIX_NONE && self->latest.fix > TL_FIX_NONE)
        self->beat = fmin(self->beat, seconds);
    self->position_heard = self->now;
    self->latest.time = time;
    self->latest.trailer.at = facts->position.at;
    self->latest.fix = facts->position.fix;
    self->latest.satellites = facts->position.satellites;
    self->latest.speed = self->now - facts->course.heard < RECENT ? facts->course.speed : NAN;

    /* The heading of this moment has come just before the position, or is about to follow it. */
    double age = self->now - facts->heading.heard, beat = fmin(self->beat, 1);
    if (age < beat / 2)
        give(self, facts->heading.degrees);
    else if (age < 1.5 * beat)
        self->awaits_heading = TRUE;
    else
        give(self, NAN);
}

static void on_sentence(TlNmeaNews news, const TlNmeaFacts *facts, const char *sentence,
                        gpointer data)
{
    TlCartReceiver *self = data;

    self->sentence_heard = self->now;
    if (news == TL_NMEA_POSITION)
        take_position(self, facts);
    else if (news == TL_NMEA_HEADING && self->awaits_heading)
        give(self, facts->heading.degrees);
}

static void on_received(const guint8 *bytes, gsize size, gpointer data)
{
    TlCartReceiver *self = data;

    self->now = steady_now();
    tl_nmea_parser_feed(self->parser, bytes, size, self->now);
}

static void on_closed(const char *trouble, gpointer data)
{
    TlCartReceiver *self = data;

    if (self->awaits_heading)
        give(self, NAN);
    tl_nmea_parser_reset(self->parser);
}

TlCartReceiver *tl_cart_receiver_new(TlPort *port, TlCartReceiverFunc heard, gpointer data)
{
    static const TlPortHandlers HANDLERS = {NULL, on_received, on_closed};
    TlCartReceiver *self = g_new(TlCartReceiver, 1);

    *self = (TlCartReceiver){port,      tl_nmea_parser_new(on_sentence, self),
                             heard,     data,
                             -INFINITY, -INFINITY,
                             NAN,       tl_sample_unknown()};
    tl_port_watch(port, &HANDLERS, self);
    return self;
}

void tl_cart_receiver_free(TlCartReceiver *receiver)
{
    tl_port_free(receiver->port);
    tl_nmea_parser_free(receiver->parser);
    g_free(receiver);
}

TlPort *tl_cart_receiver_get_port(const TlCartReceiver *receiver)
{
    return receiver->port;
}

double tl_cart_receiver_get_beat(const TlCartReceiver *receiver)
{
    return receiver->beat;
}

const char *tl_cart_receiver_explain(const TlCartReceiver *receiver)
{
    if (tl_port_get_trouble(receiver->port) != NULL)
        return tl_port_get_trouble(receiver->port);
    if (steady_now() - receiver->sentence_heard < RECENT)
        return _("The receiver sends no positions. Turn its GGA sentence on.");
    if (steady_now() - receiver->now < RECENT)
        return _("What arrives is not NMEA. Check the baud rate, and turn the receiver’s NMEA on.");
    return _("Nothing comes from the receiver. Check that it is on, and sends NMEA to this port.");
}
