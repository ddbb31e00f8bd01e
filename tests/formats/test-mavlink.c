/* The codec. The rest of this program is in mavlink/. */
#include "core/formats/mavlink/layout.h"
#include "core/formats/mavlink/parser.h"
#include "tests/formats/mavlink/parts.h"

#define NOW 1700000000.0

/* Two other encoders agree on these. Each one's sequence number is its index. */
static const struct {
    TlMavMessage message;
    const char *hex;
} FRAMES[] = {
    {{TL_MAV_HEARTBEAT, 255, 190, .heartbeat = {0, 6, 8, 0, 4, 3}},
     "fd09000000ffbe0000000000000006080004033d48"},
    {{TL_MAV_HEARTBEAT, 1, 1, .heartbeat = {10, 10, 3, 129, 4, 3}},
     "fd0900000101010000000a0000000a03810403b078"},
    {{TL_MAV_MISSION_COUNT, 255, 190, .mission_count = {3, 1, 1}},
     "fd04000002ffbe2c00000300010125e7"},
    {{TL_MAV_MISSION_ITEM_INT, 255, 190,
      .mission_item_int = {.x = 473977419, 85455940, 0, 1, 16, 1, 1, 3, .autocontinue = 1}},
     "fd25000003ffbe490000000000000000000000000000000000004b52401c44f417050000000001001000010103000"
     "188d2"},
    {{TL_MAV_COMMAND_LONG, 255, 190, .command_long = {1, 4, .command = 176, 1, 1}},
     "fd20000004ffbe4c00000000803f000080400000000000000000000000000000000000000000b0000101a7b0"},
    {{TL_MAV_MANUAL_CONTROL, 255, 190, .manual_control = {.y = -500, .z = 250, .target = 1}},
     "fd0b000005ffbe45000000000cfefa0000000000014c37"},
    {{TL_MAV_NAMED_VALUE_FLOAT, 1, 1, .named_value_float = {1000, 1.5F, "HITCH"}},
     "fd0d0000060101fb0000e80300000000c03f4849544348f850"},
};

static gsize from_hex(const char *hex, guint8 *bytes)
{
    for (gsize i = 0; 2 * i < strlen(hex); i++)
        bytes[i] = 16 * g_ascii_xdigit_value(hex[2 * i]) + g_ascii_xdigit_value(hex[2 * i + 1]);
    return strlen(hex) / 2;
}

static void test_frames(void)
{
    g_assert_cmphex(tl_mav_checksum(0xffff, "123456789", 9), ==, 0x6f91);
    for (guint i = 0; i < G_N_ELEMENTS(FRAMES); i++) {
        TlMavSender sender = {FRAMES[i].message.system, FRAMES[i].message.component, i};
        guint8 expected[TL_MAV_MAX_FRAME], bytes[TL_MAV_MAX_FRAME];
        gsize size = from_hex(FRAMES[i].hex, expected);
        gsize made = tl_mav_encode(&sender, &FRAMES[i].message, bytes);
        TlMavFrame frame;

        g_assert_cmpmem(bytes, made, expected, size);
        g_assert_cmpint(tl_mav_decode(expected, size, &frame), ==, TL_MAV_FRAME_GOOD);
        g_assert_cmpmem(&frame.message, sizeof frame.message, &FRAMES[i].message,
                        sizeof frame.message);
        for (gsize cut = 0; cut < size; cut++)
            g_assert_cmpint(tl_mav_decode(expected, cut, NULL), ==, TL_MAV_FRAME_SHORT);
    }
}

/* A MISSION_ITEM_REACHED for item 0x0201, as a later version might send it. */
static TlMavVerdict decode_odd(guint8 incompatible, guint8 compatible, TlMavFrame *frame)
{
    guint8 bytes[] = {0xfd, 4, incompatible, compatible, 0, 1, 1, 46, 0, 0, 1, 2, 3, 4, 11, 0};
    guint16 sum = tl_mav_checksum(0xffff, bytes + 1, 14);

    bytes[14] = sum & 0xff;
    bytes[15] = sum >> 8;
    return tl_mav_decode(bytes, sizeof bytes, frame);
}

static void test_lengths_and_flags(void)
{
    TlMavMessage nothing = {TL_MAV_MISSION_ACK},
                 fence = {TL_MAV_MISSION_ACK, .mission_ack.mission_type = 1};
    guint8 bytes[TL_MAV_MAX_FRAME];
    TlMavFrame frame;

    g_assert_cmpuint(tl_mav_encode(&(TlMavSender){0}, &nothing, bytes), ==, 12 + 1);
    g_assert_cmpuint(tl_mav_encode(&(TlMavSender){0}, &fence, bytes), ==, 12 + 4);
    g_assert_cmpuint(tl_mav_encode(&(TlMavSender){.is_version_1 = TRUE}, &fence, bytes), ==, 8 + 3);
    g_assert_cmpint(decode_odd(0, 0x80, &frame), ==, TL_MAV_FRAME_GOOD);
    g_assert_cmphex(frame.message.mission_item_reached.seq, ==, 0x0201);
    g_assert_cmpint(decode_odd(2, 0, &frame), ==, TL_MAV_FRAME_BAD);
}

/* Returns how many frames of known messages come out. */
static guint feed(TlMavParser *parser, const guint8 *bytes, gsize size, gsize piece)
{
    TlMavFrame frame;
    guint count = 0;

    for (gsize at = 0; at < size; at += piece) {
        tl_mav_parser_feed(parser, bytes + at, MIN(piece, size - at));
        while (tl_mav_parser_next(parser, &frame))
            count += frame.is_known;
    }
    return count;
}

/* The frame after each comes out with its own last byte, though the false start claims more. */
static void test_false_starts(void)
{
    static const char *const STARTS[] = {"fd",
                                         "fe",
                                         "fdff0000000101000000",
                                         "feff00010100",
                                         "fe0900010100",
                                         "fd05000000010199990000",
                                         "fdc8000000010199990000",
                                         "fd0900000101010000000a00",
                                         "fefdfefdfe"};

    for (guint i = 0; i < G_N_ELEMENTS(STARTS); i++) {
        g_autofree char *hex = g_strconcat(STARTS[i], FRAMES[1].hex, NULL);
        guint8 bytes[TL_MAV_MAX_FRAME];
        gsize size = from_hex(hex, bytes);

        for (gsize piece = 1; piece <= size; piece++) {
            g_autoptr(TlMavParser) parser = tl_mav_parser_new(NULL);
            g_assert_cmpuint(feed(parser, bytes, size, piece), ==, 1);
        }
    }
}

static void test_noise(void)
{
    static const guint8 TROUBLE[] = {0xfd, 0xfe, 0, 0, 1, 9, 33, 253};
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    g_autoptr(GByteArray) stream = g_byte_array_new();
    guint8 bytes[TL_MAV_MAX_FRAME];

    for (guint i = 0; i < 1000; i++) {
        for (int k = g_rand_int_range(random, 0, 30); k > 0; k--) {
            guint8 byte =
                g_rand_boolean(random) ? TROUBLE[g_rand_int(random) % 8] : g_rand_int(random);
            g_byte_array_append(stream, &byte, 1);
        }
        g_byte_array_append(stream, bytes,
                            tl_mav_encode(&(TlMavSender){1, 1, i, i % 2},
                                          &FRAMES[i % G_N_ELEMENTS(FRAMES)].message, bytes));
    }
    for (gsize piece = 1; piece < 100000; piece *= 7) {
        g_autoptr(TlMavParser) parser = tl_mav_parser_new(NULL);
        g_assert_cmpuint(feed(parser, stream->data, stream->len, piece), ==, 1000);
    }
}

static void test_frame_within_frame(void)
{
    g_autoptr(TlMavParser) parser = tl_mav_parser_new(NULL);
    TlMavMessage outer = {TL_MAV_GPS_RTCM_DATA, .gps_rtcm_data.data[100] = 1};
    guint8 bytes[TL_MAV_MAX_FRAME];

    from_hex(FRAMES[4].hex, outer.gps_rtcm_data.data);

    gsize size = tl_mav_encode(&(TlMavSender){0}, &outer, bytes);
    g_assert_cmpuint(feed(parser, bytes, size - 1, 1), ==, 0);
    g_assert_cmpuint(feed(parser, bytes + size - 1, 1, 1), ==, 1);
}

static gsize sign(TlMavSigning *signing, guint8 component, guint8 *bytes)
{
    return tl_mav_encode(&(TlMavSender){1, component, .signing = signing}, &FRAMES[1].message,
                         bytes);
}

static void test_signing(void)
{
    g_autoptr(TlMavSigning) ours = tl_mav_signing_new_for_passphrase("secret", 0);
    g_autoptr(TlMavSigning) theirs = tl_mav_signing_new_for_passphrase("secret", 1);
    g_autoptr(TlMavSigning) stranger = tl_mav_signing_new_for_passphrase("Secret", 1);
    g_autoptr(TlMavParser) parser = tl_mav_parser_new(ours);
    guint8 first[TL_MAV_MAX_FRAME], second[TL_MAV_MAX_FRAME];

    tl_mav_signing_set_time(ours, NOW);
    tl_mav_signing_set_time(theirs, NOW - 61);
    tl_mav_signing_set_time(stranger, NOW + 1e6);

    gsize size = sign(theirs, 1, first);
    g_assert_cmpuint(size, ==, 12 + 9 + 13);
    g_assert_cmpuint(feed(parser, first, size, 1), ==, 0);
    g_assert_cmpuint(feed(parser, first, sign(stranger, 1, first), 1), ==, 0);
    g_assert_cmpuint(feed(parser, first, sign(NULL, 1, first), 1), ==, 0);

    /* Stamps rise though the clock goes back, and each sender's are judged apart. */
    tl_mav_signing_set_time(theirs, NOW - 59);
    sign(theirs, 2, second);
    g_assert_cmpuint(feed(parser, first, sign(theirs, 1, first), 1), ==, 1);
    tl_mav_signing_set_time(theirs, 0);
    g_assert_cmpuint(feed(parser, first, sign(theirs, 1, first), 1), ==, 1);
    g_assert_cmpuint(feed(parser, second, size, 1), ==, 1);
    g_assert_cmpuint(feed(parser, first, size, 1), ==, 0);

    /* A replay with a later stamp. */
    first[12 + 9 + 5]++;
    g_assert_cmpuint(feed(parser, first, size, 1), ==, 0);

    TlMavCounts counts = tl_mav_parser_get_counts(parser);
    g_assert_true(counts.frames == 3 && counts.old == 2 && counts.wrong_key == 2 &&
                  counts.not_signed == 1);

    /* 279,929,600 s after the start of 2015, in steps of 10 µs. */
    guint64 stamp = 0;
    sign(ours, 1, first);
    memcpy(&stamp, first + size - 12, 6);
    g_assert_cmpuint(GUINT64_FROM_LE(stamp), ==, G_GUINT64_CONSTANT(27992960000000));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/mavlink/frames", test_frames);
    g_test_add_func("/mavlink/lengths-and-flags", test_lengths_and_flags);
    g_test_add_func("/mavlink/false-starts", test_false_starts);
    g_test_add_func("/mavlink/noise", test_noise);
    g_test_add_func("/mavlink/frame-within-frame", test_frame_within_frame);
    g_test_add_func("/mavlink/signing", test_signing);
    add_peer_tests();
    add_telemetry_tests();
    add_log_tests();
    return g_test_run();
}
