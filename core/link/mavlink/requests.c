#include "core/link/mavlink/requests.h"

/* Seconds. */
#define REPEAT 0.25
#define LIFE 3.0

TlRequest tl_request_make(const TlOutlet *outlet, TlMavCommand command, double first, double second,
                          double now)
{
    TlRequest request = {
        TL_REQUEST_PENDING,
        {(float)first, (float)second, .command = command, outlet->system, outlet->component},
        now,
        now + LIFE,
    };

    tl_request_tick(&request, outlet, now);
    return request;
}

void tl_request_take(TlRequest *request, const TlMavCommandAck *ack, double now)
{
    if (request->state != TL_REQUEST_PENDING || ack->command != request->command.command ||
        !tl_outlet_is_addressed(ack->target_system, ack->target_component))
        return;
    if (ack->result == TL_MAV_RESULT_IN_PROGRESS)
        request->due = request->deadline = now + LIFE;
    else if (ack->result == TL_MAV_RESULT_ACCEPTED)
        request->state = TL_REQUEST_ACCEPTED;
    else if (ack->result != TL_MAV_RESULT_TRY_LATER)
        request->state = TL_REQUEST_REFUSED;
}

void tl_request_tick(TlRequest *request, const TlOutlet *outlet, double now)
{
    if (request->state != TL_REQUEST_PENDING)
        return;
    if (now >= request->deadline) {
        request->state = TL_REQUEST_UNANSWERED;
    } else if (now >= request->due) {
        tl_outlet_send(outlet,
                       (TlMavMessage){TL_MAV_COMMAND_LONG, .command_long = request->command});
        request->command.confirmation++;
        request->due = now + REPEAT;
    }
}

void tl_request_send(const TlOutlet *outlet, TlMavCommand command, double first, double second)
{
    tl_request_make(outlet, command, first, second, 0);
}
