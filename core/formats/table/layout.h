/* How a table is laid out, from its first lines. For table.c. */
#pragma once

#include "core/formats/table/cells.h"

typedef struct {
    char separator;
    TlDecimalMark mark;
    guint width;      /* cells in most rows */
    guint title_end;  /* lines above the header */
    guint data_start; /* index of the first line of data */
    char **names;     /* or NULL; the caller's to free */
} TlLayout;

/* `lines` holds strings. FALSE where they have no rows of numbers. */
gboolean tl_layout_find(const GPtrArray *lines, TlLayout *layout);

/* The text after a comment's mark; NULL where the line is no comment. */
const char *tl_line_comment(const char *line);

/* How many cells hold a number or an angle; a whole place counts as two, and so does a geometry. */
guint tl_row_count_values(const TlRow *row);
