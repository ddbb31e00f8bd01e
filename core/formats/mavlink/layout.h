/* The table that says how each message lies in a frame's payload. */
#pragma once

#include "core/formats/mavlink/messages.h"

#define TL_MAV_MAX_PAYLOAD 255

typedef enum {
    TL_MAV_U8,
    TL_MAV_I8,
    TL_MAV_U16,
    TL_MAV_I16,
    TL_MAV_U32,
    TL_MAV_I32,
    TL_MAV_U64,
    TL_MAV_FLOAT,
    TL_MAV_TEXT,
} TlMavType;

typedef struct {
    const char *name;
    TlMavType type;
    guint16 offset; /* in a TlMavMessage */
    guint8 size;    /* bytes on the wire, of the whole array if it is one */
} TlMavField;

typedef struct {
    const char *name;
    guint32 id;
    guint8 crc_extra;
    guint8 base_size; /* bytes without the extensions, which version 1 lacks */
    guint field_count;
    const TlMavField *fields;
} TlMavLayout;

/* Ends with a NULL name. */
extern const TlMavLayout tl_mav_layouts[];

/* NULL for a message that Towline does not know. */
const TlMavLayout *tl_mav_layout_find(guint32 id);

/* Bytes, with the extensions. */
gsize tl_mav_layout_size(const TlMavLayout *layout);
gsize tl_mav_type_size(TlMavType type);

/* Returns tl_mav_layout_size(). */
gsize tl_mav_layout_pack(const TlMavLayout *layout, const TlMavMessage *message,
                         guint8 payload[TL_MAV_MAX_PAYLOAD]);

/* What a short payload lacks is zero, and what a long one adds is ignored. */
void tl_mav_layout_unpack(const TlMavLayout *layout, const guint8 *payload, gsize size,
                          TlMavMessage *message);
