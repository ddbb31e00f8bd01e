#include "core/formats/mavlink/tlog.h"

#include <math.h>

#define STAMP_SIZE 8
#define HEAD_RECORDS 3
#define NEAR 60.0 /* s between two records that vouch for each other */

static double time_at(const TlTlogReader *reader, gsize at)
{
    guint64 stamp = 0;

    memcpy(&stamp, reader->bytes + at, sizeof stamp);
    return (double)GUINT64_FROM_BE(stamp) / 1e6;
}

/* Whether a time there is like the latest. No checksum covers a time, so a lone wild one is not
 * used. */
static gboolean is_timely(const TlTlogReader *reader, gsize at)
{
    return reader->records > 0 && reader->size - at >= STAMP_SIZE &&
           fabs(time_at(reader, at) - reader->time) < NEAR;
}

static TlMavVerdict judge(const TlTlogReader *reader, gsize at, TlMavFrame *frame)
{
    if (reader->size - at <= STAMP_SIZE)
        return TL_MAV_FRAME_SHORT;
    return tl_mav_decode(reader->bytes + at + STAMP_SIZE, reader->size - at - STAMP_SIZE, frame);
}

static gboolean hides_record(const TlTlogReader *reader, gsize at, gsize end)
{
    while (++at < end) {
        if (judge(reader, at, NULL) == TL_MAV_FRAME_GOOD)
            return TRUE;
    }
    return FALSE;
}

/*
 * A frame with no checksum to go by needs the end of the file or another record after it. Straight
 * after damage, it needs a time like the last as well.
 */
static gboolean is_record(const TlTlogReader *reader, gsize at, TlMavFrame *frame)
{
    TlMavVerdict verdict = judge(reader, at, frame);

    if (verdict != TL_MAV_FRAME_UNKNOWN)
        return verdict == TL_MAV_FRAME_GOOD;

    gsize end = at + STAMP_SIZE + frame->size;
    if ((at > reader->at && !is_timely(reader, at)) || hides_record(reader, at, end))
        return FALSE;
    return is_timely(reader, at) || judge(reader, end, NULL) != TL_MAV_FRAME_BAD;
}

gboolean tl_tlog_reader_next(TlTlogReader *reader, TlMavFrame *frame)
{
    gsize at = reader->at;

    while (at < reader->size && !is_record(reader, at, frame))
        at++;
    if (at == reader->size && judge(reader, reader->at, NULL) == TL_MAV_FRAME_SHORT) {
        reader->is_cut_short |= at > reader->at;
    } else if (at > reader->at) {
        if (reader->damages++ == 0)
            reader->first_damage = reader->at;
        reader->damaged_bytes += at - reader->at;
    }
    reader->at = at;
    if (at == reader->size)
        return FALSE;
    reader->at += STAMP_SIZE + frame->size;
    if (is_timely(reader, at) || !is_timely(reader, reader->at))
        reader->time = time_at(reader, at);
    reader->records++;
    return TRUE;
}

gboolean tl_tlog_is_head(const guint8 *bytes, gsize size)
{
    TlTlogReader reader = {bytes, size};
    TlMavFrame frame;
    guint good = 0;

    while (good < HEAD_RECORDS && tl_tlog_reader_next(&reader, &frame))
        good += frame.is_known;

    /* An archive may hold a log as it is, but not from its first byte. */
    return reader.damages == 0 && good > 0;
}
