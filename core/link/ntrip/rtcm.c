#include "core/link/ntrip/rtcm.h"

#define PREAMBLE 0xd3
#define HEADER 3
#define CHECKSUM 3
#define POLYNOMIAL 0x1864cfb

guint32 tl_rtcm_checksum(const guint8 *bytes, gsize size)
{
    guint32 sum = 0;

    for (gsize i = 0; i < size; i++) {
        sum ^= (guint32)bytes[i] << 16;
        for (int bit = 0; bit < 8; bit++)
            sum = (sum << 1) ^ ((sum & 0x800000) != 0 ? POLYNOMIAL : 0);
    }
    return sum;
}

GBytes *tl_rtcm_take(GByteArray *held)
{
    GBytes *message = NULL;
    gsize at = 0;

    while (message == NULL && held->len - at >= HEADER) {
        const guint8 *start = held->data + at;
        gsize length = start[1] << 8 | start[2], size = HEADER + length + CHECKSUM;
        gboolean may_start = start[0] == PREAMBLE && length > 0 && length < 1024;

        if (may_start && held->len - at < size)
            break;

        /* Over a message and its own checksum, the checksum is zero. */
        if (may_start && tl_rtcm_checksum(start, size) == 0)
            message = g_bytes_new(start, size);
        at += message != NULL ? size : 1;
    }
    if (at > 0)
        g_byte_array_remove_range(held, 0, at);
    return message;
}
