/* Finds whole RTCM 3 messages in a stream of bytes. */
#pragma once

#include <glib.h>

/* CRC-24Q. */
guint32 tl_rtcm_checksum(const guint8 *bytes, gsize size);

/*
 * Takes the first message, with its header and checksum, off the front of `held`, along with any
 * noise before it. NULL when more bytes are needed. Empty messages, which only keep a connection
 * alive, count as noise.
 */
GBytes *tl_rtcm_take(GByteArray *held);
