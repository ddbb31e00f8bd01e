#include "core/formats/table/table.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/error.h"
#include "core/formats/table/layout.h"
#include "core/formats/table/lines.h"
#include "core/formats/text.h"

#define MAX_COMMENTS 4096 /* bytes kept for a row */

struct TlTable {
    TlLines *lines;
    GPtrArray *warnings;
    guint line;

    GPtrArray *ahead; /* of strings: lines that were read to find the layout */
    guint ahead_used;

    TlLayout layout;
    guint width;
    char *title;
    GPtrArray *sample; /* of TlRow */
    guint sample_used;
    TlRow *row;
    GString *raw;
    GString *comments; /* since the last row */
    guint commented_rows;
};

/* "(52.25, 9.5)", "1. 52.25, 9.5" and "Corner 1: 52.25, 9.5" become the bare pair. */
static void undress(GString *line)
{
    static GRegex *dressed;
    g_autoptr(GMatchInfo) match = NULL;

    if (strpbrk(line->str, "([") == NULL && strstr(line->str, ": ") == NULL &&
        strstr(line->str, ". ") == NULL && strstr(line->str, ") ") == NULL)
        return;
    if (g_once_init_enter(&dressed))
        g_once_init_leave(&dressed,
                          g_regex_new("^\\s*(?:(?:(?:corner|point|pt|p) ?\\d+:|\\d{1,4}[.):]) +)?"
                                      "[([]?(-?\\d+\\.\\d+, *-?\\d+\\.\\d+)[])]?,?\\s*$",
                                      G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL));
    if (g_regex_match(dressed, line->str, 0, &match)) {
        g_autofree char *pair = g_match_info_fetch(match, 1);
        g_string_assign(line, pair);
    }
}

static gboolean next_line(TlTable *table, GString *text, GError **error)
{
    if (table->ahead_used < table->ahead->len)
        g_string_append(text, table->ahead->pdata[table->ahead_used++]);
    else if (!tl_lines_next(table->lines, text, error))
        return FALSE;
    table->line++;
    return TRUE;
}

static gboolean repeats_header(const TlTable *table, const TlRow *row)
{
    char **names = table->layout.names;

    for (guint i = 0; names != NULL && names[i] != NULL; i++) {
        if (g_ascii_strcasecmp(names[i], tl_row_cell(row, i)) != 0)
            return FALSE;
    }
    return names != NULL;
}

static gboolean is_number(const char *cell)
{
    double value = 0;

    return tl_cell_number(cell, TL_MARK_UNKNOWN, &value);
}

/* Under spaces, a name of several words at either end of a row goes back into one cell. */
static void rejoin_words(TlRow *row, guint width)
{
    guint extra = row->count - width;
    guint first = is_number(row->cells[row->count - 1]) ? 0 : width - 1;

    if (is_number(row->cells[first]))
        return;
    for (guint i = first; i < first + extra; i++)
        memset(row->cells[i] + strlen(row->cells[i]), ' ',
               row->cells[i + 1] - row->cells[i] - strlen(row->cells[i]));
    memmove(row->cells + first + 1, row->cells + first + 1 + extra,
            (width - first - 1) * sizeof(char *));
    for (guint i = 0; i < width; i++)
        row->numbers[i] = NAN;
    row->count = width;
}

/* Goes on to further lines while a quotation is open. */
static gboolean split_row(TlTable *table, TlRow *row, const char *text, GError **error)
{
    g_string_append(g_string_truncate(row->text, 0), text);
    tl_text_mend(row->text, table->warnings);
    while (!tl_row_split(row, table->layout.separator)) {
        gsize checked = table->raw->len;

        if (text != table->raw->str)
            return TRUE;
        do {
            if (!next_line(table, g_string_append_c(table->raw, '\n'), error))
                return *error == NULL &&
                       tl_fail(error, TL_ERROR_FORMAT, _("Line %u: a quotation is never closed"),
                               row->line);
        } while (strchr(table->raw->str + checked, '"') == NULL && (checked = table->raw->len));
        text = table->raw->str;
        tl_text_mend(g_string_assign(row->text, text), table->warnings);
    }
    return TRUE;
}

/* The quick way, for nearly every row of a long table. A bare pair may need undressing. */
static gboolean split_plain_row(TlTable *table, TlRow *row)
{
    g_string_append_len(g_string_truncate(row->text, 0), table->raw->str, (gssize)table->raw->len);
    return table->layout.width > 2 &&
           tl_row_split_plain(row, table->layout.separator, table->layout.mark) && row->count > 0 &&
           row->cells[0][0] != '#' && row->cells[0][0] != '/' && row->cells[0][0] != '(' &&
           row->cells[0][0] != '[';
}

static void keep_comment(TlTable *table, const char *comment)
{
    if (comment != NULL && table->comments->len < MAX_COMMENTS)
        g_string_append_printf(table->comments, "%.200s\n", comment);
}

static gboolean read_row(TlTable *table, TlRow *row, GError **error)
{
    row->follows_header = FALSE;
    g_clear_pointer(&row->comments, g_free);
    while (next_line(table, g_string_truncate(table->raw, 0), error)) {
        const char *comment = NULL;

        row->line = table->line;
        if (!split_plain_row(table, row)) {
            undress(table->raw);
            comment = tl_line_comment(table->raw->str);
            if (!split_row(table, row, comment != NULL ? comment : table->raw->str, error))
                return FALSE;
        }
        if (comment != NULL)
            table->commented_rows +=
                row->count >= table->layout.width && tl_row_count_values(row) > 1;
        keep_comment(table, comment);

        gboolean is_header = repeats_header(table, row);
        row->follows_header |= is_header;
        if (comment != NULL || row->count == 0 || is_header)
            continue;
        if (table->comments->len > 0) {
            row->comments = g_strdup(table->comments->str);
            g_string_truncate(table->comments, 0);
        }
        if (table->layout.separator == TL_SEPARATOR_SPACES && table->layout.names != NULL &&
            row->count > table->width)
            rejoin_words(row, table->width);
        return TRUE;
    }
    return FALSE;
}

static gboolean read_head(TlTable *table, GError **error)
{
    g_autoptr(GPtrArray) filled = g_ptr_array_new();
    gsize size = 0;

    while (filled->len < TL_TABLE_SAMPLED_LINES && size < TL_MAX_LINE &&
           tl_lines_next(table->lines, g_string_truncate(table->raw, 0), error)) {
        tl_text_mend(table->raw, table->warnings);
        undress(table->raw);
        g_ptr_array_add(table->ahead, g_strdup(table->raw->str));
        size += table->raw->len + 64;
        if (table->raw->str[strspn(table->raw->str, " \t,;|\"")] != '\0')
            g_ptr_array_add(filled, table->ahead->pdata[table->ahead->len - 1]);
    }
    if (*error != NULL)
        return FALSE;
    if (!tl_layout_find(filled, &table->layout))
        return tl_fail(error, TL_ERROR_FORMAT,
                       _("The file has no rows of coordinates, and is in no other format that "
                         "Towline reads"));

    g_ptr_array_find(table->ahead, filled->pdata[table->layout.data_start], &table->ahead_used);
    table->line = table->ahead_used;
    table->width =
        table->layout.names != NULL ? g_strv_length(table->layout.names) : table->layout.width;
    for (guint i = 0; i < table->layout.data_start; i++)
        keep_comment(table, tl_line_comment(filled->pdata[i]));
    filled->pdata[table->layout.title_end] = NULL;
    table->title = g_strjoinv("\n", (char **)filled->pdata);

    while (table->sample->len < TL_TABLE_SAMPLED_LINES) {
        g_autoptr(TlRow) row = tl_row_new();
        if (!read_row(table, row, error))
            break;
        g_ptr_array_add(table->sample, g_steal_pointer(&row));
    }
    return *error == NULL;
}

TlTable *tl_table_open(const char *path, const char *encoding, GPtrArray *warnings, GError **error)
{
    g_autoptr(TlTable) table = g_new0(TlTable, 1);
    GError *cause = NULL;

    table->warnings = warnings;
    table->ahead = g_ptr_array_new_with_free_func(g_free);
    table->sample = g_ptr_array_new_with_free_func((GDestroyNotify)tl_row_free);
    table->row = tl_row_new();
    table->raw = g_string_new(NULL);
    table->comments = g_string_new(NULL);
    table->lines = tl_lines_open(path, encoding, TL_LINES_STRICT, &cause);
    if (table->lines != NULL && read_head(table, &cause))
        return g_steal_pointer(&table);
    g_propagate_error(error, cause);
    return NULL;
}

void tl_table_free(TlTable *table)
{
    g_clear_pointer(&table->lines, tl_lines_free);
    g_ptr_array_unref(table->ahead);
    g_ptr_array_unref(table->sample);
    g_strfreev(table->layout.names);
    g_free(table->title);
    tl_row_free(table->row);
    g_string_free(table->raw, TRUE);
    g_string_free(table->comments, TRUE);
    g_free(table);
}

guint tl_table_width(const TlTable *table)
{
    return table->width;
}

gboolean tl_table_has_header(const TlTable *table)
{
    return table->layout.names != NULL;
}

const char *tl_table_column_name(const TlTable *table, guint column)
{
    return tl_table_has_header(table) && column < tl_table_width(table)
               ? table->layout.names[column]
               : "";
}

const char *tl_table_title(const TlTable *table)
{
    return table->title;
}

const TlRow *tl_table_sample(const TlTable *table, guint index)
{
    return index < table->sample->len ? table->sample->pdata[index] : NULL;
}

const TlRow *tl_table_next(TlTable *table, GError **error)
{
    GError *cause = NULL;

    if (table->sample_used < table->sample->len)
        return table->sample->pdata[table->sample_used++];
    if (read_row(table, table->row, &cause))
        return table->row;
    if (cause != NULL)
        g_propagate_error(error, cause);
    return NULL;
}

gboolean tl_table_read_row(TlTable *table, TlRow *row, GError **error)
{
    if (table->sample_used == table->sample->len)
        return read_row(table, row, error);
    tl_row_copy(row, table->sample->pdata[table->sample_used++]);
    return TRUE;
}

gboolean tl_table_number(const TlTable *table, const char *cell, double *value)
{
    return tl_cell_number(cell, table->layout.mark, value);
}

guint tl_table_find_column(const TlTable *table, const char *which)
{
    guint64 number = 0;

    for (guint i = 0; i < table->width && which[0] != '\0'; i++) {
        if (g_ascii_strcasecmp(which, tl_table_column_name(table, i)) == 0)
            return i;
    }
    return g_ascii_string_to_unsigned(which, 10, 1, table->width, &number, NULL) ? (guint)number - 1
                                                                                 : TL_NO_COLUMN;
}

char *tl_table_list_columns(const TlTable *table)
{
    GString *listed = g_string_new(NULL);
    const TlRow *row = tl_table_sample(table, 0);

    for (guint i = 0; row != NULL && i < MIN(table->width, 12); i++) {
        const char *name = tl_table_column_name(table, i);
        g_string_append_printf(listed, "%s%u “%.20s”", i > 0 ? ", " : "", i + 1,
                               name[0] != '\0' ? name : tl_row_cell(row, i));
    }
    return g_string_free(listed, FALSE);
}

gboolean tl_table_is_spaced(const TlTable *table)
{
    return table->layout.separator == TL_SEPARATOR_SPACES;
}

guint tl_table_commented_rows(const TlTable *table)
{
    return table->commented_rows;
}
