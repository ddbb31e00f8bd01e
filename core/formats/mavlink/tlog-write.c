#include "core/formats/mavlink/tlog.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <math.h>
#include <unistd.h>

#include "core/formats/file.h"

#define MOST_WAITING 100000 /* records */
#define SYNC_PERIOD ((gint64)5 * G_USEC_PER_SEC)
#define LINK_BITS 3 /* of a time, which pymavlink takes for the number of a link */

#define OFFSET_NAME "TL_OFFSET"
#define TONGUE_NAME "TL_TONGUE"
#define LONGEST 100 /* m */

struct TlTlogWriter {
    char *path;
    int file;
    GThreadPool *scribe;
    gint64 synced;
    int failure; /* atomic: errno from the latest record */
};

/* A record that only partly fits is taken back, so that those after it stay in step. */
static int append(int file, const guint8 *bytes, gsize size)
{
    for (gsize done = 0; done < size;) {
        gssize written = write(file, bytes + done, size - done);
        int cause = written < 0 ? errno : ENOSPC;

        if (written > 0)
            done += written;
        else if (cause != EINTR)
            return done == 0 || ftruncate(file, lseek(file, 0, SEEK_END) - (off_t)done) == 0
                       ? cause
                       : errno;
    }
    return 0;
}

static void write_record(gpointer data, gpointer user_data)
{
    g_autoptr(GByteArray) record = data;
    TlTlogWriter *writer = user_data;

    g_atomic_int_set(&writer->failure, append(writer->file, record->data, record->len));
    if (g_get_monotonic_time() - writer->synced > SYNC_PERIOD) {
        fdatasync(writer->file);
        writer->synced = g_get_monotonic_time();
    }
}

TlTlogWriter *tl_tlog_writer_new(const char *path, GError **error)
{
    int file = g_open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);

    if (file < 0) {
        tl_fail_errno(error);
        tl_error_name_file(error, path);
        return NULL;
    }

    TlTlogWriter *writer = g_new(TlTlogWriter, 1);
    *writer = (TlTlogWriter){g_strdup(path), file, .synced = g_get_monotonic_time()};
    writer->scribe = g_thread_pool_new(write_record, writer, 1, FALSE, NULL);
    return writer;
}

void tl_tlog_writer_free(TlTlogWriter *writer)
{
    g_thread_pool_free(writer->scribe, FALSE, TRUE);
    close(writer->file);
    g_free(writer->path);
    g_free(writer);
}

void tl_tlog_writer_add(TlTlogWriter *writer, gint64 time, const guint8 *frame, gsize size)
{
    guint64 stamp = GUINT64_TO_BE(time & ~(gint64)LINK_BITS);

    if (g_thread_pool_unprocessed(writer->scribe) >= MOST_WAITING) {
        g_atomic_int_set(&writer->failure, ENOBUFS);
        return;
    }

    GByteArray *record = g_byte_array_sized_new(sizeof stamp + size);
    g_byte_array_append(record, (const guint8 *)&stamp, sizeof stamp);
    g_thread_pool_push(writer->scribe, g_byte_array_append(record, frame, size), NULL);
}

void tl_tlog_writer_add_rig(TlTlogWriter *writer, gint64 time, const TlRig *rig)
{
    const TlMavNamedValueFloat notes[] = {{0, (float)rig->hitch_offset, OFFSET_NAME},
                                          {0, (float)rig->tongue, TONGUE_NAME}};
    TlMavSender station = {TL_MAV_STATION_SYSTEM, TL_MAV_STATION_COMPONENT};
    guint8 frame[TL_MAV_MAX_FRAME];

    for (guint i = 0; i < G_N_ELEMENTS(notes); i++) {
        TlMavMessage message = {TL_MAV_NAMED_VALUE_FLOAT, .named_value_float = notes[i]};

        tl_tlog_writer_add(writer, time, frame, tl_mav_encode(&station, &message, frame));
    }
}

gboolean tl_tlog_read_rig(const TlMavMessage *message, TlRig *rig)
{
    const TlMavNamedValueFloat *note = &message->named_value_float;

    if (message->id != TL_MAV_NAMED_VALUE_FLOAT || message->component != TL_MAV_STATION_COMPONENT ||
        !(fabsf(note->value) < LONGEST))
        return FALSE;
    if (g_str_equal(note->name, OFFSET_NAME))
        rig->hitch_offset = note->value;
    else if (g_str_equal(note->name, TONGUE_NAME) && note->value >= 0)
        rig->tongue = note->value;
    else
        return FALSE;
    return TRUE;
}

gboolean tl_tlog_writer_check(TlTlogWriter *writer, GError **error)
{
    errno = g_atomic_int_get(&writer->failure);
    if (errno == 0)
        return TRUE;
    tl_fail_errno(error);
    tl_error_name_file(error, writer->path);
    return FALSE;
}
