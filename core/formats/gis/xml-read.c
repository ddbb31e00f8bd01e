/*
 * KML and GPX. GDAL's drivers pass in silence over what they cannot make out, so the text is first
 * audited: it must be well formed, its numbers must be numbers, and GDAL must then find them all.
 */
#include "core/formats/gis/ogr-read.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/number.h"
#include "core/formats/text.h"

#define MAX_DEPTH 100
#define HEAD_SIZE 200
#define SPACES " \t\r\n"

typedef struct {
    guint depth;
    guint in_placemark;
    guint positions;
    guint links;
    GString *coordinates; /* the text so far of the element that holds them, or NULL */
} Audit;

static const char *local_name(const char *element)
{
    const char *colon = strchr(element, ':');

    return colon != NULL ? colon + 1 : element;
}

static gboolean has_number(const char **names, const char **values, const char *wanted)
{
    double number = 0;

    for (guint i = 0; names[i] != NULL; i++) {
        if (g_str_equal(names[i], wanted))
            return tl_number_parse(values[i], &number);
    }
    return FALSE;
}

static void enter(GMarkupParseContext *context, const char *element, const char **names,
                  const char **values, gpointer data, GError **error)
{
    static const char *const GPX_POINTS[] = {"wpt", "rtept", "trkpt", NULL};
    Audit *audit = data;
    const char *name = local_name(element);

    audit->in_placemark += g_str_equal(name, "Placemark");
    audit->links += g_str_equal(name, "NetworkLink");
    audit->positions += g_strv_contains(GPX_POINTS, name) || g_str_equal(name, "coord");
    if (++audit->depth > MAX_DEPTH)
        tl_fail(error, TL_ERROR_FORMAT, _("elements are nested too deeply"));
    else if (g_strv_contains(GPX_POINTS, name) &&
             !(has_number(names, values, "lat") && has_number(names, values, "lon")))
        tl_fail(error, TL_ERROR_FORMAT, _("a point’s “lat” or “lon” is missing or not a number"));
    else if (audit->in_placemark > 0 && g_str_equal(name, "coordinates") && !audit->coordinates)
        audit->coordinates = g_string_new(NULL);
}

static void gather(GMarkupParseContext *context, const char *text, gsize size, gpointer data,
                   GError **error)
{
    Audit *audit = data;

    if (audit->coordinates != NULL)
        g_string_append_len(audit->coordinates, text, (gssize)size);
}

/* Moves past "lon,lat" or "lon,lat,height", which may have spaces round the commas. */
static gboolean skip_position(char **at)
{
    guint numbers = 0;

    do {
        char *start = *at + (numbers++ > 0);
        if (!isfinite(g_ascii_strtod(start, at)) || *at == start)
            return FALSE;
        *at += strspn(*at, SPACES);
    } while (**at == ',');
    return numbers == 2 || numbers == 3;
}

static void leave(GMarkupParseContext *context, const char *element, gpointer data, GError **error)
{
    Audit *audit = data;
    g_autoptr(GString) text = g_steal_pointer(&audit->coordinates);

    audit->depth--;
    audit->in_placemark -= g_str_equal(local_name(element), "Placemark");
    for (char *at = text ? text->str + strspn(text->str, SPACES) : NULL; at && *at != '\0';) {
        const char *start = at;

        if (!skip_position(&at)) {
            tl_fail(error, TL_ERROR_FORMAT,
                    _("“%.*s” is not longitude,latitude with decimal points"),
                    (int)MIN(strcspn(start, SPACES), 40), start);
            return;
        }
        audit->positions++;
    }
}

static gboolean run_audit(const GString *text, Audit *audit, GError **error)
{
    static const GMarkupParser parser = {enter, leave, gather};
    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(
        &parser, G_MARKUP_TREAT_CDATA_AS_TEXT | G_MARKUP_PREFIX_ERROR_POSITION, audit, NULL);
    g_autoptr(GError) cause = NULL;

    if (g_markup_parse_context_parse(context, text->str, (gssize)text->len, &cause) &&
        g_markup_parse_context_end_parse(context, &cause))
        return TRUE;
    if (audit->coordinates != NULL)
        g_string_free(audit->coordinates, TRUE);
    return tl_fail(error, TL_ERROR_FORMAT, _("The XML is broken or cut short: %.300s"),
                   cause->message);
}

/* A declared code page. Unicode needs no declaration, and editors leave wrong ones behind. */
static char *declared_encoding(const char *path)
{
    g_autoptr(GString) head = tl_text_read(path, NULL, HEAD_SIZE, NULL, NULL);
    g_autoptr(GRegex) regex = g_regex_new("^\\s*<\\?xml[^>]*encoding=.(?!utf|unicode)([-\\w]+)",
                                          G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;

    return head && g_regex_match(regex, head->str, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
}

/* As UTF-8 with no declaration, on the same lines. */
static GString *read_text(TlReader *reader, GError **error)
{
    g_autofree char *declared = declared_encoding(reader->path);
    GString *text = tl_text_read(reader->path, declared ? declared : reader->options->encoding,
                                 G_MAXSIZE, reader->warnings, error);
    char *start = text != NULL ? text->str + strspn(text->str, SPACES) : NULL;
    const char *end = start && g_str_has_prefix(start, "<?xml ") ? strstr(start, "?>") : NULL;

    if (end != NULL)
        g_string_erase(text, start - text->str, end + 2 - start);
    return text;
}

/* Some programs put several holes in one innerBoundaryIs, of which GDAL would read only one. */
static void part_holes(GString *text)
{
    static const char OPEN[] = "<innerBoundaryIs>", CLOSE[] = "</innerBoundaryIs>",
                      RING[] = "<LinearRing";
    g_autoptr(GString) parted = g_string_sized_new(text->len);
    const char *copied = text->str;

    for (const char *at = text->str, *end;
         (at = strstr(at, OPEN)) != NULL && (end = strstr(at, CLOSE)) != NULL; at = end) {
        const char *ring = g_strstr_len(at, end - at, RING);

        while (ring != NULL && (ring = g_strstr_len(ring + 1, end - ring - 1, RING)) != NULL) {
            g_string_append(
                g_string_append(g_string_append_len(parted, copied, ring - copied), CLOSE), OPEN);
            copied = ring;
        }
    }
    g_string_assign(text, g_string_append(parted, copied)->str);
}

static gboolean read_xml(TlReader *reader, const TlOgrFormat *format, const char *ending,
                         GError **error)
{
    g_autoptr(GString) text = read_text(reader, error);
    Audit audit = {0};
    guint positions = 0;

    if (text == NULL || !run_audit(text, &audit, error))
        return FALSE;
    if (audit.links > 0)
        tl_warn(reader->warnings, _("The file links to others, and links are not followed; save "
                                    "any shapes behind them into the file itself"));
    if (audit.positions == 0)
        return TRUE;
    part_holes(text);
    if (!tl_read_ogr_text(reader, format, text, ending, &positions, error))
        return FALSE;
    return positions >= audit.positions ||
           tl_fail(error, TL_ERROR_FORMAT,
                   _("Only %u of the file’s %u positions could be read; open it in the program "
                     "that made it and save it again"),
                   positions, audit.positions);
}

gboolean tl_read_kml(TlReader *reader, GError **error)
{
    static const TlOgrFormat format = {"LIBKML", TL_UNSTATED_WGS84, TRUE};

    return read_xml(reader, &format, ".kml", error);
}

gboolean tl_read_gpx(TlReader *reader, GError **error)
{
    static const TlOgrFormat format = {"GPX", TL_UNSTATED_WGS84, TRUE, TRUE};

    return read_xml(reader, &format, ".gpx", error);
}
