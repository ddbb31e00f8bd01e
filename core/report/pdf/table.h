/* A table across the page, which has its header again on each page that it runs on to. */
#pragma once

#include "core/report/pdf/sheet.h"

#define TL_TABLE_MAX_COLUMNS 10
#define TL_TABLE_START 56.0 /* points that a header and its first row need */

typedef struct {
    const char *title;
    double width;       /* 0 for a share of what the others leave */
    gboolean is_number; /* on one line, to the right */
} TlTableColumn;

typedef struct {
    TlSheet *sheet;
    TlTableColumn columns[TL_TABLE_MAX_COLUMNS];
    guint count; /* of them */
    double size; /* of the type */
    guint rows;  /* so far */

    /* The row that is being filled. */
    char *cells[TL_TABLE_MAX_COLUMNS];
    guint32 stress[TL_TABLE_MAX_COLUMNS]; /* the colour of a bold cell, or 0 */
    guint filled;
} TlTable;

/* `columns` ends with a NULL title. */
TlTable tl_table_start(TlSheet *sheet, double size, const TlTableColumn *columns);

/* A row is drawn when its last cell is added. Stress is for the cell that comes next. */
void tl_table_stress(TlTable *table, guint32 colour);
void tl_table_add(TlTable *table, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A dash for NaN. */
void tl_table_add_number(TlTable *table, double value, int decimals);

/* Leaves some space below it. */
void tl_table_end(TlTable *table);
