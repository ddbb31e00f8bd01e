/* A table, cell by cell, as CSV, Geosoft XYZ or a column log. */
#pragma once

#include "core/report/spool.h"

#define TL_EXACT (-1) /* for `decimals`: as many as it takes to read back the same */

typedef struct {
    TlSpool *spool;
    TlSyntax syntax;
    gboolean is_open; /* the row has a cell */
} TlRows;

/* In the job's syntax. `ending` is as for a spool. */
TlRows *tl_rows_new(const TlProductJob *job, const char *ending, GError **error);
void tl_rows_free(TlRows *rows);

/*
 * Starts the row that names the columns. Geosoft XYZ has comments above it, which say what the
 * survey is and that its coordinates are in `system`.
 */
void tl_rows_start_header(TlRows *rows, const TlReview *review, const char *system);

/* Announces a survey line, where the syntax does that in a row of its own. */
void tl_rows_start_line(TlRows *rows, guint number);

/* What is not finite, or is "", is written as missing. */
void tl_rows_add_number(TlRows *rows, double value, int decimals);
void tl_rows_add_text(TlRows *rows, const char *text);

/* Text of our own, which needs no escaping. */
void tl_rows_add_word(TlRows *rows, const char *word);

gboolean tl_rows_end_row(TlRows *rows, GError **error);
gboolean tl_rows_finish(TlRows *rows, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlRows, tl_rows_free)
