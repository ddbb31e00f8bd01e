/* Shapefile, GeoPackage, DXF and well-known text: what has to be checked before GDAL reads them. */
#include "core/formats/gis/ogr-read.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#include "core/formats/text.h"

static gboolean read_one_shapefile(TlReader *reader, GError **error)
{
    static const TlOgrFormat format = {"ESRI Shapefile", TL_UNSTATED_DEGREES};
    g_autofree char *index = tl_path_find_companion(reader->path, "shx");
    g_autofree char *attributes = tl_path_find_companion(reader->path, "dbf");
    g_autoptr(GBytes) head = attributes ? tl_file_read_head(attributes, 12, NULL) : NULL;
    GStatBuf table = {0}, shapes = {0};

    if (index == NULL)
        return tl_fail(error, TL_ERROR_FORMAT,
                       _("The Shapefile lacks its .shx file; keep the .shp, .shx, .dbf and .prj "
                         "files together"));
    if (attributes == NULL) {
        tl_warn(reader->warnings, _("The Shapefile lacks its .dbf file, which holds any names and "
                                    "roles; check which shapes are obstacles"));
        return tl_read_ogr(reader, &format, reader->path, NULL, error);
    }

    /* GDAL passes over a table that it cannot open, and with it the roles. */
    const guint8 *h =
        head != NULL && g_bytes_get_size(head) == 12 ? g_bytes_get_data(head, NULL) : NULL;
    goffset records = h ? h[4] | h[5] << 8 | h[6] << 16 | (goffset)h[7] << 24 : 0;
    if (h == NULL || g_stat(attributes, &table) != 0 || g_stat(index, &shapes) != 0 ||
        table.st_size < (h[8] | h[9] << 8) + records * (h[10] | h[11] << 8) ||
        shapes.st_size < 100 + 8 * records || shapes.st_size >= 100 + 8 * (records + 1))
        return tl_fail(error, TL_ERROR_FORMAT,
                       _("The Shapefile’s .dbf or .shx file is damaged, cut short or another’s"));
    return tl_read_ogr(reader, &format, reader->path, NULL, error);
}

gboolean tl_read_shapefile(TlReader *reader, GError **error)
{
    const char *path = reader->path;
    g_autofree char *site = tl_path_with_ending(path, "_site.shp");

    if (!read_one_shapefile(reader, error))
        return FALSE;
    /* The legs of a plan have their site beside them. An archive is read whole in any case. */
    if (reader->legs == 0 || reader->in_archive || !g_file_test(site, G_FILE_TEST_EXISTS))
        return TRUE;
    reader->path = site;

    gboolean read =
        tl_file_check(site, TL_BINARY_MAX_BYTES, error) && read_one_shapefile(reader, error);
    reader->path = path;
    if (!read)
        tl_error_name_file(error, site);
    return read;
}

gboolean tl_read_geopackage(TlReader *reader, GError **error)
{
    static const TlOgrFormat format = {"GPKG", TL_UNSTATED_DEGREES};

    return tl_read_ogr(reader, &format, reader->path, NULL, error);
}

/* GDAL does not know a keyword that has spaces after it. */
static void trim_line_ends(GString *text)
{
    char *to = text->str;

    for (const char *at = text->str; *at != '\0'; *to++ = *at++) {
        while ((*at == '\r' || *at == '\n') && to > text->str && (to[-1] == ' ' || to[-1] == '\t'))
            to--;
    }
    *to = '\0';
    g_string_truncate(text, strlen(g_strchomp(text->str)));
}

/* In metres, from the header's $INSUNITS; 0 where it does not say. */
static double unit_of_drawing(const char *text)
{
    static const double UNITS[] = {0, 0.0254, 0.3048, 0, 0.001, 0.01, 1};
    const char *variable = strstr(text, "$INSUNITS");
    char *value = NULL;

    if (variable == NULL || g_ascii_strtoull(variable + strlen("$INSUNITS"), &value, 10) != 70)
        return 0;

    guint64 code = g_ascii_strtoull(value, NULL, 10);
    return code < G_N_ELEMENTS(UNITS) ? UNITS[code] : 0;
}

gboolean tl_read_dxf(TlReader *reader, GError **error)
{
    static const TlOgrFormat format = {"DXF", TL_UNSTATED_DEGREES, TRUE, TRUE};
    g_autoptr(GString) text =
        tl_text_read(reader->path, reader->options->encoding, G_MAXSIZE, NULL, error);

    if (text == NULL)
        return FALSE;
    trim_line_ends(text);
    if (!g_str_has_suffix(text->str, "EOF"))
        return tl_fail(error, TL_ERROR_FORMAT, _("The drawing is cut short, or is not DXF"));
    reader->unit = unit_of_drawing(text->str);
    reader->doubts_unit = TRUE;

    gboolean read =
        tl_read_ogr_text(reader, &format, g_string_append_c(text, '\n'), ".dxf", NULL, error);
    reader->unit = 0;
    return read;
}

gboolean tl_read_wkt(TlReader *reader, GError **error)
{
    g_autoptr(GString) text = tl_reader_text(reader, error);
    g_autofree char *stated = NULL;

    if (text == NULL ||
        !tl_reader_add_wkt(reader, text->str, &(TlLabels){.number = 1}, &stated, error))
        return FALSE;
    if (stated == NULL)
        stated = tl_text_companion_crs(reader->path);
    return tl_reader_place(reader, stated, TL_UNSTATED_DEGREES, error);
}
