#include "core/formats/table/position.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/error.h"
#include "core/base/number.h"

void tl_position_columns_clear(TlPositionColumns *columns)
{
    g_clear_pointer(&columns->crs, g_free);
}

gboolean tl_position_columns_use(const TlPositionColumns *columns, guint column)
{
    return column - columns->east.first < columns->east.count ||
           column - columns->north.first < columns->north.count ||
           (columns->kind == TL_POSITION_ZONED && column == columns->zone);
}

static char *span_text(const TlRow *row, TlSpan span)
{
    GString *text = g_string_new(tl_row_cell(row, span.first));

    for (guint i = 1; i < span.count; i++)
        g_string_append(g_string_append_c(text, ' '), tl_row_cell(row, span.first + i));
    return g_string_free(text, FALSE);
}

/* "534000.00 m E", as Google Earth shows it; "1200 ft". */
static gboolean read_with_unit(const TlTable *table, const char *text, double *value)
{
    if (strpbrk(text, "mMfF") == NULL)
        return FALSE;

    g_auto(GStrv) parts =
        g_regex_split_simple("(?<=\\d) *(?:m *[EN]?|ft)$", text, G_REGEX_CASELESS, 0);

    return g_strv_length(parts) == 2 && tl_table_number(table, parts[0], value);
}

/* Receivers write 53° 32.5′ as "5332.5N". */
static gboolean read_packed_minutes(const char *text, double *degrees, TlAxis *axis)
{
    gsize whole = strspn(text, "0123456789");
    double packed = 0;

    if (whole < 4 || whole > 5 || (text[whole] != '.' && text[whole] != ',') ||
        !g_ascii_isdigit(text[whole + 1]))
        return FALSE;

    const char *end = tl_number_scan(text, text[whole], &packed);
    if (end == NULL)
        return FALSE;
    end += *end == ' ';

    char letter = g_ascii_toupper(*end);
    double minutes = packed - 100 * floor(packed / 100);
    if (letter == '\0' || end[1] != '\0' || strchr("NSEW", letter) == NULL || minutes >= 60)
        return FALSE;
    *degrees = (floor(packed / 100) + minutes / 60) * (letter == 'S' || letter == 'W' ? -1 : 1);
    *axis = letter == 'N' || letter == 'S' ? TL_AXIS_LATITUDE : TL_AXIS_LONGITUDE;
    return TRUE;
}

/* Calculators write 52° 15′ 30″ as 52.1530. */
static double unpack_seconds(double packed)
{
    double digits = round(fabs(packed) * 1e10) / 1e6; /* DDMMSS.ss */

    return copysign(floor(digits / 1e4) + fmod(floor(digits / 100), 100) / 60 +
                        fmod(digits, 100) / 3600,
                    packed);
}

gboolean tl_span_read(const TlTable *table, const TlRow *row, TlSpan span, double *value,
                      TlAxis *axis, gboolean *is_angle)
{
    *axis = TL_AXIS_UNKNOWN;
    *is_angle = FALSE;
    if (span.count > 1 || !tl_table_number(table, tl_row_cell(row, span.first), value)) {
        g_autofree char *text = span_text(row, span);

        *is_angle = read_packed_minutes(text, value, axis) ||
                    (tl_angle_parse(text, value, axis) && fabs(*value) <= 360);
        if (!*is_angle && !read_with_unit(table, text, value))
            return FALSE;
    }
    if (span.packed && !*is_angle)
        *value = unpack_seconds(*value);
    if (span.negated && *axis == TL_AXIS_UNKNOWN)
        *value = -fabs(*value);
    return TRUE;
}

static gboolean read_coordinate(const TlTable *table, const TlRow *row, TlSpan span,
                                gboolean degrees, TlAxis wanted, double *value, GError **error)
{
    TlAxis axis;
    gboolean is_angle = FALSE;

    if (tl_span_read(table, row, span, value, &axis, &is_angle) &&
        (axis == TL_AXIS_UNKNOWN || axis == wanted) && (degrees || !is_angle))
        return TRUE;

    g_autofree char *text = g_strstrip(span_text(row, span));
    if (text[0] == '\0')
        return tl_fail(error, TL_ERROR_FORMAT, _("Line %u: the coordinate in column %u is missing"),
                       row->line, span.first + 1);
    return tl_fail(error, TL_ERROR_FORMAT,
                   wanted == TL_AXIS_LATITUDE
                       ? _("Line %u: “%.40s” in column %u is not a latitude or northing")
                       : _("Line %u: “%.40s” in column %u is not a longitude or easting"),
                   row->line, text, span.first + 1);
}

static gboolean read_place(const TlRow *row, const char *text, TlPoint *point, GError **error)
{
    g_autoptr(GError) cause = NULL;
    TlLonLat place;

    if (!tl_place_parse(text, &place, &cause))
        return tl_fail(error, TL_ERROR_FORMAT, _("Line %u: %s"), row->line, cause->message);
    *point = (TlPoint){place.lon, place.lat};
    return TRUE;
}

gboolean tl_position_read(const TlTable *table, const TlPositionColumns *columns, const TlRow *row,
                          TlPoint *point, GError **error)
{
    char east[G_ASCII_DTOSTR_BUF_SIZE], north[G_ASCII_DTOSTR_BUF_SIZE];
    gboolean degrees = columns->degrees && columns->kind == TL_POSITION_PAIR;

    if (columns->kind == TL_POSITION_PLACE)
        return read_place(row, tl_row_cell(row, columns->east.first), point, error);
    if (!read_coordinate(table, row, columns->east, degrees, TL_AXIS_LONGITUDE, &point->x, error) ||
        !read_coordinate(table, row, columns->north, degrees, TL_AXIS_LATITUDE, &point->y, error))
        return FALSE;
    if (degrees && (fabs(point->y) > 90 || fabs(point->x) > 360))
        return tl_fail(error, TL_ERROR_INVALID,
                       _("Line %u: latitude %.10g, longitude %.10g is not a place on Earth"),
                       row->line, point->y, point->x);
    if (columns->kind == TL_POSITION_PAIR)
        return TRUE;

    g_autofree char *text = g_strjoin(" ", tl_row_cell(row, columns->zone),
                                      g_ascii_formatd(east, sizeof east, "%.4f", point->x),
                                      g_ascii_formatd(north, sizeof north, "%.4f", point->y), NULL);
    return read_place(row, text, point, error);
}
