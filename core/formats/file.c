#include "core/formats/file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#include "core/base/error.h"

struct TlStaging {
    char *destination;
    char *folder;
    char *path;
};

void tl_warn(GPtrArray *warnings, const char *format, ...)
{
    va_list arguments;

    if (warnings == NULL)
        return;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!g_ptr_array_find_with_equal_func(warnings, text, g_str_equal, NULL))
        g_ptr_array_add(warnings, g_utf8_make_valid(text, -1));
}

/* Messages quote files, whose bytes may be anything. */
G_GNUC_PRINTF(3, 0)
static void set_error(GError **error, int code, const char *format, va_list arguments)
{
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    g_autofree char *valid = g_utf8_make_valid(text, -1);

    g_set_error_literal(error, TL_ERROR, code, valid);
}

gboolean tl_fail(GError **error, int code, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    set_error(error, code, format, arguments);
    va_end(arguments);
    return FALSE;
}

gboolean tl_ask(GError **error, const char *option, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    set_error(error, TL_ERROR_AMBIGUOUS, format, arguments);
    va_end(arguments);
    tl_error_set_parameter(error, option);
    return FALSE;
}

gboolean tl_fail_errno(GError **error)
{
    return tl_fail(error, TL_ERROR_FAILED, "%s", g_strerror(errno));
}

void tl_error_name_file(GError **error, const char *path)
{
    g_autofree char *name = g_filename_display_name(path);

    g_prefix_error(error, "%s: ", name);
}

static const char *find_dot(const char *path)
{
    const char *dot = strrchr(path, '.');

    return dot != NULL && strchr(dot, '/') == NULL ? dot : NULL;
}

gboolean tl_path_has_extension(const char *path, const char *extension)
{
    const char *dot = find_dot(path);

    return dot != NULL && g_ascii_strcasecmp(dot + 1, extension) == 0;
}

char *tl_path_with_ending(const char *path, const char *ending)
{
    const char *dot = find_dot(path);

    return g_strdup_printf("%.*s%s", (int)(dot ? (gsize)(dot - path) : strlen(path)), path, ending);
}

gboolean tl_file_check(const char *path, goffset limit, GError **error)
{
    GStatBuf status;

    if (g_stat(path, &status) != 0 || g_access(path, R_OK) != 0)
        return tl_fail_errno(error);
    if (S_ISDIR(status.st_mode))
        return tl_fail(error, TL_ERROR_FORMAT, _("This is a folder; choose a file in it"));
    if (!S_ISREG(status.st_mode))
        return tl_fail(error, TL_ERROR_FORMAT, _("This is a pipe or device, not a file"));
    if (status.st_size == 0)
        return tl_fail(error, TL_ERROR_FORMAT, _("The file is empty"));
    if (status.st_size <= limit)
        return TRUE;

    g_autofree char *size = g_format_size(status.st_size);
    g_autofree char *most = g_format_size(limit);
    return tl_fail(error, TL_ERROR_LIMIT,
                   _("The file is too large: %s, and the limit for its format is %s; save just "
                     "the part that you need"),
                   size, most);
}

GBytes *tl_file_read_head(const char *path, gsize size, GError **error)
{
    if (!tl_file_check(path, G_MAXOFFSET, error))
        return NULL;

    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GFileInputStream) stream = g_file_read(file, NULL, error);
    return stream ? g_input_stream_read_bytes(G_INPUT_STREAM(stream), size, NULL, error) : NULL;
}

TlStaging *tl_staging_new(const char *destination, GError **error)
{
    /* A link stays a link: it is the file behind it that is replaced. */
    g_autofree char *real = realpath(destination, NULL);
    g_autofree char *target = g_canonicalize_filename(real ? real : destination, NULL);
    g_autofree char *parent = g_path_get_dirname(target);
    g_autofree char *name = g_path_get_basename(target);
    g_autofree char *folder = g_build_filename(parent, ".towline-XXXXXX", NULL);

    if (real != NULL && !g_file_test(real, G_FILE_TEST_IS_REGULAR)) {
        tl_fail(error, TL_ERROR_FAILED, _("This is a folder or device; name a file to write"));
        return NULL;
    }
    if ((real != NULL && g_access(real, W_OK) != 0) || g_mkdtemp(folder) == NULL) {
        tl_fail(error, TL_ERROR_FAILED, _("Cannot write there: %s"), g_strerror(errno));
        return NULL;
    }

    TlStaging *staging = g_new(TlStaging, 1);
    staging->path = g_build_filename(folder, name, NULL);
    staging->folder = g_steal_pointer(&folder);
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

static GPtrArray *list_staged(const TlStaging *staging)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GDir) folder = g_dir_open(staging->folder, 0, NULL);

    for (const char *name; folder != NULL && (name = g_dir_read_name(folder)) != NULL;)
        g_ptr_array_add(paths, g_build_filename(staging->folder, name, NULL));
    return paths;
}

gboolean tl_staging_commit(TlStaging *staging, GError **error)
{
    g_autoptr(GPtrArray) staged = list_staged(staging);
    g_autofree char *parent = g_path_get_dirname(staging->destination);

    for (guint i = 0; i < staged->len; i++) {
        g_autofree char *name = g_path_get_basename(staged->pdata[i]);
        g_autofree char *target = g_build_filename(parent, name, NULL);

        if (!g_str_equal(staged->pdata[i], staging->path) &&
            !move_into_place(staged->pdata[i], target, error))
            return FALSE;
    }
    return move_into_place(staging->path, staging->destination, error);
}

void tl_staging_free(TlStaging *staging)
{
    g_autoptr(GPtrArray) staged = list_staged(staging);

    for (guint i = 0; i < staged->len; i++)
        g_unlink(staged->pdata[i]);
    g_rmdir(staging->folder);
    g_free(staging->destination);
    g_free(staging->folder);
    g_free(staging->path);
    g_free(staging);
}
