#include "core/formats/text.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/error.h"

#define SNIFFED_BYTES 256

static const struct {
    const char *bytes;
    gsize size;
    const char *encoding;
} MARKS[] = {
    {"\xEF\xBB\xBF", 3, "UTF-8"}, {"\xFF\xFE\0\0", 4, "UTF-32LE"}, {"\0\0\xFE\xFF", 4, "UTF-32BE"},
    {"\xFF\xFE", 2, "UTF-16LE"},  {"\xFE\xFF", 2, "UTF-16BE"},
};

/* NULL where the bytes do not tell. Unmarked UTF-16 shows by a zero in most pairs of bytes. */
static const char *sniff_encoding(GBytes *head, gsize *mark_size)
{
    gsize size = 0;
    const char *bytes = g_bytes_get_data(head, &size);
    gsize zeros[2] = {0, 0};

    for (guint i = 0; i < G_N_ELEMENTS(MARKS); i++) {
        if (size >= MARKS[i].size && memcmp(bytes, MARKS[i].bytes, MARKS[i].size) == 0) {
            *mark_size = MARKS[i].size;
            return MARKS[i].encoding;
        }
    }
    for (gsize i = 0; i < size; i++)
        zeros[i % 2] += bytes[i] == '\0';
    if (zeros[0] + zeros[1] <= size / 4 || MIN(zeros[0], zeros[1]) > size / 32)
        return NULL;
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

GInputStream *tl_text_open(const char *path, const char *encoding, GError **error)
{
    g_autoptr(GBytes) head = tl_file_read_head(path, SNIFFED_BYTES, error);
    gsize mark_size = 0;

    if (head == NULL)
        return NULL;

    const char *sniffed = sniff_encoding(head, &mark_size);
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GInputStream) stream = G_INPUT_STREAM(g_file_read(file, NULL, error));
    if (stream == NULL || g_input_stream_skip(stream, mark_size, NULL, error) < 0)
        return NULL;
    if (sniffed != NULL)
        encoding = sniffed;
    if (encoding == NULL || g_str_equal(encoding, "UTF-8"))
        return g_steal_pointer(&stream);

    g_autoptr(GCharsetConverter) converter = g_charset_converter_new("UTF-8", encoding, NULL);
    if (converter == NULL) {
        tl_fail(error, TL_ERROR_INVALID,
                _("“%s” is not a known encoding; try one such as windows-1250"), encoding);
        tl_error_set_parameter(error, "encoding");
        return NULL;
    }
    return g_converter_input_stream_new(stream, G_CONVERTER(converter));
}

void tl_text_mend(GString *text, GPtrArray *warnings)
{
    if (g_utf8_validate_len(text->str, text->len, NULL))
        return;

    /* Windows-1252 leaves five bytes undefined; Latin-1 takes any. */
    g_autofree char *mended =
        g_convert(text->str, (gssize)text->len, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
    if (mended == NULL)
        mended = g_convert(text->str, (gssize)text->len, "UTF-8", "ISO-8859-1", NULL, NULL, NULL);
    g_string_assign(text, mended != NULL ? mended : "");
    tl_warn(warnings, _("The text is not UTF-8 and was read as Windows-1252; if names look wrong, "
                        "state its encoding"));
}

gboolean tl_text_fail(GError **error, GError *cause)
{
    if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_PARTIAL_INPUT) ||
        g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_INVALID_DATA))
        return tl_fail(error, TL_ERROR_FORMAT,
                       _("The text is cut short, damaged or in another encoding"));
    g_propagate_error(error, g_error_copy(cause));
    return FALSE;
}

GString *tl_text_read(const char *path, const char *encoding, gsize most, GPtrArray *warnings,
                      GError **error)
{
    g_autoptr(GInputStream) stream = tl_text_open(path, encoding, error);
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GError) cause = NULL;
    char block[16384];

    if (stream == NULL)
        return NULL;
    while (text->len < most) {
        gssize size =
            g_input_stream_read(stream, block, MIN(sizeof block, most - text->len), NULL, &cause);
        if (size == 0)
            break;
        if (size < 0) {
            tl_text_fail(error, cause);
            return NULL;
        }
        if (memchr(block, '\0', size) != NULL) {
            tl_fail(error, TL_ERROR_FORMAT,
                    _("The file is damaged, or is not in a format that Towline reads"));
            return NULL;
        }
        g_string_append_len(text, block, size);
    }
    /* DOS programs end a file with Ctrl-Z. */
    if (text->len > 0 && text->str[text->len - 1] == '\x1A')
        g_string_truncate(text, text->len - 1);
    tl_text_mend(text, warnings);
    return g_steal_pointer(&text);
}

char **tl_text_lines(const char *text)
{
    GPtrArray *lines = g_ptr_array_new();

    while (*text != '\0') {
        gsize length = strcspn(text, "\r\n");

        g_ptr_array_add(lines, g_strndup(text, length));
        text += length;
        text += *text == '\r';
        text += *text == '\n';
    }
    g_ptr_array_add(lines, NULL);
    return (char **)g_ptr_array_free(lines, FALSE);
}

char *tl_text_companion_crs(const char *path)
{
    g_autofree char *companion = tl_path_find_companion(path, "prj");
    g_autofree char *shapefile = tl_path_find_companion(path, "shp");

    /* Beside a Shapefile it is that one's, and says nothing about others of the same name. */
    if (companion == NULL || (shapefile != NULL && !tl_path_has_extension(path, "shp")))
        return NULL;

    GString *text = tl_text_read(companion, NULL, TL_MEGABYTE, NULL, NULL);
    return text != NULL ? g_string_free(text, FALSE) : NULL;
}
