/* What each column of a survey's table holds. */
#pragma once

#include "core/formats/readings/fix.h"
#include "core/formats/readings/source.h"
#include "core/formats/table/moment.h"

/* The likeliest to be mapped come first. */
typedef enum {
    TL_CHANNEL_SENSOR,    /* named as a sensor's reading */
    TL_CHANNEL_UNKNOWN,   /* numbers under any other name */
    TL_CHANNEL_AUXILIARY, /* heights, dilutions, attitudes */
    TL_CHANNEL_NOT,       /* text, counters, dates, more coordinates */
} TlChannelRank;

typedef struct {
    guint column;
    TlChannelRank rank;
    gboolean is_total_field; /* MagMap's, which is 0 where the magnetometer lost its lock */
    gboolean is_gradient;    /* of those */
} TlChannelColumn;

/* Each column is TL_NO_COLUMN where there is none. */
typedef struct {
    guint time, date, line;
    gboolean has_clock; /* the times are not plain numbers */
    gboolean has_dates; /* in either column, and in an order that is known */
    TlDateOrder order;

    TlFixColumn fix;
    guint traits[TL_TRAITS]; /* but for the fix */

    TlChannelColumn channels[TL_READINGS_MAX_CHANNELS];
    guint channel_count;

    gboolean is_magmap;
    gboolean simulated;
} TlSurveyColumns;

/* Those that `positions` uses are passed over. Fails only where the options name a column badly. */
gboolean tl_survey_columns_find(const TlSource *source, const TlTable *table,
                                const TlPositionColumns *positions, TlSurveyColumns *columns,
                                GError **error);

/* Takes "20240131" and a spreadsheet's "45322" too. NaN where the cell is no date. */
double tl_date_read(const char *cell, TlDateOrder order);

/* Whether MagMap gives that name to a magnetometer's readings. */
gboolean tl_column_is_magmaps(const char *name);

/* By its name and the sampled rows. */
TlChannelColumn tl_channel_column_rate(const TlTable *table, guint column);

/* Each different, and a column's number where it has no name. Free with g_strfreev(). */
char **tl_channel_names(const TlTable *table, const TlSurveyColumns *columns);
