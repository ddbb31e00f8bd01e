/*
 * MAVLink, as a live stream and as a log. Hardly any change would get past a checksum, so the bytes
 * are taken both as they are and as a script for sound frames with noise between them.
 */
#include "tests/fuzz/targets.h"

#include "core/formats/mavlink/layout.h"
#include "core/formats/mavlink/parser.h"
#include "core/formats/mavlink/telemetry.h"
#include "core/formats/mavlink/tlog.h"

/* A step of the script: a message's id, or one that is no id for noise; flags; a size; the bytes.
 */
#define STEP_HEAD 3
enum {
    AS_VERSION_1 = 1,
    AS_SIGNED = 2,
    FROM_OTHER = 4,
    FROM_STATION = 8,
    DELAY_SHIFT = 4
};

static void use_frame(TlTelemetry *telemetry, const TlMavFrame *frame, double now)
{
    TlMavSeverity severity;

    tl_telemetry_take(telemetry, &frame->message, now);
    for (char *text; (text = tl_telemetry_next_text(telemetry, now, &severity)) != NULL;
         g_free(text))
        g_assert_true(g_utf8_validate(text, -1, NULL));

    TlSample sample = tl_telemetry_sample(telemetry, now);
    g_assert_true(sample.fix == TL_FIX_NONE || tl_lonlat_is_valid(sample.trailer.at));
    for (guint i = 0; i < TL_SAMPLE_FIELDS + TL_MAX_CHANNELS; i++)
        g_assert_false(isinf(tl_sample_get(&sample, i)));
}

static void parse(const guint8 *bytes, gsize size, gsize piece, TlMavSigning *signing)
{
    TlRig rig = tl_rig_default();
    g_autoptr(TlTelemetry) telemetry = tl_telemetry_new(&rig);
    g_autoptr(TlMavParser) parser = tl_mav_parser_new(signing);
    TlMavFrame frame;
    gsize given = 0;

    for (gsize at = 0; at < size; at += piece) {
        tl_mav_parser_feed(parser, bytes + at, MIN(piece, size - at));
        while (tl_mav_parser_next(parser, &frame)) {
            g_assert_true(signing == NULL || frame.is_signed);
            use_frame(telemetry, &frame, (double)at / 200);
            given += frame.size;
        }
    }

    /* Every byte is given, or noise, or among the few that are held. */
    gsize rest = size - given - tl_mav_parser_get_counts(parser).noise;
    g_assert_true(signing != NULL || rest < (gsize)2 * TL_MAV_MAX_FRAME);
}

static void play(const guint8 *script, gsize size, GByteArray *stream, GByteArray *log)
{
    g_autoptr(TlMavSigning) signing = tl_mav_signing_new_for_passphrase("fuzz", 0);
    guint64 time = G_GUINT64_CONSTANT(1700000000) * G_USEC_PER_SEC;

    for (gsize at = 0; at + STEP_HEAD <= size; at += STEP_HEAD + script[at + 2]) {
        const TlMavLayout *layout = tl_mav_layout_find(script[at]);
        guint8 flags = script[at + 1], frame[TL_MAV_MAX_FRAME];
        gsize length = MIN(script[at + 2], size - at - STEP_HEAD);
        TlMavSender sender = {flags & FROM_OTHER ? 2 : 1,
                              flags & FROM_STATION ? TL_MAV_STATION_COMPONENT : 1, 0,
                              flags & AS_VERSION_1, flags & AS_SIGNED ? signing : NULL};

        memcpy(frame, script + at + STEP_HEAD, length);
        if (layout != NULL) {
            TlMavMessage message;

            tl_mav_layout_unpack(layout, frame, length, &message);
            length = tl_mav_encode(&sender, &message, frame);
            g_assert_cmpint(tl_mav_decode(frame, length, NULL), ==, TL_MAV_FRAME_GOOD);
        }
        time += (guint64)1000 << (flags >> DELAY_SHIFT);

        guint64 stamp = GUINT64_TO_BE(time);
        g_byte_array_append(log, (const guint8 *)&stamp, sizeof stamp);
        g_byte_array_append(log, frame, length);
        g_byte_array_append(stream, frame, length);
    }
}

void fuzz_mavlink(const guint8 *bytes, gsize size)
{
    g_autoptr(TlMavSigning) signing = tl_mav_signing_new_for_passphrase("fuzz", 1);
    g_autoptr(GByteArray) stream = g_byte_array_new();
    g_autoptr(GByteArray) log = g_byte_array_new();
    TlTlogReader reader = {bytes, size};
    TlMavFrame frame;

    parse(bytes, size, 64, NULL);
    while (tl_tlog_reader_next(&reader, &frame))
        g_assert_cmpuint(reader.at, <=, size);

    play(bytes, size, stream, log);
    parse(stream->data, stream->len, 1 + size % 61, size % 4 == 0 ? signing : NULL);
    fuzz_with_file("log.tlog", log->data, log->len, fuzz_read_survey);
}
