/* A text file, a line at a time in constant memory. Lines end in LF, CRLF or CR. */
#pragma once

#include "core/formats/file.h"

#define TL_MAX_LINE (8 * TL_MEGABYTE)

typedef enum {
    TL_LINES_STRICT, /* a NUL byte is damage */
    TL_LINES_NOISY,  /* it is a space, as receivers mix binary messages with their text */
} TlLinesKind;

typedef struct TlLines TlLines;

/* `encoding` is as in TlReadOptions. */
TlLines *tl_lines_open(const char *path, const char *encoding, TlLinesKind kind, GError **error);
void tl_lines_free(TlLines *lines);

/* Appends a line to `text`. FALSE at the end, or with `error` set, which must not be NULL. */
gboolean tl_lines_next(TlLines *lines, GString *text, GError **error);

/* Of the last line read, from 1. */
guint tl_lines_number(const TlLines *lines);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlLines, tl_lines_free)
