/* Working out where a table keeps its positions. What cannot be known is asked, never guessed. */
#include "core/formats/table/position.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/error.h"
#include "core/formats/crs.h"
#include "core/formats/table/names.h"

#define NONE TL_NO_COLUMN
#define MAX_UNNAMED_WIDTH 32

typedef struct {
    const TlTable *table;
    const TlReadOptions *options;
    TlPositionColumns *found;
    GPtrArray *warnings;
    gboolean has_companion; /* that states the system */
    gboolean may_be_local;
    guint named[TL_COLUMN_MEANINGS]; /* the column with each meaning */
    gboolean tied[TL_COLUMN_MEANINGS];
} Search;

/* What the sampled rows hold in a span. A few slips are left for the reader to report by line. */
typedef struct {
    gboolean readable;
    gboolean angles;
    gboolean whole; /* no value has a fraction */
    TlAxis axis;
    double first, least, most;
} Contents;

static Contents inspect(const Search *search, TlSpan span)
{
    Contents contents = {.whole = TRUE, .least = INFINITY, .most = -INFINITY};
    guint rows = 0, read = 0;

    for (const TlRow *row; (row = tl_table_sample(search->table, rows)) != NULL; rows++) {
        double value = 0;
        TlAxis axis;
        gboolean is_angle = FALSE;

        if (!tl_span_read(search->table, row, span, &value, &axis, &is_angle))
            continue;
        if (read++ == 0) {
            contents.first = value;
            contents.axis = axis;
        }
        contents.angles |= is_angle;
        contents.whole &= value == floor(value);
        contents.least = MIN(contents.least, value);
        contents.most = MAX(contents.most, value);
    }
    contents.readable = 2 * read > rows;
    return contents;
}

static gboolean column_matches(const Search *search, guint column, const char *pattern)
{
    guint rows = 0, matched = 0;

    for (const TlRow *row; (row = tl_table_sample(search->table, rows)) != NULL; rows++)
        matched += g_regex_match_simple(pattern, tl_row_cell(row, column), G_REGEX_CASELESS, 0);
    return 2 * matched > rows;
}

static void read_names(Search *search)
{
    guint best[TL_COLUMN_MEANINGS] = {0};

    for (guint i = 0; i < TL_COLUMN_MEANINGS; i++)
        search->named[i] = NONE;
    for (guint i = 0, before = TL_COLUMN_OTHER; i < tl_table_width(search->table); i++) {
        const char *name = tl_table_column_name(search->table, i);
        guint strength = 0;
        TlColumnMeaning meaning = tl_column_meaning(name, &strength);

        if (strength > best[meaning] && meaning != TL_COLUMN_OTHER) {
            best[meaning] = strength;
            search->named[meaning] = i;
            search->tied[meaning] = FALSE;
        } else if (strength == best[meaning] &&
                   (meaning != before || inspect(search, (TlSpan){i, 1}).readable)) {
            search->tied[meaning] = TRUE;
        }
        before = meaning;
    }
}

/* With the minutes, seconds and hemisphere that have columns of their own beside it. */
static TlSpan angle_span(const Search *search, guint column)
{
    static const char LETTER[] = "^[NSEW]$";
    const char *name = tl_table_column_name(search->table, column);
    TlSpan span = {column, 1, tl_column_has_word(name, " w west south ")};
    guint after = column + 1;

    span.packed = g_regex_match_simple("d\\.mm\\.?ss", name, G_REGEX_CASELESS, 0);
    span.negated |= tl_column_has_word(name, " s ") && !tl_column_has_word(name, " m ");
    span.negated &= !tl_column_has_word(name, " n e north east ");
    while (after < column + 3 &&
           tl_column_has_word(tl_table_column_name(search->table, after),
                              after == column + 1 ? " min mins minutes " : " sec secs seconds "))
        after++;
    span.count = after - column;

    guint leftmost = MIN(search->named[TL_COLUMN_LATITUDE], search->named[TL_COLUMN_LONGITUDE]);
    gboolean leading =
        leftmost != NONE && leftmost > 0 && column_matches(search, leftmost - 1, LETTER);
    if (column_matches(search, leading ? column - 1 : after, LETTER)) {
        span.first -= leading;
        span.count++;
    }
    return span;
}

static gboolean has_pair(const Search *search, TlColumnMeaning east)
{
    return search->named[east] != NONE && search->named[east + 1] != NONE;
}

static gboolean ask_columns(const Search *search, GError **error)
{
    g_autofree char *listed = tl_table_list_columns(search->table);

    return tl_ask(error, "columns", _("It is not clear which columns hold the positions (%s)"),
                  listed);
}

static gboolean take_chosen(Search *search, GError **error)
{
    g_auto(GStrv) names = g_strsplit(search->options->columns, ",", 2);
    guint east = g_strv_length(names) == 2
                     ? tl_table_find_column(search->table, g_strstrip(names[0]))
                     : NONE;
    guint north = east != NONE ? tl_table_find_column(search->table, g_strstrip(names[1])) : NONE;

    if (north == NONE || north == east)
        return ask_columns(search, error);
    search->found->degrees = east == search->named[TL_COLUMN_LONGITUDE];
    search->found->east = angle_span(search, east);
    search->found->north = angle_span(search, north);
    return TRUE;
}

/* Two spans of one width side by side, which hemisphere letters show to be angles. */
static gboolean find_lettered(Search *search)
{
    guint width = MIN(tl_table_width(search->table), MAX_UNNAMED_WIDTH);

    for (guint count = 4; count > 0; count--) {
        for (guint first = 0; first + 2 * count <= width; first++) {
            TlSpan left = {first, count}, right = {first + count, count};
            Contents a = inspect(search, left), b = inspect(search, right);

            if (a.readable && b.readable && a.axis != TL_AXIS_UNKNOWN &&
                b.axis != TL_AXIS_UNKNOWN && a.axis != b.axis) {
                search->found->east = a.axis == TL_AXIS_LONGITUDE ? left : right;
                search->found->north = a.axis == TL_AXIS_LONGITUDE ? right : left;
                return TRUE;
            }
        }
    }
    return FALSE;
}

/* A column of whole places whose letters leave no doubt which axis is which. */
static gboolean find_places(Search *search)
{
    for (guint i = 0; i < MIN(tl_table_width(search->table), MAX_UNNAMED_WIDTH); i++) {
        TlLonLat place;

        if (column_matches(search, i, "\\d.*[A-Z].*\\d") &&
            tl_place_parse(tl_row_cell(tl_table_sample(search->table, 0), i), &place, NULL)) {
            search->found->kind = TL_POSITION_PLACE;
            search->found->east = (TlSpan){i, 1};
            return TRUE;
        }
    }
    return FALSE;
}

static guint find_zone(const Search *search)
{
    for (guint i = 0; i < MIN(tl_table_width(search->table), MAX_UNNAMED_WIDTH); i++) {
        if ((i == search->named[TL_COLUMN_ZONE] || !tl_table_has_header(search->table)) &&
            column_matches(search, i, "^\\d\\d? ?([C-X]|north|south)$"))
            return i;
    }
    return NONE;
}

/* Two columns of numbers, with at most a number for the point before them and a height after. */
static gboolean find_numbers(const Search *search, TlSpan pair[2])
{
    guint columns[MAX_UNNAMED_WIDTH], count = 0, zone = find_zone(search);

    for (guint i = 0; i < MIN(tl_table_width(search->table), MAX_UNNAMED_WIDTH); i++) {
        Contents contents = inspect(search, (TlSpan){i, 1});
        /* "N1" and "S2" name points. */
        if (contents.readable && i != zone && !(contents.whole && contents.axis != TL_AXIS_UNKNOWN))
            columns[count++] = i;
    }
    if (count < 2)
        return FALSE;

    guint start = 0;
    if (count > 2) {
        Contents first = inspect(search, (TlSpan){columns[0], 1});
        Contents second = inspect(search, (TlSpan){columns[1], 1});
        Contents third = inspect(search, (TlSpan){columns[2], 1});
        gboolean far_out = fabs(second.least) > 1e4 && fabs(third.least) > 1e4;

        start =
            first.whole && fabs(first.most) < 1e5 && (far_out || !(second.whole || third.whole));
        if ((first.whole && !start && fabs(first.least) < 1e5) || count - start > 3)
            return FALSE;
    }
    pair[0] = (TlSpan){columns[start], 1};
    pair[1] = (TlSpan){columns[start + 1], 1};
    return TRUE;
}

/* Whether a point in this order falls where the system is used. */
static gboolean fits(TlCrs *crs, double east, double north)
{
    TlLonLat place;

    return tl_crs_to_lonlat(crs, (TlPoint){east, north}, &place) && tl_crs_covers(crs, place);
}

/* `called_xy` says that the pair is x and y, which most of the world takes for east and north. */
static gboolean order_axes(Search *search, const TlSpan pair[2], gboolean called_xy, GError **error)
{
    Contents a = inspect(search, pair[0]), b = inspect(search, pair[1]);
    const char *definition = search->found->crs ? search->found->crs : search->options->crs;
    g_autoptr(TlCrs) crs = definition ? tl_crs_new(definition, error) : tl_crs_new_wgs84();
    TlAxes axes = search->options->axes;

    if (crs == NULL)
        return FALSE;

    gboolean as_given = fits(crs, a.first, b.first), swapped = fits(crs, b.first, a.first);
    gboolean grid = !tl_crs_is_geographic(crs);
    if (axes != TL_AXES_UNKNOWN && pair[0].first > pair[1].first)
        axes = axes == TL_AXES_EAST_FIRST ? TL_AXES_NORTH_FIRST : TL_AXES_EAST_FIRST;
    if (axes == TL_AXES_UNKNOWN && called_xy &&
        (as_given || !swapped || (search->may_be_local && definition == NULL)) &&
        !(grid && swapped && tl_crs_is_north_first(crs)))
        axes = TL_AXES_EAST_FIRST;
    if (axes == TL_AXES_UNKNOWN && as_given != swapped && (grid || a.most - a.least < 1)) {
        axes = as_given ? TL_AXES_EAST_FIRST : TL_AXES_NORTH_FIRST;
        tl_warn(search->warnings,
                _("Column %u was read as east and column %u as north, the only order that fits %s"),
                pair[swapped].first + 1, pair[as_given].first + 1, tl_crs_name(crs));
    }
    if (axes == TL_AXES_UNKNOWN && definition == NULL && (!as_given || a.most - a.least >= 1))
        return tl_ask(
            error, "crs",
            _("The file does not say which coordinate system (CRS) numbers such as %.10g, "
              "%.10g are in"),
            a.first, b.first);
    if (axes == TL_AXES_UNKNOWN)
        return tl_ask(
            error, "axes",
            _("The file does not say which of %.10g and %.10g is the latitude or northing"),
            a.first, b.first);
    search->found->east = pair[axes == TL_AXES_NORTH_FIRST];
    search->found->north = pair[axes == TL_AXES_EAST_FIRST];
    return TRUE;
}

static gboolean find_unnamed(Search *search, GError **error)
{
    TlSpan pair[2];

    if (find_lettered(search) || find_places(search))
        return search->found->degrees = TRUE;
    if (!find_numbers(search, pair))
        return ask_columns(search, error);
    if (find_zone(search) + 1 != pair[0].first || pair[0].first == 0)
        return order_axes(search, pair, FALSE, error);
    search->found->east = pair[0];
    search->found->north = pair[1];
    return TRUE;
}

static gboolean wants_grid(const Search *search)
{
    g_autoptr(TlCrs) crs = search->options->crs ? tl_crs_new(search->options->crs, NULL) : NULL;

    return crs != NULL && !tl_crs_is_geographic(crs);
}

static gboolean find_columns(Search *search, GError **error)
{
    TlColumnMeaning east = has_pair(search, TL_COLUMN_EASTING) ? TL_COLUMN_EASTING : TL_COLUMN_X;

    if (search->options->columns != NULL)
        return take_chosen(search, error);
    if (has_pair(search, TL_COLUMN_LONGITUDE) && !(has_pair(search, east) && wants_grid(search)))
        east = TL_COLUMN_LONGITUDE;
    if (!has_pair(search, east))
        return find_unnamed(search, error);
    if (search->tied[east] || search->tied[east + 1])
        return ask_columns(search, error);

    TlSpan pair[2] = {{search->named[east], 1}, {search->named[east + 1], 1}};
    if (east == TL_COLUMN_X)
        return order_axes(search, pair, TRUE, error);
    search->found->degrees = east == TL_COLUMN_LONGITUDE;
    search->found->east = search->found->degrees ? angle_span(search, pair[0].first) : pair[0];
    search->found->north = search->found->degrees ? angle_span(search, pair[1].first) : pair[1];
    return TRUE;
}

/* The first match of `pattern` in the title or header; or NULL. Free it. */
static char *find_in_heading(const TlTable *table, const char *pattern)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GString) text = g_string_new(tl_table_title(table));
    g_autoptr(GMatchInfo) match = NULL;

    for (guint i = 0; i < tl_table_width(table); i++)
        g_string_append_printf(text, " %s", tl_table_column_name(table, i));
    return g_regex_match(regex, text->str, 0, &match) ? g_match_info_fetch(match, 0) : NULL;
}

/* A column of codes, or a code or zone in the title or header. */
static gboolean find_crs(const Search *search, char **crs, GError **error)
{
    const TlTable *table = search->table;
    const char *cell = tl_row_cell(tl_table_sample(table, 0), search->named[TL_COLUMN_CRS]);

    if (cell[0] != '\0')
        *crs = g_strdup(cell + (cell[0] == '\''));
    else if (search->options->crs == NULL)
        *crs = find_in_heading(table, "EPSG[: ]*\\d{4,5}\\b");
    if (*crs != NULL || search->options->crs != NULL || search->has_companion)
        return TRUE;

    /* These lie tens or hundreds of metres from WGS 84. */
    g_autofree char *datum = find_in_heading(
        table, "(?<![a-z])(NAD ?(19)?27|ED ?(19)?50|OSGB ?(19)?36|DHDN|Pulkovo|S-?42|AGD "
               "?(66|84)|SAD ?69|CH1903|Bessel)(?![a-z0-9])");
    if (datum != NULL)
        return tl_ask(error, "crs",
                      _("The file names the datum %s, but not its coordinate system (CRS)"), datum);
    *crs = find_in_heading(table, "UTM[ :]*(zone *)?\\d\\d? *(N|north|south)\\b");
    return TRUE;
}

gboolean tl_position_columns_find(const TlTable *table, const TlReadOptions *options,
                                  TlPositionColumns *columns, GPtrArray *warnings, GError **error)
{
    Search search = {
        table, options, columns, warnings, columns->crs != NULL, columns->may_be_local};
    g_autofree char *companion = g_steal_pointer(&columns->crs);

    *columns = (TlPositionColumns){0};
    if (tl_table_sample(table, 0) == NULL)
        return tl_fail(error, TL_ERROR_FORMAT, _("The table has no rows"));
    read_names(&search);
    if (!find_crs(&search, &columns->crs, error))
        return FALSE;
    if (columns->crs == NULL)
        columns->crs = g_steal_pointer(&companion);
    if (!find_columns(&search, error))
        return FALSE;
    if (columns->kind == TL_POSITION_PLACE)
        return TRUE;

    columns->degrees |= inspect(&search, columns->east).angles;
    columns->unit =
        columns->degrees ? 0 : tl_column_unit(tl_table_column_name(table, columns->east.first));
    columns->zone = find_zone(&search);
    if (!columns->degrees && columns->zone != NONE && !columns->crs && !options->crs) {
        columns->kind = TL_POSITION_ZONED;
        columns->degrees = TRUE;
        if (columns->unit != 0 && columns->unit != 1)
            return tl_ask(
                error, "crs",
                _("The file is in feet, but does not say in which coordinate system (CRS)"));
    }
    return TRUE;
}
