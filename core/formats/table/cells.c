#include "core/formats/table/cells.h"

#include <math.h>
#include <string.h>

#include "core/base/number.h"

#define NO_BREAK_SPACE "\xC2\xA0"
#define LONGEST_NUMBER 64

TlRow *tl_row_new(void)
{
    TlRow *row = g_new0(TlRow, 1);

    row->text = g_string_new(NULL);
    return row;
}

void tl_row_free(TlRow *row)
{
    g_string_free(row->text, TRUE);
    g_free(row->cells);
    g_free(row->numbers);
    g_free(row->comments);
    g_free(row);
}

static gboolean is_blank(char byte)
{
    return byte == ' ' || byte == '\t';
}

static gboolean is_no_break_space(const char *at)
{
    return at[0] == NO_BREAK_SPACE[0] && at[1] == NO_BREAK_SPACE[1];
}

static char *skip_blanks(char *at, char separator)
{
    for (;; at++) {
        if (is_no_break_space(at))
            at++;
        else if (!is_blank(*at) || (*at == '\t' && separator == '\t'))
            return at;
    }
}

static char *find_separator(char *at, char separator)
{
    if (separator == TL_SEPARATOR_SPACES) {
        while (*at != '\0' && !is_blank(*at) && !is_no_break_space(at))
            at++;
    } else if (separator == TL_SEPARATOR_COMMA_SPACE) {
        while (*at != '\0' && !(at[0] == ',' && is_blank(at[1])))
            at++;
    } else {
        while (*at != '\0' && *at != separator)
            at++;
    }
    return at;
}

/* Unquotes in place, from the opening quote. Moves past the closing one; gives the cell's end. */
static char *unquote(char **at)
{
    char *to = *at;

    for ((*at)++; **at != '\0'; *to++ = *(*at)++) {
        if (**at == '"' && *++*at != '"')
            return to;
    }
    return NULL;
}

static char *trimmed_end(const char *cell, char *end)
{
    for (;; end--) {
        if (end - cell >= 2 && is_no_break_space(end - 2))
            end--;
        else if (end == cell || !is_blank(end[-1]))
            return end;
    }
}

static void widen(TlRow *row)
{
    row->capacity = 2 * row->capacity + 16;
    row->cells = g_renew(char *, row->cells, row->capacity);
    row->numbers = g_renew(double, row->numbers, row->capacity);
}

void tl_row_copy(TlRow *row, const TlRow *from)
{
    g_string_append_len(g_string_truncate(row->text, 0), from->text->str, (gssize)from->text->len);
    while (row->capacity < from->count)
        widen(row);
    for (guint i = 0; i < from->count; i++) {
        row->cells[i] = row->text->str + (from->cells[i] - from->text->str);
        row->numbers[i] = from->numbers[i];
    }
    row->line = from->line;
    row->count = from->count;
    row->follows_header = from->follows_header;
    g_free(row->comments);
    row->comments = g_strdup(from->comments);
}

gboolean tl_row_split(TlRow *row, char separator)
{
    char *at = row->text->str;

    row->count = 0;
    for (guint count = 0; count < TL_ROW_MAX_CELLS;) {
        char *cell = at = skip_blanks(at, separator);
        char *end = *cell == '"' ? unquote(&at) : cell;

        if (end == NULL)
            return FALSE;

        /* Text after a closing quote stays in the cell. */
        char *stop = find_separator(at, separator);
        gboolean is_last = *stop == '\0';
        char *next = stop + (is_no_break_space(stop) ? 2 : 1);
        if (end != at)
            memmove(end, at, stop - at);
        *trimmed_end(cell, end + (stop - at)) = '\0';

        if (count == row->capacity)
            widen(row);
        row->numbers[count] = NAN;
        row->cells[count++] = skip_blanks(cell, '\0');
        if (*row->cells[count - 1] != '\0')
            row->count = count;
        if (is_last)
            break;
        at = next;
    }
    return TRUE;
}

static gboolean ends_cell(char byte, char separator)
{
    return byte == separator || byte == '\0' || (byte == '\t' && separator == TL_SEPARATOR_SPACES);
}

gboolean tl_row_split_plain(TlRow *row, char separator, TlDecimalMark mark)
{
    char point = mark == TL_MARK_COMMA ? ',' : '.';
    char *at = row->text->str;

    if (mark == TL_MARK_MIXED || separator == TL_SEPARATOR_COMMA_SPACE || separator == point)
        return FALSE;
    row->count = 0;
    for (guint count = 0; count < TL_ROW_MAX_CELLS; count++, at++) {
        while (*at == ' ' || (*at == '\t' && separator != '\t'))
            at++;
        if (count == row->capacity)
            widen(row);

        char *cell = row->cells[count] = at;
        char *end = (char *)tl_number_scan(cell, point, &row->numbers[count]);
        if (end != NULL && ends_cell(*end, separator)) {
            at = end;
        } else {
            row->numbers[count] = NAN;
            for (; !ends_cell(*at, separator); at++) {
                if (*at == '"' || (guchar)*at >= 0x80)
                    return FALSE;
            }
            end = trimmed_end(cell, at);
        }

        gboolean is_last = *at == '\0';
        *end = '\0';
        if (end > cell)
            row->count = count + 1;
        if (is_last)
            break;
    }
    return TRUE;
}

/* Nearly every cell is a few digits and the table's mark. */
static gboolean read_plain(const char *cell, char mark, double *value)
{
    const char *end = tl_number_scan(cell, mark, value);

    return end != NULL && *end == '\0';
}

/* Copies the cell with ASCII's minus, and with a space for each typographic group mark. */
static gboolean simplify(const char *cell, char *plain)
{
    static const char *const MARKS[][2] = {
        {"−", "-"},
        {"–", "-"},
        {NO_BREAK_SPACE, " "},
        {"\xE2\x80\xAF", " "},
        {"'", " "},
        {"\xE2\x80\x89", " "},
        {"’", " "},
    };

    if (strlen(cell) >= LONGEST_NUMBER)
        return FALSE;
    for (; *cell != '\0'; plain++) {
        guint i = 0;

        while (i < G_N_ELEMENTS(MARKS) && !g_str_has_prefix(cell, MARKS[i][0]))
            i++;
        *plain = *(i < G_N_ELEMENTS(MARKS) ? MARKS[i][1] : cell);
        cell += i < G_N_ELEMENTS(MARKS) ? strlen(MARKS[i][0]) : 1;
    }
    *plain = '\0';
    return TRUE;
}

/* Reads it with `mark` for decimals. Any other mark must part the whole digits into threes. */
static gboolean read_with_mark(const char *plain, char mark, double *value)
{
    char bare[LONGEST_NUMBER], *to = bare;
    const char *digits = plain + (*plain == '-' || *plain == '+');
    gsize lead = strspn(digits, "0123456789");
    const char *at = digits + lead;
    char group = *at;

    to = mempcpy(to, plain, at - plain);
    if (lead >= 1 && lead <= 3 && *digits != '0' && group != mark && group &&
        strchr("., ", group)) {
        for (; *at == group && strspn(at + 1, "0123456789") == 3; at += 4)
            to = mempcpy(to, at + 1, 3);
    }
    if (strpbrk(at, mark == '.' ? ", " : ". ") != NULL)
        return FALSE;
    g_strlcpy(to, at, bare + sizeof bare - to);
    return tl_number_parse(g_strdelimit(bare, ",", '.'), value);
}

/* Which marks the cell can be read by, and what it then is. */
static TlDecimalMark read_both_ways(const char *cell, double *by_point, double *by_comma)
{
    char plain[LONGEST_NUMBER];

    if (!simplify(cell, plain))
        return TL_MARK_UNKNOWN;
    return (read_with_mark(plain, '.', by_point) ? TL_MARK_POINT : 0) |
           (read_with_mark(plain, ',', by_comma) ? TL_MARK_COMMA : 0);
}

/* Turns away words, clocks and angles at a glance. */
static gboolean may_be_number(const char *cell)
{
    guchar stranger = (guchar)cell[strspn(cell, "0123456789+-.,eE' \t")];

    return stranger >= 0x80 || (stranger == '\0' && strpbrk(cell, "0123456789") != NULL);
}

gboolean tl_cell_number(const char *cell, TlDecimalMark mark, double *value)
{
    double by_point = 0, by_comma = 0;

    if (mark != TL_MARK_MIXED && read_plain(cell, mark == TL_MARK_COMMA ? ',' : '.', value))
        return TRUE;

    TlDecimalMark possible =
        may_be_number(cell) ? read_both_ways(cell, &by_point, &by_comma) : TL_MARK_UNKNOWN;
    if (possible == TL_MARK_MIXED && by_point != by_comma) {
        if (mark == TL_MARK_MIXED)
            return FALSE;
        if (mark == TL_MARK_UNKNOWN)
            mark = strchr(cell, ',') != NULL ? TL_MARK_COMMA : TL_MARK_POINT;
        possible = mark;
    }
    *value = possible == TL_MARK_COMMA ? by_comma : by_point;
    return possible != TL_MARK_UNKNOWN;
}

TlDecimalMark tl_cell_mark(const char *cell)
{
    double by_point = 0, by_comma = 0;
    TlDecimalMark possible = read_both_ways(cell, &by_point, &by_comma);

    return possible == TL_MARK_MIXED ? TL_MARK_UNKNOWN : possible;
}

gboolean tl_row_is_total(const TlRow *row)
{
    static const char *const WORDS[] = {"total", "totals", "sum", "summe", "mean", "average", NULL};
    g_autofree char *lower = g_ascii_strdown(row->cells[0], (gssize)strcspn(row->cells[0], ":"));

    return g_strv_contains(WORDS, lower);
}
