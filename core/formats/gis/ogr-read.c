#include "core/formats/gis/ogr-read.h"

#include <glib/gi18n-lib.h>

#include "core/formats/gdal-loader.h"
#include "core/formats/text.h"

#define ARC_STEP 1.0 /* degrees */

typedef struct {
    TlReader *reader;
    const TlOgrFormat *format;
    guint records;
    guint positions;
    guint annotations;
} Walk;

static GArray *read_ring(Walk *walk, OGRGeometryH line)
{
    GArray *ring = tl_ring_new();

    for (int i = 0; i < tl_gdal.OGR_G_GetPointCount(line); i++)
        g_array_append_vals(
            ring, &(TlLonLat){tl_gdal.OGR_G_GetX(line, i), tl_gdal.OGR_G_GetY(line, i)}, 1);
    walk->positions += ring->len;
    return ring;
}

/* Circles and arcs come with ends that differ in the last digits. */
static gboolean snap_shut(GArray *ring)
{
    TlLonLat *first = (TlLonLat *)ring->data, *last = first + ring->len - 1;

    if (ring->len < 4 || hypot(first->lon - last->lon, first->lat - last->lat) > 1e-8)
        return FALSE;
    *last = *first;
    return TRUE;
}

/* A receiver starts a new segment after each pause. */
static gboolean read_track(Walk *walk, OGRGeometryH track, const TlLabels *labels, GError **error)
{
    GArray *line = NULL;
    int segments = tl_gdal.OGR_G_GetGeometryCount(track);

    for (int i = 0; i < segments; i++) {
        g_autoptr(GArray) segment = read_ring(walk, tl_gdal.OGR_G_GetGeometryRef(track, i));

        line =
            g_array_append_vals(line != NULL ? line : tl_ring_new(), segment->data, segment->len);

        gboolean is_shut = labels->kind == NULL && snap_shut(line);
        if ((is_shut || i + 1 == segments) &&
            !tl_reader_add_ring(walk->reader, is_shut ? TL_FEATURE_AREA : TL_FEATURE_LINE, labels,
                                g_steal_pointer(&line), error))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_geometry(Walk *walk, OGRGeometryH geometry, const TlLabels *labels,
                              GError **error)
{
    if (geometry == NULL || tl_gdal.OGR_G_IsEmpty(geometry))
        return tl_reader_add_empty(walk->reader, labels, error);

    OGRwkbGeometryType type = tl_gdal.OGR_GT_Flatten(tl_gdal.OGR_G_GetGeometryType(geometry));
    if (type == wkbPoint || type == wkbLineString) {
        GArray *ring = read_ring(walk, geometry);
        TlFeatureKind kind = type == wkbPoint ? TL_FEATURE_POINT : TL_FEATURE_LINE;

        if (walk->format->no_polygons && labels->kind == NULL && snap_shut(ring))
            kind = TL_FEATURE_AREA;
        return tl_reader_add_ring(walk->reader, kind, labels, ring, error);
    }

    int parts = tl_gdal.OGR_G_GetGeometryCount(geometry);
    if (type == wkbPolygon || type == wkbTriangle) {
        GPtrArray *rings = tl_rings_new();

        for (int i = 0; i < parts; i++)
            g_ptr_array_add(rings, read_ring(walk, tl_gdal.OGR_G_GetGeometryRef(geometry, i)));
        return tl_reader_add(walk->reader, TL_FEATURE_AREA, labels, rings, error);
    }
    if (type == wkbMultiLineString && parts > 1 && g_str_equal(walk->format->driver, "GPX"))
        return read_track(walk, geometry, labels, error);
    for (int i = 0; i < parts; i++) {
        if (!read_geometry(walk, tl_gdal.OGR_G_GetGeometryRef(geometry, i), labels, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_any_geometry(Walk *walk, OGRGeometryH geometry, const TlLabels *labels,
                                  GError **error)
{
    if (geometry == NULL || !tl_gdal.OGR_G_HasCurveGeometry(geometry, FALSE))
        return read_geometry(walk, geometry, labels, error);

    OGRGeometryH straight = tl_gdal.OGR_G_GetLinearGeometry(geometry, ARC_STEP, NULL);
    gboolean read = read_geometry(walk, straight, labels, error);
    tl_gdal.OGR_G_DestroyGeometry(straight);
    return read;
}

/* Whether an attribute of a DXF entity shows it to be lettering, not a thing on the ground. */
static gboolean marks_annotation(const char *key, const char *value, OGRGeometryH geometry)
{
    if (g_str_equal(key, "SubClasses"))
        return g_regex_match_simple("AcDb(M?Text|Dimension|M?Leader)", value, 0, 0);
    /* Old drawings have no subclasses; and a hatch has a text too, the name of its pattern. */
    if (g_str_equal(key, "Text"))
        return geometry != NULL &&
               tl_gdal.OGR_GT_Flatten(tl_gdal.OGR_G_GetGeometryType(geometry)) == wkbPoint;
    return g_str_equal(key, "PaperSpace") && g_str_equal(value, "1");
}

/* GPX has no attributes of one's own, so `type` stands in for them. */
static void note_gpx_type(TlLabels *labels, const char *type)
{
    TlRole role;

    if (tl_role_from_name(type, &role))
        labels->role = type;
    else if (g_str_has_prefix(type, "gap:"))
        labels->gap = type + strlen("gap:");
    else if (g_strv_contains((const char *const[]){"pass", "turn", "transit", NULL}, type))
        labels->kind = type;
}

static gboolean read_feature(Walk *walk, OGRFeatureH feature, const char *layer, GError **error)
{
    g_autoptr(GStringChunk) values = g_string_chunk_new(256);
    TlLabels labels = {.number = ++walk->records, .layer = layer};
    gboolean is_dxf = g_str_equal(walk->format->driver, "DXF");

    for (int i = 0; i < tl_gdal.OGR_F_GetFieldCount(feature); i++) {
        if (!tl_gdal.OGR_F_IsFieldSetAndNotNull(feature, i))
            continue;

        const char *key = tl_gdal.OGR_Fld_GetNameRef(tl_gdal.OGR_F_GetFieldDefnRef(feature, i));
        const char *value =
            g_string_chunk_insert(values, tl_gdal.OGR_F_GetFieldAsString(feature, i));
        if (is_dxf && marks_annotation(key, value, tl_gdal.OGR_F_GetGeometryRef(feature))) {
            walk->annotations++;
            return TRUE;
        }
        if (g_str_equal(walk->format->driver, "GPX") && g_str_equal(key, "type"))
            note_gpx_type(&labels, value);
        tl_labels_note(&labels, key, value);
    }
    return read_any_geometry(walk, tl_gdal.OGR_F_GetGeometryRef(feature), &labels, error);
}

static gboolean read_layer(Walk *walk, OGRLayerH layer, const TlGdalScope *scope, GError **error)
{
    const char *name = tl_gdal.OGR_L_GetName(layer);
    gboolean read = TRUE;

    /* GPX's routes and tracks come a second time as points. */
    if (tl_gdal.OGR_L_GetGeomType(layer) == wkbNone ||
        (g_str_equal(walk->format->driver, "GPX") && g_str_has_suffix(name, "_points")))
        return TRUE;
    for (OGRFeatureH feature; read && (feature = tl_gdal.OGR_L_GetNextFeature(layer)) != NULL;) {
        read = scope->failure == NULL && read_feature(walk, feature, name, error);
        tl_gdal.OGR_F_Destroy(feature);
    }
    if (!read && scope->failure == NULL)
        return FALSE;
    g_clear_error(error);
    if (!tl_gdal_check(scope, TRUE, _("The file is damaged or cut short"), error))
        return FALSE;

    g_autofree char *stated = tl_gdal_crs_definition(tl_gdal.OGR_L_GetSpatialRef(layer));
    if (stated == NULL)
        stated = tl_text_companion_crs(walk->reader->path);
    if (walk->format->unstated == TL_UNSTATED_WGS84)
        g_clear_pointer(&stated, g_free);
    return tl_reader_place(walk->reader, stated, walk->format->unstated, error);
}

static gboolean package_names_a_file(TlGdalDataset *dataset)
{
    OGRLayerH systems =
        tl_gdal.GDALDatasetExecuteSQL(dataset, "SELECT * FROM gpkg_spatial_ref_sys", NULL, NULL);
    gboolean names = FALSE;

    for (OGRFeatureH row;
         systems != NULL && (row = tl_gdal.OGR_L_GetNextFeature(systems)) != NULL;) {
        for (int i = 0; i < tl_gdal.OGR_F_GetFieldCount(row); i++)
            names |= tl_crs_names_a_file(tl_gdal.OGR_F_GetFieldAsString(row, i));
        tl_gdal.OGR_F_Destroy(row);
    }
    tl_gdal.GDALDatasetReleaseResultSet(dataset, systems);
    return names;
}

static gboolean refuse_system(GError **error)
{
    return tl_fail(error, TL_ERROR_FORMAT,
                   _("The coordinate system refers to another file; save the shapes in one that "
                     "has an EPSG code"));
}

gboolean tl_read_ogr(TlReader *reader, const TlOgrFormat *format, const char *path,
                     guint *positions, GError **error)
{
    g_autoptr(TlGdalScope) scope = tl_gdal_begin(error);
    g_autofree char *companion = tl_text_companion_crs(path);
    Walk walk = {reader, format};

    if (scope == NULL)
        return FALSE;
    if (companion != NULL && tl_crs_names_a_file(companion))
        return refuse_system(error);

    /* In a relative path, GDAL would take a prefix such as "GPKG:" for an order. */
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autofree char *encoding = g_strconcat("ENCODING=", reader->options->encoding, NULL);
    gboolean recode = reader->options->encoding && g_str_equal(format->driver, "ESRI Shapefile");
    g_autoptr(TlGdalDataset) dataset =
        tl_gdal.GDALOpenEx(absolute, GDAL_OF_VECTOR, (const char *const[]){format->driver, NULL},
                           (const char *const[]){recode ? encoding : NULL, NULL}, NULL);
    if (!tl_gdal_check(scope, dataset != NULL,
                       _("The file is damaged or cut short, or holds no shapes"), error))
        return FALSE;
    if (g_str_equal(format->driver, "GPKG") && package_names_a_file(dataset))
        return refuse_system(error);

    reader->sketched |= format->sketched;
    for (int i = 0; i < tl_gdal.GDALDatasetGetLayerCount(dataset); i++) {
        if (!read_layer(&walk, tl_gdal.GDALDatasetGetLayer(dataset, i), scope, error))
            return FALSE;
    }
    for (guint i = 0; i < scope->warnings->len; i++) {
        const char *warning = scope->warnings->pdata[i];
        if (strstr(warning, "closed ring") == NULL)
            tl_warn(reader->warnings, "%s", warning);
    }
    if (walk.annotations > 0)
        tl_warn(reader->warnings,
                ngettext("%u text, dimension or item in paper space was left out",
                         "%u texts, dimensions or items in paper space were left out",
                         walk.annotations),
                walk.annotations);
    if (positions != NULL)
        *positions = walk.positions;
    return TRUE;
}

gboolean tl_read_ogr_text(TlReader *reader, const TlOgrFormat *format, const GString *text,
                          const char *ending, guint *positions, GError **error)
{
    g_autoptr(TlScratch) scratch = tl_scratch_new(error);

    if (scratch == NULL)
        return FALSE;

    g_autofree char *base = g_path_get_basename(reader->path);
    g_autofree char *name = tl_path_with_ending(base, ending);
    g_autofree char *path = tl_scratch_path(scratch, name);
    return g_file_set_contents_full(path, text->str, (gssize)text->len, G_FILE_SET_CONTENTS_NONE,
                                    0600, error) &&
           tl_read_ogr(reader, format, path, positions, error);
}

static gboolean read_srid(char **at, char **stated, GError **error)
{
    if (g_ascii_strncasecmp(*at, "SRID=", 5) != 0)
        return TRUE;

    guint number = (guint)g_ascii_strtoull(*at + 5, at, 10);
    g_autofree char *code = number != 0 ? g_strdup_printf("EPSG:%u", number) : NULL;
    *at += strspn(*at, "; ");
    if (*stated == NULL)
        *stated = g_strdup(code);
    return code == NULL || g_str_equal(code, *stated) ||
           tl_fail(error, TL_ERROR_FORMAT, _("its coordinate system differs from those before it"));
}

gboolean tl_reader_add_wkt(TlReader *reader, const char *text, const TlLabels *labels,
                           char **stated, GError **error)
{
    static const TlOgrFormat plain = {""};
    g_autoptr(TlGdalScope) scope = tl_gdal_begin(error);
    g_autofree char *copy = g_strdup(text);
    Walk walk = {reader, &plain};
    TlLabels each = *labels;

    if (scope == NULL)
        return FALSE;
    for (char *at = copy, *counted = copy; *(at += strspn(at, " \t\r\n;")) != '\0';) {
        OGRGeometryH geometry = NULL;

        for (; counted < at; counted++)
            each.number += *counted == '\n';
        if (*at == '#') {
            at += strcspn(at, "\r\n");
            continue;
        }

        gboolean read =
            read_srid(&at, stated, error) &&
            (tl_gdal.OGR_G_CreateFromWkt(&at, NULL, &geometry) == OGRERR_NONE ||
             tl_fail(error, TL_ERROR_FORMAT, _("the well-known text is broken or cut short"))) &&
            read_any_geometry(&walk, geometry, &each, error);
        tl_gdal.OGR_G_DestroyGeometry(geometry);
        if (!read) {
            g_prefix_error(error, _("Line %u: "), each.number);
            return FALSE;
        }
    }
    return TRUE;
}
