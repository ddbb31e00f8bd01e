#include "core/report/products.h"

#include <glib/gi18n-lib.h>

#include "core/geo/utm.h"
#include "core/report/job.h"

typedef struct {
    TlProduct product;
    TlSyntax syntax;
    TlExportFormat about;
    gboolean (*write)(const TlProductJob *job, GError **error);
    const char *alias; /* another extension, or NULL */
} Format;

/* The gaps have the formats of a site. */
static const Format FORMATS[] = {
    {TL_PRODUCT_REPORT, TL_SYNTAX_OWN, {"pdf", N_("PDF"), TRUE}, tl_write_report},

    {TL_PRODUCT_GRID, TL_SYNTAX_OWN, {"tif", N_("GeoTIFF"), TRUE}, tl_write_geotiff, "tiff"},
    {TL_PRODUCT_GRID, TL_SYNTAX_OWN, {"grd", N_("Surfer grid"), TRUE}, tl_write_surfer_grid},
    {TL_PRODUCT_GRID, TL_SYNTAX_XYZ, {"xyz", N_("Geosoft XYZ"), TRUE}, tl_write_grid_nodes},
    {TL_PRODUCT_GRID, TL_SYNTAX_CSV, {"csv", N_("CSV"), TRUE}, tl_write_grid_nodes},

    {TL_PRODUCT_TARGETS, TL_SYNTAX_CSV, {"csv", N_("CSV"), TRUE}, tl_write_target_rows},
    {TL_PRODUCT_TARGETS,
     TL_SYNTAX_GEOJSON,
     {"geojson", N_("GeoJSON")},
     tl_write_target_features,
     "json"},
    {TL_PRODUCT_TARGETS, TL_SYNTAX_KML, {"kml", N_("KML")}, tl_write_target_features},
    {TL_PRODUCT_TARGETS, TL_SYNTAX_GPX, {"gpx", N_("GPX")}, tl_write_target_features},
    {TL_PRODUCT_TARGETS, TL_SYNTAX_XYZ, {"xyz", N_("Geosoft XYZ"), TRUE}, tl_write_target_rows},

    {TL_PRODUCT_READINGS, TL_SYNTAX_CSV, {"csv", N_("CSV"), TRUE}, tl_write_reading_rows},
    {TL_PRODUCT_READINGS, TL_SYNTAX_XYZ, {"xyz", N_("Geosoft XYZ"), TRUE}, tl_write_reading_rows},
    {TL_PRODUCT_READINGS,
     TL_SYNTAX_GEOJSON,
     {"geojson", N_("GeoJSON")},
     tl_write_track_features,
     "json"},
    {TL_PRODUCT_READINGS, TL_SYNTAX_KML, {"kml", N_("KML")}, tl_write_track_features},
    {TL_PRODUCT_READINGS, TL_SYNTAX_GPX, {"gpx", N_("GPX")}, tl_write_track_features},

    {TL_PRODUCT_LOGS, TL_SYNTAX_LOG, {"log", N_("Column logs")}, tl_write_logs, "txt"},
};

const char *tl_product_describe(TlProduct product)
{
    static const char *const NAMES[TL_PRODUCTS] = {
        [TL_PRODUCT_REPORT] = N_("Report"),     [TL_PRODUCT_GRID] = N_("Sensor map"),
        [TL_PRODUCT_TARGETS] = N_("Targets"),   [TL_PRODUCT_GAPS] = N_("Gaps"),
        [TL_PRODUCT_READINGS] = N_("Readings"), [TL_PRODUCT_LOGS] = N_("Column logs"),
    };

    g_return_val_if_fail(product < TL_PRODUCTS, "");
    return _(NAMES[product]);
}

/* A list of waypoints holds one outline only. */
static gboolean holds_fields(const TlExportFormat *format)
{
    return format != NULL && !g_str_equal(format->extension, "waypoints");
}

static const TlExportFormat *site_format(guint index)
{
    const TlExportFormat *format = NULL;

    for (guint i = 0; (format = tl_export_format(i)) != NULL; i++) {
        if (holds_fields(format) && index-- == 0)
            break;
    }
    return format;
}

const TlExportFormat *tl_product_format(TlProduct product, guint index)
{
    if (product == TL_PRODUCT_GAPS)
        return site_format(index);
    for (const Format *format = FORMATS; format < FORMATS + G_N_ELEMENTS(FORMATS); format++) {
        if (format->product == product && index-- == 0)
            return &format->about;
    }
    return NULL;
}

static const Format *find_format(TlProduct product, const char *path)
{
    for (const Format *format = FORMATS; format < FORMATS + G_N_ELEMENTS(FORMATS); format++) {
        if (format->product == product &&
            (tl_path_has_extension(path, format->about.extension) ||
             (format->alias != NULL && tl_path_has_extension(path, format->alias))))
            return format;
    }
    return NULL;
}

gboolean tl_product_check_path(TlProduct product, const char *path, GError **error)
{
    const TlExportFormat *format =
        product == TL_PRODUCT_GAPS ? tl_export_format_for_path(path, NULL) : NULL;

    if (holds_fields(format) || find_format(product, path) != NULL)
        return TRUE;

    g_autoptr(GString) known = g_string_new(NULL);
    for (guint i = 0; (format = tl_product_format(product, i)) != NULL; i++)
        g_string_append_printf(known, " .%s", format->extension);
    tl_fail(error, TL_ERROR_INVALID, _("The extension names no format for “%s”; use one of%s"),
            tl_product_describe(product), known->str);
    tl_error_name_file(error, path);
    return FALSE;
}

static gboolean check_for_logs(const TlReview *review, GError **error)
{
    TlUtm utm;

    for (guint i = 0; i < review->traces->len; i++) {
        const TlReadings *readings = tl_review_trace(review, i)->readings;

        if (readings->time == NULL)
            return tl_fail(
                error, TL_ERROR_INVALID,
                _("Column logs need times, and “%s” has none; export the readings instead"),
                readings->name);
    }
    if (tl_review_is_adrift(review) ||
        !tl_utm_from_lonlat(tl_frame_get_origin(review->frame), &utm))
        return tl_fail(error, TL_ERROR_INVALID,
                       _("Column logs are in UTM, and this survey has no place in it; export the "
                         "readings instead"));
    return TRUE;
}

gboolean tl_product_check_review(TlProduct product, const TlReview *review, GError **error)
{
    if (product == TL_PRODUCT_GRID && review->map == NULL)
        return tl_fail(error, TL_ERROR_INVALID,
                       _("There is no sensor map, as no good reading has a value; check the "
                         "channel and the accepted fix"));
    if (product == TL_PRODUCT_GAPS && review->coverage == NULL)
        return tl_fail(error, TL_ERROR_INVALID,
                       _("Gaps are found against a field, and there is no sound one; give the site "
                         "that was to be covered"));
    return product != TL_PRODUCT_LOGS || check_for_logs(review, error);
}

gboolean tl_product_write(TlProduct product, const TlReview *review, const char *path,
                          const TlWriteOptions *options, GPtrArray *warnings,
                          GCancellable *cancellable, GError **error)
{
    TlProductJob job = {review, .crs = options != NULL ? options->crs : NULL, .warnings = warnings,
                        .cancellable = cancellable};

    if (!tl_product_check_path(product, path, error) ||
        !tl_product_check_review(product, review, error) ||
        g_cancellable_set_error_if_cancelled(cancellable, error))
        return FALSE;
    if (product == TL_PRODUCT_GAPS)
        return tl_write_gaps(&job, path, error);

    const Format *format = find_format(product, path);
    g_autoptr(TlStaging) output = tl_staging_new(path, error);
    job.syntax = format->syntax;
    job.output = output;
    if (output != NULL && format->write(&job, error) && tl_staging_commit(output, error))
        return TRUE;
    tl_error_name_file(error, path);
    return FALSE;
}
