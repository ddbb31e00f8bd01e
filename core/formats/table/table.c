#include "core/formats/table/table.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/error.h"
#include "core/formats/table/layout.h"
#include "core/formats/text.h"

#define BLOCK_SIZE 65536
#define SAMPLED_LINES 100
#define MAX_LINE (8 * TL_MEGABYTE)

struct TlTable {
    GInputStream *stream;
    GPtrArray *warnings;
    char block[BLOCK_SIZE + 1];
    gsize next, end; /* what is still unread of the block */
    gboolean after_return;
    guint line;

    GPtrArray *ahead; /* of strings: lines that were read to find the layout */
    guint ahead_used;

    TlLayout layout;
    char *title;
    GPtrArray *sample; /* of TlRow */
    guint sample_used;
    TlRow *row;
    GString *raw;
    guint commented_rows;
};

/* FALSE at the end of the file, or with `error` set. */
static gboolean refill(TlTable *table, GError **error)
{
    g_autoptr(GError) cause = NULL;
    gssize size = g_input_stream_read(table->stream, table->block, BLOCK_SIZE, NULL, &cause);

    if (size < 0)
        return tl_text_fail(error, cause);
    if (memchr(table->block, '\0', size) != NULL)
        return tl_fail(error, TL_ERROR_FORMAT, _("The file is damaged after line %u"), table->line);
    table->next = 0;
    table->end = size;
    table->block[size] = '\0';
    return size > 0;
}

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

/* Appends a line of the file to `text`. FALSE as for refill(). */
static gboolean read_line(TlTable *table, GString *text, GError **error)
{
    gsize start = text->len;

    for (;;) {
        if (table->next == table->end && !refill(table, error))
            return *error == NULL && text->len > start;
        if (table->after_return) {
            table->after_return = FALSE;
            table->next += table->block[table->next] == '\n';
        }

        const char *from = table->block + table->next;
        gsize length = strcspn(from, "\r\n\x1A");
        g_string_append_len(text, from, (gssize)length);
        table->next += length;
        if (text->len > MAX_LINE)
            return tl_fail(error, TL_ERROR_LIMIT,
                           _("Line %u is too long, or a quotation is never closed"),
                           table->line + 1);
        if (table->next < table->end) {
            table->after_return = table->block[table->next++] == '\r';
            return TRUE;
        }
    }
}

static gboolean next_line(TlTable *table, GString *text, GError **error)
{
    if (table->ahead_used < table->ahead->len)
        g_string_append(text, table->ahead->pdata[table->ahead_used++]);
    else if (!read_line(table, text, error))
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

static gboolean read_row(TlTable *table, TlRow *row, GError **error)
{
    while (next_line(table, g_string_truncate(table->raw, 0), error)) {
        undress(table->raw);

        const char *comment = tl_line_comment(table->raw->str);

        row->line = table->line;
        if (!split_row(table, row, comment != NULL ? comment : table->raw->str, error))
            return FALSE;
        if (comment != NULL)
            table->commented_rows +=
                row->count >= table->layout.width && tl_row_count_values(row) > 1;
        if (comment != NULL || row->count == 0 || repeats_header(table, row))
            continue;
        if (table->layout.separator == TL_SEPARATOR_SPACES && table->layout.names != NULL &&
            row->count > tl_table_width(table))
            rejoin_words(row, tl_table_width(table));
        return TRUE;
    }
    return FALSE;
}

static gboolean read_head(TlTable *table, GError **error)
{
    g_autoptr(GPtrArray) filled = g_ptr_array_new();
    gsize size = 0;

    while (filled->len < SAMPLED_LINES && size < MAX_LINE &&
           read_line(table, g_string_truncate(table->raw, 0), error)) {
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
    filled->pdata[table->layout.title_end] = NULL;
    table->title = g_strjoinv("\n", (char **)filled->pdata);

    while (table->sample->len < SAMPLED_LINES) {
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
    table->stream = tl_text_open(path, encoding, &cause);
    if (table->stream != NULL && read_head(table, &cause))
        return g_steal_pointer(&table);
    g_propagate_error(error, cause);
    return NULL;
}

void tl_table_free(TlTable *table)
{
    g_clear_object(&table->stream);
    g_ptr_array_unref(table->ahead);
    g_ptr_array_unref(table->sample);
    g_strfreev(table->layout.names);
    g_free(table->title);
    tl_row_free(table->row);
    g_string_free(table->raw, TRUE);
    g_free(table);
}

guint tl_table_width(const TlTable *table)
{
    return table->layout.names != NULL ? g_strv_length(table->layout.names) : table->layout.width;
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

gboolean tl_table_number(const TlTable *table, const char *cell, double *value)
{
    return tl_cell_number(cell, table->layout.mark, value);
}

gboolean tl_table_is_spaced(const TlTable *table)
{
    return table->layout.separator == TL_SEPARATOR_SPACES;
}

guint tl_table_commented_rows(const TlTable *table)
{
    return table->commented_rows;
}
