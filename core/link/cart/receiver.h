/* Reads an NMEA receiver on a port, and gives one sample for each of its positions. */
#pragma once

#include "core/link/port.h"
#include "core/model/sample.h"

typedef struct TlReceiver TlReceiver;

/* With the time, the antenna's place, the fix and the satellites; heading and speed where given. */
typedef void (*TlReceiverFunc)(const TlSample *sample, gpointer data);

/* Takes `port`, and watches it. */
TlReceiver *tl_receiver_new(TlPort *port, TlReceiverFunc heard, gpointer data);
void tl_receiver_free(TlReceiver *receiver);

TlPort *tl_receiver_get_port(const TlReceiver *receiver);

/* The shortest time between two positions so far, in seconds; NaN before the second. */
double tl_receiver_get_beat(const TlReceiver *receiver);

/* Why no position comes, with the remedy. */
const char *tl_receiver_explain(const TlReceiver *receiver);
