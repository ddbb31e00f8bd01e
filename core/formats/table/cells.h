/* One line of a table, cut into cells, and the numbers in them. */
#pragma once

#include <glib.h>

#define TL_ROW_MAX_CELLS 4096

/* Separators that are not one character. */
#define TL_SEPARATOR_SPACES ' '
#define TL_SEPARATOR_COMMA_SPACE '_' /* ", " between numbers that have decimal commas */

typedef struct {
    guint line;  /* from 1 */
    guint count; /* up to the last cell that is not empty */
    char **cells;
    double *numbers; /* of cells that were read while cutting; NaN for the others */
    guint capacity;
    GString *text; /* that the cells point into */

    gboolean follows_header; /* a repeat of it */
    char *comments;          /* those since the row before, a line each; or NULL */
} TlRow;

TlRow *tl_row_new(void);
void tl_row_copy(TlRow *row, const TlRow *from);
void tl_row_free(TlRow *row);

/* Cuts `text` into cells, trimmed and unquoted. FALSE where a quotation is still open at the end.
 */
gboolean tl_row_split(TlRow *row, char separator);

/* "" past the last. */
static inline const char *tl_row_cell(const TlRow *row, guint column)
{
    return column < row->count ? row->cells[column] : "";
}

/* Whether it starts with "Total", "Mean" or the like. It must have a cell. */
gboolean tl_row_is_total(const TlRow *row);

typedef enum {
    TL_MARK_UNKNOWN = 0, /* a lone point or comma is the decimal mark */
    TL_MARK_POINT = 1,
    TL_MARK_COMMA = 2,
    TL_MARK_MIXED = 3, /* "1,234" is then no number */
} TlDecimalMark;

/*
 * As tl_row_split(), but reads the numbers on the way. Only for ASCII with no quotes: on anything
 * else it returns FALSE, and has spoilt `text`.
 */
gboolean tl_row_split_plain(TlRow *row, char separator, TlDecimalMark mark);

/* Reads "1234.5", "1234,5", "1,234.5", "1.234,5", "1 234,5" or "−1.2e3". */
gboolean tl_cell_number(const char *cell, TlDecimalMark mark, double *value);

/* The mark that the cell proves, if any: "1,234" proves none. */
TlDecimalMark tl_cell_mark(const char *cell);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlRow, tl_row_free)
