/* Which cells of a table hold positions, and in what system. */
#pragma once

#include "core/formats/import.h"
#include "core/formats/table/table.h"
#include "core/geo/coordinate.h"

/* Cells that are read as one value: "52.25", or "52", "15", "00", "N". */
typedef struct {
    guint first;
    guint count;
    gboolean negated; /* the header says west or south */
    gboolean packed;  /* the header says DD.MMSS */
} TlSpan;

typedef enum {
    TL_POSITION_PAIR,  /* `east` and `north` */
    TL_POSITION_PLACE, /* `east` is a whole place, as tl_place_parse() reads it */
    TL_POSITION_ZONED, /* UTM, with the zone in a cell of each row */
} TlPositionKind;

typedef struct {
    TlPositionKind kind;
    TlSpan east, north;
    guint zone;            /* the column */
    gboolean degrees;      /* the table shows that positions are longitudes and latitudes */
    char *crs;             /* the system that the file states, or NULL */
    double unit;           /* m, as the header states it; 0 where it does not */
    gboolean may_be_local; /* so small x and y are not swapped to fit the Earth */
} TlPositionColumns;

/*
 * `columns` starts out as zeros, but for any `crs` from a companion file and `may_be_local`. Fails
 * with TL_ERROR_AMBIGUOUS where neither the table nor `options` settle it.
 */
gboolean tl_position_columns_find(const TlTable *table, const TlReadOptions *options,
                                  TlPositionColumns *columns, GPtrArray *warnings, GError **error);
void tl_position_columns_clear(TlPositionColumns *columns);

/* Whether the column is one of those. */
gboolean tl_position_columns_use(const TlPositionColumns *columns, guint column);

/* East, then north, in the columns' system. The error names the line and the value. */
gboolean tl_position_read(const TlTable *table, const TlPositionColumns *columns, const TlRow *row,
                          TlPoint *point, GError **error);

/* One coordinate. `axis` gets what a hemisphere letter says, and `is_angle` whether it is marked
 * so.
 */
gboolean tl_span_read(const TlTable *table, const TlRow *row, TlSpan span, double *value,
                      TlAxis *axis, gboolean *is_angle);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TlPositionColumns, tl_position_columns_clear)
