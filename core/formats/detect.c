/* Which format a file is in. Its contents decide; an extension that says otherwise is an error. */
#include "core/formats/reader.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/formats/text.h"

#define HEAD_SIZE 4096

typedef struct {
    const char *id;
    const char *name;
    const char *extensions; /* each between dots; the first is the usual one */
    const char *magic;      /* the bytes that a binary file starts with */
    gsize magic_size;
    const char *pattern; /* what the start of a text file matches */
    gboolean (*read)(TlReader *reader, GError **error);
} Format;

static gboolean read_json(TlReader *reader, GError **error)
{
    g_autoptr(JsonNode) root =
        tl_json_read(reader->path, reader->options->encoding, reader->warnings, error);

    if (root == NULL)
        return FALSE;
    if (tl_json_member(root, "fileType") == NULL && tl_json_member(root, "groundStation") == NULL)
        return tl_read_geojson(reader, root, error);
    reader->import->format = "qgc-plan";
    return tl_read_qgc_plan(reader, root, error);
}

static const Format FORMATS[] = {
    {"zip", N_("a zip archive"), ".zip.kmz.shz.towline.", "PK", 2, NULL, tl_read_archive},
    {"gpkg", N_("a GeoPackage"), ".gpkg.", "SQLite format 3", 16, NULL, tl_read_geopackage},
    {"shp", N_("a Shapefile"), ".shp.", "\0\0\x27\x0A", 4, NULL, tl_read_shapefile},
    {"geojson", N_("JSON"), ".geojson.json.plan.", NULL, 0, "^\\s*(\\{|\\[\\s*[]{[])", read_json},
    {"kml", N_("KML"), ".kml.", NULL, 0, "^\\s*<(.*<)?(\\w+:)?(kml|Placemark)\\b", tl_read_kml},
    {"gpx", N_("GPX"), ".gpx.", NULL, 0, "^\\s*<(.*<)?gpx\\b", tl_read_gpx},
    {"dxf", N_("DXF"), ".dxf.", NULL, 0, "(^|[\r\n])\\s*0\\s+SECTION\\s", tl_read_dxf},
    {"waypoints", N_("a list of waypoints"), ".waypoints.", NULL, 0,
     "^(\\s*#[^\r\n]*+)*\\s*QGC\\s+WPL", tl_read_waypoints},
    {"wkt", N_("well-known text"), ".wkt.", NULL, 0,
     "^(\\s*#[^\r\n]*+)*\\s*(SRID=\\d+;\\s*)?((MULTI|CURVE)?(POLYGON|LINESTRING|POINT|SURFACE)|"
     "GEOMETRYCOLLECTION)\\s*(Z?M?\\s*\\(\\s*[-+(0-9.CPLM]|EMPTY)",
     tl_read_wkt},
    {"poly", N_("a Mission Planner polygon"), ".poly.", NULL, 0,
     "^\\s*#\\s*saved by (Mission|APM) Planner", tl_read_poly},
    {"table", N_("a list of corners"), ".csv.tsv.", NULL, 0, NULL, tl_read_corners},
};

#define TABLE (&FORMATS[G_N_ELEMENTS(FORMATS) - 1])

/* Files that people try to open, with what to do instead. */
static const struct {
    const char *extensions;
    const char *advice;
} OTHERS[] = {
    {".shx.dbf.prj.cpg.", N_("This is one part of a Shapefile; open the .shp file beside it")},
    {".xlsx.xls.ods.", N_("This is a workbook; save its sheet as CSV and open that")},
    {".dwg.", N_("This is a DWG drawing; save it as DXF and open that")},
    {".mbtiles.tif.tiff.png.jpg.jpeg.jp2.webp.",
     N_("This is a map or picture, not a site; the window can show it as a base layer")},
};

static gboolean is_listed(const char *path, const char *extensions)
{
    g_auto(GStrv) each = g_strsplit(extensions, ".", -1);

    for (guint i = 0; each[i] != NULL; i++) {
        if (each[i][0] != '\0' && tl_path_has_extension(path, each[i]))
            return TRUE;
    }
    return FALSE;
}

static const Format *by_name(const char *path)
{
    for (const Format *format = FORMATS; format <= TABLE; format++) {
        if (is_listed(path, format->extensions))
            return format;
    }
    return NULL;
}

gboolean tl_is_shape_file(const char *name)
{
    const Format *format = by_name(name);

    return format != NULL && format != TABLE && format->read != tl_read_archive &&
           !tl_path_has_extension(name, "json");
}

/* Text that is nothing else is a table. */
static const Format *by_contents(const TlReader *reader, GError **error)
{
    g_autoptr(GBytes) head = tl_file_read_head(reader->path, HEAD_SIZE, error);

    if (head == NULL)
        return NULL;

    gsize size = 0;
    const char *bytes = g_bytes_get_data(head, &size);
    for (const Format *format = FORMATS; format->magic != NULL; format++) {
        /* A control character follows the "PK" of an archive, and not that of a column's name. */
        if (size > 16 && memcmp(bytes, format->magic, format->magic_size) == 0 &&
            (format->magic_size > 2 || (guchar)bytes[2] < '\t'))
            return format;
    }

    g_autoptr(GString) text =
        tl_text_read(reader->path, reader->options->encoding, HEAD_SIZE, NULL, error);
    if (text == NULL)
        return NULL;
    for (const Format *format = FORMATS; format < TABLE; format++) {
        if (format->pattern != NULL &&
            g_regex_match_simple(format->pattern, text->str, G_REGEX_CASELESS | G_REGEX_DOTALL, 0))
            return format;
    }
    return TABLE;
}

static const Format *detect(const TlReader *reader, GError **error)
{
    const Format *named = by_name(reader->path);
    const Format *found = by_contents(reader, error);

    if (found == NULL || named == NULL || named == found)
        return found;
    if (found == TABLE && named->magic != NULL) {
        tl_fail(error, TL_ERROR_FORMAT,
                _("The file is named as %s but is not one; it is damaged or wrongly named"),
                _(named->name));
        return NULL;
    }
    /* The named format's reader can best say what is wrong. */
    if (found == TABLE)
        return named;
    if (named == TABLE && found->read == tl_read_wkt)
        return found;
    tl_fail(error, TL_ERROR_FORMAT,
            _("The file is named as %s but holds %s; rename it to end in %.*s"), _(named->name),
            _(found->name), (int)strcspn(found->extensions + 1, ".") + 1, found->extensions);
    return NULL;
}

gboolean tl_path_check_kind(const char *path, GError **error)
{
    for (guint i = 0; i < G_N_ELEMENTS(OTHERS); i++) {
        if (is_listed(path, OTHERS[i].extensions))
            return tl_fail(error, TL_ERROR_FORMAT, "%s", _(OTHERS[i].advice));
    }
    return TRUE;
}

gboolean tl_path_is_table(const char *path, const TlReadOptions *options)
{
    return tl_path_check_kind(path, NULL) && detect(&(TlReader){path, options}, NULL) == TABLE;
}

gboolean tl_read_file(TlReader *reader, GError **error)
{
    if (!tl_file_check(reader->path, G_MAXOFFSET, error) ||
        !tl_path_check_kind(reader->path, error))
        return FALSE;

    const Format *format = detect(reader, error);
    if (format == NULL)
        return FALSE;

    /* An archive's limit is on what is unpacked from it. */
    goffset limit = format->magic != NULL ? TL_BINARY_MAX_BYTES : TL_TEXT_MAX_BYTES;
    reader->import->format = format->id;
    return (format->read == tl_read_archive || tl_file_check(reader->path, limit, error)) &&
           format->read(reader, error);
}
