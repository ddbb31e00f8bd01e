#include "core/formats/writer.h"

#include <glib/gi18n-lib.h>

#include "core/formats/bundle.h"

const TlParameter tl_tolerance_parameter = {
    "tolerance", N_("Tolerance"),
    N_("m"),     N_("How far waypoints may stray from the robot’s track"),
    0.005,       5,
};

typedef struct {
    TlExportFormat about;
    gboolean (*write)(const TlWriter *writer, GError **error);
    const char *alias; /* another extension, or NULL */
    gboolean keeps_settings;
} Format;

static gboolean write_bundle(const TlWriter *writer, GError **error)
{
    g_autoptr(TlMission) bare =
        writer->infill != NULL ? tl_mission_copy(writer->infill) : tl_mission_new("");
    g_autoptr(TlBundle) bundle = tl_bundle_new(writer->plan != NULL ? writer->plan->mission : bare);

    tl_site_free(bundle->mission->site);
    bundle->mission->site = tl_site_copy(writer->site);
    if (writer->infill != NULL)
        bundle->infill = tl_mission_copy(writer->infill);
    if (writer->plan != NULL)
        g_ptr_array_add(bundle->plans, tl_plan_ref((TlPlan *)writer->plan));
    return tl_bundle_write(bundle, tl_staging_path(writer->output), NULL, error);
}

static const Format FORMATS[] = {
    {{"geojson", N_("GeoJSON"), TRUE}, tl_write_geojson, "json", .keeps_settings = TRUE},
    {{"kml", N_("KML")}, tl_write_kml},
    {{"kmz", N_("KMZ")}, tl_write_kmz},
    {{"gpx", N_("GPX")}, tl_write_gpx},
    {{"gpkg", N_("GeoPackage"), TRUE}, tl_write_geopackage},
    {{"shp", N_("Shapefile"), TRUE}, tl_write_shapefile},
    {{"csv", N_("CSV"), TRUE}, tl_write_csv},
    {{"plan", N_("QGroundControl plan"), .for_autopilot = TRUE}, tl_write_qgc_plan},
    {{"waypoints", N_("Waypoints"), .for_autopilot = TRUE}, tl_write_waypoints},
    {{TL_BUNDLE_EXTENSION, N_("Towline bundle")}, write_bundle, .keeps_settings = TRUE},
};

const TlExportFormat *tl_export_format(guint index)
{
    return index < G_N_ELEMENTS(FORMATS) ? &FORMATS[index].about : NULL;
}

static const Format *find_format(const char *path, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);

    for (const Format *format = FORMATS; format < FORMATS + G_N_ELEMENTS(FORMATS); format++) {
        if (tl_path_has_extension(path, format->about.extension) ||
            (format->alias != NULL && tl_path_has_extension(path, format->alias)))
            return format;
        g_string_append_printf(known, " .%s", format->about.extension);
    }
    tl_fail(error, TL_ERROR_INVALID, _("The extension names no format to write; use one of%s"),
            known->str);
    tl_error_name_file(error, path);
    return NULL;
}

const TlExportFormat *tl_export_format_for_path(const char *path, GError **error)
{
    const Format *format = find_format(path, error);

    return format != NULL ? &format->about : NULL;
}

static TlCrs *choose_crs(const Format *format, const TlSite *site, const char *definition,
                         GPtrArray *warnings, GError **error)
{
    if (definition == NULL)
        return tl_crs_new_wgs84();

    g_autoptr(TlFrame) frame = tl_site_frame(site);
    TlLonLat centre = tl_frame_get_origin(frame);
    g_autoptr(TlCrs) crs = g_ascii_strcasecmp(definition, "utm") == 0
                               ? tl_crs_new_utm(centre, error)
                               : tl_crs_new(definition, error);
    if (crs == NULL) {
        tl_error_set_parameter(error, "to-crs");
        return NULL;
    }
    if (!format->about.any_crs && !tl_crs_is_wgs84(crs)) {
        tl_fail(error, TL_ERROR_INVALID, _("%s files are always in WGS 84, and cannot be in %s"),
                _(format->about.name), tl_crs_name(crs));
        return NULL;
    }
    tl_crs_warn(crs, centre, warnings);
    return g_steal_pointer(&crs);
}

/* Every infill has an overhang, and losing it costs only a pass, so that alone is no cause. */
static void warn_of_lost_settings(const TlMission *infill, GPtrArray *warnings)
{
    const TlParameter *overhang = tl_parameter_find(tl_survey_parameters, "overhang");
    TlSurvey survey = tl_survey_default();
    TlRig rig = tl_rig_default();
    g_autoptr(GString) flags = g_string_new(NULL);

    rig.swath = infill->survey.spacing; /* as it is where no flag gives it */
    for (const TlParameter *each = tl_survey_parameters; each->key != NULL; each++) {
        if (each != overhang &&
            tl_parameter_get(each, &infill->survey) != tl_parameter_get(each, &survey))
            tl_parameter_append_flag(flags, each, &infill->survey);
    }
    for (const TlParameter *each = tl_rig_parameters; each->key != NULL; each++) {
        if (tl_parameter_get(each, &infill->rig) != tl_parameter_get(each, &rig))
            tl_parameter_append_flag(flags, each, &infill->rig);
    }
    if (flags->len == 0)
        return;
    tl_parameter_append_flag(flags, overhang, &infill->survey);
    tl_warn(warnings,
            _("This format cannot keep the rig and settings of the gaps. Write .geojson or "
              ".towline, or plan the file with %s"),
            flags->str + 1);
}

static gboolean write_file(TlWriter writer, const char *path, const TlWriteOptions *given,
                           GError **error)
{
    TlWriteOptions options = given != NULL ? *given : (TlWriteOptions){0};
    const Format *format = find_format(path, error);
    double tolerance = options.tolerance != 0 ? options.tolerance : TL_DEFAULT_TOLERANCE;

    if (format == NULL || !tl_parameter_check(&tl_tolerance_parameter, tolerance, error))
        return FALSE;

    g_autoptr(TlCrs) crs = choose_crs(format, writer.site, options.crs, writer.warnings, error);
    g_autoptr(TlStaging) output = crs != NULL ? tl_staging_new(path, error) : NULL;
    writer.crs = crs;
    writer.tolerance = tolerance;
    writer.infill = options.infill;
    writer.output = output;
    if (output == NULL || !format->write(&writer, error) || !tl_staging_commit(output, error)) {
        tl_error_name_file(error, path);
        return FALSE;
    }
    if (writer.infill != NULL && !format->keeps_settings)
        warn_of_lost_settings(writer.infill, writer.warnings);
    return TRUE;
}

gboolean tl_site_write(const TlSite *site, const char *path, const TlWriteOptions *options,
                       GPtrArray *warnings, GError **error)
{
    return tl_site_write_with_areas(site, NULL, path, options, warnings, error);
}

gboolean tl_site_write_with_areas(const TlSite *site, const double *areas, const char *path,
                                  const TlWriteOptions *options, GPtrArray *warnings,
                                  GError **error)
{
    return write_file((TlWriter){.site = site, .areas = areas, .warnings = warnings}, path, options,
                      error);
}

gboolean tl_plan_write(const TlPlan *plan, const char *path, const TlWriteOptions *options,
                       GPtrArray *warnings, GError **error)
{
    return write_file((TlWriter){plan->mission->site, plan, .warnings = warnings}, path, options,
                      error);
}
