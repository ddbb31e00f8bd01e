/* Sends the trailer's place to an instrument's logger, on a thread of its own. */
#pragma once

#include "core/link/port.h"
#include "core/model/sample.h"

typedef struct TlGgaSender TlGgaSender;

/* Takes `port`, which it opens, and opens again whenever it has failed. `rate` is in Hz. */
TlGgaSender *tl_gga_sender_new(TlPort *port, double rate);
void tl_gga_sender_free(TlGgaSender *sender);

/* Never blocks. A sample that has not been sent by the time of the next one never is. */
void tl_gga_sender_offer(TlGgaSender *sender, const TlSample *sample);
