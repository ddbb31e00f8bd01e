/* Folders for files on their way in or out. */
#include "core/formats/file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "core/base/error.h"

struct TlScratch {
    char *folder;
};

struct TlStaging {
    char *destination;
    TlScratch *scratch;
    char *path;
    GPtrArray *retired; /* of paths */
};

TlScratch *tl_scratch_new_in(const char *parent, GError **error)
{
    g_autofree char *folder = g_build_filename(parent, TL_SCRATCH_PREFIX "XXXXXX", NULL);

    if (g_mkdtemp(folder) == NULL) {
        tl_fail(error, TL_ERROR_FAILED, _("Cannot write in %s: %s"), parent, g_strerror(errno));
        return NULL;
    }

    TlScratch *scratch = g_new(TlScratch, 1);
    scratch->folder = g_canonicalize_filename(folder, NULL);
    return scratch;
}

TlScratch *tl_scratch_new(GError **error)
{
    return tl_scratch_new_in(g_get_tmp_dir(), error);
}

char *tl_scratch_path(const TlScratch *scratch, const char *name)
{
    return g_build_filename(scratch->folder, name, NULL);
}

static GPtrArray *list_files(const TlScratch *scratch)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GDir) folder = g_dir_open(scratch->folder, 0, NULL);

    for (const char *name; folder != NULL && (name = g_dir_read_name(folder)) != NULL;)
        g_ptr_array_add(paths, tl_scratch_path(scratch, name));
    return paths;
}

void tl_scratch_free(TlScratch *scratch)
{
    g_autoptr(GPtrArray) files = list_files(scratch);

    for (guint i = 0; i < files->len; i++)
        g_unlink(files->pdata[i]);
    g_rmdir(scratch->folder);
    g_free(scratch->folder);
    g_free(scratch);
}

TlStaging *tl_staging_new(const char *destination, GError **error)
{
    /* A link stays a link: it is the file behind it that is replaced. */
    g_autofree char *real = realpath(destination, NULL);
    g_autofree char *target = g_canonicalize_filename(real ? real : destination, NULL);
    g_autofree char *parent = g_path_get_dirname(target);
    g_autofree char *name = g_path_get_basename(target);

    if (real != NULL && !g_file_test(real, G_FILE_TEST_IS_REGULAR)) {
        tl_fail(error, TL_ERROR_FAILED, _("This is a folder or device; name a file to write"));
        return NULL;
    }
    if (real != NULL && g_access(real, W_OK) != 0) {
        tl_fail(error, TL_ERROR_FAILED, _("Cannot replace the file: %s"), g_strerror(errno));
        return NULL;
    }

    TlScratch *scratch = tl_scratch_new_in(parent, error);
    if (scratch == NULL)
        return NULL;

    TlStaging *staging = g_new(TlStaging, 1);
    staging->scratch = scratch;
    staging->path = tl_scratch_path(scratch, name);
    staging->retired = g_ptr_array_new_with_free_func(g_free);
    staging->destination = g_steal_pointer(&target);
    return staging;
}

const char *tl_staging_path(const TlStaging *staging)
{
    return staging->path;
}

gboolean tl_staging_write(TlStaging *staging, const char *ending, const GString *contents,
                          GError **error)
{
    g_autofree char *companion = ending ? tl_path_with_ending(staging->path, ending) : NULL;
    FILE *file = g_fopen(companion ? companion : staging->path, "wbe");

    if (file == NULL)
        return tl_fail_errno(error);

    gboolean whole = fwrite(contents->str, 1, contents->len, file) == contents->len;
    return (fclose(file) == 0 && whole) || tl_fail_errno(error);
}

/* The bytes reach the disk before they replace any: a power cut leaves the old file or the new. */
static gboolean move_into_place(const char *from, const char *to, GError **error)
{
    GStatBuf old;

    if (g_stat(to, &old) == 0) {
        int file = g_open(from, O_RDONLY | O_CLOEXEC, 0);
        gboolean flushed = file >= 0 && (fsync(file) == 0 || errno == EINVAL);

        if (!flushed)
            tl_fail_errno(error);
        if (file >= 0)
            close(file);
        if (!flushed)
            return FALSE;
        g_chmod(from, old.st_mode & 0777);
    }
    return g_rename(from, to) == 0 || tl_fail_errno(error);
}

gboolean tl_staging_finds(const TlStaging *staging, const char *ending)
{
    g_autofree char *path = tl_path_with_ending(staging->destination, ending);

    return g_file_test(path, G_FILE_TEST_EXISTS);
}

void tl_staging_retire(TlStaging *staging, const char *ending)
{
    g_ptr_array_add(staging->retired, tl_path_with_ending(staging->destination, ending));
}

/* Whoever names a file agrees to replace it with its companions, but not someone else's files. */
static gboolean check_companions(const TlStaging *staging, const GPtrArray *staged,
                                 const char *parent, GError **error)
{
    for (guint i = 0; i < staged->len && !g_file_test(staging->destination, G_FILE_TEST_EXISTS);
         i++) {
        g_autofree char *name = g_path_get_basename(staged->pdata[i]);
        g_autofree char *target = g_build_filename(parent, name, NULL);
        g_autofree char *shown = g_filename_display_name(name);

        if (g_file_test(target, G_FILE_TEST_EXISTS))
            return tl_fail(error, TL_ERROR_INVALID,
                           _("This would also replace “%s”; choose another name"), shown);
    }
    return TRUE;
}

gboolean tl_staging_commit(TlStaging *staging, GError **error)
{
    g_autoptr(GPtrArray) staged = list_files(staging->scratch);
    g_autofree char *parent = g_path_get_dirname(staging->destination);

    if (!check_companions(staging, staged, parent, error))
        return FALSE;
    for (guint i = 0; i < staged->len; i++) {
        g_autofree char *name = g_path_get_basename(staged->pdata[i]);
        g_autofree char *target = g_build_filename(parent, name, NULL);

        if (!g_str_equal(staged->pdata[i], staging->path) &&
            !move_into_place(staged->pdata[i], target, error))
            return FALSE;
    }
    for (guint i = 0; i < staging->retired->len; i++)
        g_unlink(staging->retired->pdata[i]);
    return move_into_place(staging->path, staging->destination, error);
}

void tl_staging_free(TlStaging *staging)
{
    tl_scratch_free(staging->scratch);
    g_ptr_array_unref(staging->retired);
    g_free(staging->destination);
    g_free(staging->path);
    g_free(staging);
}
