/* The text files of Mission Planner: .waypoints and .poly. */
#include "core/formats/autopilot/shapes.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/number.h"
#include "core/formats/text.h"

enum {
    SEQUENCE,
    CURRENT,
    FRAME,
    COMMAND,
    FIRST_PARAMETER,
    LATITUDE = 8,
    LONGITUDE,
    COLUMNS = 12
};

/* Returns how many numbers the line holds, or G_MAXUINT where it holds anything else. */
static guint read_numbers(const char *line, double *numbers, guint most)
{
    guint count = 0;

    /* Commas part the columns only where nothing else does; otherwise they are decimal marks. */
    gboolean spaced = strpbrk(line, "\t; ") != NULL && strstr(line, ", ") == NULL;
    g_auto(GStrv) words = g_strsplit_set(line, spaced ? "\t; " : ", \t", -1);
    for (guint i = 0; words[i] != NULL; i++) {
        if (words[i][0] == '\0')
            continue;
        if (count == most)
            return G_MAXUINT;
        if (g_ascii_strcasecmp(words[i], "nan") == 0)
            numbers[count] = NAN;
        else if (!tl_number_parse(g_strdelimit(words[i], ",", '.'), &numbers[count]))
            return G_MAXUINT;
        count++;
    }
    return count;
}

/* Trims it too. */
static gboolean is_blank(char *line)
{
    return g_strstrip(line)[0] == '\0' || line[0] == '#';
}

typedef struct {
    TlReader *reader;
    GArray *route;
    GArray *polygon; /* the vertices so far of a fence */
    TlMissionItem opener;
} Mission;

static gboolean check_no_open_fence(const Mission *mission, GError **error)
{
    return mission->polygon->len == 0 ||
           tl_fail(
               error, TL_ERROR_FORMAT,
               _("A fence should have %g vertices but has %u; the file is damaged or cut short"),
               mission->opener.parameters[0], mission->polygon->len);
}

static gboolean add_item(Mission *mission, const TlMissionItem *item, GError **error)
{
    gboolean is_circle = item->command == TL_COMMAND_INCLUSION_CIRCLE ||
                         item->command == TL_COMMAND_EXCLUSION_CIRCLE;
    gboolean inclusion = item->command == TL_COMMAND_INCLUSION_CIRCLE ||
                         item->command == TL_COMMAND_INCLUSION_VERTEX;

    if ((item->command != mission->opener.command ||
         item->parameters[0] != mission->opener.parameters[0]) &&
        !check_no_open_fence(mission, error))
        return FALSE;
    if (!is_circle && !inclusion && item->command != TL_COMMAND_EXCLUSION_VERTEX) {
        tl_autopilot_note_waypoint(mission->route, item);
        return TRUE;
    }
    if (!(item->parameters[0] > 0))
        return tl_fail(error, TL_ERROR_FORMAT, _("A fence lacks its radius or count of vertices"));

    mission->opener = *item;
    g_array_append_val(mission->polygon, item->place);
    if (!is_circle && mission->polygon->len < item->parameters[0])
        return TRUE;

    GArray *ring = g_array_copy(mission->polygon);
    g_array_set_size(mission->polygon, 0);
    return tl_autopilot_add(mission->reader, inclusion ? TL_ROLE_FENCE : TL_ROLE_OBSTACLE, ring,
                            is_circle ? item->parameters[0] : 0, error);
}

static gboolean read_row(Mission *mission, const char *line, gboolean has_home, GError **error)
{
    double n[COLUMNS];

    if (read_numbers(line, n, COLUMNS) != COLUMNS ||
        !(n[COMMAND] >= 0 && n[COMMAND] <= G_MAXUINT16))
        return tl_fail(error, TL_ERROR_FORMAT,
                       _("A waypoint needs 12 numbers; the file is damaged or cut short"));

    TlMissionItem item = {(int)n[COMMAND], 0, {n[FIRST_PARAMETER]}, {n[LONGITUDE], n[LATITUDE]}};
    return (has_home && n[SEQUENCE] == 0 && item.command == TL_COMMAND_WAYPOINT) ||
           add_item(mission, &item, error);
}

static gboolean read_rows(Mission *mission, const char *path, GError **error)
{
    const TlReader *reader = mission->reader;
    g_autoptr(GString) text =
        tl_file_check(path, TL_TEXT_MAX_BYTES, error)
            ? tl_text_read(path, reader->options->encoding, G_MAXSIZE, NULL, error)
            : NULL;

    if (text == NULL)
        return FALSE;

    g_auto(GStrv) lines = tl_text_lines(text->str);
    const char *header = NULL;
    for (guint i = 0; lines[i] != NULL; i++) {
        if (is_blank(lines[i]))
            continue;
        if (header == NULL && g_ascii_strncasecmp(lines[i], "QGC", 3) != 0)
            break;
        if (header == NULL) {
            header = lines[i];
        } else if (!read_row(mission, lines[i], strstr(header, "120") == NULL, error)) {
            g_prefix_error(error, _("Line %u: "), i + 1);
            return FALSE;
        }
    }
    if (header == NULL)
        return tl_fail(error, TL_ERROR_FORMAT,
                       _("This is not a list of waypoints: it does not start with “QGC WPL 110”"));
    return check_no_open_fence(mission, error);
}

gboolean tl_read_waypoints(TlReader *reader, GError **error)
{
    g_autoptr(GArray) route = tl_ring_new();
    g_autoptr(GArray) polygon = tl_ring_new();
    g_autofree char *fence = tl_path_find_companion(reader->path, TL_FENCE_EXTENSION);
    Mission mission = {reader, route, polygon};
    guint first = reader->import->features->len;

    if (!read_rows(&mission, reader->path, error))
        return FALSE;
    if (fence != NULL && !read_rows(&mission, fence, error)) {
        tl_error_name_file(error, fence);
        return FALSE;
    }
    return tl_autopilot_finish(reader, first, route, error);
}

gboolean tl_read_poly(TlReader *reader, GError **error)
{
    g_autoptr(GString) text = tl_reader_text(reader, error);

    if (text == NULL)
        return FALSE;

    g_auto(GStrv) lines = tl_text_lines(text->str);
    g_autoptr(GArray) ring = tl_ring_new();
    for (guint i = 0; lines[i] != NULL; i++) {
        double n[3];

        if (is_blank(lines[i]))
            continue;

        guint count = read_numbers(lines[i], n, G_N_ELEMENTS(n));
        if (count != 2 && count != 3)
            return tl_fail(error, TL_ERROR_FORMAT,
                           _("Line %u: “%.40s” is not a latitude and a longitude, as in a Mission "
                             "Planner polygon"),
                           i + 1, lines[i]);
        g_array_append_vals(ring, &(TlLonLat){n[1], n[0]}, 1);
    }
    return tl_reader_add_ring(reader, TL_FEATURE_AREA, &(TlLabels){0}, g_steal_pointer(&ring),
                              error) &&
           tl_reader_place(reader, NULL, TL_UNSTATED_WGS84, error);
}
