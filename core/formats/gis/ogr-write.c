/* GeoPackage and Shapefile. */
#include "core/formats/writer.h"

#include <glib/gi18n-lib.h>

#include "core/formats/gdal-loader.h"

typedef enum {
    LAYER_PATH,
    LAYER_SITE,
    LAYER_GAPS
} Layer;

static const struct {
    const char *name;
    const char *key; /* of the attribute that says what each feature is */
} LAYER_NAMES[] = {{"path", "kind"}, {"site", "role"}, {"gaps", "gap"}};

typedef struct {
    const TlWriter *writer;
    const GArray *records;
    gboolean is_shapefile;
    OGRSpatialReferenceH system;
} Job;

/* NULL where the record belongs in another layer. */
static const char *label_in(const TlRecord *record, Layer layer)
{
    return layer == LAYER_PATH ? record->kind : layer == LAYER_SITE ? record->role : record->gap;
}

static OGRGeometryH make_line(OGRwkbGeometryType type, const GArray *ring)
{
    OGRGeometryH line = tl_gdal.OGR_G_CreateGeometry(type);
    const TlPoint *points = (const TlPoint *)ring->data;

    if (ring->len > 0)
        tl_gdal.OGR_G_SetPoints(line, (int)ring->len, &points->x, sizeof *points, &points->y,
                                sizeof *points, NULL, 0);
    return line;
}

static OGRGeometryH make_geometry(const TlRecord *record)
{
    if (record->kind != NULL)
        return make_line(wkbLineString, record->rings->pdata[0]);

    OGRGeometryH polygon = tl_gdal.OGR_G_CreateGeometry(wkbPolygon);
    for (guint i = 0; i < record->rings->len; i++)
        tl_gdal.OGR_G_AddGeometryDirectly(polygon,
                                          make_line(wkbLinearRing, record->rings->pdata[i]));
    return polygon;
}

static void add_field(OGRLayerH layer, const char *name, OGRFieldType type)
{
    OGRFieldDefnH field = tl_gdal.OGR_Fld_Create(name, type);

    tl_gdal.OGR_L_CreateField(layer, field, TRUE);
    tl_gdal.OGR_Fld_Destroy(field);
}

static gboolean add_feature(OGRLayerH layer, Layer which, const TlRecord *record, guint number)
{
    OGRFeatureH feature = tl_gdal.OGR_F_Create(tl_gdal.OGR_L_GetLayerDefn(layer));

    tl_gdal.OGR_F_SetFieldString(feature, 0, label_in(record, which));
    if (which == LAYER_PATH)
        tl_gdal.OGR_F_SetFieldInteger(feature, 1, (int)number);
    else if (which == LAYER_SITE)
        tl_gdal.OGR_F_SetFieldString(feature, 1, record->name);
    else
        tl_gdal.OGR_F_SetFieldDouble(feature, 1, record->area);
    if (which == LAYER_SITE && !isnan(record->area))
        tl_gdal.OGR_F_SetFieldDouble(feature, 2, record->area);
    tl_gdal.OGR_F_SetGeometryDirectly(feature, make_geometry(record));

    gboolean added = tl_gdal.OGR_L_CreateFeature(layer, feature) == OGRERR_NONE;
    tl_gdal.OGR_F_Destroy(feature);
    return added;
}

static gboolean write_layer(const Job *job, GDALDatasetH dataset, Layer which)
{
    static const char *const SECOND_FIELDS[] = {"leg", "name", "area_m2"};
    static const OGRFieldType SECOND_TYPES[] = {OFTInteger, OFTString, OFTReal};
    char encoding[] = "ENCODING=UTF-8";
    OGRLayerH layer =
        tl_gdal.GDALDatasetCreateLayer(dataset, LAYER_NAMES[which].name, job->system,
                                       which == LAYER_PATH ? wkbLineString : wkbPolygon,
                                       (char *[]){job->is_shapefile ? encoding : NULL, NULL});
    gboolean written = layer != NULL;

    if (!written)
        return FALSE;
    add_field(layer, LAYER_NAMES[which].key, OFTString);
    add_field(layer, SECOND_FIELDS[which], SECOND_TYPES[which]);
    if (which == LAYER_SITE && job->writer->areas != NULL)
        add_field(layer, "area_m2", OFTReal);
    if (!job->is_shapefile)
        tl_gdal.GDALDatasetStartTransaction(dataset, FALSE);
    for (guint i = 0; written && i < job->records->len; i++) {
        const TlRecord *record = &g_array_index(job->records, TlRecord, i);
        written = label_in(record, which) == NULL || add_feature(layer, which, record, i + 1);
    }
    return written &&
           (job->is_shapefile || tl_gdal.GDALDatasetCommitTransaction(dataset) == OGRERR_NONE);
}

static gboolean write_dataset(const Job *job, const char *path, Layer first, Layer last)
{
    GDALDriverH driver = tl_gdal.GDALGetDriverByName(job->is_shapefile ? "ESRI Shapefile" : "GPKG");
    g_autoptr(TlGdalDataset) dataset =
        driver != NULL ? tl_gdal.GDALCreate(driver, path, 0, 0, 0, GDT_Unknown, NULL) : NULL;
    gboolean written = dataset != NULL;

    for (Layer which = first; written && which <= last; which++)
        written = write_layer(job, dataset, which);
    return written;
}

/* A Shapefile holds one layer, so a plan's site and gaps go in files beside its path. */
static gboolean write_shapefiles(const Job *job, Layer first, Layer last)
{
    static const char *const INDEXES[] = {".qix", ".sbn", ".sbx"};
    TlStaging *output = job->writer->output;

    for (Layer which = first; which <= last; which++) {
        g_autofree char *suffix = g_strconcat("_", LAYER_NAMES[which].name, NULL);
        const char *stem = which == first ? "" : suffix;
        g_autofree char *ending = g_strconcat(stem, ".shp", NULL);
        g_autofree char *path = tl_path_with_ending(tl_staging_path(output), ending);

        if (!write_dataset(job, path, which, which) ||
            (which == first && rename(path, tl_staging_path(output)) != 0))
            return FALSE;
        for (guint i = 0; i < G_N_ELEMENTS(INDEXES); i++) {
            g_autofree char *index = g_strconcat(stem, INDEXES[i], NULL);
            tl_staging_retire(output, index);
        }
    }
    if (first != last)
        tl_warn(job->writer->warnings, _("A Shapefile holds one kind of shape, so the site and the "
                                         "gaps are beside it, in files ending _site and _gaps"));
    return TRUE;
}

static gboolean write_with_ogr(const TlWriter *writer, gboolean is_shapefile, GError **error)
{
    g_autoptr(GArray) records = tl_writer_records(writer, error);
    g_autoptr(TlGdalScope) scope = records != NULL ? tl_gdal_begin(error) : NULL;
    Layer first = writer->plan != NULL ? LAYER_PATH : LAYER_SITE;
    Layer last = writer->plan != NULL ? LAYER_GAPS : LAYER_SITE;

    if (scope == NULL)
        return FALSE;

    Job job = {writer, records, is_shapefile, tl_gdal.OSRNewSpatialReference(NULL)};
    tl_gdal.OSRSetAxisMappingStrategy(job.system, OAMS_TRADITIONAL_GIS_ORDER);
    gboolean written =
        tl_gdal.OSRSetFromUserInput(job.system, tl_crs_definition(writer->crs)) == OGRERR_NONE &&
        (is_shapefile ? write_shapefiles(&job, first, last)
                      : write_dataset(&job, tl_staging_path(writer->output), first, last));
    tl_gdal.OSRRelease(job.system);
    for (guint i = 0; i < scope->warnings->len; i++)
        tl_warn(writer->warnings, "%s", (const char *)scope->warnings->pdata[i]);
    return tl_gdal_check(scope, written, _("The file could not be written"), error);
}

gboolean tl_write_geopackage(const TlWriter *writer, GError **error)
{
    /* SQLite would apply an old file's journal to the new one. */
    tl_staging_retire(writer->output, ".gpkg-wal");
    tl_staging_retire(writer->output, ".gpkg-shm");
    return write_with_ogr(writer, FALSE, error);
}

gboolean tl_write_shapefile(const TlWriter *writer, GError **error)
{
    return write_with_ogr(writer, TRUE, error);
}
