#include "core/formats/gdal-loader.h"

#include <dlfcn.h>
#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/formats/file.h"

#define MAX_WARNINGS 5

/* None of these can be made to read another file or address by what a file says. */
static const char *const DRIVERS[] = {
    "DXF",  "ESRI Shapefile", "GPKG", "GPX", "GTiff", "JP2OpenJPEG",
    "JPEG", "LIBKML",         "MEM",  "PNG", "WEBP",  NULL,
};

static const char *const SETTINGS[][2] = {
    {"GDAL_DRIVER_PATH", "disable"},
    {"CPL_VSIL_CURL_ALLOWED_FILENAME", "none"},
    {"CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO"},
    {"LIBKML_READ_GROUND_OVERLAY", "NO"},
    {"LIBKML_RESOLVE_STYLE", "NO"},
    {"LIBKML_EXTERNAL_STYLE", "NO"},
    {"SPATIALITE_LOAD", "NO"}, /* its virtual tables would let a GeoPackage read any file */
    {"OGR_ARC_STEPSIZE", "1"},
    {"DXF_ENCODING", "UTF-8"}, /* a drawing is decoded before GDAL sees it */
    {"GDAL_CACHEMAX", "256"},
    {"GDAL_ERROR_ON_LIBJPEG_WARNING", "YES"}, /* or a JPEG that is cut short ends in grey */
};

TlGdal tl_gdal;

static CPLHTTPResult *refuse_fetch(const char *url, CSLConstList options, GDALProgressFunc progress,
                                   void *progress_data, CPLHTTPFetchWriteFunc write,
                                   void *write_data, void *data)
{
    CPLHTTPResult *result = tl_gdal.VSICalloc(1, sizeof *result);

    result->nStatus = 1;
    result->pszErrBuf = tl_gdal.VSIStrdup(_("Opening a file never uses the network"));
    return result;
}

static void confine(void)
{
    for (guint i = 0; i < G_N_ELEMENTS(SETTINGS); i++)
        tl_gdal.CPLSetConfigOption(SETTINGS[i][0], SETTINGS[i][1]);
    tl_gdal.CPLHTTPSetFetchCallback(refuse_fetch, NULL);
    tl_gdal.OSRSetPROJEnableNetwork(FALSE);
    tl_gdal.GDALAllRegister();
    for (int i = tl_gdal.GDALGetDriverCount(); i-- > 0;) {
        GDALDriverH driver = tl_gdal.GDALGetDriver(i);

        if (!g_strv_contains(DRIVERS, tl_gdal.GDALGetDriverShortName(driver))) {
            tl_gdal.GDALDeregisterDriver(driver);
            tl_gdal.GDALDestroyDriver(driver);
        }
    }
}

#define ENTRY(name) {#name, G_STRUCT_OFFSET(TlGdal, name)},

/* Returns why it failed, or NULL. */
static gpointer load(gpointer unused)
{
    static const struct {
        const char *name;
        gsize offset;
    } ENTRIES[] = {TL_GDAL_FUNCTIONS(ENTRY)};
    void *library = dlopen(TL_GDAL_SONAME, RTLD_LAZY);

    if (library == NULL)
        return g_strdup(dlerror());
    for (guint i = 0; i < G_N_ELEMENTS(ENTRIES); i++) {
        void *function = dlsym(library, ENTRIES[i].name);

        if (function == NULL)
            return g_strdup(ENTRIES[i].name);
        G_STRUCT_MEMBER(void *, &tl_gdal, ENTRIES[i].offset) = function;
    }
    confine();
    return NULL;
}

static void collect(CPLErr level, CPLErrorNum number, const char *message)
{
    TlGdalScope *scope = tl_gdal.CPLGetErrorHandlerUserData();

    if (level >= CE_Failure && scope->failure == NULL)
        scope->failure = g_strdup(message);
    /* The DXF driver says only in passing that it has left something out. */
    if ((level == CE_Warning || g_str_has_prefix(message, "DXF: Ignoring")) &&
        scope->warnings->len < MAX_WARNINGS)
        tl_warn(scope->warnings, "%.300s", message);
}

TlGdalScope *tl_gdal_begin(GError **error)
{
    static GOnce once = G_ONCE_INIT;
    const char *failure = g_once(&once, load, NULL);

    if (failure != NULL) {
        tl_fail(error, TL_ERROR_FAILED, _("This format needs GDAL, which could not be loaded: %s"),
                failure);
        return NULL;
    }

    TlGdalScope *scope = g_new0(TlGdalScope, 1);
    scope->warnings = g_ptr_array_new_with_free_func(g_free);
    tl_gdal.CPLPushErrorHandlerEx(collect, scope);
    tl_gdal.CPLSetThreadLocalConfigOption("CPL_DEBUG", "DXF");
    return scope;
}

void tl_gdal_end(TlGdalScope *scope)
{
    tl_gdal.CPLSetThreadLocalConfigOption("CPL_DEBUG", NULL);
    tl_gdal.CPLPopErrorHandler();
    g_ptr_array_unref(scope->warnings);
    g_free(scope->failure);
    g_free(scope);
}

gboolean tl_gdal_check(const TlGdalScope *scope, gboolean done, const char *what, GError **error)
{
    if (scope->failure != NULL)
        return tl_fail(error, TL_ERROR_FORMAT, "%s (%.300s)", what, scope->failure);
    return done || tl_fail(error, TL_ERROR_FORMAT, "%s", what);
}

char *tl_gdal_crs_definition(OGRSpatialReferenceH system)
{
    const char *name = system != NULL ? tl_gdal.OSRGetName(system) : NULL;
    char *wkt = NULL;

    /* "Undefined geographic SRS" is how a GeoPackage says that it has none. */
    if (name == NULL || tl_gdal.OSRIsLocal(system) || g_str_has_prefix(name, "Undefined"))
        return NULL;
    tl_gdal.OSRExportToWktEx(system, &wkt, (const char *const[]){"FORMAT=WKT2_2018", NULL});

    char *definition = g_strdup(wkt);
    tl_gdal.VSIFree(wkt);
    return definition;
}
