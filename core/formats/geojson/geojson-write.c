#include "core/formats/writer.h"

#include <glib/gi18n-lib.h>

#include "core/base/number.h"
#include "core/formats/geojson/plan-json.h"
#include "core/formats/infill-json.h"

/* A site's corners read back to the last bit, so that a plan is verified against the same site. */
static void append_coordinate(GString *out, double value, int decimals, gboolean exact)
{
    gsize start = out->len;

    tl_number_append(out, value, decimals);
    if (exact && g_ascii_strtod(out->str + start, NULL) != value)
        tl_json_append_exact(g_string_truncate(out, start), value);
}

static void append_ring(GString *out, const GArray *ring, int decimals, gboolean exact)
{
    g_string_append_c(out, '[');
    for (guint i = 0; i < ring->len; i++) {
        if (i > 0)
            g_string_append_c(out, ',');
        g_string_append_c(out, '[');
        append_coordinate(out, tl_ring_corner(ring, i).x, decimals, exact);
        g_string_append_c(out, ',');
        append_coordinate(out, tl_ring_corner(ring, i).y, decimals, exact);
        g_string_append_c(out, ']');
    }
    g_string_append_c(out, ']');
}

static void append_property(GString *out, const char *key, const char *value)
{
    if (value != NULL && value[0] != '\0') {
        tl_json_append_key(out, key);
        tl_json_append_string(out, value);
    }
}

static void append_feature(GString *out, const TlWriter *writer, const TlRecord *record)
{
    gboolean is_area = record->kind == NULL;

    tl_json_append_comma(out, "\n");
    g_string_append(out, "{\"type\":\"Feature\",\"properties\":{");
    append_property(out, "kind", record->kind);
    append_property(out, "role", record->role);
    append_property(out, "name", record->name);
    append_property(out, "gap", record->gap);
    if (!isnan(record->area)) {
        tl_json_append_key(out, "area_m2");
        tl_json_append_exact(out, record->area);
    }
    g_string_append_printf(out, "},\"geometry\":{\"type\":\"%s\",\"coordinates\":%s",
                           is_area ? "Polygon" : "LineString", is_area ? "[" : "");
    for (guint r = 0; r < record->rings->len; r++) {
        if (r > 0)
            g_string_append_c(out, ',');
        append_ring(out, record->rings->pdata[r], tl_writer_decimals(writer),
                    record->role != NULL && tl_crs_is_wgs84(writer->crs));
    }
    g_string_append(out, is_area ? "]}}" : "}}");
}

static GString *geojson_text(const TlWriter *writer, GError **error)
{
    g_autoptr(GArray) records = tl_writer_records(writer, error);

    if (records == NULL)
        return NULL;

    GString *out = g_string_new("{\"type\":\"FeatureCollection\"");
    if (!tl_crs_is_wgs84(writer->crs)) {
        const char *code = tl_crs_code(writer->crs);
        g_string_append(out, ",\"crs\":{\"type\":\"name\",\"properties\":{");
        append_property(out, "name", code != NULL ? code : tl_crs_definition(writer->crs));
        g_string_append(out, "}}");
    } else if (writer->plan != NULL) {
        tl_plan_append_json(out, writer->plan);
    }
    if (writer->infill != NULL)
        tl_infill_append_json(out, writer->infill);
    g_string_append(out, ",\n\"features\":[");
    for (guint i = 0; i < records->len; i++)
        append_feature(out, writer, &g_array_index(records, TlRecord, i));
    return g_string_append(out, "\n]}\n");
}

gboolean tl_write_geojson(const TlWriter *writer, GError **error)
{
    g_autoptr(GString) text = geojson_text(writer, error);

    if (writer->plan != NULL && !tl_crs_is_wgs84(writer->crs))
        tl_warn(writer->warnings, _("Only a plan in WGS 84 can be opened as a plan again"));
    return text != NULL && tl_staging_write(writer->output, NULL, text, error);
}
