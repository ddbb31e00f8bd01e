/* Readings in columns: CSV and its kin, Geosoft XYZ and MagMap's exports. */
#include "core/formats/readings/columns.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <string.h>

#include "core/formats/readings/time-column.h"
#include "core/formats/table/names.h"
#include "core/formats/table/relay.h"

#define ROWS_AT_A_TIME 1024
#define ROW_LENGTH_DOUBT 1.5 /* how much longer or shorter than the first rows the rest may be */
#define LEAST_DUMMY 1e30     /* Geosoft writes -1e32 for no value, and Surfer 1.70141e38 */

/* Rows of one kind that are not as they should be. */
typedef struct {
    guint count, first_line;
} Oddities;

typedef struct {
    const TlSource *source;
    TlTable *table;
    TlPositionColumns positions;
    TlSurveyColumns columns;
    TlTimeColumn *times;
    TlReadings *readings;
    guint width;
    double likely_rows; /* by the size of the file */
    guint count;        /* rows filled in */
    guint usual_cells;  /* that a row has at least, where spaces part them */

    gboolean at_break;
    GString *line_name;
    GString *zone_name;
    TlUtm zone; /* that it stands for */
    Oddities texts, shifted, garbled;
} Survey;

static void survey_clear(Survey *survey)
{
    tl_position_columns_clear(&survey->positions);
    g_clear_pointer(&survey->readings, tl_readings_unref);
    g_clear_pointer(&survey->times, tl_time_column_free);
    g_string_free(survey->line_name, TRUE);
    g_string_free(survey->zone_name, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Survey, survey_clear)

static void note(Oddities *oddities, const TlRow *row)
{
    if (oddities->count++ == 0)
        oddities->first_line = row->line;
}

static gboolean is_plain(TlSpan span)
{
    return span.count == 1 && !span.negated && !span.packed;
}

static TlPoint read_position(Survey *survey, const TlRow *row)
{
    const TlPositionColumns *columns = &survey->positions;
    TlPoint point = {tl_table_value(survey->table, row, columns->east.first),
                     tl_table_value(survey->table, row, columns->north.first)};
    gboolean is_read =
        is_plain(columns->east) && is_plain(columns->north) && !isnan(point.x + point.y);
    const char *zone = tl_row_cell(row, columns->zone);
    TlLonLat place;

    if (is_read && columns->kind == TL_POSITION_PAIR)
        return point;
    if (is_read && columns->kind == TL_POSITION_ZONED &&
        g_str_equal(zone, survey->zone_name->str) &&
        tl_utm_to_lonlat((TlUtm){survey->zone.zone, survey->zone.south, point.x, point.y}, &place))
        return (TlPoint){place.lon, place.lat};
    if (tl_row_cell(row, columns->east.first)[0] == '\0' ||
        !tl_position_read(survey->table, columns, row, &point, NULL))
        return (TlPoint){NAN, NAN};
    if (columns->kind == TL_POSITION_ZONED) {
        g_string_assign(survey->zone_name, zone);
        survey->zone = (TlUtm){(int)g_ascii_strtoll(zone, NULL, 10), point.y < 0};
    }
    return point;
}

static gboolean is_dummy(double value)
{
    return fabs(value) >= LEAST_DUMMY || value == -9999 || value == -99999 || value == -999999;
}

static void read_channels(Survey *survey, const TlRow *row, guint index)
{
    const TlSurveyColumns *columns = &survey->columns;
    gboolean lost_lock = FALSE;

    for (guint i = 0; i < columns->channel_count; i++) {
        double value = tl_table_value(survey->table, row, columns->channels[i].column);
        gboolean is_lost = value == 0 && columns->channels[i].is_total_field;

        if (isnan(value) && strpbrk(tl_row_cell(row, columns->channels[i].column), "0123456789"))
            note(&survey->garbled, row);
        lost_lock |= is_lost;
        if (!is_lost && !is_dummy(value))
            survey->readings->values[i][index] = value;
    }
    for (guint i = 0; lost_lock && i < columns->channel_count; i++) {
        if (columns->channels[i].is_gradient)
            survey->readings->values[i][index] = NAN;
    }
}

static void read_row(Survey *survey, const TlRow *row, guint index)
{
    TlSurveyColumns *columns = &survey->columns;
    TlReadings *readings = survey->readings;

    if (!survey->source->is_for_joining) {
        TlPoint point = read_position(survey, row);
        readings->at[index] = (TlLonLat){point.x, point.y};
    }
    if (readings->time != NULL)
        readings->time[index] = tl_time_column_read(survey->times, row, index);
    if (columns->fix.column != TL_NO_COLUMN)
        readings->traits[TL_TRAIT_FIX][index] =
            tl_fix_column_read(&columns->fix, survey->table, row);
    for (TlTrait trait = 0; trait < TL_TRAITS; trait++) {
        if (columns->traits[trait] != TL_NO_COLUMN)
            readings->traits[trait][index] =
                (float)tl_table_value(survey->table, row, columns->traits[trait]);
    }
    read_channels(survey, row, index);

    const char *line = tl_row_cell(row, columns->line);
    if (line[0] != '\0' && !g_str_equal(line, survey->line_name->str)) {
        g_string_assign(survey->line_name, line);
        readings->starts_line[index] = index > 0;
    }
}

static gboolean is_all_text(const Survey *survey, const TlRow *row)
{
    for (guint i = 0; i < row->count; i++) {
        const char *cell = row->cells[i];

        if (!isnan(row->numbers[i]) || (row->count > 1 && g_ascii_isdigit(cell[0])) ||
            !isnan(tl_table_value(survey->table, row, i)) ||
            (i == survey->positions.east.first && row->count >= survey->width &&
             strpbrk(cell, "0123456789") != NULL))
            return FALSE;
    }
    return TRUE;
}

static gboolean is_other_header(const TlRow *row)
{
    guint known = 0, strength = 0;

    for (guint i = 0; i < row->count; i++)
        known += tl_column_meaning(row->cells[i], &strength) != TL_COLUMN_OTHER && strength > 1;
    return known >= 2;
}

/* With a cell too many or too few, there is no telling which is which. */
static gboolean is_shifted(const Survey *survey, const TlRow *row)
{
    return row->count < survey->usual_cells ||
           !isnan(tl_table_value(survey->table, row, survey->width));
}

static gboolean check_size(const Survey *survey, double rows, GError **error)
{
    double most = MIN(TL_READINGS_MAX,
                      TL_READINGS_MAX_VALUES / (double)MAX(survey->columns.channel_count, 1));

    return rows <= most ||
           tl_fail(error, TL_ERROR_LIMIT,
                   _("The file has more than %.0f readings, the limit with its channels; split it "
                     "into parts"),
                   floor(most));
}

static gboolean take_row(const TlRow *row, gpointer data, GError **error)
{
    Survey *survey = data;
    TlReadings *readings = survey->readings;

    survey->at_break |= row->follows_header;
    if (row->comments != NULL)
        tl_time_column_heed(survey->times, row->comments);
    if (tl_row_announces_line(row))
        return survey->at_break = TRUE;

    gboolean is_text = is_all_text(survey, row);
    if (is_text && is_other_header(row))
        return tl_fail(error, TL_ERROR_FORMAT,
                       _("Line %u is a header with other columns; split the file there"),
                       row->line);
    if ((is_text && row->count < survey->width) ||
        (g_ascii_isalpha(row->cells[0][0]) && tl_row_is_total(row))) {
        note(&survey->texts, row);
        return survey->at_break = TRUE;
    }
    if (!check_size(survey, survey->count + 1, error))
        return FALSE;
    if (survey->count == readings->count)
        tl_readings_grow(readings, ROWS_AT_A_TIME);
    readings->starts_line[survey->count] = survey->at_break && survey->count > 0;
    survey->at_break = FALSE;
    if (is_shifted(survey, row))
        note(&survey->shifted, row);
    else
        read_row(survey, row, survey->count);
    survey->count++;
    return TRUE;
}

static gboolean is_empty(const double *values, guint count)
{
    for (guint i = 0; i < count; i++) {
        if (!isnan(values[i]))
            return FALSE;
    }
    return TRUE;
}

/* A dead sensor's channel stays, or the ground that it passed over would count as surveyed. */
static void drop_empty_channels(Survey *survey)
{
    TlReadings *readings = survey->readings;
    guint kept = 0;

    for (guint i = 0; i < survey->columns.channel_count; i++) {
        TlChannelRank rank = survey->columns.channels[i].rank;
        char *name = g_steal_pointer(&readings->channels[i]);
        double *values = g_steal_pointer(&readings->values[i]);

        if ((rank == TL_CHANNEL_AUXILIARY || (rank == TL_CHANNEL_UNKNOWN && kept > 0)) &&
            is_empty(values, readings->count)) {
            g_free(name);
            g_free(values);
            continue;
        }
        readings->channels[kept] = name;
        readings->values[kept++] = values;
    }
}

static void warn_of_oddities(const Survey *survey)
{
    GPtrArray *warnings = survey->source->warnings;

    if (survey->texts.count > 0)
        tl_warn(warnings,
                ngettext("%u line is a remark or a total, and was left out (line %u)",
                         "%u lines are remarks or totals, and were left out (the first is line %u)",
                         survey->texts.count),
                survey->texts.count, survey->texts.first_line);
    if (survey->garbled.count > 0)
        tl_warn(warnings,
                ngettext("%u value is not a number such as -1.5, and was not used (line %u)",
                         "%u values are not numbers such as -1.5, and were not used (the first is "
                         "on line %u)",
                         survey->garbled.count),
                survey->garbled.count, survey->garbled.first_line);
    if (survey->shifted.count > 0)
        tl_warn(
            warnings,
            ngettext("%u row has too many or too few values, so none of them was used (line %u)",
                     "%u rows have too many or too few values, so none of them was used (the "
                     "first is line %u)",
                     survey->shifted.count),
            survey->shifted.count, survey->shifted.first_line);
}

/* Finds how many cells rows have, and refuses a file that is plainly too long before reading it. */
static gboolean measure_rows(Survey *survey, GError **error)
{
    guint width = survey->width, rows = 0, sampled = 0;
    g_autofree guint *ending_in_number = g_new0(guint, width + 1);
    gsize longest = 0;
    GStatBuf status;

    for (const TlRow *row; (row = tl_table_sample(survey->table, sampled)) != NULL; sampled++) {
        if (tl_row_announces_line(row))
            continue;
        rows++;
        longest = MAX(longest, row->text->len + 2);
        if (row->count <= width && !g_ascii_isalpha(row->cells[row->count - 1][0]))
            ending_in_number[row->count]++;
    }
    for (guint cells = 1; cells <= width && tl_table_is_spaced(survey->table); cells++) {
        if (2 * ending_in_number[cells] > rows)
            survey->usual_cells = cells;
    }

    if (survey->usual_cells > 0 && survey->usual_cells < width)
        tl_warn(survey->source->warnings,
                _("The header has %u names, but rows have %u values; if a name has a space in it, "
                  "those after it are on the wrong columns"),
                width, survey->usual_cells);
    if (rows > 0 && g_stat(survey->source->path, &status) == 0)
        survey->likely_rows = (double)status.st_size / (double)longest;
    return check_size(survey, survey->likely_rows / ROW_LENGTH_DOUBT, error);
}

static gboolean begin(Survey *survey, gboolean is_xyz, GError **error)
{
    const TlSource *source = survey->source;
    TlSurveyColumns *columns = &survey->columns;

    if (tl_table_sample(survey->table, 0) == NULL)
        return tl_fail(error, TL_ERROR_FORMAT, _("The table has no rows"));
    if ((!source->is_for_joining &&
         !tl_source_find_positions(source, survey->table, is_xyz, &survey->positions, error)) ||
        !tl_survey_columns_find(source, survey->table, &survey->positions, columns, error) ||
        !measure_rows(survey, error))
        return FALSE;
    if (source->is_for_joining && columns->time == TL_NO_COLUMN) {
        g_autofree char *listed = tl_table_list_columns(survey->table);
        return tl_ask(error, "time-column", _("It is not clear which column holds the times (%s)"),
                      listed);
    }

    g_auto(GStrv) names = tl_channel_names(survey->table, columns);
    const char *format = is_xyz ? "xyz" : columns->is_magmap ? "magmap" : "csv";
    survey->readings = tl_source_new_readings(source, format, (const char *const *)names);
    survey->times = tl_time_column_new(survey->table, columns);
    survey->readings->simulated = columns->simulated;
    if (columns->time != TL_NO_COLUMN)
        tl_readings_add_time(survey->readings);
    for (TlTrait trait = 0; trait < TL_TRAITS; trait++) {
        if ((trait == TL_TRAIT_FIX ? columns->fix.column : columns->traits[trait]) != TL_NO_COLUMN)
            tl_readings_add_trait(survey->readings, trait);
    }
    tl_readings_reserve(survey->readings, (guint)(survey->likely_rows * ROW_LENGTH_DOUBT));
    return TRUE;
}

TlReadings *tl_read_survey_table(const TlSource *source, TlTable *table, gboolean is_xyz,
                                 GError **error)
{
    g_auto(Survey) survey = {source, table, .width = tl_table_width(table),
                             .line_name = g_string_new(NULL), .zone_name = g_string_new(NULL)};

    if (!begin(&survey, is_xyz, error) ||
        !tl_table_take_rows(table, take_row, &survey, source->cancellable, error))
        return NULL;
    survey.readings->count = survey.count;
    warn_of_oddities(&survey);
    drop_empty_channels(&survey);
    if (survey.readings->time != NULL)
        tl_time_column_finish(survey.times, survey.readings, source->warnings);
    if (source->is_for_joining)
        return g_steal_pointer(&survey.readings);
    if (survey.columns.fix.column != TL_NO_COLUMN)
        tl_fix_column_finish(&survey.columns.fix, table, survey.readings, source->warnings);
    return tl_source_place(source, &survey.positions, survey.readings, error)
               ? g_steal_pointer(&survey.readings)
               : NULL;
}
