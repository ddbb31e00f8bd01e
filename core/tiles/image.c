#include "core/tiles/image.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/formats/crs.h"
#include "core/formats/gdal-loader.h"
#include "core/formats/text.h"

/* Of a zoom level: tiles may be this much coarser than the image, rather than four times as many.
 */
#define ZOOM_SLACK 0.2

#define MAX_BANDS 16
#define MERCATOR "EPSG:3857"

static const char *const DRIVERS[] = {"GTiff", "PNG", "JPEG", "JP2OpenJPEG", "WEBP", NULL};

struct TlImage {
    TlGdalDataset *dataset;
    TlCrs *crs;
    TlTileRange range;
    int colours[3];          /* the bands to show as red, green and blue */
    GDALColorTableH palette; /* or NULL */
    double black, white;
};

gboolean tl_path_is_image(const char *path)
{
    static const char *const EXTENSIONS[] = {"tif", "tiff", "png", "jpg", "jpeg", "jp2", "webp"};

    for (guint i = 0; i < G_N_ELEMENTS(EXTENSIONS); i++) {
        if (tl_path_has_extension(path, EXTENSIONS[i]))
            return TRUE;
    }
    return FALSE;
}

static gboolean find_crs(TlImage *image, const char *path, const char *given, GError **error)
{
    g_autofree char *stated = tl_gdal_crs_definition(tl_gdal.GDALGetSpatialRef(image->dataset));
    double placing[6];

    if (tl_gdal.GDALGetGeoTransform(image->dataset, placing) != CE_None) {
        if (tl_gdal.GDALGetGCPCount(image->dataset) < 3)
            return tl_fail(error, TL_ERROR_FORMAT,
                           _("The picture does not say where on Earth it is; save it as a GeoTIFF, "
                             "or keep its world file (.tfw, .jgw or .pgw) beside it"));
        g_free(stated);
        stated = tl_gdal_crs_definition(tl_gdal.GDALGetGCPSpatialRef(image->dataset));
    }
    if (stated == NULL)
        stated = tl_text_companion_crs(path);
    if (stated != NULL && (image->crs = tl_crs_new(stated, NULL)) != NULL)
        return TRUE;
    if (given == NULL)
        return tl_ask(error, "crs",
                      _("The picture does not say which coordinate system (CRS) it is in"));
    return (image->crs = tl_crs_new(given, error)) != NULL;
}

static gboolean find_range(TlImage *image, const TlGdalScope *scope, GError **error)
{
    g_autofree char *from = g_strconcat("SRC_SRS=", tl_crs_definition(image->crs), NULL);
    char to[] = "DST_SRS=" MERCATOR;
    void *transformer =
        tl_gdal.GDALCreateGenImgProjTransformer2(image->dataset, NULL, (char *[]){from, to, NULL});
    double placing[6] = {0}, extent[4] = {0};
    int width = 0, height = 0;
    gboolean placed =
        transformer != NULL && tl_gdal.GDALSuggestedWarpOutput2(
                                   image->dataset, tl_gdal.GDALGenImgProjTransform, transformer,
                                   placing, &width, &height, extent, 0) == CE_None;

    if (transformer != NULL)
        tl_gdal.GDALDestroyGenImgProjTransformer(transformer);
    if (!tl_gdal_check(
            scope,
            placed && placing[1] > 0 && isfinite(extent[0] + extent[1] + extent[2] + extent[3]),
            _("The picture does not lie on the map; check its coordinate system"), error))
        return FALSE;

    double exact = ceil(log2(tl_tile_resolution(0, 0) / placing[1]) - ZOOM_SLACK);
    guint zoom = (guint)CLAMP(exact, 0, TL_TILE_MAX_ZOOM), ends[4];
    double count = ldexp(1, (int)zoom);
    for (guint i = 0; i < 4; i++)
        ends[i] = (guint)CLAMP(
            (0.5 + (i % 2 == 0 ? 1 : -1) * extent[i] / TL_MERCATOR_WIDTH) * count, 0, count - 1);
    image->range =
        (TlTileRange){{zoom, ends[0], ends[3]}, ends[2] - ends[0] + 1, ends[1] - ends[3] + 1};
    return tl_tile_range_count(image->range) <= TL_IMAGE_MAX_TILES ||
           tl_fail(error, TL_ERROR_LIMIT,
                   _("The picture is too large: the limit is 13 gigapixels; crop it to the site"));
}

static gboolean find_colours(TlImage *image, GError **error)
{
    int bands = tl_gdal.GDALGetRasterCount(image->dataset);

    if (bands < 1 || bands > MAX_BANDS)
        return tl_fail(error, TL_ERROR_LIMIT, _("The picture has %d bands; save it as RGB"), bands);
    for (int c = 0; c < 3; c++)
        image->colours[c] = bands >= 3 ? c + 1 : 1;
    for (int b = 1; b <= bands; b++) {
        GDALColorInterp meaning =
            tl_gdal.GDALGetRasterColorInterpretation(tl_gdal.GDALGetRasterBand(image->dataset, b));
        if (meaning >= GCI_RedBand && meaning <= GCI_BlueBand)
            image->colours[meaning - GCI_RedBand] = b;
    }

    GDALRasterBandH green = tl_gdal.GDALGetRasterBand(image->dataset, image->colours[1]);
    double extremes[2] = {0, 255};
    image->palette = tl_gdal.GDALGetRasterColorTable(green);
    if (image->palette == NULL && tl_gdal.GDALGetRasterDataType(green) != GDT_Byte)
        tl_gdal.GDALComputeRasterMinMax(green, TRUE, extremes);
    image->black = extremes[0];
    image->white = extremes[1] > extremes[0] ? extremes[1] : extremes[0] + 1;
    return TRUE;
}

TlImage *tl_image_open(const char *path, const char *crs, GPtrArray *warnings, GError **error)
{
    g_autoptr(TlGdalScope) scope =
        tl_file_check(path, G_MAXOFFSET, error) ? tl_gdal_begin(error) : NULL;
    g_autoptr(TlImage) image = g_new0(TlImage, 1);
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);

    if (scope == NULL)
        return NULL;
    image->dataset = tl_gdal.GDALOpenEx(absolute, GDAL_OF_RASTER, DRIVERS, NULL, NULL);
    if (!tl_gdal_check(scope, image->dataset != NULL,
                       _("The file is damaged or cut short, or is not a picture"), error))
        return NULL;
    /* GDAL would open whatever file this names. */
    if (tl_gdal.GDALGetMetadataItem(image->dataset, "OVERVIEW_FILE", "OVERVIEWS") != NULL) {
        tl_fail(error, TL_ERROR_FORMAT,
                _("The picture refers to another file; save it as one plain GeoTIFF"));
        return NULL;
    }
    if (!find_crs(image, path, crs, error) || !find_range(image, scope, error) ||
        !find_colours(image, error))
        return NULL;
    tl_crs_warn(image->crs, tl_map_area_centre(tl_tile_range_area(image->range)), warnings);
    return g_steal_pointer(&image);
}

void tl_image_free(TlImage *image)
{
    g_clear_pointer(&image->dataset, tl_gdal_close);
    g_clear_pointer(&image->crs, tl_crs_free);
    g_free(image);
}

TlTileRange tl_image_get_range(const TlImage *image)
{
    return image->range;
}

static void add_number(GStrvBuilder *words, double number)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];

    g_strv_builder_add(words, g_ascii_dtostr(text, sizeof text, number));
}

/* The image's own bands, and then alpha. */
static TlGdalDataset *warp(TlImage *image, TlTileRange block)
{
    double side = ldexp(TL_MERCATOR_WIDTH, -(int)block.first.zoom);
    double west = block.first.x * side - TL_MERCATOR_WIDTH / 2;
    double north = TL_MERCATOR_WIDTH / 2 - block.first.y * side;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    g_strv_builder_add_many(builder, "-of", "MEM", "-s_srs", tl_crs_definition(image->crs),
                            "-t_srs", MERCATOR, "-r", image->palette != NULL ? "near" : "bilinear",
                            "-ovr", "NONE", "-novshift", "-nomd", "-dstalpha", "-wo",
                            "DST_ALPHA_MAX=255", "-wo", "XSCALE=1", "-wo", "YSCALE=1", "-te", NULL);
    add_number(builder, west);
    add_number(builder, north - block.rows * side);
    add_number(builder, west + block.columns * side);
    add_number(builder, north);
    g_strv_builder_add(builder, "-ts");
    add_number(builder, block.columns * TL_TILE_SIZE);
    add_number(builder, block.rows * TL_TILE_SIZE);

    g_auto(GStrv) words = g_strv_builder_end(builder);
    GDALWarpAppOptions *options = tl_gdal.GDALWarpAppOptionsNew(words, NULL);
    TlGdalDataset *warped =
        options != NULL ? tl_gdal.GDALWarp("", NULL, 1, &image->dataset, options, NULL) : NULL;
    tl_gdal.GDALWarpAppOptionsFree(options);
    return warped;
}

static guint8 to_byte(float value)
{
    return value > 0 ? (guint8)MIN(value + 0.5F, 255) : 0;
}

/* `values` has four for each pixel. */
static void paint(const TlImage *image, const float *values, TlPixels *tile)
{
    float black = (float)image->black, gain = (float)(255 / (image->white - image->black));

    for (guint i = 0; i < TL_TILE_SIZE * TL_TILE_SIZE; i++, values += 4) {
        guint8 *pixel = tile->at[i / TL_TILE_SIZE][i % TL_TILE_SIZE];
        GDALColorEntry entry = {0};

        pixel[3] = to_byte(values[3]);
        if (image->palette == NULL) {
            for (guint c = 0; c < 3; c++)
                pixel[c] = to_byte((values[c] - black) * gain);
            continue;
        }
        tl_gdal.GDALGetColorEntryAsRGB(
            image->palette, values[0] > 0 ? (int)MIN(values[0], G_MAXUINT16) : 0, &entry);
        pixel[0] = entry.c1;
        pixel[1] = entry.c2;
        pixel[2] = entry.c3;
        pixel[3] = MIN(pixel[3], entry.c4);
    }
}

gboolean tl_image_render(TlImage *image, TlTileRange block, TlPixels *tiles, GError **error)
{
    g_autoptr(TlGdalScope) scope = tl_gdal_begin(error);
    g_autoptr(TlGdalDataset) warped = warp(image, block);
    g_autofree float *values = g_new(float, sizeof(TlPixels));
    int bands[] = {image->colours[0], image->colours[1], image->colours[2],
                   warped != NULL ? tl_gdal.GDALGetRasterCount(warped) : 0};
    gboolean read = warped != NULL;

    for (guint i = 0; read && i < tl_tile_range_count(block); i++) {
        read = tl_gdal.GDALDatasetRasterIO(warped, GF_Read, (int)(i % block.columns * TL_TILE_SIZE),
                                           (int)(i / block.columns * TL_TILE_SIZE), TL_TILE_SIZE,
                                           TL_TILE_SIZE, values, TL_TILE_SIZE, TL_TILE_SIZE,
                                           GDT_Float32, 4, bands, 4 * sizeof(float), 0,
                                           sizeof(float)) == CE_None;
        if (read)
            paint(image, values, &tiles[i]);
    }
    return tl_gdal_check(scope, read, _("The picture is damaged or cut short"), error);
}
