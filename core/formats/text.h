/* Text files as people save them: with a byte-order mark, in UTF-16 or in a Windows code page. */
#pragma once

#include "core/formats/file.h"

/*
 * The file's text, with no byte-order mark. It is UTF-8 unless the file is in an unmarked code page
 * and `encoding` is NULL; tl_text_mend() then finishes the job.
 */
GInputStream *tl_text_open(const char *path, const char *encoding, GError **error);

/* Reads `text` as Windows-1252 if it is not UTF-8, and warns that it did. */
void tl_text_mend(GString *text, GPtrArray *warnings);

/* The first `most` bytes or fewer, as UTF-8. A NUL byte is an error: the file is not text. */
GString *tl_text_read(const char *path, const char *encoding, gsize most, GPtrArray *warnings,
                      GError **error);

/* Sets the error for a failure to read from tl_text_open()'s stream, and returns FALSE. */
gboolean tl_text_fail(GError **error, GError *cause);

/* Splits at LF, CRLF or CR. Free with g_strfreev(). */
char **tl_text_lines(const char *text);

/* The contents of the .prj file beside `path`, or NULL. Free it. */
char *tl_text_companion_crs(const char *path);
