#include "core/link/mavlink/corrections.h"

#define FRAGMENT ((gsize)180)
#define MOST_FRAGMENTS 4

static void send_set(const TlOutlet *outlet, const guint8 *bytes, gsize size, guint sequence)
{
    gboolean is_split = size > FRAGMENT;

    /* A short fragment ends a set, so one that comes out even gets an empty one. */
    for (gsize i = 0; i < (is_split ? MOST_FRAGMENTS : 1) && i * FRAGMENT <= size; i++) {
        TlMavGpsRtcmData data = {(guint8)(sequence << 3 | i << 1 | is_split),
                                 (guint8)MIN(size - i * FRAGMENT, FRAGMENT)};

        memcpy(data.data, bytes + i * FRAGMENT, data.len);
        tl_outlet_send(outlet, (TlMavMessage){TL_MAV_GPS_RTCM_DATA, .gps_rtcm_data = data});
    }
}

void tl_corrections_send(const TlOutlet *outlet, GBytes *message, guint *sequence)
{
    gsize size = 0, most = MOST_FRAGMENTS * FRAGMENT;
    const guint8 *bytes = g_bytes_get_data(message, &size);

    /* The receiver gets a stream of bytes, so a message too long for one set can go as two. */
    for (gsize sent = 0; sent < size; sent += most)
        send_set(outlet, bytes + sent, MIN(size - sent, most), (*sequence)++);
}
