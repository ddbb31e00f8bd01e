#include "core/formats/table/lines.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/error.h"
#include "core/formats/text.h"

#define BLOCK_SIZE 65536

struct TlLines {
    GInputStream *stream;
    TlLinesKind kind;
    char block[BLOCK_SIZE + 1];
    gsize next, end; /* what is still unread of the block */
    gboolean after_return;
    guint number;
};

TlLines *tl_lines_open(const char *path, const char *encoding, TlLinesKind kind, GError **error)
{
    GInputStream *stream = tl_text_open(path, encoding, error);

    if (stream == NULL)
        return NULL;

    TlLines *lines = g_new0(TlLines, 1);
    lines->stream = stream;
    lines->kind = kind;
    return lines;
}

void tl_lines_free(TlLines *lines)
{
    g_object_unref(lines->stream);
    g_free(lines);
}

/* FALSE at the end of the file, or with `error` set. */
static gboolean refill(TlLines *lines, GError **error)
{
    g_autoptr(GError) cause = NULL;
    gssize size = g_input_stream_read(lines->stream, lines->block, BLOCK_SIZE, NULL, &cause);

    if (size < 0)
        return tl_text_fail(error, cause);
    for (char *at = lines->block; (at = memchr(at, '\0', lines->block + size - at)) != NULL;) {
        if (lines->kind == TL_LINES_STRICT)
            return tl_fail(error, TL_ERROR_FORMAT, _("The file is damaged after line %u"),
                           lines->number);
        *at = ' ';
    }
    lines->next = 0;
    lines->end = size;
    lines->block[size] = '\0';
    return size > 0;
}

gboolean tl_lines_next(TlLines *lines, GString *text, GError **error)
{
    gsize start = text->len;

    for (;;) {
        if (lines->next == lines->end && !refill(lines, error)) {
            if (*error != NULL || text->len == start)
                return FALSE;
            break;
        }
        if (lines->after_return) {
            lines->after_return = FALSE;
            lines->next += lines->block[lines->next] == '\n';
        }

        const char *from = lines->block + lines->next;
        gsize length = strcspn(from, "\r\n\x1A");
        g_string_append_len(text, from, (gssize)length);
        lines->next += length;
        if (text->len > TL_MAX_LINE)
            return tl_fail(error, TL_ERROR_LIMIT,
                           _("Line %u is too long, or a quotation is never closed"),
                           lines->number + 1);
        if (lines->next < lines->end) {
            lines->after_return = lines->block[lines->next++] == '\r';
            break;
        }
    }
    lines->number++;
    return TRUE;
}

guint tl_lines_number(const TlLines *lines)
{
    return lines->number;
}
