#include "core/tiles/map-store.h"

#include <errno.h>
#include <glib/gstdio.h>

#include "core/formats/file.h"
#include "core/tiles/image-tiles.h"

#define REMOVED ".removed"
#define LEFTOVER_AGE_S ((gint64)24 * 60 * 60)

char *tl_map_store_folder(void)
{
    return g_build_filename(g_get_user_data_dir(), "towline", "maps", NULL);
}

gboolean tl_path_is_map(const char *path)
{
    return tl_path_has_extension(path, TL_MBTILES_EXTENSION) || tl_path_is_image(path);
}

static void remove_tree(const char *path)
{
    g_autoptr(GDir) folder =
        g_file_test(path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open(path, 0, NULL);

    for (const char *name; folder != NULL && (name = g_dir_read_name(folder)) != NULL;) {
        g_autofree char *inner = g_build_filename(path, name, NULL);
        remove_tree(inner);
    }
    g_remove(path);
}

static gboolean is_leftover(const char *path, const char *name)
{
    GStatBuf status;

    return (g_str_has_suffix(name, REMOVED) || g_str_has_prefix(name, TL_SCRATCH_PREFIX)) &&
           g_lstat(path, &status) == 0 &&
           g_get_real_time() / G_USEC_PER_SEC - status.st_ctime > LEFTOVER_AGE_S;
}

GPtrArray *tl_map_store_list(GPtrArray *warnings)
{
    g_autofree char *folder = tl_map_store_folder();
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    GPtrArray *maps = g_ptr_array_new_with_free_func(g_object_unref);

    for (const char *name; listing != NULL && (name = g_dir_read_name(listing)) != NULL;) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autoptr(GError) error = NULL;

        if (is_leftover(path, name))
            remove_tree(path);
        if (!tl_path_has_extension(name, TL_MBTILES_EXTENSION))
            continue;

        TlMbtiles *map = tl_mbtiles_open(path, &error);
        if (map != NULL)
            g_ptr_array_add(maps, map);
        else
            tl_warn(warnings, "%s: %s", path, error->message);
    }
    return maps;
}

/* On the same disk as the store, so that what is made there can be moved into it. */
static TlScratch *workshop_new(GError **error)
{
    g_autofree char *folder = tl_map_store_folder();

    g_mkdir_with_parents(folder, 0700);
    return tl_scratch_new_in(folder, error);
}

static TlMbtiles *adopt(const char *made, GCancellable *cancellable, GError **error)
{
    g_autofree char *sha256 = tl_file_sha256(made, cancellable, error);
    g_autofree char *folder = tl_map_store_folder();

    if (sha256 == NULL)
        return NULL;

    g_autofree char *path = g_strdup_printf("%s/%s." TL_MBTILES_EXTENSION, folder, sha256);
    return g_rename(made, path) == 0 || tl_fail_errno(error) ? tl_mbtiles_open(path, error) : NULL;
}

static void note_copied(goffset done, goffset total, gpointer progress)
{
    tl_progress_set(progress, (double)done / (double)MAX(total, 1));
}

static gboolean copy_map(const char *path, const char *copy, TlProgress *progress,
                         GCancellable *cancellable, GError **error)
{
    g_autoptr(TlMbtiles) original = tl_mbtiles_open(path, error);
    g_autoptr(GFile) from = g_file_new_for_path(path);
    g_autoptr(GFile) to = g_file_new_for_path(copy);

    if (original != NULL && g_file_copy(from, to, G_FILE_COPY_TARGET_DEFAULT_PERMS, cancellable,
                                        note_copied, progress, error))
        return TRUE;
    tl_error_name_file(error, path);
    return FALSE;
}

TlMbtiles *tl_map_store_add(const char *path, const char *crs, GPtrArray *warnings,
                            TlProgress *progress, GCancellable *cancellable, GError **error)
{
    g_autoptr(TlScratch) workshop = workshop_new(error);
    g_autofree char *made = workshop != NULL ? tl_scratch_path(workshop, "map") : NULL;

    if (made == NULL ||
        !(tl_path_is_image(path)
              ? tl_image_cut_tiles(path, crs, made, warnings, progress, cancellable, error)
              : copy_map(path, made, progress, cancellable, error)))
        return NULL;
    return adopt(made, cancellable, error);
}

TlMbtiles *tl_map_store_download(const TlDownload *download, GPtrArray *warnings,
                                 TlProgress *progress, GCancellable *cancellable, GError **error)
{
    g_autoptr(TlScratch) workshop = workshop_new(error);
    g_autofree char *made = workshop != NULL ? tl_scratch_path(workshop, "map") : NULL;

    if (made == NULL || !tl_download_run(download, made, warnings, progress, cancellable, error))
        return NULL;
    return adopt(made, cancellable, error);
}

gboolean tl_map_store_set_removed(TlMbtiles *map, gboolean removed, GError **error)
{
    const char *path = tl_mbtiles_get_path(map);
    g_autofree char *aside = g_strconcat(path, REMOVED, NULL);

    /* Another window may have removed it already. */
    return g_rename(removed ? path : aside, removed ? aside : path) == 0 ||
           (removed && errno == ENOENT) || tl_fail_errno(error);
}

void tl_map_store_purge(TlMbtiles *map)
{
    g_autofree char *aside = g_strconcat(tl_mbtiles_get_path(map), REMOVED, NULL);

    g_unlink(aside);
}
