#include "core/formats/mavlink/parser.h"

struct TlMavParser {
    TlMavSigning *signing;
    GByteArray *held;
    gsize at;         /* in `held`, of the first byte not yet dealt with */
    gboolean is_lost; /* there has been noise since the last good frame */
    TlMavCounts counts;
};

typedef enum {
    STEP_TAKE,
    STEP_SKIP,
    STEP_WAIT,
} Step;

TlMavParser *tl_mav_parser_new(TlMavSigning *signing)
{
    TlMavParser *parser = g_new0(TlMavParser, 1);

    parser->signing = signing;
    parser->held = g_byte_array_new();
    return parser;
}

void tl_mav_parser_free(TlMavParser *parser)
{
    g_byte_array_unref(parser->held);
    g_free(parser);
}

void tl_mav_parser_feed(TlMavParser *parser, const void *bytes, gsize size)
{
    if (parser->at > 0)
        g_byte_array_remove_range(parser->held, 0, parser->at);
    parser->at = 0;
    if (size > 0)
        g_byte_array_append(parser->held, bytes, size);
}

void tl_mav_parser_reset(TlMavParser *parser)
{
    parser->at = parser->held->len;
    parser->is_lost = FALSE;
}

TlMavCounts tl_mav_parser_get_counts(const TlMavParser *parser)
{
    return parser->counts;
}

/* Whether a good frame starts after the first byte and before `end`. */
static gboolean hides_frame(const guint8 *bytes, gsize size, gsize end)
{
    for (gsize i = 1; i < end; i++) {
        if (tl_mav_decode(bytes + i, size - i, NULL) == TL_MAV_FRAME_GOOD)
            return TRUE;
    }
    return FALSE;
}

/* Whether one may yet turn out to. */
static gboolean may_hide_frame(const guint8 *bytes, gsize size, gsize end)
{
    for (gsize i = 1; i < end; i++) {
        if (tl_mav_decode(bytes + i, size - i, NULL) == TL_MAV_FRAME_SHORT &&
            tl_mav_header_is_likely(bytes + i, size - i))
            return TRUE;
    }
    return FALSE;
}

static Step choose_step(const TlMavParser *parser, TlMavFrame *frame)
{
    const guint8 *bytes = parser->held->data + parser->at;
    gsize size = parser->held->len - parser->at;

    switch (tl_mav_decode(bytes, size, frame)) {
    case TL_MAV_FRAME_GOOD:
        return STEP_TAKE;
    case TL_MAV_FRAME_SHORT:
        /* On a quiet link, a false start that claims to be long would hold back good frames. */
        if (!parser->is_lost && tl_mav_header_is_likely(bytes, size))
            return STEP_WAIT;
        return hides_frame(bytes, size, size) ? STEP_SKIP : STEP_WAIT;
    case TL_MAV_FRAME_UNKNOWN:
        /* With no checksum to go by, it is believed only where a frame is due and costs none. */
        if (parser->is_lost || hides_frame(bytes, size, frame->size))
            return STEP_SKIP;
        if (!may_hide_frame(bytes, size, frame->size))
            return STEP_TAKE;
        return hides_frame(bytes, size, size) ? STEP_TAKE : STEP_WAIT;
    default:
        return STEP_SKIP;
    }
}

static gboolean is_trusted(TlMavParser *parser, const TlMavFrame *frame)
{
    if (parser->signing == NULL)
        return TRUE;
    if (!frame->is_signed) {
        parser->counts.not_signed++;
        return FALSE;
    }

    TlMavSignature signature = tl_mav_signing_check(parser->signing, frame->bytes, frame->size);
    parser->counts.wrong_key += signature == TL_MAV_SIGNATURE_WRONG;
    parser->counts.old += signature == TL_MAV_SIGNATURE_OLD;
    return signature == TL_MAV_SIGNATURE_GOOD;
}

gboolean tl_mav_parser_next(TlMavParser *parser, TlMavFrame *frame)
{
    while (parser->at < parser->held->len) {
        Step step = choose_step(parser, frame);

        if (step == STEP_WAIT)
            break;
        parser->is_lost = step == STEP_SKIP;
        if (step == STEP_SKIP) {
            parser->at++;
            parser->counts.noise++;
            continue;
        }
        parser->at += frame->size;
        if (is_trusted(parser, frame)) {
            parser->counts.frames++;
            return TRUE;
        }
    }
    return FALSE;
}
