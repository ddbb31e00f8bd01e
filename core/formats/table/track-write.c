#include "core/formats/table/track-write.h"

#include <glib/gstdio.h>

#include "core/base/number.h"
#include "core/formats/table/csv-write.h"

#define LEADING_FIELDS 4 /* time, lon, lat and fix come before the channels */
#define FIELDS_BEFORE_EXTRAS 13

struct TlTrackWriter {
    TlStaging *staging;
    FILE *file;
    GString *row;
    guint order[TL_SAMPLE_FIELDS + TL_MAX_CHANNELS];
    guint columns, extras;
};

static gboolean write_row(TlTrackWriter *writer, GError **error)
{
    GString *row = g_string_append_c(writer->row, '\n');

    /* Every cell starts with a comma. */
    gboolean written = fwrite(row->str + 1, 1, row->len - 1, writer->file) == row->len - 1;
    g_string_truncate(row, 0);
    return written || tl_fail_errno(error);
}

TlTrackWriter *tl_track_writer_new(const char *path, const char *const *channels,
                                   const char *const *extras, GError **error)
{
    g_autoptr(TlTrackWriter) writer = g_new0(TlTrackWriter, 1);
    guint count = MIN(g_strv_length((GStrv)channels), TL_MAX_CHANNELS);

    writer->row = g_string_new(NULL);
    writer->staging = tl_staging_new(path, error);
    if (writer->staging == NULL)
        return NULL;
    writer->file = g_fopen(tl_staging_path(writer->staging), "we");
    if (writer->file == NULL) {
        tl_fail_errno(error);
        return NULL;
    }
    /* Extras keep the columns that they have always had. */
    writer->columns = (extras[0] != NULL ? FIELDS_BEFORE_EXTRAS : TL_SAMPLE_FIELDS) + count;
    for (guint i = 0; i < writer->columns; i++) {
        gboolean is_channel = i >= LEADING_FIELDS && i < LEADING_FIELDS + count;
        guint field = i < LEADING_FIELDS ? i : i - count;

        writer->order[i] = is_channel ? TL_SAMPLE_FIELDS + i - LEADING_FIELDS : field;
        tl_csv_append_text(writer->row, is_channel ? channels[i - LEADING_FIELDS]
                                                   : tl_sample_fields[field].name);
    }
    for (; extras[writer->extras] != NULL; writer->extras++)
        tl_csv_append_text(writer->row, extras[writer->extras]);
    return write_row(writer, error) ? g_steal_pointer(&writer) : NULL;
}

gboolean tl_track_writer_add(TlTrackWriter *writer, const TlSample *sample, const double *extras,
                             GError **error)
{
    for (guint i = 0; i < writer->columns; i++)
        tl_sample_append(g_string_append_c(writer->row, ','), sample, writer->order[i], "");
    for (guint i = 0; i < writer->extras; i++)
        tl_number_append(g_string_append_c(writer->row, ','), extras[i], 9);
    return write_row(writer, error);
}

gboolean tl_track_writer_finish(TlTrackWriter *writer, GError **error)
{
    if (fclose(g_steal_pointer(&writer->file)) != 0)
        return tl_fail_errno(error);
    return tl_staging_commit(writer->staging, error);
}

void tl_track_writer_free(TlTrackWriter *writer)
{
    if (writer->file != NULL)
        fclose(writer->file);
    g_clear_pointer(&writer->staging, tl_staging_free);
    g_string_free(writer->row, TRUE);
    g_free(writer);
}
