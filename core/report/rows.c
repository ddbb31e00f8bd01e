#include "core/report/rows.h"

#include <string.h>

#include "config.h"
#include "core/base/number.h"
#include "core/formats/table/csv-write.h"

TlRows *tl_rows_new(const TlProductJob *job, const char *ending, GError **error)
{
    TlRows rows = {tl_spool_new(job, ending, error), job->syntax};

    return rows.spool != NULL ? g_memdup2(&rows, sizeof rows) : NULL;
}

void tl_rows_free(TlRows *rows)
{
    tl_spool_free(rows->spool);
    g_free(rows);
}

/* Geosoft XYZ has no way to escape what would end a row, or a cell if `space` is not one. */
static void append_plain(GString *out, const char *text, char space)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);

    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        gunichar letter = g_utf8_get_char(at);
        gboolean splits = g_unichar_isspace(letter) || g_unichar_iscntrl(letter) ||
                          (space != ' ' && letter < 0x80 && strchr(",;\"", *at) != NULL);

        g_string_append_unichar(out, splits ? (gunichar)space : letter);
    }
}

void tl_rows_start_header(TlRows *rows, const TlReview *review, const char *system)
{
    GString *out = rows->spool->text;

    if (rows->syntax != TL_SYNTAX_XYZ)
        return;
    append_plain(g_string_append(out, "/ Towline " TL_VERSION ": "), review->mission->name, ' ');
    if (review->simulated)
        g_string_append(out, "\n/ SIMULATED");
    append_plain(g_string_append(out, "\n/ Coordinates: "), system, ' ');
    g_string_append(out, "\n/ ");
}

void tl_rows_start_line(TlRows *rows, guint number)
{
    if (rows->syntax == TL_SYNTAX_XYZ)
        g_string_append_printf(rows->spool->text, "Line %u\n", number);
}

static GString *start_cell(TlRows *rows)
{
    if (rows->is_open)
        g_string_append_c(rows->spool->text, rows->syntax == TL_SYNTAX_CSV ? ',' : ' ');
    rows->is_open = TRUE;
    return rows->spool->text;
}

void tl_rows_add_word(TlRows *rows, const char *word)
{
    g_string_append(start_cell(rows), word);
}

static void add_missing(TlRows *rows)
{
    tl_rows_add_word(rows, rows->syntax == TL_SYNTAX_CSV   ? ""
                           : rows->syntax == TL_SYNTAX_XYZ ? "*"
                                                           : "NaN");
}

void tl_rows_add_number(TlRows *rows, double value, int decimals)
{
    if (!isfinite(value))
        add_missing(rows);
    else if (decimals == TL_EXACT)
        tl_number_append_exact(start_cell(rows), value);
    else
        tl_number_append(start_cell(rows), value, decimals);
}

void tl_rows_add_text(TlRows *rows, const char *text)
{
    if (text[0] == '\0') {
        add_missing(rows);
    } else if (rows->syntax == TL_SYNTAX_CSV) {
        g_autoptr(GString) cell = g_string_new(NULL);

        tl_csv_append_text(cell, text);
        tl_rows_add_word(rows, cell->str + 1); /* past its comma */
    } else {
        append_plain(start_cell(rows), text, '_');
    }
}

gboolean tl_rows_end_row(TlRows *rows, GError **error)
{
    rows->is_open = FALSE;
    g_string_append_c(rows->spool->text, '\n');
    return tl_spool_drain(rows->spool, error);
}

gboolean tl_rows_finish(TlRows *rows, GError **error)
{
    return tl_spool_finish(rows->spool, error);
}
