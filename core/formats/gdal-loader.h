/*
 * GDAL, loaded when first needed: linking it would add 60 ms to every start of every program.
 * Call it as tl_gdal.GDALOpenEx(...), and add any further function to the list here.
 *
 * Only the drivers that gdal-loader.c names are registered, and GDAL is kept off the network.
 */
#pragma once

#include <cpl_conv.h>
#include <cpl_http.h>
#include <cpl_string.h>
#include <cpl_vsi.h>
#include <gdal.h>
#include <gdal_alg.h>
#include <gdal_utils.h>
#include <glib.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

// clang-format off
#define TL_GDAL_FUNCTIONS(F) \
    F(CPLCloseFileInZip) F(CPLCloseZip) F(CPLCreateFileInZip) F(CPLCreateZip) \
    F(CPLGetErrorHandlerUserData) F(CPLHTTPSetFetchCallback) F(CPLPopErrorHandler) \
    F(CPLPushErrorHandlerEx) F(CPLSetConfigOption) F(CPLSetThreadLocalConfigOption) \
    F(CPLWriteFileInZip) F(CSLDestroy) \
    F(GDALAllRegister) F(GDALClose) F(GDALCreate) F(GDALDatasetCommitTransaction) \
    F(GDALDatasetCreateLayer) F(GDALDatasetGetLayer) F(GDALDatasetGetLayerCount) \
    F(GDALDatasetExecuteSQL) F(GDALDatasetReleaseResultSet) \
    F(GDALDatasetStartTransaction) F(GDALDeregisterDriver) F(GDALDestroyDriver) F(GDALGetDriver) \
    F(GDALGetDriverByName) F(GDALGetDriverCount) F(GDALGetDriverShortName) F(GDALOpenEx) \
    F(OGR_F_Create) F(OGR_F_Destroy) F(OGR_F_GetFieldAsString) F(OGR_F_GetFieldCount) \
    F(OGR_F_GetFieldDefnRef) F(OGR_F_GetFieldIndex) F(OGR_F_GetGeometryRef) \
    F(OGR_F_IsFieldSetAndNotNull) F(OGR_F_SetFieldDouble) F(OGR_F_SetFieldInteger) \
    F(OGR_F_SetFieldString) F(OGR_F_SetGeometryDirectly) \
    F(OGR_Fld_Create) F(OGR_Fld_Destroy) F(OGR_Fld_GetNameRef) \
    F(OGR_G_AddGeometryDirectly) F(OGR_G_CreateFromWkt) F(OGR_G_CreateGeometry) \
    F(OGR_G_DestroyGeometry) F(OGR_G_GetGeometryCount) F(OGR_G_GetGeometryRef) \
    F(OGR_G_GetGeometryType) F(OGR_G_GetLinearGeometry) F(OGR_G_GetPointCount) F(OGR_G_GetX) \
    F(OGR_G_GetY) F(OGR_G_HasCurveGeometry) F(OGR_G_IsEmpty) F(OGR_G_SetPoints) F(OGR_GT_Flatten) \
    F(OGR_L_CreateFeature) F(OGR_L_CreateField) F(OGR_L_GetGeomType) F(OGR_L_GetLayerDefn) \
    F(OGR_L_GetName) F(OGR_L_GetNextFeature) F(OGR_L_GetSpatialRef) \
    F(OSRExportToWktEx) F(OSRGetName) F(OSRIsLocal) F(OSRNewSpatialReference) F(OSRRelease) \
    F(OSRSetAxisMappingStrategy) F(OSRSetFromUserInput) \
    F(VSICalloc) F(VSIFCloseL) F(VSIFOpenL) F(VSIFReadL) F(VSIFree) F(VSIReadDirRecursive) \
    F(VSIStatL) F(VSIStrdup) \
    /* For pictures. */ \
    F(GDALComputeRasterMinMax) F(GDALCreateCopy) F(GDALCreateGenImgProjTransformer2) \
    F(GDALDatasetRasterIO) F(GDALDestroyGenImgProjTransformer) F(GDALGenImgProjTransform) \
    F(GDALGetColorEntryAsRGB) F(GDALGetGCPCount) F(GDALGetGCPSpatialRef) F(GDALGetGeoTransform) \
    F(GDALGetMetadataItem) F(GDALGetRasterBand) F(GDALGetRasterColorInterpretation) \
    F(GDALGetRasterColorTable) F(GDALGetRasterCount) F(GDALGetRasterDataType) F(GDALGetSpatialRef) \
    F(GDALSuggestedWarpOutput2) F(GDALWarp) F(GDALWarpAppOptionsFree) F(GDALWarpAppOptionsNew) \
    F(OSRSetPROJEnableNetwork) F(VSIFileFromMemBuffer) F(VSIGetMemFileBuffer) F(VSIUnlink) \
    /* For sensor maps. */ \
    F(GDALSetDescription) F(GDALSetGeoTransform) F(GDALSetMetadataItem) \
    F(GDALSetRasterNoDataValue) F(GDALSetSpatialRef) F(GDALWriteBlock)
// clang-format on

#define TL_GDAL_POINTER(name) __typeof__(name) *(name);

typedef struct {
    TL_GDAL_FUNCTIONS(TL_GDAL_POINTER)
} TlGdal;

extern TlGdal tl_gdal;

/* A stretch of calls to GDAL on one thread, with what it said meanwhile. */
typedef struct {
    char *failure;       /* the first, or NULL */
    GPtrArray *warnings; /* of strings */
} TlGdalScope;

/* Loads GDAL where that is still to do. tl_gdal may be used until the scope is ended. */
TlGdalScope *tl_gdal_begin(GError **error);
void tl_gdal_end(TlGdalScope *scope);

/* FALSE, with `what` and GDAL's own words for an error, unless `done` and GDAL saw no failure. */
gboolean tl_gdal_check(const TlGdalScope *scope, gboolean done, const char *what, GError **error);

/* As WKT; NULL for none, or one that is not tied to the Earth. Free it. */
char *tl_gdal_crs_definition(OGRSpatialReferenceH system);

typedef void TlGdalDataset;

static inline void tl_gdal_close(TlGdalDataset *dataset)
{
    tl_gdal.GDALClose(dataset);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlGdalScope, tl_gdal_end)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlGdalDataset, tl_gdal_close)
