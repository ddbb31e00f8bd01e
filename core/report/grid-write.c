/* The sensor map as GeoTIFF, as a Surfer grid, and as a table of its nodes. */
#include <glib/gi18n-lib.h>

#include "config.h"
#include "core/base/number.h"
#include "core/base/parallel.h"
#include "core/formats/gdal-loader.h"
#include "core/report/raster.h"
#include "core/report/rows.h"

#define STRIP_ROWS 64
#define SURFER_BLANK "1.70141e38"
#define SURFER_VALUES_PER_LINE 10

typedef struct {
    const TlRaster *raster;
    guint first; /* row, counted from the north */
    float *values;
} Strip;

static void read_strip_row(guint index, gpointer data)
{
    const Strip *strip = data;
    const TlRaster *raster = strip->raster;

    tl_raster_read_row(raster, raster->rows - 1 - strip->first - index,
                       strip->values + (gsize)index * raster->columns);
}

/* Whole strips go past GDAL's cache, which would come to hold a second copy of the map. */
static gboolean write_strips(GDALRasterBandH band, const TlRaster *raster,
                             GCancellable *cancellable)
{
    g_autofree float *values = g_new0(float, (gsize)STRIP_ROWS * raster->columns);

    for (guint first = 0; first < raster->rows; first += STRIP_ROWS) {
        tl_parallel(MIN(STRIP_ROWS, raster->rows - first), read_strip_row,
                    &(Strip){raster, first, values});
        if (g_cancellable_is_cancelled(cancellable) ||
            tl_gdal.GDALWriteBlock(band, 0, (int)(first / STRIP_ROWS), values) != CE_None)
            return FALSE;
    }
    return TRUE;
}

static gboolean georeference(GDALDatasetH dataset, const TlRaster *raster)
{
    TlPoint corner = tl_raster_node(raster, -0.5, raster->rows - 0.5);
    double transform[] = {corner.x, raster->cell.x, 0, corner.y, 0, -raster->cell.y};
    OGRSpatialReferenceH system = tl_gdal.OSRNewSpatialReference(NULL);

    tl_gdal.OSRSetAxisMappingStrategy(system, OAMS_TRADITIONAL_GIS_ORDER);
    gboolean done =
        tl_gdal.OSRSetFromUserInput(system, raster->projection->definition) == OGRERR_NONE &&
        tl_gdal.GDALSetSpatialRef(dataset, system) == CE_None &&
        tl_gdal.GDALSetGeoTransform(dataset, transform) == CE_None;
    tl_gdal.OSRRelease(system);
    return done;
}

/* Not compressed: noisy floats shrink little, and it would take longer than the gridding. */
static gboolean write_tiff(const TlProductJob *job, const TlRaster *raster)
{
    const char *options[] = {"BLOCKYSIZE=" G_STRINGIFY(STRIP_ROWS), NULL};
    GDALDriverH driver = tl_gdal.GDALGetDriverByName("GTiff");
    g_autoptr(TlGdalDataset) dataset =
        driver != NULL
            ? tl_gdal.GDALCreate(driver, tl_staging_path(job->output), (int)raster->columns,
                                 (int)raster->rows, 1, GDT_Float32, (char **)options)
            : NULL;

    if (dataset == NULL || !georeference(dataset, raster))
        return FALSE;

    GDALRasterBandH band = tl_gdal.GDALGetRasterBand(dataset, 1);
    tl_gdal.GDALSetMetadataItem(dataset, "TIFFTAG_SOFTWARE", "Towline " TL_VERSION, NULL);
    if (job->review->simulated)
        tl_gdal.GDALSetMetadataItem(dataset, "TIFFTAG_IMAGEDESCRIPTION", "SIMULATED", NULL);
    tl_gdal.GDALSetDescription(band, job->review->channel);
    return tl_gdal.GDALSetRasterNoDataValue(band, NAN) == CE_None &&
           write_strips(band, raster, job->cancellable);
}

gboolean tl_write_geotiff(const TlProductJob *job, GError **error)
{
    g_autoptr(TlRaster) raster = tl_raster_new(job, error);
    g_autoptr(TlGdalScope) scope = raster != NULL ? tl_gdal_begin(error) : NULL;

    if (scope == NULL)
        return FALSE;

    gboolean written = write_tiff(job, raster);
    return !g_cancellable_set_error_if_cancelled(job->cancellable, error) &&
           tl_gdal_check(scope, written, _("The file could not be written"), error);
}

static void append_pair(GString *out, double low, double high, int decimals)
{
    tl_number_append(out, low, decimals);
    tl_number_append(g_string_append_c(out, ' '), high, decimals);
    g_string_append_c(out, '\n');
}

static void append_surfer_header(GString *out, const TlRaster *raster, float *values, int decimals)
{
    TlPoint last = tl_raster_node(raster, raster->columns - 1, raster->rows - 1);
    float low = INFINITY, high = -INFINITY;

    for (guint row = 0; row < raster->rows; row++) {
        tl_raster_read_row(raster, row, values);
        for (guint i = 0; i < raster->columns; i++) {
            low = fminf(low, values[i]);
            high = fmaxf(high, values[i]);
        }
    }
    g_string_append_printf(out, "DSAA\n%u %u\n", raster->columns, raster->rows);
    append_pair(out, raster->origin.x, last.x, raster->projection->decimals + 2);
    append_pair(out, raster->origin.y, last.y, raster->projection->decimals + 2);
    append_pair(out, low <= high ? low : 0, low <= high ? high : 0, decimals);
}

gboolean tl_write_surfer_grid(const TlProductJob *job, GError **error)
{
    g_autoptr(TlRaster) raster = tl_raster_new(job, error);
    g_autoptr(TlSpool) spool = raster != NULL ? tl_spool_new(job, NULL, error) : NULL;
    int decimals = tl_review_value_decimals(job->review);

    if (spool == NULL)
        return FALSE;

    g_autofree float *values = g_new(float, raster->columns);
    append_surfer_header(spool->text, raster, values, decimals);
    for (guint row = 0; row < raster->rows; row++) {
        tl_raster_read_row(raster, row, values);
        for (guint i = 0; i < raster->columns; i++) {
            gboolean ends_line = (i + 1) % SURFER_VALUES_PER_LINE == 0 || i + 1 == raster->columns;

            if (isnan(values[i]))
                g_string_append(spool->text, SURFER_BLANK);
            else
                tl_number_append(spool->text, values[i], decimals);
            g_string_append_c(spool->text, ends_line ? '\n' : ' ');
        }
        if (!tl_spool_drain(spool, error))
            return FALSE;
    }
    if (!raster->projection->is_local)
        tl_warn(job->warnings,
                _("A Surfer grid does not record its coordinate system; this one is in %s"),
                raster->projection->name);
    return tl_spool_finish(spool, error);
}

/* Blank nodes are left out. Each row of the map is a line. */
gboolean tl_write_grid_nodes(const TlProductJob *job, GError **error)
{
    g_autoptr(TlRaster) raster = tl_raster_new(job, error);
    g_autoptr(TlRows) rows = raster != NULL ? tl_rows_new(job, NULL, error) : NULL;
    int decimals = tl_review_value_decimals(job->review);

    if (rows == NULL)
        return FALSE;

    const TlProjection *projection = raster->projection;
    g_autofree float *values = g_new(float, raster->columns);
    tl_rows_start_header(rows, job->review, projection->name);
    tl_rows_add_word(rows, tl_projection_axis(projection, 0));
    tl_rows_add_word(rows, tl_projection_axis(projection, 1));
    tl_rows_add_text(rows, job->review->channel);
    if (!tl_rows_end_row(rows, error))
        return FALSE;
    for (guint row = 0; row < raster->rows; row++) {
        tl_raster_read_row(raster, row, values);
        for (guint i = 0, written = 0; i < raster->columns; i++) {
            if (isnan(values[i]))
                continue;
            if (written++ == 0)
                tl_rows_start_line(rows, row + 1);
            tl_rows_add_number(rows, tl_raster_node(raster, i, row).x, projection->decimals);
            tl_rows_add_number(rows, tl_raster_node(raster, i, row).y, projection->decimals);
            tl_rows_add_number(rows, values[i], decimals);
            if (!tl_rows_end_row(rows, error))
                return FALSE;
        }
    }
    if (job->syntax == TL_SYNTAX_CSV && !projection->is_local)
        tl_warn(job->warnings,
                _("A list of nodes does not record its coordinate system; this one is in %s"),
                projection->name);
    return tl_rows_finish(rows, error);
}
