/*
 * Makes sure that a vehicle holds a mission or a fence. It reads what is there, sends the list
 * where that differs, and reads again. It has no clock: `now` is in seconds from any start.
 */
#pragma once

#include "core/formats/autopilot/items.h"
#include "core/link/mavlink/outlet.h"

typedef enum {
    TL_TRANSFER_READING,
    TL_TRANSFER_SENDING,
    TL_TRANSFER_VERIFIED, /* every item was read back, and is the same */

    /* After any of these the vehicle may hold a mixture. */
    TL_TRANSFER_NO_SPACE,
    TL_TRANSFER_REFUSED,
    TL_TRANSFER_BUSY, /* with another station's upload */
    TL_TRANSFER_DIFFERS,
    TL_TRANSFER_UNANSWERED,
} TlTransferState;

typedef struct TlTransfer TlTransfer;

/* `items` are TlMissionItem; a mission's first stands in for home. Borrows the outlet. */
TlTransfer *tl_transfer_new(const TlOutlet *outlet, TlMavList list, GArray *items);
void tl_transfer_free(TlTransfer *transfer);

void tl_transfer_take(TlTransfer *transfer, const TlMavMessage *message, double now);
void tl_transfer_tick(TlTransfer *transfer, double now);

TlTransferState tl_transfer_get_state(const TlTransfer *transfer);

/* Of the sending or the reading that is under way. */
double tl_transfer_get_share(const TlTransfer *transfer);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlTransfer, tl_transfer_free)
