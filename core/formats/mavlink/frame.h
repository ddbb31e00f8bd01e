/* One MAVLink frame, of version 1 or 2, to and from bytes. */
#pragma once

#include "core/formats/mavlink/messages.h"
#include "core/formats/mavlink/signing.h"
#include "core/formats/mavlink/values.h"

#define TL_MAV_MAX_FRAME 280

typedef struct {
    TlMavMessage message; /* only its id and sender, unless it is known */
    gboolean is_known, is_signed;
    guint8 version, sequence;
    gsize size;
    guint8 bytes[TL_MAV_MAX_FRAME];
} TlMavFrame;

/* Such as {.system = 255, .component = 190}. */
typedef struct {
    guint8 system, component;
    guint8 sequence;       /* of the next frame */
    gboolean is_version_1; /* which drops extension fields; not heeded when signing */
    TlMavSigning *signing; /* not owned; NULL to send unsigned */
} TlMavSender;

/* Returns the frame's size. The message's id must be a TlMavId. */
gsize tl_mav_encode(TlMavSender *sender, const TlMavMessage *message,
                    guint8 bytes[TL_MAV_MAX_FRAME]);

typedef enum {
    TL_MAV_FRAME_GOOD,
    TL_MAV_FRAME_UNKNOWN, /* whole, but its message is not in the table and cannot be checked */
    TL_MAV_FRAME_SHORT,   /* more bytes are needed to tell */
    TL_MAV_FRAME_BAD,
} TlMavVerdict;

/*
 * Judges the frame that would start at `bytes`, but not its signature. `frame` may be NULL, and is
 * filled in for a good or an unknown one.
 */
TlMavVerdict tl_mav_decode(const guint8 *bytes, gsize size, TlMavFrame *frame);

/* Of a frame that is short: whether its header, if it has one yet, suits a known message. */
gboolean tl_mav_header_is_likely(const guint8 *bytes, gsize size);

/* CRC-16/MCRF4XX. Start with 0xffff. */
guint16 tl_mav_checksum(guint16 sum, const void *bytes, gsize size);
