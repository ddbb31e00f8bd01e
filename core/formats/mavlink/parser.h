/*
 * Finds MAVLink frames in a stream of bytes:
 *
 *     tl_mav_parser_feed(parser, bytes, size);
 *     while (tl_mav_parser_next(parser, &frame))
 *         if (frame.message.id == TL_MAV_HEARTBEAT)
 *             use(frame.message.heartbeat.custom_mode);
 *
 * Noise costs only the frames that it touches. Frames of unknown messages are given too, for logs.
 */
#pragma once

#include "core/formats/mavlink/frame.h"

typedef struct TlMavParser TlMavParser;

typedef struct {
    guint64 frames; /* given out */
    guint64 noise;  /* bytes */

    /* Frames refused because there is a key. */
    guint64 not_signed, wrong_key, old;
} TlMavCounts;

/* With `signing`, which must outlive it, only frames freshly signed with that key get through. */
TlMavParser *tl_mav_parser_new(TlMavSigning *signing);
void tl_mav_parser_free(TlMavParser *parser);

void tl_mav_parser_feed(TlMavParser *parser, const void *bytes, gsize size);

/* FALSE when it needs more bytes. */
gboolean tl_mav_parser_next(TlMavParser *parser, TlMavFrame *frame);

/* Drops what it holds, as when a connection is made afresh. */
void tl_mav_parser_reset(TlMavParser *parser);

TlMavCounts tl_mav_parser_get_counts(const TlMavParser *parser);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlMavParser, tl_mav_parser_free)
