#include "core/formats/readings/time-column.h"

#include <glib/gi18n-lib.h>

/* Dates are kept apart, as the unit of the times is found last. They seldom change. */
typedef struct {
    guint first; /* reading */
    double midnight;
} Day;

struct TlTimeColumn {
    const TlTable *table;
    const TlSurveyColumns *columns;
    double midnight; /* from the last comment with a date */
    GArray *days;
};

TlTimeColumn *tl_time_column_new(const TlTable *table, const TlSurveyColumns *columns)
{
    TlTimeColumn *column = g_new(TlTimeColumn, 1);

    *column = (TlTimeColumn){table, columns, NAN, g_array_new(FALSE, FALSE, sizeof(Day))};
    return column;
}

void tl_time_column_free(TlTimeColumn *column)
{
    g_array_unref(column->days);
    g_free(column);
}

void tl_time_column_heed(TlTimeColumn *column, const char *comments)
{
    g_auto(GStrv) lines = g_strsplit(comments, "\n", -1);

    for (guint i = 0; lines[i] != NULL; i++) {
        if (g_ascii_strncasecmp(lines[i], "date ", 5) == 0)
            column->midnight = tl_date_read(g_strstrip(lines[i] + 5), TL_DATES_UNKNOWN);
    }
}

static void note_day(GArray *days, guint index, double midnight)
{
    const Day *last = days->len > 0 ? &g_array_index(days, Day, days->len - 1) : NULL;

    if (last == NULL || (last->midnight != midnight && !(isnan(midnight) && isnan(last->midnight))))
        g_array_append_vals(days, &(Day){index, midnight}, 1);
}

double tl_time_column_read(TlTimeColumn *column, const TlRow *row, guint index)
{
    const TlSurveyColumns *columns = column->columns;
    gboolean has_date_column = columns->date != TL_NO_COLUMN;
    TlMoment moment;

    note_day(column->days, index,
             has_date_column ? tl_date_read(tl_row_cell(row, columns->date), columns->order)
                             : column->midnight);
    if (!columns->has_clock)
        return tl_table_value(column->table, row, columns->time);
    if (!tl_moment_parse(tl_row_cell(row, columns->time), columns->order, &moment) ||
        !moment.has_clock)
        return NAN;
    return columns->has_dates && !has_date_column ? moment.midnight + moment.clock : moment.clock;
}

static void add_days(const GArray *days, TlReadings *readings)
{
    readings->is_dated = TRUE;
    for (guint i = 0, day = 0; i < readings->count; i++) {
        day += day + 1 < days->len && g_array_index(days, Day, day + 1).first == i;
        readings->time[i] += g_array_index(days, Day, day).midnight;
    }
}

void tl_time_column_finish(const TlTimeColumn *column, TlReadings *readings, GPtrArray *warnings)
{
    const TlSurveyColumns *columns = column->columns;
    gboolean has_date_column = columns->date != TL_NO_COLUMN;
    guint first = 0;

    while (first < readings->count && isnan(readings->time[first]))
        first++;
    if (first == readings->count) {
        g_clear_pointer(&readings->time, g_free);
        tl_warn(warnings,
                _("Column %u holds no times such as 12.5, 10:44:01.48 or 2024-01-31T10:44:01Z, and "
                  "was left out"),
                columns->time + 1);
        return;
    }
    if (columns->has_clock)
        readings->is_dated = columns->has_dates && !has_date_column;
    else
        tl_readings_scale_times(readings, tl_table_column_name(column->table, columns->time),
                                warnings);
    if (!readings->is_dated &&
        (has_date_column ? columns->has_dates
                         : !isnan(g_array_index(column->days, Day, 0).midnight)))
        add_days(column->days, readings);
}
