/* A receiver's log: a row for each GGA sentence. */
#include "core/formats/readings/source.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/formats/sentence.h"
#include "core/formats/table/lines.h"
#include "core/formats/table/moment.h"

typedef struct {
    const TlSource *source;
    TlReadings *readings;
    TlRow *row;
    double now;        /* Unix seconds, by the last sentence with a date */
    double last_clock; /* of the last GGA */
    guint midnights;
    guint damaged, first_damaged_line;
} Log;

/* The moment with that time of day which is nearest to `now`. */
static double date_clock(double clock, double now)
{
    return clock + TL_DAY * round((now - clock) / TL_DAY);
}

static void read_gga(Log *log)
{
    TlReadings *readings = log->readings;
    guint index = readings->count - 1;
    TlLonLat at = tl_sentence_place(log->row, 2);
    double clock = tl_clock_unpack(tl_sentence_number(log->row, 1));

    if (!isnan(at.lon))
        readings->at[index] = at;
    readings->traits[TL_TRAIT_FIX][index] = (float)tl_sentence_number(log->row, 6);
    readings->traits[TL_TRAIT_SATELLITES][index] = (float)tl_sentence_number(log->row, 7);
    readings->time[index] = readings->is_dated ? date_clock(clock, log->now) : clock;
    if (isnan(clock))
        return;
    log->midnights += clock < log->last_clock - 0.95 * TL_DAY;
    log->now = readings->time[index];
    log->last_clock = clock;
}

static void take_date(Log *log, double midnight)
{
    TlReadings *readings = log->readings;
    double clock = tl_clock_unpack(tl_sentence_number(log->row, 1)), now = midnight + clock;

    if (isnan(now))
        return;
    log->now = now;
    for (guint i = readings->count; i-- > 0 && !readings->is_dated;) {
        if (!isnan(readings->time[i]))
            now = readings->time[i] = date_clock(readings->time[i], now);
    }
    readings->is_dated = TRUE;

    /* The first GGA of another day's log comes before its date. */
    if (readings->count > 0 && clock == log->last_clock &&
        !isnan(readings->time[readings->count - 1]))
        readings->time[readings->count - 1] = log->now;
}

static void take_heading(Log *log)
{
    if (log->readings->count == 0)
        return;
    tl_readings_add_trait(log->readings, TL_TRAIT_HEADING);
    log->readings->traits[TL_TRAIT_HEADING][log->readings->count - 1] =
        (float)tl_sentence_number(log->row, 1);
}

/* `sentence` starts after its "$". A damaged GGA is a row too, so that nothing bridges it. */
static gboolean read_sentence(Log *log, const char *sentence, guint line, GError **error)
{
    gsize length = strcspn(sentence, "*$");
    gboolean is_gga = tl_sentence_is(sentence, "GGA");
    const TlRow *row = log->row;

    if (is_gga && !tl_source_add_row(log->source, log->readings, error))
        return FALSE;
    if (!tl_sentence_is_sound(sentence, length)) {
        if (is_gga && log->damaged++ == 0)
            log->first_damaged_line = line;
        return TRUE;
    }
    tl_sentence_split(log->row, sentence, length);

    double midnight = is_gga ? NAN : tl_sentence_midnight(row);
    if (is_gga)
        read_gga(log);
    else if (!isnan(midnight))
        take_date(log, midnight);
    else if (tl_sentence_is(sentence, "HDT") ||
             (tl_sentence_is(sentence, "THS") && g_str_equal(tl_row_cell(row, 2), "A")))
        take_heading(log);
    return TRUE;
}

static gboolean read_sentences(Log *log, GError **error)
{
    g_autoptr(TlLines) lines =
        tl_lines_open(log->source->path, log->source->options->encoding, TL_LINES_NOISY, error);
    g_autoptr(GString) line = g_string_new(NULL);

    while (lines != NULL && tl_lines_next(lines, g_string_truncate(line, 0), error)) {
        for (const char *at = line->str; line->str[0] != '#' && (at = strchr(at, '$')) != NULL;) {
            if (!read_sentence(log, ++at, tl_lines_number(lines), error))
                return FALSE;
        }
    }
    return *error == NULL &&
           (log->readings->count > 0 ||
            tl_fail(error, TL_ERROR_FORMAT,
                    _("The log has no GGA sentences, which alone tell the quality of the fix; set "
                      "the receiver to send them")));
}

TlReadings *tl_read_nmea(const TlSource *source, GError **error)
{
    g_autoptr(TlReadings) readings =
        tl_source_new_readings(source, "nmea", (const char *const[]){NULL});
    g_autoptr(TlRow) row = tl_row_new();
    Log log = {source, readings, row, NAN, NAN};
    GError *cause = NULL;

    tl_readings_add_time(readings);
    tl_readings_add_trait(readings, TL_TRAIT_FIX);
    tl_readings_add_trait(readings, TL_TRAIT_SATELLITES);
    if (!read_sentences(&log, &cause)) {
        g_propagate_error(error, cause);
        return NULL;
    }
    /* Without dates, they are counted as they are unwrapped. */
    readings->tally.rollovers = readings->is_dated ? log.midnights : 0;
    if (log.damaged > 0)
        tl_warn(source->warnings,
                ngettext("%u GGA sentence is cut short or fails its checksum (line %u)",
                         "%u GGA sentences are cut short or fail their checksums (the first is on "
                         "line %u)",
                         log.damaged),
                log.damaged, log.first_damaged_line);
    return g_steal_pointer(&readings);
}
