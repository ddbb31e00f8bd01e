#include "core/formats/file.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#include "core/base/error.h"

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

char *tl_path_find_companion(const char *path, const char *extension)
{
    for (int upper = FALSE; upper <= TRUE; upper++) {
        g_autofree char *cased = upper ? g_ascii_strup(extension, -1) : g_strdup(extension);
        g_autofree char *ending = g_strconcat(".", cased, NULL);
        g_autofree char *companion = tl_path_with_ending(path, ending);

        if (g_file_test(companion, G_FILE_TEST_IS_REGULAR))
            return g_steal_pointer(&companion);
    }
    return NULL;
}

char *tl_file_sha256(const char *path, GCancellable *cancellable, GError **error)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GInputStream) stream = G_INPUT_STREAM(g_file_read(file, cancellable, error));
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    guchar block[16384];
    gssize size = -1;

    while (stream != NULL &&
           (size = g_input_stream_read(stream, block, sizeof block, cancellable, error)) > 0)
        g_checksum_update(sum, block, size);
    return size == 0 ? g_strdup(g_checksum_get_string(sum)) : NULL;
}

gboolean tl_key_file_save_private(GKeyFile *file, const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *text = g_key_file_to_data(file, NULL, NULL);

    if (g_mkdir_with_parents(folder, 0700) != 0)
        return tl_fail_errno(error);
    return g_file_set_contents_full(
        path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE, 0600, error);
}
