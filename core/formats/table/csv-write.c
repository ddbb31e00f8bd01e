/* A row for each vertex. */
#include "core/formats/table/csv-write.h"

#include <string.h>

#include "core/base/number.h"
#include "core/formats/writer.h"

void tl_csv_append_text(GString *out, const char *text)
{
    g_autoptr(GString) cell = g_string_new(text);

    g_strdelimit(cell->str, "\t\r\n", ' ');
    g_string_erase(cell, 0, (gssize)strspn(cell->str, " "));
    if (cell->len > 0 && strchr("=+-@'", cell->str[0]) != NULL)
        g_string_prepend_c(cell, '\'');
    if (strpbrk(cell->str, "\",;|") != NULL) {
        g_string_replace(cell, "\"", "\"\"", 0);
        g_string_append_c(g_string_prepend_c(cell, '"'), '"');
    }
    g_string_append_printf(out, ",%s", cell->str);
}

static void append_rows(GString *out, const TlWriter *writer, const TlRecord *record, guint number)
{
    g_autoptr(GString) rest = g_string_new(NULL);

    for (guint r = 0; r < record->rings->len; r++) {
        const GArray *ring = record->rings->pdata[r];

        g_string_printf(rest, ",%u,%u", number, r);
        tl_csv_append_text(rest, record->role);
        tl_csv_append_text(rest, record->name);
        if (writer->plan != NULL) {
            tl_csv_append_text(rest, record->kind);
            tl_csv_append_text(rest, record->gap);
        }
        if (!tl_crs_is_wgs84(writer->crs))
            tl_csv_append_text(rest, tl_crs_code(writer->crs) ? tl_crs_code(writer->crs)
                                                              : tl_crs_definition(writer->crs));
        if (writer->areas != NULL)
            g_string_append_c(rest, ',');
        if (writer->areas != NULL && !isnan(record->area))
            tl_number_append(rest, record->area, 4);
        for (guint i = 0; i < ring->len; i++) {
            tl_number_append(out, tl_ring_corner(ring, i).x, tl_writer_decimals(writer));
            tl_number_append(g_string_append_c(out, ','), tl_ring_corner(ring, i).y,
                             tl_writer_decimals(writer));
            g_string_append_c(g_string_append_len(out, rest->str, (gssize)rest->len), '\n');
        }
    }
}

gboolean tl_write_csv(const TlWriter *writer, GError **error)
{
    g_autoptr(GArray) records = tl_writer_records(writer, error);
    g_autoptr(GString) out = g_string_new(NULL);

    if (records == NULL)
        return FALSE;
    g_string_printf(out, "%s,shape,ring,role,name%s%s%s\n",
                    tl_crs_is_geographic(writer->crs) ? "lon,lat" : "easting,northing",
                    writer->plan != NULL ? ",kind,gap" : "",
                    tl_crs_is_wgs84(writer->crs) ? "" : ",crs",
                    writer->areas != NULL ? ",area_m2" : "");
    for (guint i = 0; i < records->len; i++)
        append_rows(out, writer, &g_array_index(records, TlRecord, i), i + 1);
    return tl_staging_write(writer->output, NULL, out, error);
}
