#include "core/link/mavlink/transfer.h"

/* Seconds. */
#define ITEM_REPEAT 0.25
#define LIST_REPEAT 0.5
#define PATIENCE 15.0 /* longer than the 8 s for which a vehicle keeps a dead upload open */
#define SETTLING 1.0  /* after which no answer to an earlier reading is still on its way */

#define WINDOW 6 /* items that are asked for at once */
#define MOST_UPLOADS 4
#define ROUNDING 0.005 /* of a stored speed or radius */

struct TlTransfer {
    const TlOutlet *outlet;
    TlMavList list;
    GArray *items;
    TlTransferState state;
    guint uploads;
    double due;      /* when to repeat */
    double advanced; /* when it last got further; NaN before the first tick */
    gboolean is_denied;

    int wanted; /* the furthest item that the vehicle has asked for; -1 for none */
    gboolean has_repeated, has_sent_last;

    gboolean is_counted;
    double *asked;  /* when, for each item; infinite once it is found the same */
    guint agreed;   /* all before this one are */
    double read_at; /* when anything was last asked for */
};

TlTransfer *tl_transfer_new(const TlOutlet *outlet, TlMavList list, GArray *items)
{
    TlTransfer transfer = {outlet,
                           list,
                           g_array_ref(items),
                           TL_TRANSFER_READING,
                           .due = -INFINITY,
                           .advanced = NAN,
                           .asked = g_new0(double, items->len + 1)};

    return g_memdup2(&transfer, sizeof transfer);
}

void tl_transfer_free(TlTransfer *transfer)
{
    g_array_unref(transfer->items);
    g_free(transfer->asked);
    g_free(transfer);
}

static TlMavMissionItemInt encode(const TlTransfer *self, guint seq)
{
    const TlMissionItem *item = &g_array_index(self->items, TlMissionItem, seq);

    return (TlMavMissionItemInt){
        .param1 = (float)item->parameters[0],
        .param2 = (float)item->parameters[1],
        .param3 = (float)item->parameters[2],
        .x = (gint32)lround(item->place.lat * 1e7),
        .y = (gint32)lround(item->place.lon * 1e7),
        .seq = seq,
        .command = item->command,
        .target_system = self->outlet->system,
        .target_component = self->outlet->component,
        .frame = item->frame,
        .autocontinue = 1,
        .mission_type = self->list,
    };
}

static void send_item(TlTransfer *self, int seq)
{
    self->has_sent_last |= seq + 1 == (int)self->items->len;
    if (seq < (int)self->items->len)
        tl_outlet_send(self->outlet, (TlMavMessage){TL_MAV_MISSION_ITEM_INT,
                                                    .mission_item_int = encode(self, seq)});
}

/* Or gives up, in `failure`. */
static void upload(TlTransfer *self, TlTransferState failure, double now)
{
    self->state = ++self->uploads > MOST_UPLOADS ? failure : TL_TRANSFER_SENDING;
    self->wanted = -1;
    self->has_sent_last = self->items->len == 0;
    self->is_denied = self->has_repeated = FALSE;
    self->due = self->advanced = now;
}

static void read_back(TlTransfer *self, double now)
{
    self->state = TL_TRANSFER_READING;
    self->is_counted = FALSE;
    self->agreed = 0;
    self->due = self->advanced = fmax(now, self->read_at + SETTLING);
}

static void ask_for_items(TlTransfer *self, double now)
{
    const TlOutlet *outlet = self->outlet;

    while (self->agreed < self->items->len && self->asked[self->agreed] == INFINITY)
        self->agreed++;
    if (self->agreed == self->items->len) {
        self->state = TL_TRANSFER_VERIFIED;
        tl_outlet_send(outlet, (TlMavMessage){TL_MAV_MISSION_ACK,
                                              .mission_ack = {outlet->system, outlet->component,
                                                              TL_MAV_ACK_ACCEPTED, self->list}});
    }
    for (guint seq = self->agreed, open = 0; seq < self->items->len && open < WINDOW; seq++) {
        open += self->asked[seq] != INFINITY;
        if (now < self->asked[seq] + LIST_REPEAT)
            continue;
        self->asked[seq] = self->read_at = now;
        tl_outlet_send(outlet,
                       (TlMavMessage){TL_MAV_MISSION_REQUEST_INT,
                                      .mission_request_int = {seq, outlet->system,
                                                              outlet->component, self->list}});
    }
}

static void take_count(TlTransfer *self, guint count, double now)
{
    if (count != self->items->len) {
        upload(self, TL_TRANSFER_DIFFERS, now);
        return;
    }
    for (guint i = 0; i < count; i++)
        self->asked[i] = -INFINITY;

    /* What comes back as home is the vehicle's own. */
    self->agreed = self->list == TL_MAV_LIST_MISSION ? MIN(1, count) : 0;
    self->is_counted = TRUE;
    self->advanced = now;
}

static gboolean is_same(TlMavMissionItemInt sent, const TlMavMissionItemInt *held)
{
    if (held->command != sent.command || !(fabsf(held->param1 - sent.param1) <= ROUNDING))
        return FALSE;
    return sent.command == TL_COMMAND_CHANGE_SPEED ? fabsf(held->param2 - sent.param2) <= ROUNDING
                                                   : held->x == sent.x && held->y == sent.y;
}

static void take_item(TlTransfer *self, const TlMavMissionItemInt *item, double now)
{
    if (item->seq < self->agreed || item->seq >= self->items->len ||
        self->asked[item->seq] == -INFINITY)
        return;
    if (is_same(encode(self, item->seq), item)) {
        self->advanced = isfinite(self->asked[item->seq]) ? now : self->advanced;
        self->asked[item->seq] = INFINITY;
    } else {
        upload(self, TL_TRANSFER_DIFFERS, now);
    }
}

static void take_request(TlTransfer *self, int seq, double now)
{
    if (seq >= (int)self->items->len)
        return;
    send_item(self, seq);

    /* An earlier one is a late copy, or else the vehicle has begun again and will go on asking. */
    if (seq < self->wanted)
        return;
    self->advanced = seq > self->wanted ? now : self->advanced;
    self->wanted = seq;
    self->has_repeated = self->is_denied = FALSE;
    self->due = now + ITEM_REPEAT;
}

/* No answer is taken for success or failure where a stray copy of an old one could be the cause. */
static void take_verdict(TlTransfer *self, TlMavAck verdict, double now)
{
    switch (verdict) {
    case TL_MAV_ACK_ACCEPTED:
    case TL_MAV_ACK_ERROR: /* as for the last item again, where the acceptance was lost */
        if (self->has_sent_last)
            read_back(self, now);
        break;
    case TL_MAV_ACK_WRONG_SEQUENCE: /* it has that one, and its request for the next was lost */
        if (self->has_repeated)
            send_item(self, self->wanted + 1);
        self->has_repeated = FALSE;
        break;
    case TL_MAV_ACK_DENIED:
        self->is_denied = TRUE;
        break;
    case TL_MAV_ACK_CANCELLED:
        if (self->wanted >= 0)
            upload(self, TL_TRANSFER_UNANSWERED, now);
        break;
    case TL_MAV_ACK_NO_SPACE:
        if (self->wanted < 0 || self->has_sent_last)
            self->state = TL_TRANSFER_NO_SPACE;
        break;
    default:
        self->state = TL_TRANSFER_REFUSED;
    }
}

#define IS_OURS(self, fields)                                                                      \
    ((fields).mission_type == (self)->list &&                                                      \
     tl_outlet_is_addressed((fields).target_system, (fields).target_component))

void tl_transfer_take(TlTransfer *transfer, const TlMavMessage *message, double now)
{
    TlTransfer *self = transfer;
    gboolean is_verdict = message->id == TL_MAV_MISSION_ACK && IS_OURS(self, message->mission_ack);

    if (isnan(self->advanced))
        return;
    if (self->state == TL_TRANSFER_SENDING) {
        if (is_verdict)
            take_verdict(self, message->mission_ack.type, now);
        else if ((message->id == TL_MAV_MISSION_REQUEST ||
                  message->id == TL_MAV_MISSION_REQUEST_INT) &&
                 IS_OURS(self, message->mission_request))
            take_request(self, message->mission_request.seq, now);
    } else if (self->state == TL_TRANSFER_READING && now >= self->advanced) {
        /* An upload that was left open bars reading, and a new one of our own replaces it. */
        if (is_verdict && message->mission_ack.type == TL_MAV_ACK_DENIED && self->uploads == 0)
            upload(self, TL_TRANSFER_BUSY, now);
        else if (message->id == TL_MAV_MISSION_COUNT && !self->is_counted &&
                 IS_OURS(self, message->mission_count))
            take_count(self, message->mission_count.count, now);
        else if (message->id == TL_MAV_MISSION_ITEM_INT && self->is_counted &&
                 IS_OURS(self, message->mission_item_int))
            take_item(self, &message->mission_item_int, now);
    }
    tl_transfer_tick(self, now);
}

static void repeat(TlTransfer *self, double now)
{
    const TlOutlet *outlet = self->outlet;

    self->due = now + LIST_REPEAT;
    if (self->state == TL_TRANSFER_READING) {
        self->read_at = now;
        tl_outlet_send(outlet, (TlMavMessage){TL_MAV_MISSION_REQUEST_LIST,
                                              .mission_request_list = {
                                                  outlet->system, outlet->component, self->list}});
    } else if (self->wanted < 0) {
        tl_outlet_send(outlet, (TlMavMessage){TL_MAV_MISSION_COUNT,
                                              .mission_count = {self->items->len, outlet->system,
                                                                outlet->component, self->list}});
    } else {
        self->due = now + ITEM_REPEAT;
        self->has_repeated = TRUE;
        send_item(self, self->wanted);
    }
}

void tl_transfer_tick(TlTransfer *transfer, double now)
{
    TlTransfer *self = transfer;

    if (self->state >= TL_TRANSFER_VERIFIED)
        return;
    if (isnan(self->advanced))
        self->advanced = now;
    if (now > self->advanced + PATIENCE) {
        if (self->state == TL_TRANSFER_SENDING && self->wanted >= 0)
            upload(self, TL_TRANSFER_UNANSWERED, now);
        else
            self->state = self->is_denied ? TL_TRANSFER_BUSY : TL_TRANSFER_UNANSWERED;
    } else if (self->state == TL_TRANSFER_READING && self->is_counted) {
        ask_for_items(self, now);
    } else if (now >= self->due) {
        repeat(self, now);
    }
}

TlTransferState tl_transfer_get_state(const TlTransfer *transfer)
{
    return transfer->state;
}

double tl_transfer_get_share(const TlTransfer *transfer)
{
    double done =
        transfer->state == TL_TRANSFER_SENDING ? transfer->wanted + 1.0 : transfer->agreed;

    return done / MAX(transfer->items->len, 1);
}
