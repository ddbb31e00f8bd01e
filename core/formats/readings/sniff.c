/* Whether a file is a survey, and in which format. */
#include "core/formats/readings/columns.h"

#include <glib/gstdio.h>
#include <string.h>

#include "core/formats/mavlink/tlog.h"
#include "core/formats/table/lines.h"
#include "core/formats/table/names.h"

#define SNIFFED_LINES 200
#define SNIFFED_BYTES 65536
#define TLOG_HEAD 4096   /* bytes */
#define MANY_ROWS 90     /* of those sampled */
#define LONG_LIST 100000 /* bytes: thousands of rows */

static gboolean is_line_keyword(const char *word)
{
    static const char *const KEYWORDS[] = {"line", "li", "tie", "trend", "test", "base"};

    for (guint i = 0; i < G_N_ELEMENTS(KEYWORDS); i++) {
        if (g_ascii_strcasecmp(word, KEYWORDS[i]) == 0)
            return TRUE;
    }
    return FALSE;
}

gboolean tl_row_announces_line(const TlRow *row)
{
    char word[8];

    if (row->count > 2 || row->count == 0)
        return FALSE;
    /* Between commas, the keyword and its label are one cell. */
    g_strlcpy(word, row->cells[0], MIN(strcspn(row->cells[0], " \t") + 1, sizeof word));
    return is_line_keyword(word);
}

static GString *read_head(const char *path, const TlReadOptions *options)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TlLines) lines = tl_lines_open(path, options->encoding, TL_LINES_NOISY, &error);
    GString *head = g_string_new(NULL);

    while (lines != NULL && tl_lines_number(lines) < SNIFFED_LINES && head->len < SNIFFED_BYTES &&
           tl_lines_next(lines, head, &error))
        g_string_append_c(head, '\n');
    return g_string_truncate(head, SNIFFED_BYTES);
}

static gboolean shows(const GString *head, const char *pattern)
{
    return g_regex_match_simple(pattern, head->str, G_REGEX_MULTILINE | G_REGEX_RAW, 0);
}

static gboolean is_tlog(const char *path)
{
    if (tl_path_has_extension(path, "tlog"))
        return TRUE;

    g_autoptr(GBytes) head = tl_file_check(path, TL_READINGS_MAX_BYTES, NULL)
                                 ? tl_file_read_head(path, TLOG_HEAD, NULL)
                                 : NULL;
    return head != NULL && tl_tlog_is_head(g_bytes_get_data(head, NULL), g_bytes_get_size(head));
}

TlSurveyKind tl_survey_kind(const char *path, const TlReadOptions *options)
{
    if (is_tlog(path))
        return TL_SURVEY_TLOG;

    g_autoptr(GString) head = read_head(path, options);

    if (shows(head, "^ *0( +[-0-9.]+){1,2} +[0-9:.]{8,} +\\d\\d/\\d\\d/\\d\\d +\\d+ *$") &&
        (shows(head, "^ *(99 +0 +0|3( +\\S+){8}) *$") || tl_path_has_extension(path, "stn")) &&
        !shows(head, "\\A\\s*[A-Za-z]"))
        return TL_SURVEY_STN;
    if (shows(head, "^(?!#).*\\$[A-Z]{2}(GGA|RMC|GLL|GSA|GSV),"))
        return TL_SURVEY_NMEA;
    /* The table reader can best say what is wrong with a file that is no text. */
    if (!tl_path_is_table(path, options))
        return head->len == 0 ? TL_SURVEY_TABLE : TL_SURVEY_NONE;
    return shows(head, "^[ \t]*(?i:line|li|tie)[ \t]+[A-Za-z]?[0-9][^\\s,;]*[ \t]*$")
               ? TL_SURVEY_XYZ
               : TL_SURVEY_TABLE;
}

static gboolean has_column(const TlTable *table, const char *words)
{
    for (guint i = 0; i < tl_table_width(table); i++) {
        if (tl_column_has_word(tl_table_column_name(table, i), words))
            return TRUE;
    }
    return FALSE;
}

/* An attribute of a shape is the same down its corners. */
static gboolean varies(const TlTable *table, guint column)
{
    guint changes = 0, rows = 1;

    for (const TlRow *row; (row = tl_table_sample(table, rows)) != NULL; rows++)
        changes += !g_str_equal(tl_row_cell(row, column),
                                tl_row_cell(tl_table_sample(table, rows - 1), column));
    return 4 * changes > rows;
}

/* In doubt it is a list of corners, which may well have heights, numbers and even times. */
static gboolean table_holds_readings(const TlSource *source, const TlTable *table)
{
    g_auto(TlPositionColumns) positions = {0};
    TlSurveyColumns columns;
    GStatBuf status;

    if (tl_table_sample(table, 0) == NULL ||
        has_column(table, " role ring shape polygon vertex corner radius wkt geometry "))
        return FALSE;

    gboolean is_placed = tl_source_find_positions(source, table, FALSE, &positions, NULL);
    if (!tl_survey_columns_find(source, table, &positions, &columns, NULL))
        return TRUE;

    gboolean is_timed = columns.time != TL_NO_COLUMN, has_fix = columns.fix.column != TL_NO_COLUMN;
    gboolean has_many = tl_table_sample(table, MANY_ROWS) != NULL;
    goffset size = g_stat(source->path, &status) == 0 ? status.st_size : 0;
    guint unknown = 0, numeric = 0;
    for (guint i = 0; i < columns.channel_count; i++) {
        TlChannelRank rank = columns.channels[i].rank;
        gboolean is_live = varies(table, columns.channels[i].column);

        if (rank == TL_CHANNEL_SENSOR && (is_live || is_timed || has_many))
            return TRUE;
        numeric += rank == TL_CHANNEL_UNKNOWN;
        unknown += rank == TL_CHANNEL_UNKNOWN && is_live;
    }
    if (size > TL_TEXT_MAX_BYTES)
        return TRUE;

    /* With no names, the first two numbers are the position and a third may be the height. */
    guint spare = (is_timed ? numeric : unknown) + (size > LONG_LIST);
    if (!tl_table_has_header(table))
        return has_many && spare > (is_placed ? 1 : 3);
    if (columns.simulated || (is_timed && columns.fix.likelihood == TL_FIX_COLUMN_SURE))
        return TRUE;
    /* Buried items are points, and no outline. */
    if (has_column(table, " seed seeds item ") && has_column(table, " depth "))
        return TRUE;
    return unknown > 0 ? is_timed || has_many : is_timed && has_fix && has_many;
}

gboolean tl_path_holds_readings(const char *path, const TlReadOptions *options)
{
    static const TlReadOptions defaults;
    const TlSource source = {path, options ? options : &defaults};
    TlSurveyKind kind = tl_survey_kind(path, source.options);

    if (kind != TL_SURVEY_TABLE)
        return kind != TL_SURVEY_NONE;

    g_autoptr(TlTable) table = tl_table_open(path, source.options->encoding, NULL, NULL);
    return table != NULL &&
           (source.options->time_column != NULL || source.options->fix_column != NULL ||
            tl_table_is_state_log(table) || table_holds_readings(&source, table));
}
