/*
 * Tables of text as people save and type them, read a row at a time in constant memory.
 *
 * The encoding, separator, decimal mark and header are found from the first rows. Titles, comments,
 * empty rows and repeats of the header are passed over. For one thread at a time.
 */
#pragma once

#include <math.h>

#include "core/formats/table/cells.h"

#define TL_NO_COLUMN G_MAXUINT
#define TL_TABLE_SAMPLED_LINES 100

typedef struct TlTable TlTable;

/* `encoding` is as in TlReadOptions. `warnings` may be NULL, and must outlive the table. */
TlTable *tl_table_open(const char *path, const char *encoding, GPtrArray *warnings, GError **error);
void tl_table_free(TlTable *table);

guint tl_table_width(const TlTable *table);
gboolean tl_table_has_header(const TlTable *table);

/* Whether spaces part the cells, so that an empty one shifts those after it. */
gboolean tl_table_is_spaced(const TlTable *table);

/* "" where the column has no name. */
const char *tl_table_column_name(const TlTable *table, guint column);

/* By its name in any case, or its number from 1; or TL_NO_COLUMN. */
guint tl_table_find_column(const TlTable *table, const char *which);

/* The first few, by number and name, for a message. Free it. */
char *tl_table_list_columns(const TlTable *table);

/* The lines above the header, as one text. */
const char *tl_table_title(const TlTable *table);

/* The first rows of data, for working out what the columns hold. NULL past the last of them. */
const TlRow *tl_table_sample(const TlTable *table, guint index);

/* The next row, valid until the next call. NULL at the end, or with `error` set. */
const TlRow *tl_table_next(TlTable *table, GError **error);

/* The same, into a row of the caller's. `error` must not be NULL. */
gboolean tl_table_read_row(TlTable *table, TlRow *row, GError **error);

/* Reads a cell as a number, by the table's decimal mark. */
gboolean tl_table_number(const TlTable *table, const char *cell, double *value);

/* The number in a cell of a row, or NaN. */
static inline double tl_table_value(const TlTable *table, const TlRow *row, guint column)
{
    if (column >= row->count)
        return NAN;

    double value = row->numbers[column];
    return !isnan(value) || tl_table_number(table, row->cells[column], &value) ? value : NAN;
}

/* How many comments so far look like rows of data. */
guint tl_table_commented_rows(const TlTable *table);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlTable, tl_table_free)
