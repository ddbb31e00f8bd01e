#include "core/formats/mavlink/frame.h"

#include "core/formats/mavlink/layout.h"

#define MARKER_1 0xfe
#define MARKER_2 0xfd
#define HEADER_1 6
#define HEADER_2 10
#define CHECKSUM_SIZE 2
#define FLAG_SIGNED 1

typedef struct {
    gsize size, payload_size;
    guint32 id;
    guint8 version, flags, sequence, system, component;
} Header;

guint16 tl_mav_checksum(guint16 sum, const void *bytes, gsize size)
{
    for (gsize i = 0; i < size; i++) {
        guint8 mixed = ((const guint8 *)bytes)[i] ^ (guint8)sum;

        mixed ^= (guint8)(mixed << 4);
        sum = (sum >> 8) ^ (mixed << 8) ^ (mixed << 3) ^ (mixed >> 4);
    }
    return sum;
}

/* `size` runs to the end of the payload. */
static guint16 frame_checksum(const guint8 *bytes, gsize size, const TlMavLayout *layout)
{
    return tl_mav_checksum(tl_mav_checksum(0xffff, bytes + 1, size - 1), &layout->crc_extra, 1);
}

gsize tl_mav_encode(TlMavSender *sender, const TlMavMessage *message,
                    guint8 bytes[TL_MAV_MAX_FRAME])
{
    const TlMavLayout *layout = tl_mav_layout_find(message->id);
    g_return_val_if_fail(layout != NULL, 0);

    gboolean is_version_1 = sender->is_version_1 && sender->signing == NULL;
    guint8 *payload = bytes + (is_version_1 ? HEADER_1 : HEADER_2);
    gsize payload_size = tl_mav_layout_pack(layout, message, payload), size = 0;

    if (is_version_1)
        payload_size = layout->base_size;
    while (!is_version_1 && payload_size > 1 && payload[payload_size - 1] == 0)
        payload_size--;

    bytes[size++] = is_version_1 ? MARKER_1 : MARKER_2;
    bytes[size++] = payload_size;
    if (!is_version_1) {
        bytes[size++] = sender->signing != NULL ? FLAG_SIGNED : 0;
        bytes[size++] = 0;
    }
    bytes[size++] = sender->sequence++;
    bytes[size++] = sender->system;
    bytes[size++] = sender->component;
    for (guint32 id = message->id; bytes + size < payload; id >>= 8)
        bytes[size++] = id & 0xff;
    size += payload_size;

    guint16 sum = frame_checksum(bytes, size, layout);
    bytes[size++] = sum & 0xff;
    bytes[size++] = sum >> 8;
    if (sender->signing == NULL)
        return size;
    tl_mav_signing_sign(sender->signing, bytes, size);
    return size + TL_MAV_SIGNATURE_SIZE;
}

/* After a marker. FALSE if not all of it is there. */
static gboolean read_header(const guint8 *bytes, gsize size, Header *header)
{
    if (size < (bytes[0] == MARKER_1 ? HEADER_1 : HEADER_2))
        return FALSE;
    if (bytes[0] == MARKER_1) {
        *header = (Header){HEADER_1, bytes[1], bytes[5], 1, 0, bytes[2], bytes[3], bytes[4]};
    } else {
        guint32 id = bytes[7] | bytes[8] << 8 | bytes[9] << 16;

        *header = (Header){HEADER_2, bytes[1], id, 2, bytes[2], bytes[4], bytes[5], bytes[6]};
    }
    return TRUE;
}

gboolean tl_mav_header_is_likely(const guint8 *bytes, gsize size)
{
    Header header;

    if (size == 0 || !read_header(bytes, size, &header))
        return TRUE;

    const TlMavLayout *layout = tl_mav_layout_find(header.id);
    return layout != NULL && header.payload_size <= tl_mav_layout_size(layout);
}

TlMavVerdict tl_mav_decode(const guint8 *bytes, gsize size, TlMavFrame *frame)
{
    Header header;

    if (size > 0 && bytes[0] != MARKER_1 && bytes[0] != MARKER_2)
        return TL_MAV_FRAME_BAD;
    if (size == 0 || !read_header(bytes, size, &header))
        return TL_MAV_FRAME_SHORT;
    if ((header.flags & ~FLAG_SIGNED) != 0)
        return TL_MAV_FRAME_BAD;

    gsize end = header.size + header.payload_size;
    gsize whole = end + CHECKSUM_SIZE + (header.flags != 0 ? TL_MAV_SIGNATURE_SIZE : 0);
    if (size < whole)
        return TL_MAV_FRAME_SHORT;

    const TlMavLayout *layout = tl_mav_layout_find(header.id);
    if (layout != NULL && frame_checksum(bytes, end, layout) != (bytes[end] | bytes[end + 1] << 8))
        return TL_MAV_FRAME_BAD;

    if (frame != NULL) {
        if (layout != NULL)
            tl_mav_layout_unpack(layout, bytes + header.size, header.payload_size, &frame->message);
        else
            frame->message = (TlMavMessage){header.id};
        frame->message.system = header.system;
        frame->message.component = header.component;
        frame->is_known = layout != NULL;
        frame->is_signed = header.flags != 0;
        frame->version = header.version;
        frame->sequence = header.sequence;
        frame->size = whole;
        memcpy(frame->bytes, bytes, whole);
    }
    return layout != NULL ? TL_MAV_FRAME_GOOD : TL_MAV_FRAME_UNKNOWN;
}
