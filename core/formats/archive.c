#include "core/formats/archive.h"

#include <glib/gi18n-lib.h>
#include <unistd.h>

#include "core/base/error.h"
#include "core/formats/gdal-loader.h"

#define BLOCK_SIZE 65536

struct TlArchive {
    TlScratch *scratch;
    char *root; /* as GDAL names the inside of the archive */
    GPtrArray *members;
    goffset limit;
    goffset extracted;
};

static int compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static gboolean list_members(TlArchive *archive, GError **error)
{
    g_autoptr(TlGdalScope) scope = tl_gdal_begin(error);

    if (scope == NULL)
        return FALSE;

    char **names = tl_gdal.VSIReadDirRecursive(archive->root);
    for (guint i = 0; names != NULL && names[i] != NULL; i++) {
        if (!g_str_has_suffix(names[i], "/"))
            g_ptr_array_add(archive->members, g_strdup(names[i]));
    }
    tl_gdal.CSLDestroy(names);
    g_ptr_array_sort(archive->members, compare_names);
    if (archive->members->len > TL_ARCHIVE_MAX_MEMBERS)
        return tl_fail(error, TL_ERROR_LIMIT, _("The archive holds %u files and the limit is %d"),
                       archive->members->len, TL_ARCHIVE_MAX_MEMBERS);
    return tl_gdal_check(scope, archive->members->len > 0,
                         _("The archive is empty, damaged or cut short"), error);
}

TlArchive *tl_archive_open(const char *path, goffset limit, GError **error)
{
    g_autoptr(TlArchive) archive = g_new0(TlArchive, 1);

    archive->members = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    archive->limit = limit;
    archive->scratch = tl_scratch_new(error);
    if (archive->scratch == NULL)
        return NULL;

    /* GDAL finds archives by their extension, and remembers each one's list by its path. */
    g_autofree char *link = tl_scratch_path(archive->scratch, "archive.zip");
    g_autofree char *target = g_canonicalize_filename(path, NULL);
    archive->root = g_strconcat("/vsizip/", link, NULL);
    if ((symlink(target, link) == 0 || tl_fail_errno(error)) && list_members(archive, error))
        return g_steal_pointer(&archive);
    return NULL;
}

void tl_archive_free(TlArchive *archive)
{
    g_clear_pointer(&archive->scratch, tl_scratch_free);
    g_free(archive->root);
    g_ptr_array_unref(archive->members);
    g_free(archive);
}

const char *const *tl_archive_members(const TlArchive *archive)
{
    return (const char *const *)archive->members->pdata;
}

static gboolean copy_out(VSILFILE *from, goffset size, const char *path, const TlGdalScope *scope,
                         GCancellable *cancellable, GError **error)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GOutputStream) to = G_OUTPUT_STREAM(g_file_create(file, 0, cancellable, error));
    g_autofree char *block = g_malloc(BLOCK_SIZE);
    gsize count = 1;

    if (to == NULL)
        return FALSE;
    for (; size > 0 && count > 0; size -= (goffset)count) {
        count = tl_gdal.VSIFReadL(block, 1, MIN(size, BLOCK_SIZE), from);
        if (!g_output_stream_write_all(to, block, count, NULL, cancellable, error))
            return FALSE;
    }
    return tl_gdal_check(scope, size == 0, _("The archive is damaged or cut short"), error) &&
           g_output_stream_close(to, cancellable, error);
}

gboolean tl_archive_extract(TlArchive *archive, const char *member, const char *path,
                            GCancellable *cancellable, GError **error)
{
    g_autoptr(TlGdalScope) scope = tl_gdal_begin(error);
    g_autofree char *source = g_strconcat(archive->root, "/", member, NULL);
    VSIStatBufL status = {0};

    if (scope == NULL)
        return FALSE;
    if (!g_strv_contains(tl_archive_members(archive), member) ||
        tl_gdal.VSIStatL(source, &status) != 0)
        return tl_fail(error, TL_ERROR_FORMAT, _("The archive is damaged: “%.80s” is missing"),
                       member);
    if (status.st_size < 0 || status.st_size > archive->limit - archive->extracted) {
        g_autofree char *most = g_format_size(archive->limit);
        return tl_fail(error, TL_ERROR_LIMIT, _("The archive is too large: it unpacks to over %s"),
                       most);
    }
    archive->extracted += status.st_size;

    VSILFILE *from = tl_gdal.VSIFOpenL(source, "rb");
    if (from == NULL)
        return tl_gdal_check(scope, FALSE, _("The archive is damaged or has a password"), error);

    gboolean copied = copy_out(from, status.st_size, path, scope, cancellable, error);
    tl_gdal.VSIFCloseL(from);
    return copied;
}

static gboolean copy_in(void *zip, const char *name, const char *path, GCancellable *cancellable,
                        GError **error)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GInputStream) from = G_INPUT_STREAM(g_file_read(file, cancellable, error));
    g_autofree char *block = g_malloc(BLOCK_SIZE);
    /* Tiles are packed already. */
    char packing[] = "COMPRESSED=NO";
    char *options[] = {tl_path_has_extension(name, "mbtiles") ? packing : NULL, NULL};
    gssize count = 0;

    if (from == NULL)
        return FALSE;

    CPLErr outcome = tl_gdal.CPLCreateFileInZip(zip, name, options);
    while (outcome == CE_None &&
           (count = g_input_stream_read(from, block, BLOCK_SIZE, cancellable, error)) > 0)
        outcome = tl_gdal.CPLWriteFileInZip(zip, block, (int)count);
    return count >= 0 && ((outcome == CE_None && tl_gdal.CPLCloseFileInZip(zip) == CE_None) ||
                          tl_fail_errno(error));
}

gboolean tl_archive_write(const char *path, const char *const *names, const char *const *paths,
                          GCancellable *cancellable, GError **error)
{
    g_autoptr(TlGdalScope) scope = tl_gdal_begin(error);

    if (scope == NULL)
        return FALSE;

    void *zip = tl_gdal.CPLCreateZip(path, NULL);
    gboolean copied = TRUE;
    if (zip == NULL)
        return tl_fail_errno(error);
    for (guint i = 0; copied && names[i] != NULL; i++)
        copied = copy_in(zip, names[i], paths[i], cancellable, error);

    gboolean closed = tl_gdal.CPLCloseZip(zip) == CE_None;
    return copied && tl_gdal_check(scope, closed, _("The archive could not be written"), error);
}
