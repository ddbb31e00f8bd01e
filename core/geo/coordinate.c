#include "core/geo/coordinate.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/error.h"
#include "core/base/number.h"

#define LONGEST_TEXT 200 /* bytes */
#define BAND_SLACK 0.5   /* degrees by which a site may run over the edge of its UTM band */

typedef struct {
    double degrees;
    TlAxis axis;
    guint parts; /* 1 for degrees alone, 3 with seconds */
} Angle;

/* The text with each typographic mark as one ASCII character, or NULL where that cannot be. */
static char *plain_text(const char *text)
{
    static const struct {
        const char *marks;
        char plain;
    } MARKS[] = {{"°º˚", '*'}, {"′’‘´`", '\''}, {"″”“", '"'}, {"−–‐‑", '-'}};

    if (strlen(text) > LONGEST_TEXT || !g_utf8_validate(text, -1, NULL))
        return NULL;

    GString *plain = g_string_new(NULL);
    for (; *text != '\0'; text = g_utf8_next_char(text)) {
        gunichar letter = g_utf8_get_char(text);
        char replacement = g_unichar_isspace(letter) ? ' ' : letter < 128 ? (char)letter : '?';

        for (guint i = 0; i < G_N_ELEMENTS(MARKS); i++) {
            if (g_utf8_strchr(MARKS[i].marks, -1, letter) != NULL)
                replacement = MARKS[i].plain;
        }
        g_string_append_c(plain, replacement);
    }
    g_string_replace(plain, "''", "\"", 0);
    return g_strstrip(g_string_free(plain, FALSE));
}

static gboolean skip(const char **at, const char *any_of)
{
    *at += strspn(*at, " ");
    if (**at == '\0' || strchr(any_of, **at) == NULL)
        return FALSE;
    *at += 1 + strspn(*at + 1, " ");
    return TRUE;
}

/* Digits with at most one decimal point or comma. */
static gboolean read_number(const char **at, double *value, gboolean *has_fraction)
{
    gsize length = strspn(*at, "0123456789");

    *has_fraction = ((*at)[length] == '.' || (length > 0 && (*at)[length] == ',')) &&
                    g_ascii_isdigit((*at)[length + 1]);
    if (*has_fraction)
        length += 1 + strspn(*at + length + 1, "0123456789");

    g_autofree char *digits = g_strdelimit(g_strndup(*at, length), ",", '.');
    *at += length;
    return tl_number_parse(digits, value);
}

static gboolean read_hemisphere(const char **at, Angle *angle, double *sign)
{
    if (skip(at, "SsWw"))
        *sign = -1;
    else if (!skip(at, "NnEe"))
        return FALSE;

    const char *letter = *at - 1;
    while (*letter == ' ')
        letter--;
    angle->axis = strchr("NnSs", *letter) != NULL ? TL_AXIS_LATITUDE : TL_AXIS_LONGITUDE;
    return TRUE;
}

static gboolean read_angle(const char *at, Angle *angle)
{
    double sign = 1;
    gboolean has_fraction = FALSE;
    gboolean lettered = FALSE; /* after "15m", an "s" means seconds and not south */

    *angle = (Angle){0};
    gboolean has_sign = read_hemisphere(&at, angle, &sign) || skip(&at, "+");
    if (!has_sign && skip(&at, "-")) {
        has_sign = TRUE;
        sign = -1;
    }

    do {
        double part = 0;
        /* Careless rounding gives 60.0″. */
        if (!read_number(&at, &part, &has_fraction) ||
            (angle->parts > 0 && part >= 60 && !(part == 60 && has_fraction)))
            return FALSE;
        angle->degrees += part / pow(60, angle->parts++);

        /* A dash or colon parts two numbers only where it touches both. */
        if (angle->parts < 3 && (*at == '-' || *at == ':') && g_ascii_isdigit(at[1]))
            at++;
        else if (angle->parts == 1)
            skip(&at, "*dD");
        else if (angle->parts == 2)
            lettered = !skip(&at, "'") && skip(&at, "mM");
        else
            skip(&at, lettered ? "\"s" : "\"");
    } while (angle->parts < 3 && !has_fraction && g_ascii_isdigit(*at));

    if (!has_sign)
        read_hemisphere(&at, angle, &sign);
    angle->degrees *= sign;
    return *at == '\0';
}

gboolean tl_angle_parse(const char *text, double *degrees, TlAxis *axis)
{
    g_autofree char *plain = plain_text(text);
    Angle angle;

    if (plain == NULL || !read_angle(plain, &angle))
        return FALSE;
    *degrees = angle.degrees;
    if (axis != NULL)
        *axis = angle.axis;
    return TRUE;
}

/* The two angles either side of `cut`, where the text can be cut there. */
static gboolean read_pair(const char *text, gsize cut, Angle pair[2])
{
    gboolean at_separator = strchr(" ,;/", text[cut]) != NULL;

    if (!at_separator && !g_ascii_isalpha(text[cut]) && !g_ascii_isalpha(text[cut - 1]))
        return FALSE;
    /* Where spaces part bare numbers and none has a point, a comma between digits is decimal. */
    if (text[cut] == ',' && g_ascii_isdigit(text[cut - 1]) && g_ascii_isdigit(text[cut + 1]) &&
        strchr(text, ' ') != NULL && strchr(text, '.') == NULL)
        return FALSE;

    g_autofree char *first = g_strndup(text, cut);
    if (!read_angle(first, &pair[0]) || !read_angle(text + cut + at_separator, &pair[1]))
        return FALSE;
    if (pair[0].axis != TL_AXIS_UNKNOWN && pair[1].axis != TL_AXIS_UNKNOWN)
        return pair[0].axis != pair[1].axis;
    /* "1 52.25 9.5" is a numbered corner, and must not pass for 1°52.25′, 9.5°. */
    return pair[0].axis == pair[1].axis && (pair[0].parts == pair[1].parts || text[cut] != ' ');
}

/*
 * Commas and spaces serve both within an angle and between two, so every cut is tried. Cuts that
 * leave both angles in the same notation win. Returns how many places that leaves: 0, 1 or more.
 */
static guint read_degrees(const char *text, gboolean lon_first, TlLonLat *place)
{
    guint found = 0;

    for (int alike = TRUE; alike >= FALSE && found == 0; alike--) {
        for (gsize cut = 1; cut < strlen(text); cut++) {
            Angle pair[2];
            if (!read_pair(text, cut, pair) || (pair[0].parts == pair[1].parts) != alike)
                continue;
            guint lat =
                pair[0].axis == TL_AXIS_UNKNOWN ? lon_first : pair[0].axis == TL_AXIS_LONGITUDE;
            TlLonLat reading = {pair[1 - lat].degrees, pair[lat].degrees};
            found += found == 0 || !tl_lonlat_equal(reading, *place);
            *place = reading;
        }
    }
    return found;
}

static gboolean lies_in_band(TlUtm utm, char band, TlLonLat *place)
{
    double south = 0, north = 0;

    utm.south = band < 'N';
    return tl_utm_band_range(band, &south, &north) && tl_utm_to_lonlat(utm, place) &&
           place->lat > south - BAND_SLACK && place->lat < north + BAND_SLACK;
}

static gboolean place_from_utm(TlUtm utm, const char *letters, TlLonLat *place, GError **error)
{
    char letter = g_ascii_toupper(letters[0]);
    gboolean is_word = letters[1] != '\0';

    utm.south = letter == 'S';
    if (!tl_utm_to_lonlat(utm, place)) {
        g_set_error_literal(error, TL_ERROR, TL_ERROR_INVALID,
                            _("UTM takes a zone from 1 to 60, then an easting under 1,000,000 m, "
                              "then a northing up to 10,000,000 m"));
        return FALSE;
    }

    TlLonLat in_band;
    gboolean fits_band = lies_in_band(utm, letter, &in_band);
    if (letter == 'S' && !is_word && fits_band) {
        g_set_error(error, TL_ERROR, TL_ERROR_AMBIGUOUS,
                    _("“%dS” can mean band S, north of the equator, or the southern hemisphere; "
                      "write “%d north” or “%d south”"),
                    utm.zone, utm.zone, utm.zone);
        return FALSE;
    }
    if (letter == 'N' || letter == 'S')
        return TRUE;
    if (!fits_band) {
        g_set_error(error, TL_ERROR, TL_ERROR_INVALID,
                    _("A northing of %.0f m does not lie in UTM band %c"), utm.northing, letter);
        return FALSE;
    }
    *place = in_band;
    return TRUE;
}

/* `letters` gets the band or hemisphere; free it. */
static gboolean read_utm(const char *text, TlUtm *utm, char **letters)
{
    static GRegex *pattern;
    g_autoptr(GMatchInfo) match = NULL;

    if (g_once_init_enter(&pattern))
        g_once_init_leave(&pattern,
                          g_regex_new("^(?:utm *)?(?:zone *)?(\\d\\d?) *(north|south|[a-z])[ ,;]*"
                                      "(?:e *)?(\\d{4,}(?:[.,]\\d+)?) *m? *e?[ ,;]+"
                                      "(?:n *)?(\\d+(?:[.,]\\d+)?) *m? *n?$",
                                      G_REGEX_CASELESS, 0, NULL));
    if (!g_regex_match(pattern, text, 0, &match))
        return FALSE;

    g_auto(GStrv) groups = g_match_info_fetch_all(match);
    utm->zone = (int)g_ascii_strtoll(groups[1], NULL, 10);
    utm->easting = g_ascii_strtod(g_strdelimit(groups[3], ",", '.'), NULL);
    utm->northing = g_ascii_strtod(g_strdelimit(groups[4], ",", '.'), NULL);
    *letters = g_strdup(groups[2]);
    return TRUE;
}

static gboolean parse_place(const char *text, gboolean lon_first, TlLonLat *place, GError **error)
{
    g_autofree char *plain = plain_text(text);
    g_autofree char *letters = NULL;
    TlLonLat found = {0, 0};
    TlUtm utm = {0};

    if (plain != NULL && read_utm(plain, &utm, &letters)) {
        if (!place_from_utm(utm, letters, &found, error))
            return FALSE;
        *place = found;
        return TRUE;
    }

    guint readings = plain != NULL ? read_degrees(plain, lon_first, &found) : 0;
    if (readings == 0) {
        g_set_error_literal(error, TL_ERROR, TL_ERROR_INVALID,
                            _("Give latitude and longitude, such as “52.25, 9.5”, or UTM, such as "
                              "“32U 534000 5789000”"));
    } else if (readings > 1) {
        g_set_error_literal(error, TL_ERROR, TL_ERROR_AMBIGUOUS,
                            _("Put a semicolon between latitude and longitude"));
    } else if (fabs(found.lon) > 1000 && fabs(found.lat) > 1000) {
        g_set_error_literal(error, TL_ERROR, TL_ERROR_AMBIGUOUS,
                            _("Put the UTM zone first, as in “32U 534000 5789000”"));
    } else if (!tl_lonlat_is_valid(found)) {
        g_set_error_literal(error, TL_ERROR, TL_ERROR_INVALID,
                            _("Latitude comes first and runs to ±90°; longitude runs to ±180°"));
    } else {
        *place = found;
        return TRUE;
    }
    return FALSE;
}

gboolean tl_place_parse(const char *text, TlLonLat *place, GError **error)
{
    return parse_place(text, FALSE, place, error);
}

static gboolean names_longitude_first(const char *heading)
{
    return g_regex_match_simple("\\b(lon|lng|x\\b|east).*\\b(lat|y\\b|north)", heading,
                                G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

/* The line without a first column that is a name such as "P7", or the row's own number. */
static const char *after_label(const char *line, guint row)
{
    gsize length = strcspn(line, " \t,;");
    g_autofree char *label = g_strndup(line, length);
    gboolean is_name = g_ascii_isalpha(*label) && !tl_angle_parse(label, &(double){0}, NULL);

    if (!is_name && !g_ascii_string_to_unsigned(label, 10, row, row + 1, NULL, NULL))
        return line;
    return line + length + strspn(line + length, " \t,;");
}

GArray *tl_places_parse(const char *text, guint limit, GError **error)
{
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(TlLonLat));
    g_auto(GStrv) lines = g_strsplit(text, strchr(text, '\n') != NULL ? "\n" : "\r", -1);
    gboolean lon_first = FALSE;

    if (g_strv_length(lines) > limit + 1) {
        g_set_error(error, TL_ERROR, TL_ERROR_LIMIT, _("The limit is %u lines"), limit);
        return NULL;
    }
    for (guint i = 0; lines[i] != NULL; i++) {
        const char *line = g_strstrip(lines[i]);
        gboolean is_heading = places->len == 0 && lines[i + 1] != NULL;
        TlLonLat place;

        if (line[strspn(line, ",;\t ")] == '\0')
            continue;
        if (is_heading && strpbrk(line, "0123456789") == NULL) {
            lon_first = names_longitude_first(line);
            continue;
        }
        if (!parse_place(line, lon_first, &place, NULL) &&
            !parse_place(after_label(line, places->len), lon_first, &place, error)) {
            if (lines[1] != NULL)
                g_prefix_error(error, _("Line %u: "), i + 1);
            return NULL;
        }
        g_array_append_val(places, place);
    }
    return g_steal_pointer(&places);
}

char *tl_angle_format_dms(double degrees, TlAxis axis)
{
    /* Rounded first, so that 59.99999″ carries into the minutes. */
    gint64 ticks = llround(fabs(degrees) * 3600e4);
    int seconds = (int)(ticks / 10000);
    gboolean negative = degrees < 0 && ticks > 0;
    static const char *const LETTERS[][2] = {{"", ""}, {"N", "S"}, {"E", "W"}};

    return g_strdup_printf("%s%d°%02d′%02d.%04d″%s", negative && axis == TL_AXIS_UNKNOWN ? "-" : "",
                           seconds / 3600, seconds / 60 % 60, seconds % 60, (int)(ticks % 10000),
                           LETTERS[axis][negative]);
}

char *tl_place_format(TlLonLat place, TlNotation notation)
{
    GString *text = g_string_new(NULL);
    TlUtm utm;

    if (notation == TL_NOTATION_UTM && tl_utm_from_lonlat(place, &utm)) {
        char band = tl_utm_band(place.lat);
        /* Band S lies north of the equator, and would be taken for "south". */
        g_string_printf(text, "%d%c ", utm.zone, band == 'S' ? 'N' : band);
        tl_number_append(text, utm.easting, 3);
        g_string_append_c(text, ' ');
        tl_number_append(text, utm.northing, 3);
    } else if (notation == TL_NOTATION_DMS && tl_lonlat_is_valid(place)) {
        g_autofree char *lat = tl_angle_format_dms(place.lat, TL_AXIS_LATITUDE);
        g_autofree char *lon = tl_angle_format_dms(place.lon, TL_AXIS_LONGITUDE);
        g_string_printf(text, "%s %s", lat, lon);
    } else {
        tl_number_append(text, place.lat, 8);
        g_string_append(text, ", ");
        tl_number_append(text, place.lon, 8);
    }
    return g_string_free(text, FALSE);
}
