#include "core/formats/readings/readings-write.h"

#include <glib/gstdio.h>

#include "core/base/number.h"
#include "core/formats/file.h"
#include "core/formats/table/csv-write.h"

#define FIRST_TRAIT_FIELD (TL_SAMPLE_FIELDS - TL_TRAITS)

static void append_header(GString *out, const TlReadings *readings, gboolean has_lines)
{
    g_string_append(out, readings->time != NULL ? ",time,lon,lat" : ",lon,lat");
    if (readings->traits[TL_TRAIT_FIX] != NULL)
        tl_csv_append_text(out, tl_trait_name(TL_TRAIT_FIX));
    for (guint i = 0; readings->channels[i] != NULL; i++) {
        double number = 0;

        /* A header of numbers would be read as data. */
        if (tl_number_parse(readings->channels[i], &number))
            g_string_append_printf(out, ",channel_%s", readings->channels[i]);
        else
            tl_csv_append_text(out, readings->channels[i]);
    }
    for (TlTrait trait = TL_TRAIT_FIX + 1; trait < TL_TRAITS; trait++) {
        if (readings->traits[trait] != NULL)
            tl_csv_append_text(out, tl_trait_name(trait));
    }
    g_string_append(out, has_lines ? ",line" : "");
    g_string_append(out, readings->simulated ? ",simulated" : "");
}

static void append_field(GString *out, const TlSample *sample, guint field)
{
    tl_sample_append(g_string_append_c(out, ','), sample, field, "");
}

/* `line` is 0 where there is no such column. */
static void append_row(GString *out, const TlReadings *readings, guint index, guint line)
{
    TlSample sample = tl_readings_sample(readings, index);
    gsize start = out->len;

    for (guint field = readings->time == NULL; field < FIRST_TRAIT_FIELD; field++)
        append_field(out, &sample, field);
    /* An empty row would be passed over, and the ground there bridged. */
    if (isnan(sample.time) && isnan(sample.trailer.at.lon))
        g_string_append(g_string_truncate(out, start), readings->time != NULL ? ",,0,0" : ",0,0");
    if (readings->traits[TL_TRAIT_FIX] != NULL)
        append_field(out, &sample, FIRST_TRAIT_FIELD + TL_TRAIT_FIX);
    for (guint i = 0; readings->channels[i] != NULL; i++) {
        g_string_append_c(out, ',');
        if (isfinite(readings->values[i][index]))
            tl_number_append_exact(out, readings->values[i][index]);
    }
    for (TlTrait trait = TL_TRAIT_FIX + 1; trait < TL_TRAITS; trait++) {
        if (readings->traits[trait] != NULL)
            append_field(out, &sample, FIRST_TRAIT_FIELD + trait);
    }
    if (line > 0)
        tl_number_append(g_string_append_c(out, ','), line, 0);
    g_string_append(out, readings->simulated ? ",1" : "");
}

/* Every cell starts with a comma. */
static gboolean put_row(FILE *file, GString *row)
{
    g_string_append_c(row, '\n');

    gboolean written = fwrite(row->str + 1, 1, row->len - 1, file) == row->len - 1;
    g_string_truncate(row, 0);
    return written;
}

static gboolean write_rows(const TlReadings *readings, const char *path, GError **error)
{
    g_autoptr(GString) row = g_string_new(NULL);
    guint line = memchr(readings->starts_line, TRUE, readings->count) != NULL;
    FILE *file = g_fopen(path, "we");

    if (file == NULL)
        return tl_fail_errno(error);
    append_header(row, readings, line > 0);

    gboolean written = put_row(file, row);
    for (guint i = 0; written && i < readings->count; i++) {
        line += readings->starts_line[i] && i > 0;
        append_row(row, readings, i, line);
        written = put_row(file, row);
    }
    return (fclose(file) == 0 && written) || tl_fail_errno(error);
}

gboolean tl_readings_write(const TlReadings *readings, const char *path, GError **error)
{
    g_autoptr(TlStaging) staging = tl_staging_new(path, error);

    if (staging != NULL && write_rows(readings, tl_staging_path(staging), error) &&
        tl_staging_commit(staging, error))
        return TRUE;
    tl_error_name_file(error, path);
    return FALSE;
}
