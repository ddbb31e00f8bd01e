#include "core/formats/table/layout.h"

#include <string.h>

#include "core/formats/table/moment.h"
#include "core/formats/table/names.h"
#include "core/geo/coordinate.h"

#define MAX_SAMPLED_WIDTH 256

/* "#N/A", "#DIV/0!", "#NAME?" and their like in other languages. */
static gboolean is_spreadsheet_error(const char *line)
{
    gsize length = strspn(line + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");

    return (length > 1 && (line[length + 1] == '!' || line[length + 1] == '?')) ||
           (length == 3 && g_str_has_prefix(line, "#N/")) ||
           (length == 2 && g_str_has_prefix(line, "#NV"));
}

const char *tl_line_comment(const char *line)
{
    line += strspn(line, " \t");
    if (*line == '#' && is_spreadsheet_error(line))
        return NULL;
    return *line == '#' || *line == '/' ? line + strspn(line, "#/") : NULL;
}

static gboolean is_number(const char *cell)
{
    double value = 0;

    return tl_cell_number(cell, TL_MARK_UNKNOWN, &value);
}

/* "52 15" may be an angle, but is as likely the wreck of a wrong separator. */
static double weigh(const char *cell)
{
    double degrees = 0;
    TlLonLat place;
    TlMoment moment;

    if (is_number(cell))
        return 1;
    if (strpbrk(cell, "0123456789") == NULL)
        return 0;
    if (tl_moment_parse(cell, TL_DATES_UNKNOWN, &moment) && moment.has_date && moment.has_clock)
        return 1;
    if (tl_angle_parse(cell, &degrees, NULL))
        return cell[strspn(cell, "0123456789 .,-")] != '\0' ? 1 : 0.5;
    if (strchr(cell, '(') != NULL)
        return g_ascii_isalpha(cell[0]) && g_str_has_suffix(cell, ")") && strchr(cell, ',') ? 2 : 0;
    return tl_place_parse(cell, &place, NULL) ? 2 : 0;
}

guint tl_row_count_values(const TlRow *row)
{
    guint count = 0;

    for (guint i = 0; i < MIN(row->count, MAX_SAMPLED_WIDTH); i++)
        count += (guint)ceil(weigh(row->cells[i]));
    return count;
}

static void split(TlRow *row, const char *line, char separator)
{
    g_string_assign(row->text, line);
    tl_row_split(row, separator);
}

/* How well a separator turns the lines into values. */
static double judge(const GPtrArray *lines, char separator)
{
    g_autoptr(TlRow) row = tl_row_new();
    double score = 0;

    for (guint i = 0; i < lines->len; i++) {
        double weight = 0;
        guint filled = 0;

        if (tl_line_comment(lines->pdata[i]) != NULL)
            continue;
        split(row, lines->pdata[i], separator);
        for (guint c = 0; c < MIN(row->count, MAX_SAMPLED_WIDTH); c++) {
            double cell = weigh(row->cells[c]);
            weight += cell == 2 && strchr(row->cells[c], '(') == NULL ? 0.4 : MIN(cell, 1);
            filled += row->cells[c][0] != '\0';
        }
        /* Unlike commas and spaces, these are in a line only to part it. */
        gboolean deliberate = strchr("\t;|", separator) != NULL && row->count > 1;
        if (tl_row_count_values(row) >= 2)
            score += (deliberate ? 1.01 : 0) + weight / filled;
    }
    return score;
}

static char choose_separator(const GPtrArray *lines)
{
    static const char CANDIDATES[] = {
        '\t', ';', '|', TL_SEPARATOR_COMMA_SPACE, ',', TL_SEPARATOR_SPACES,
    };
    char best = '\0';
    double best_score = 0;

    for (guint i = 0; i < G_N_ELEMENTS(CANDIDATES); i++) {
        double score = judge(lines, CANDIDATES[i]);
        if (score > best_score) {
            best_score = score;
            best = CANDIDATES[i];
        }
    }
    if (best != TL_SEPARATOR_COMMA_SPACE)
        return best;

    /* With no comma inside a number, the space after each one is only for looks. */
    for (guint i = 0; i < lines->len; i++) {
        if (g_regex_match_simple("^[^\"]*\\d,\\d+[^,]*, ", lines->pdata[i], 0, 0))
            return best;
    }
    return ',';
}

/* Finds the width and the decimal mark, and returns the first line that is surely data. */
static guint survey_rows(const GPtrArray *lines, TlLayout *layout)
{
    g_autoptr(TlRow) row = tl_row_new();
    g_autofree guint *widths = g_new0(guint, lines->len);
    guint most = 0, first = 0;

    for (guint i = 0; i < lines->len; i++) {
        split(row, lines->pdata[i], layout->separator);
        if (tl_line_comment(lines->pdata[i]) != NULL || tl_row_count_values(row) < 2)
            continue;
        widths[i] = row->count;

        guint alike = 0;
        for (guint k = 0; k <= i; k++)
            alike += widths[k] == row->count;
        if (alike >= most) {
            most = alike;
            layout->width = row->count;
        }
    }
    while (widths[first] != layout->width)
        first++;
    for (guint i = first; i < lines->len; i++) {
        split(row, lines->pdata[i], layout->separator);
        for (guint c = 0; c < row->count && widths[i] > 0; c++)
            layout->mark |= tl_cell_mark(row->cells[c]);
    }
    return first;
}

/* Under spaces, "Easting (m)" is one name, and so is "Point ID" where names stand further apart. */
static char **spaced_names(const char *line, guint width)
{
    static const char *const GAPS[] = {"\\s+(?![([])", "\\s\\s+|\\t"};
    g_autoptr(GString) plain = g_string_new(line);

    g_string_replace(plain, "\xC2\xA0", " ", 0); /* no-break spaces */

    const char *text = g_strstrip(g_strdelimit(plain->str, "\"", ' '));
    for (guint i = G_N_ELEMENTS(GAPS); i-- > 0;) {
        g_auto(GStrv) names = g_regex_split_simple(GAPS[i], text, 0, 0);
        if (g_strv_length(names) == width || i == 0)
            return g_steal_pointer(&names);
    }
    return NULL;
}

static char **read_names(const char *line, const TlLayout *layout)
{
    const char *comment = tl_line_comment(line);
    g_autoptr(TlRow) row = tl_row_new();

    if (layout->separator == TL_SEPARATOR_SPACES) {
        g_auto(GStrv) whole = spaced_names(line, layout->width);
        if (comment == NULL ||
            (g_str_equal(whole[0], "#") && g_strv_length(whole) == layout->width))
            return g_steal_pointer(&whole);
        return spaced_names(comment, layout->width);
    }
    split(row, comment ? comment : line,
          layout->separator == TL_SEPARATOR_COMMA_SPACE ? ',' : layout->separator);

    char **names = g_new0(char *, row->count + 1);
    for (guint i = 0; i < row->count; i++)
        names[i] = g_strdup(row->cells[i]);
    return names;
}

/* How much the names look like the header; 0 for not at all. */
static guint rate_header(char **names, const TlLayout *layout, gboolean is_comment)
{
    guint count = g_strv_length(names), known = 0, filled = 0;

    for (guint i = 0; i < count; i++) {
        guint strength = 0;
        known += tl_column_meaning(names[i], &strength) != TL_COLUMN_OTHER && strength > 1;
        filled +=
            names[i][0] != '\0' && !is_number(names[i]) && g_ascii_strcasecmp(names[i], "NaN") != 0;
    }
    if (known >= 2 || (known == 1 && count == layout->width))
        return 2 + (count >= layout->width) + 2 * (known >= 2) + (count == layout->width);
    return count == layout->width && 2 * filled > count && !is_comment;
}

/* A row with a slip in it must be refused as data, and not passed over as a title. */
static gboolean is_data(const char *line, const TlLayout *layout, gboolean under_header)
{
    g_autoptr(TlRow) row = tl_row_new();

    split(row, line, layout->separator);
    if (tl_line_comment(line) != NULL)
        return FALSE;
    if (under_header)
        return tl_row_count_values(row) > 0 || g_regex_match_simple("\\d[.,]\\d", line, 0, 0);
    return g_regex_match_simple(
               "(\\d[.,]\\d{3}|\\d{6}|\\d°)\\d*+[^.\\d].*(\\d[.,]\\d{3}|\\d{6}|\\d°)", line, 0,
               0) ||
           (row->count >= layout->width && tl_row_count_values(row) > 0 &&
            layout->separator != TL_SEPARATOR_SPACES) ||
           (row->count > 1 && tl_row_count_values(row) >= row->count);
}

gboolean tl_layout_find(const GPtrArray *lines, TlLayout *layout)
{
    *layout = (TlLayout){.separator = choose_separator(lines)};
    if (layout->separator == '\0')
        return FALSE;

    guint first = survey_rows(lines, layout);
    guint best = 0;
    for (guint i = 0; i < first; i++) {
        g_auto(GStrv) names = read_names(lines->pdata[i], layout);
        guint rating = rate_header(names, layout, tl_line_comment(lines->pdata[i]) != NULL);

        if (rating == 1 && is_data(lines->pdata[i], layout, FALSE))
            break;
        if (rating > 0 && rating >= best) {
            best = rating;
            layout->title_end = i;
            g_strfreev(layout->names);
            layout->names = g_steal_pointer(&names);
        }
    }

    layout->data_start = layout->names != NULL ? layout->title_end + 1 : 0;
    while (layout->data_start < first &&
           !is_data(lines->pdata[layout->data_start], layout, layout->names != NULL))
        layout->data_start++;
    if (layout->names == NULL)
        layout->title_end = layout->data_start;
    return TRUE;
}
