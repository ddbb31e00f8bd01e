/* KML and GPX. They are written here because GDAL's KML has no styles and its GPX no polygons. */
#include "core/formats/gis/xml-write.h"

#include <glib/gi18n-lib.h>

#include "core/base/number.h"
#include "core/formats/archive.h"
#include "core/formats/writer.h"

/* Colours are alpha, blue, green, red. */
static const struct {
    const char *name, *line, *fill;
} STYLES[] = {
    {"field", "ff69a226", "2069a226"}, {"obstacle", "ff46383d", "a0645c5e"},
    {"fence", "ff0078ff", "00000000"}, {"pass", "ffd8711c", "00000000"},
    {"turn", "fff1c199", "00000000"},  {"transit", "ffac4191", "00000000"},
    {"gap", "ff241be0", "a0241be0"},
};

/* XML cannot hold control characters at all. */
void tl_xml_append_element(GString *out, const char *element, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autoptr(GString) plain = g_string_new(NULL);

    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        gunichar letter = g_utf8_get_char(at);
        g_string_append_unichar(
            plain,
            g_unichar_iscntrl(letter) || letter == 0xFFFE || letter == 0xFFFF ? ' ' : letter);
    }

    g_autofree char *escaped = g_markup_escape_text(plain->str, -1);
    if (escaped[0] != '\0')
        g_string_append_printf(out, "<%s>%s</%s>", element, escaped, element);
}

void tl_kml_append_place(GString *out, TlPoint degrees)
{
    tl_number_append(out, degrees.x, 9);
    tl_number_append(g_string_append_c(out, ','), degrees.y, 9);
}

void tl_kml_append_data(GString *out, const char *key, const char *value)
{
    g_string_append_printf(out, "<Data name=\"%s\">", key);
    tl_xml_append_element(out, "value", value);
    g_string_append(out, "</Data>");
}

void tl_gpx_open_point(GString *out, const char *element, TlPoint degrees)
{
    g_string_append(g_string_append(g_string_append(out, "\n<"), element), " lat=\"");
    tl_number_append(out, degrees.y, 9);
    tl_number_append(g_string_append(out, "\" lon=\""), degrees.x, 9);
    g_string_append_c(out, '"');
}

static void append_coordinates(GString *out, const GArray *ring)
{
    g_string_append(out, "<tessellate>1</tessellate><coordinates>");
    for (guint i = 0; i < ring->len; i++)
        tl_kml_append_place(g_string_append(out, i > 0 ? " " : ""), tl_ring_corner(ring, i));
    g_string_append(out, "</coordinates>");
}

static void append_placemark(GString *out, const TlRecord *record)
{
    const char *key = record->role ? "role" : record->kind ? "kind" : "gap";
    const char *value = record->role ? record->role : record->kind ? record->kind : record->gap;

    tl_xml_append_element(g_string_append(out, "<Placemark>"), "name", record->name);
    g_string_append_printf(out, "<styleUrl>#%s</styleUrl><ExtendedData>",
                           record->gap != NULL ? key : value);
    tl_kml_append_data(out, key, value);
    if (!isnan(record->area)) {
        g_autoptr(GString) area = g_string_new(NULL);

        tl_number_append(area, record->area, 4);
        tl_kml_append_data(out, "area_m2", area->str);
    }
    g_string_append(out, "</ExtendedData>");
    if (record->kind != NULL) {
        append_coordinates(g_string_append(out, "<LineString>"), record->rings->pdata[0]);
        g_string_append(out, "</LineString></Placemark>\n");
        return;
    }
    g_string_append(out, "<Polygon>");
    for (guint r = 0; r < record->rings->len; r++) {
        const char *side = r == 0 ? "outer" : "inner";
        g_string_append_printf(out, "<%sBoundaryIs><LinearRing>", side);
        append_coordinates(out, record->rings->pdata[r]);
        g_string_append_printf(out, "</LinearRing></%sBoundaryIs>", side);
    }
    g_string_append(out, "</Polygon></Placemark>\n");
}

static GString *kml_text(const TlWriter *writer, GError **error)
{
    g_autoptr(GArray) records = tl_writer_records(writer, error);

    if (records == NULL)
        return NULL;

    GString *out = g_string_new(TL_KML_START);
    tl_xml_append_element(out, "name", writer->plan != NULL ? writer->plan->mission->name : "");
    for (guint i = 0; i < G_N_ELEMENTS(STYLES); i++)
        g_string_append_printf(out,
                               "<Style id=\"%s\"><LineStyle><color>%s</color><width>2</width>"
                               "</LineStyle><PolyStyle><color>%s</color></PolyStyle></Style>\n",
                               STYLES[i].name, STYLES[i].line, STYLES[i].fill);
    for (guint i = 0; i < records->len; i++)
        append_placemark(out, &g_array_index(records, TlRecord, i));
    return g_string_append(out, TL_KML_END);
}

gboolean tl_write_kml(const TlWriter *writer, GError **error)
{
    g_autoptr(GString) text = kml_text(writer, error);

    return text != NULL && tl_staging_write(writer->output, NULL, text, error);
}

gboolean tl_write_kmz(const TlWriter *writer, GError **error)
{
    g_autoptr(GString) text = kml_text(writer, error);
    g_autoptr(TlScratch) scratch = text != NULL ? tl_scratch_new(error) : NULL;
    g_autofree char *path = scratch != NULL ? tl_scratch_path(scratch, "doc.kml") : NULL;

    return path != NULL && g_file_set_contents(path, text->str, (gssize)text->len, error) &&
           tl_archive_write(tl_staging_path(writer->output), (const char *const[]){"doc.kml", NULL},
                            (const char *const[]){path, NULL}, NULL, error);
}

static void append_points(GString *out, const char *element, const GArray *ring)
{
    for (guint i = 0; i < ring->len; i++) {
        tl_gpx_open_point(out, element, tl_ring_corner(ring, i));
        g_string_append(out, "/>");
    }
}

/* Each ring is a closed route. A hole in a field or fence is an obstacle; any other is filled. */
static void append_routes(GString *out, const TlWriter *writer, const TlRecord *record)
{
    const char *obstacle = tl_role_name(TL_ROLE_OBSTACLE);
    g_autofree char *type =
        record->role ? g_strdup(record->role) : g_strconcat("gap:", record->gap, NULL);

    for (guint r = 0; r < record->rings->len; r++) {
        if (r > 0 && (record->gap != NULL || g_str_equal(type, obstacle))) {
            tl_warn(writer->warnings,
                    _("GPX has no holes, so those in obstacles and gaps were filled"));
            return;
        }
        tl_xml_append_element(g_string_append(out, "<rte>"), "name", r == 0 ? record->name : "");
        if (r == 0 && !isnan(record->area)) {
            tl_number_append(g_string_append(out, "<desc>"), record->area, 4);
            g_string_append(out, " m²</desc>");
        }
        tl_xml_append_element(out, "type", r == 0 ? type : obstacle);
        append_points(out, "rtept", record->rings->pdata[r]);
        g_string_append(out, "</rte>\n");
    }
}

gboolean tl_write_gpx(const TlWriter *writer, GError **error)
{
    g_autoptr(GArray) records = tl_writer_records(writer, error);
    g_autoptr(GString) out = g_string_new(TL_GPX_START);
    g_autoptr(GString) tracks = g_string_new(NULL);

    if (records == NULL)
        return FALSE;
    for (guint i = 0; i < records->len; i++) {
        const TlRecord *record = &g_array_index(records, TlRecord, i);

        if (record->kind == NULL) {
            append_routes(out, writer, record);
            continue;
        }
        g_string_append_printf(tracks, "<trk><number>%u</number><type>%s</type><trkseg>", i + 1,
                               record->kind);
        append_points(tracks, "trkpt", record->rings->pdata[0]);
        g_string_append(tracks, "</trkseg></trk>\n");
    }
    g_string_append(g_string_append(out, tracks->str), TL_GPX_END);
    return tl_staging_write(writer->output, NULL, out, error);
}
