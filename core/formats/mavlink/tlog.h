/* A telemetry log: each record is a big-endian count of microseconds since 1970, and a frame. */
#pragma once

#include "core/formats/mavlink/frame.h"
#include "core/model/rig.h"

typedef struct TlTlogWriter TlTlogWriter;

/* Adds to the file, or makes it. It is for the main thread: the writing is done on another. */
TlTlogWriter *tl_tlog_writer_new(const char *path, GError **error);

/* Waits until all is written. */
void tl_tlog_writer_free(TlTlogWriter *writer);

/* One whole frame, sent or received at `time`, which is as from g_get_real_time(). */
void tl_tlog_writer_add(TlTlogWriter *writer, gint64 time, const guint8 *frame, gsize size);

/* Notes the rig's lengths as named values of the station, so that the log can be read alone. */
void tl_tlog_writer_add_rig(TlTlogWriter *writer, gint64 time, const TlRig *rig);

/* FALSE while records are being lost, as on a full disk. The error names the file. */
gboolean tl_tlog_writer_check(TlTlogWriter *writer, GError **error);

/* Whether it is one of those notes, which is then applied to `rig`. */
gboolean tl_tlog_read_rig(const TlMavMessage *message, TlRig *rig);

/* Steps through a log in memory. Such as {bytes, size}. */
typedef struct {
    const guint8 *bytes;
    gsize size, at;

    double time; /* Unix seconds, of the latest record */
    guint records;

    /* What was passed over. */
    guint damages;
    gsize damaged_bytes, first_damage;
    gboolean is_cut_short; /* it ends within a record, which is not counted as damage */
} TlTlogReader;

/* FALSE at the end. */
gboolean tl_tlog_reader_next(TlTlogReader *reader, TlMavFrame *frame);

/* Whether a file that begins so is a log. */
gboolean tl_tlog_is_head(const guint8 *bytes, gsize size);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlTlogWriter, tl_tlog_writer_free)
