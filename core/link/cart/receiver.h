/* Reads an NMEA receiver on a port, and gives one sample for each of its positions. */
#pragma once

#include "core/link/port.h"
#include "core/model/sample.h"

typedef struct TlCartReceiver TlCartReceiver;

/* With the time, the antenna's place, the fix and the satellites; heading and speed where given. */
typedef void (*TlCartReceiverFunc)(const TlSample *sample, gpointer data);

/* Takes `port`, and watches it. */
TlCartReceiver *tl_cart_receiver_new(TlPort *port, TlCartReceiverFunc heard, gpointer data);
void tl_cart_receiver_free(TlCartReceiver *receiver);

TlPort *tl_cart_receiver_get_port(const TlCartReceiver *receiver);

/* The shortest time between two positions so far, in seconds; NaN before the second. */
double tl_cart_receiver_get_beat(const TlCartReceiver *receiver);

/* Why no position comes, with the remedy. */
const char *tl_cart_receiver_explain(const TlCartReceiver *receiver);
