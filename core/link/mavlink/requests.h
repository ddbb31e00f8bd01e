/* Commands that are repeated until they are answered, one of each number at a time. No clock. */
#pragma once

#include "core/link/mavlink/outlet.h"

typedef enum {
    TL_REQUEST_NONE,
    TL_REQUEST_PENDING,
    TL_REQUEST_ACCEPTED,
    TL_REQUEST_REFUSED,
    TL_REQUEST_UNANSWERED,
} TlRequestState;

/* All zeros is none. */
typedef struct {
    TlRequestState state;
    TlMavCommandLong command;
    double due, deadline;
} TlRequest;

/* It is sent at once, and never later than a few seconds after `now`. */
TlRequest tl_request_make(const TlOutlet *outlet, TlMavCommand command, double first, double second,
                          double now);
void tl_request_take(TlRequest *request, const TlMavCommandAck *ack, double now);
void tl_request_tick(TlRequest *request, const TlOutlet *outlet, double now);

static inline gboolean tl_request_has_failed(const TlRequest *request)
{
    return request->state >= TL_REQUEST_REFUSED;
}

/* Once, with no care for an answer. */
void tl_request_send(const TlOutlet *outlet, TlMavCommand command, double first, double second);
