/* One direction of a bad radio link, in simulated time. */
#pragma once

#include "core/formats/mavlink/messages.h"

typedef struct {
    double loss, duplication; /* shares */
    double jitter;            /* s by which a fifth of the messages may be late, and so reordered */
    double backlog;           /* s by which all are late */

    GRand *random;
    GQueue air;
} TestRadio;

/* A perfect one, but for 20 ms of delay. */
TestRadio test_radio_init(guint32 seed);
void test_radio_clear(TestRadio *radio);

/* 30% loss, 10% duplication, and reordering by up to 0.4 s. */
void test_radio_spoil(TestRadio *radio);

void test_radio_send(TestRadio *radio, const TlMavMessage *message, double now);
gboolean test_radio_receive(TestRadio *radio, TlMavMessage *message, double now);
