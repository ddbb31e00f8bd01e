#include "core/tiles/picture.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/formats/gdal-loader.h"

const char *tl_picture_format(GBytes *picture)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(picture, &size);

    if (size > 4 && memcmp(data, "\x89PNG", 4) == 0)
        return "png";
    if (size > 4 && memcmp(data, "\xff\xd8\xff", 3) == 0)
        return "jpg";
    return size > 12 && memcmp(data, "RIFF", 4) == 0 && memcmp(data + 8, "WEBP", 4) == 0 ? "webp"
                                                                                         : NULL;
}

/* `source` may be NULL. */
static GBytes *save(TlGdalDataset *source, gboolean lossy, const TlGdalScope *scope, GError **error)
{
    g_autofree char *name = g_strdup_printf("/vsimem/saved-%p", (const void *)scope);
    char quality[] = "QUALITY=85", effort[] = "ZLEVEL=2";
    GDALDriverH driver = tl_gdal.GDALGetDriverByName(lossy ? "JPEG" : "PNG");
    vsi_l_offset size = 0;

    if (source != NULL)
        tl_gdal_close(tl_gdal.GDALCreateCopy(
            driver, name, source, FALSE, (char *[]){lossy ? quality : effort, NULL}, NULL, NULL));

    guint8 *data = tl_gdal.VSIGetMemFileBuffer(name, &size, TRUE);
    g_autoptr(GBytes) saved = g_bytes_new_with_free_func(data, size, tl_gdal.VSIFree, data);
    return tl_gdal_check(scope, size > 0, _("A tile could not be made"), error)
               ? g_steal_pointer(&saved)
               : NULL;
}

static gboolean is_opaque(const TlPixels *pixels)
{
    guint8 alpha = 255;

    for (guint y = 0; y < TL_TILE_SIZE; y++) {
        for (guint x = 0; x < TL_TILE_SIZE; x++)
            alpha &= pixels->at[y][x][3];
    }
    return alpha == 255;
}

GBytes *tl_picture_encode(const TlPixels *pixels, GError **error)
{
    g_autoptr(TlGdalScope) scope = tl_gdal_begin(error);

    if (scope == NULL)
        return NULL;

    int bands = is_opaque(pixels) ? 3 : 4;
    g_autoptr(TlGdalDataset) plain = tl_gdal.GDALCreate(
        tl_gdal.GDALGetDriverByName("MEM"), "", TL_TILE_SIZE, TL_TILE_SIZE, bands, GDT_Byte, NULL);
    gboolean filled = plain != NULL && tl_gdal.GDALDatasetRasterIO(
                                           plain, GF_Write, 0, 0, TL_TILE_SIZE, TL_TILE_SIZE,
                                           (void *)pixels, TL_TILE_SIZE, TL_TILE_SIZE, GDT_Byte,
                                           bands, NULL, 4, sizeof pixels->at[0], 1) == CE_None;
    return save(filled ? plain : NULL, bands == 3, scope, error);
}

GBytes *tl_picture_make_plain(GBytes *picture, GError **error)
{
    if (g_strcmp0(tl_picture_format(picture), "webp") != 0)
        return g_bytes_ref(picture);

    g_autoptr(TlGdalScope) scope = tl_gdal_begin(error);
    if (scope == NULL)
        return NULL;

    g_autofree char *name = g_strdup_printf("/vsimem/given-%p", (void *)scope);
    tl_gdal.VSIFCloseL(tl_gdal.VSIFileFromMemBuffer(name, (GByte *)g_bytes_get_data(picture, NULL),
                                                    g_bytes_get_size(picture), FALSE));

    TlGdalDataset *given =
        tl_gdal.GDALOpenEx(name, GDAL_OF_RASTER, (const char *const[]){"WEBP", NULL}, NULL, NULL);
    GBytes *plain = save(given, FALSE, scope, error);
    tl_gdal_close(given);
    tl_gdal.VSIUnlink(name);
    return plain;
}
