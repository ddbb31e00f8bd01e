#include "core/formats/readings/columns.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/formats/table/names.h"

static const char TIME_WORDS[] =
    " time timestamp datetime utc utctime gpstime ftime localtime unix "
    "unixtime epoch tod sod hhmmss zeit uhrzeit tijd heure hora ";
static const char TIME_NAMES[] =
    " t ts tms s sec secs seconds millis elapsed elapseds secondsofday ";
static const char LINE_NAMES[] = " line lineno linenr linenum linenumber lineid linename profile "
                                 "transect traverse lane pass linie ";

typedef struct {
    const TlSource *source;
    const TlTable *table;
    const TlPositionColumns *positions;
    TlSurveyColumns *found;
} Search;

/* How many of the sampled cells of a column hold what. */
typedef struct {
    guint filled, numbers, clocks, dates, changes;
    TlDateOrder proved;
    gboolean needs_order;
} Contents;

double tl_date_read(const char *cell, TlDateOrder order)
{
    TlMoment moment;

    if (cell[0] != '\0' && cell[strspn(cell, "0123456789")] == '\0' && strlen(cell) <= 8) {
        int packed = (int)g_ascii_strtoll(cell, NULL, 10);

        if (strlen(cell) == 5 && packed > TL_SPREADSHEET_1970 && packed < 60000)
            return (packed - TL_SPREADSHEET_1970) * TL_DAY;
        return packed >= 19000000 ? tl_midnight(packed / 10000, packed / 100 % 100, packed % 100)
                                  : NAN;
    }
    return tl_moment_parse(cell, order, &moment) ? moment.midnight : NAN;
}

static Contents inspect(const TlTable *table, guint column)
{
    Contents contents = {0};
    const char *last = "";
    const TlRow *row = NULL;

    for (guint i = 0; (row = tl_table_sample(table, i)) != NULL; i++) {
        const char *cell = tl_row_cell(row, column);
        TlMoment moment;

        if (cell[0] == '\0' || tl_row_announces_line(row))
            continue;
        contents.filled++;
        contents.changes += !g_str_equal(cell, last);
        last = cell;
        if (!isnan(tl_table_value(table, row, column))) {
            contents.numbers++;
        } else if (tl_moment_parse(cell, TL_DATES_UNKNOWN, &moment)) {
            contents.clocks += moment.has_clock;
            contents.dates += moment.has_date;
            contents.proved |= moment.proves;
            contents.needs_order |= moment.has_date && isnan(moment.midnight);
        }
    }
    return contents;
}

static gboolean is_free(const Search *search, guint column)
{
    const TlSurveyColumns *found = search->found;

    for (TlTrait trait = 0; trait < TL_TRAITS; trait++) {
        if (found->traits[trait] == column)
            return FALSE;
    }
    return column != found->time && column != found->date && column != found->line &&
           column != found->fix.column && !tl_position_columns_use(search->positions, column);
}

/* The free column that `rate` gives most, if that is more than 0; the first of equals. */
static guint find_best(const Search *search, guint (*rate)(const Search *search, guint column))
{
    guint best = TL_NO_COLUMN, most = 0;

    for (guint i = 0; i < tl_table_width(search->table); i++) {
        guint rating = is_free(search, i) ? rate(search, i) : 0;

        if (rating > most) {
            most = rating;
            best = i;
        }
    }
    return best;
}

static guint rate_time(const Search *search, guint column)
{
    const char *name = tl_table_column_name(search->table, column);
    Contents contents = inspect(search->table, column);
    gboolean is_plain = tl_column_is_called(name, " time ");
    gboolean is_named =
        tl_column_has_word(name, TIME_WORDS) &&
        !tl_column_has_word(name, " gate delay lag offset zone step delta constant week true ");

    if (2 * contents.clocks > contents.filled)
        return 3 + is_named + 2 * is_plain;
    if (2 * contents.dates > contents.filled)
        return 0;
    if (is_plain)
        return 5;
    if (2 * contents.numbers <= contents.filled || contents.changes < 2)
        return 0;
    if (is_named)
        return 2;

    /* "T" is as often a total field or a temperature, which do not only rise. */
    if (!tl_column_is_called(name, TIME_NAMES))
        return 0;
    for (guint i = 1; tl_table_sample(search->table, i) != NULL; i++) {
        if (tl_table_value(search->table, tl_table_sample(search->table, i), column) <
            tl_table_value(search->table, tl_table_sample(search->table, i - 1), column))
            return 0;
    }
    return 1;
}

static guint rate_date(const Search *search, guint column)
{
    Contents contents = inspect(search->table, column);
    gboolean is_named =
        tl_column_has_word(tl_table_column_name(search->table, column), " date datum fecha ");

    if (2 * contents.dates > contents.filled)
        return 1 + is_named;
    return is_named && !isnan(tl_date_read(tl_row_cell(tl_table_sample(search->table, 0), column),
                                           TL_DATES_UNKNOWN));
}

static guint rate_fix(const Search *search, guint column)
{
    return tl_fix_column_rate(search->table, column, search->source->warnings);
}

/* One that changes on every row numbers the lines of the file, and not those of the survey. */
static guint rate_line(const Search *search, guint column)
{
    if (!tl_column_is_called(tl_table_column_name(search->table, column), LINE_NAMES))
        return 0;

    Contents contents = inspect(search->table, column);
    return contents.changes < contents.filled || contents.filled < 3;
}

static gboolean take_chosen(const Search *search, const char *which, const char *option,
                            guint *column, GError **error)
{
    *column = which != NULL ? tl_table_find_column(search->table, which) : TL_NO_COLUMN;
    if (*column != TL_NO_COLUMN || which == NULL || g_ascii_strcasecmp(which, "none") == 0)
        return TRUE;

    g_autofree char *listed = tl_table_list_columns(search->table);
    return tl_ask(error, option, _("There is no column “%.40s” (%s)"), which, listed);
}

static void find_dates(const Search *search)
{
    TlSurveyColumns *found = search->found;
    Contents contents = inspect(search->table, found->time);

    found->has_clock = contents.clocks > contents.numbers;
    if (2 * contents.dates <= contents.filled) {
        found->date = find_best(search, rate_date);
        if (found->date == TL_NO_COLUMN)
            return;
        contents = inspect(search->table, found->date);
    }
    if (found->is_magmap && contents.proved == TL_DATES_UNKNOWN)
        contents.proved = TL_DATES_MONTH_FIRST;
    if (contents.proved == TL_DATES_MONTH_FIRST || contents.proved == TL_DATES_DAY_FIRST)
        found->order = contents.proved;
    found->has_dates = !contents.needs_order || found->order != TL_DATES_UNKNOWN;
    if (!found->has_dates)
        tl_warn(search->source->warnings,
                _("The dates could have the day or the month first, so only the time of day was "
                  "used; write them as in 2024-01-31"));
}

static void find_traits(const Search *search)
{
    for (guint i = 0; i < tl_table_width(search->table); i++) {
        g_autofree char *name =
            g_strdelimit(g_strdup(tl_table_column_name(search->table, i)), " -", '_');

        for (TlTrait trait = TL_TRAIT_FIX + 1; trait < TL_TRAITS; trait++) {
            if (search->found->traits[trait] == TL_NO_COLUMN && is_free(search, i) &&
                (g_ascii_strcasecmp(name, tl_trait_name(trait)) == 0 ||
                 (trait == TL_TRAIT_SATELLITES &&
                  tl_column_is_called(name, " sats nsat nsats numsats numsv "))))
                search->found->traits[trait] = i;
        }
    }
}

static gboolean marks_simulation(const char *name)
{
    return g_str_has_prefix(name, "true_") || g_str_equal(name, "simulated");
}

static void find_channels(const Search *search)
{
    g_autoptr(GArray) rated = g_array_new(FALSE, FALSE, sizeof(TlChannelColumn));
    TlSurveyColumns *found = search->found;
    guint extra = 0;

    for (guint i = 0; i < tl_table_width(search->table); i++) {
        if (!is_free(search, i))
            continue;
        if (marks_simulation(tl_table_column_name(search->table, i))) {
            found->simulated = TRUE;
            continue;
        }

        TlChannelColumn channel = tl_channel_column_rate(search->table, i);
        g_array_append_val(rated, channel);
    }
    for (TlChannelRank rank = 0; rank < TL_CHANNEL_NOT; rank++) {
        for (guint i = 0; i < rated->len; i++) {
            if (g_array_index(rated, TlChannelColumn, i).rank != rank)
                continue;
            if (found->channel_count < TL_READINGS_MAX_CHANNELS)
                found->channels[found->channel_count++] = g_array_index(rated, TlChannelColumn, i);
            else
                extra++;
        }
    }
    if (extra > 0)
        tl_warn(search->source->warnings,
                _("Only %d channels are read, of the %u that the file has"),
                TL_READINGS_MAX_CHANNELS, TL_READINGS_MAX_CHANNELS + extra);
}

gboolean tl_survey_columns_find(const TlSource *source, const TlTable *table,
                                const TlPositionColumns *positions, TlSurveyColumns *columns,
                                GError **error)
{
    const Search search = {source, table, positions, columns};
    const TlReadOptions *options = source->options;

    *columns = (TlSurveyColumns){.date = TL_NO_COLUMN, .line = TL_NO_COLUMN};
    columns->simulated = strstr(tl_table_title(table), "/ SIMULATED") != NULL;
    for (TlTrait trait = 0; trait < TL_TRAITS; trait++)
        columns->traits[trait] = TL_NO_COLUMN;
    for (guint i = 0; i < tl_table_width(table); i++)
        columns->is_magmap |= tl_column_is_magmaps(tl_table_column_name(table, i));
    if (!take_chosen(&search, options->time_column, "time-column", &columns->time, error) ||
        !take_chosen(&search, options->fix_column, "fix-column", &columns->fix.column, error))
        return FALSE;

    if (options->time_column == NULL)
        columns->time = find_best(&search, rate_time);
    if (columns->time != TL_NO_COLUMN)
        find_dates(&search);
    columns->fix.is_chosen = options->fix_column != NULL;
    if (!columns->fix.is_chosen)
        columns->fix.column = find_best(&search, rate_fix);
    if (columns->fix.column != TL_NO_COLUMN)
        columns->fix.likelihood =
            columns->fix.is_chosen ? TL_FIX_COLUMN_SURE : rate_fix(&search, columns->fix.column);
    columns->line = find_best(&search, rate_line);
    find_traits(&search);
    find_channels(&search);
    return TRUE;
}
