/* Geometrics G-858 station files. Readings have no position, but lie between marks that do. */
#include "core/formats/readings/source.h"

#include <glib/gi18n-lib.h>

#include "core/base/number.h"
#include "core/formats/table/lines.h"
#include "core/formats/table/moment.h"

enum {
    RECORD_READING = 0,
    RECORD_POSITION = 3,
    RECORD_DISCONTINUITY = 6,
    RECORD_PAUSE = 9
};
enum {
    STATUS_MARK = 4,
    STATUS_END = 5
};

/* A record that is not a reading. Its numbers are NaN where they cannot be read. */
typedef struct {
    guint row; /* of the reading that comes next */
    int type;
    TlPoint at;
    double count, line, status;
} Post;

static double number_in(const TlRow *row, guint column)
{
    double value = 0;

    return tl_number_parse(tl_row_cell(row, column), &value) ? value : NAN;
}

/* The time, date and status follow one sensor or two. */
static void read_reading(const TlRow *row, TlReadings *readings)
{
    guint index = readings->count - 1, sensors = isnan(number_in(row, 2)) && row->count < 6 ? 1 : 2;
    TlMoment clock, date;

    for (guint i = 0; i < sensors; i++) {
        double value = number_in(row, 1 + i);
        readings->values[i][index] = value != 0 ? value : NAN;
    }
    if (tl_moment_parse(tl_row_cell(row, sensors + 1), TL_DATES_MONTH_FIRST, &clock) &&
        tl_moment_parse(tl_row_cell(row, sensors + 2), TL_DATES_MONTH_FIRST, &date) &&
        clock.has_clock)
        readings->time[index] = date.midnight + clock.clock;
}

static gboolean read_records(const TlSource *source, TlReadings *readings, GArray *posts,
                             GError **error)
{
    g_autoptr(TlLines) lines =
        tl_lines_open(source->path, source->options->encoding, TL_LINES_STRICT, error);
    g_autoptr(TlRow) row = tl_row_new();

    while (lines != NULL && tl_lines_next(lines, g_string_truncate(row->text, 0), error)) {
        tl_row_split(row, TL_SEPARATOR_SPACES);

        double type = number_in(row, 0);
        if (type == RECORD_READING) {
            if (!tl_source_add_row(source, readings, error))
                break;
            read_reading(row, readings);
        } else if (type == RECORD_POSITION || type == RECORD_DISCONTINUITY ||
                   type == RECORD_PAUSE) {
            Post post = {
                readings->count,   (int)type,         {number_in(row, 1), number_in(row, 2)},
                number_in(row, 5), number_in(row, 6), number_in(row, 8)};
            g_array_append_val(posts, post);
        }
    }
    return *error == NULL;
}

static void reverse_posts(GArray *posts, guint rows)
{
    Post *all = (Post *)posts->data;

    for (guint i = 0; i < posts->len / 2; i++) {
        Post kept = all[i];

        all[i] = all[posts->len - 1 - i];
        all[posts->len - 1 - i] = kept;
    }
    for (guint i = 0; i < posts->len; i++)
        all[i].row = rows - all[i].row;
}

/* Whether they are neighbours on one line, with as many readings between as the console counted. */
static gboolean are_linked(const Post *from, const Post *to)
{
    guint count = to->row - from->row;

    return from->type == RECORD_POSITION && to->type == RECORD_POSITION && from->line == to->line &&
           from->status != STATUS_END && (to->status == STATUS_MARK || to->status == STATUS_END) &&
           (from->count == count || to->count == count) &&
           !isnan(from->at.x + from->at.y + to->at.x + to->at.y);
}

/* The first reading is at its mark, and the last of a line at the line's end. */
static void space_evenly(TlReadings *readings, const Post *from, const Post *to)
{
    guint count = to->row - from->row;
    double steps = MAX(to->status == STATUS_END ? count - 1.0 : count, 1);

    for (guint i = 0; i < count; i++) {
        TlPoint at = tl_point_step(from->at, tl_point_sub(to->at, from->at), i / steps);
        readings->at[from->row + i] = (TlLonLat){at.x, at.y};
    }
}

static void place_readings(TlReadings *readings, const GArray *posts)
{
    const Post *from = NULL;
    gboolean follows_on = FALSE;

    for (guint i = 0; i < posts->len; i++) {
        const Post *post = &g_array_index(posts, Post, i);

        /* Standing at a mark loses nothing. After any other pause, the walker could be anywhere. */
        if (post->type == RECORD_PAUSE &&
            (from == NULL || post->row == from->row ||
             (i + 1 < posts->len && post[1].row == post->row && post[1].type == RECORD_POSITION)))
            continue;

        gboolean is_linked = from != NULL && are_linked(from, post);
        if (is_linked && post->row > from->row) {
            space_evenly(readings, from, post);
            readings->starts_line[from->row] = !follows_on && from->row > 0;
        }
        follows_on = is_linked && post->row > from->row;
        from = post;
    }
}

TlReadings *tl_read_stn(const TlSource *source, GError **error)
{
    static const char *const CHANNELS[] = {"sensor_1", "sensor_2", NULL};
    g_autoptr(TlReadings) readings = tl_source_new_readings(source, "stn", CHANNELS);
    g_autoptr(GArray) posts = g_array_new(FALSE, FALSE, sizeof(Post));
    GError *cause = NULL;

    readings->is_dated = TRUE;
    tl_readings_add_time(readings);
    if (!read_records(source, readings, posts, &cause)) {
        g_propagate_error(error, cause);
        return NULL;
    }
    if (tl_readings_direction(readings) <= 0) {
        tl_readings_reverse(readings);
        reverse_posts(posts, readings->count);
    }
    if (source->is_for_joining)
        return g_steal_pointer(&readings);
    place_readings(readings, posts);
    return tl_source_place(source, &(TlPositionColumns){0}, readings, error)
               ? g_steal_pointer(&readings)
               : NULL;
}
