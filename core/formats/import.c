#include "core/formats/reader.h"

#include <glib/gi18n-lib.h>

static gboolean finish(TlReader *reader, GError **error)
{
    TlImport *import = reader->import;

    if (import->features->len == 0 && reader->legs > 0)
        return tl_fail(error, TL_ERROR_FORMAT, _("The file holds a path, but no field"));
    if (import->features->len == 0 && import->bundle == NULL)
        return tl_fail(error, TL_ERROR_FORMAT, _("The file holds no field or any other shape"));
    if (reader->legs > 0 && import->plan == NULL)
        tl_warn(reader->warnings,
                ngettext("%u line is a leg of a planned path, and was left out with that plan’s "
                         "settings; only GeoJSON in WGS 84 and bundles keep a plan whole",
                         "%u lines are legs of a planned path, and were left out with that plan’s "
                         "settings; only GeoJSON in WGS 84 and bundles keep a plan whole",
                         reader->legs),
                reader->legs);
    if (reader->empties > 0)
        tl_warn(reader->warnings,
                ngettext("%u feature has no coordinates and was left out",
                         "%u features have no coordinates and were left out", reader->empties),
                reader->empties);
    if (import->name == NULL) {
        g_autofree char *name = g_filename_display_basename(reader->path);
        import->name = tl_path_with_ending(name, "");
    }
    if (import->plan == NULL && import->bundle == NULL)
        tl_reader_settle_roles(reader);
    return TRUE;
}

/* Those that name shapes go first, since the others are for whatever is left. */
static gboolean assign_roles(TlImport *import, const char *const *roles, GError **error)
{
    for (int general = 0; general < 2; general++) {
        for (guint i = 0; roles != NULL && roles[i] != NULL; i++) {
            if ((strchr(roles[i], '=') == NULL) == general &&
                !tl_import_assign(import, roles[i], error))
                return FALSE;
        }
    }
    return TRUE;
}

TlImport *tl_import_read(const char *path, const TlReadOptions *options, GPtrArray *warnings,
                         GCancellable *cancellable, GError **error)
{
    static const TlReadOptions defaults;
    g_autoptr(TlImport) import = g_new0(TlImport, 1);
    TlReader reader = {path, options ? options : &defaults, warnings, cancellable, import};

    import->features = g_ptr_array_new_with_free_func((GDestroyNotify)tl_feature_free);
    if (tl_read_file(&reader, error) && finish(&reader, error) &&
        assign_roles(import, reader.options->roles, error))
        return g_steal_pointer(&import);
    tl_error_name_file(error, path);
    return NULL;
}

void tl_import_free(TlImport *import)
{
    g_free(import->name);
    g_free(import->crs_name);
    g_ptr_array_unref(import->features);
    g_clear_pointer(&import->plan, tl_plan_unref);
    g_clear_pointer(&import->bundle, tl_bundle_free);
    g_clear_pointer(&import->infill, tl_mission_free);
    g_free(import);
}

const TlMission *tl_import_settings(const TlImport *import)
{
    return import->bundle != NULL ? import->bundle->mission
           : import->plan != NULL ? import->plan->mission
                                  : import->infill;
}

double tl_feature_area(const TlFeature *feature)
{
    double area = 0;

    for (guint r = 0; feature->kind == TL_FEATURE_AREA && r < feature->shape->rings->len; r++) {
        const GArray *ring = feature->shape->rings->pdata[r];
        area += (r == 0 ? 1 : -1) * tl_lonlat_ring_area((const TlLonLat *)ring->data, ring->len);
    }
    return area;
}

TlSite *tl_site_read(const char *path, const TlReadOptions *options, GPtrArray *warnings,
                     GError **error)
{
    g_autoptr(TlImport) import = tl_import_read(path, options, warnings, NULL, error);
    TlSite *site = import != NULL ? tl_import_to_site(import, options, warnings, error) : NULL;

    if (import != NULL && site == NULL)
        tl_error_name_file(error, path);
    return site;
}

TlPlan *tl_plan_read(const char *path, GError **error)
{
    g_autoptr(TlImport) import = tl_import_read(path, NULL, NULL, NULL, error);

    if (import != NULL && import->plan == NULL) {
        tl_fail(error, TL_ERROR_FORMAT, _("The file holds a site, but no plan made by Towline"));
        tl_error_name_file(error, path);
    }
    return import != NULL ? g_steal_pointer(&import->plan) : NULL;
}
