#include "core/formats/readings/source.h"

#include <glib/gi18n-lib.h>

#define ROWS_BETWEEN_CHECKS 4096

TlReadings *tl_source_new_readings(const TlSource *source, const char *format,
                                   const char *const *channels)
{
    g_autofree char *name = g_filename_display_basename(source->path);

    return tl_readings_new(name, format, channels);
}

gboolean tl_source_add_row(const TlSource *source, TlReadings *readings, GError **error)
{
    if (readings->count == TL_READINGS_MAX)
        return tl_fail(error, TL_ERROR_LIMIT,
                       _("The file has more than %d readings; split it into parts"),
                       TL_READINGS_MAX);
    if (readings->count % ROWS_BETWEEN_CHECKS == 0 &&
        g_cancellable_set_error_if_cancelled(source->cancellable, error))
        return FALSE;
    tl_readings_grow(readings, 1);
    return TRUE;
}

static TlReadings *read_by_kind(const TlSource *source, GError **error)
{
    TlSurveyKind kind = tl_survey_kind(source->path, source->options);

    if (kind == TL_SURVEY_NMEA)
        return tl_read_nmea(source, error);
    if (kind == TL_SURVEY_TLOG)
        return tl_read_tlog(source, error);
    if (kind == TL_SURVEY_STN)
        return tl_read_stn(source, error);
    if (kind == TL_SURVEY_NONE) {
        tl_fail(error, TL_ERROR_FORMAT,
                _("The file is damaged, or holds no readings; a survey is a table of text, Geosoft "
                  "XYZ, Geometrics .stn, MagMap .dat, an NMEA log or a .tlog"));
        return NULL;
    }

    g_autoptr(TlTable) table =
        tl_table_open(source->path, source->options->encoding, source->warnings, error);
    if (table == NULL)
        return NULL;
    if (tl_table_is_state_log(table) && source->options->columns == NULL)
        return tl_read_state_log(source, table, error);
    return tl_read_survey_table(source, table, kind == TL_SURVEY_XYZ, error);
}

TlReadings *tl_source_read(const TlSource *source, GError **error)
{
    if (!tl_file_check(source->path, TL_READINGS_MAX_BYTES, error) ||
        !tl_path_check_kind(source->path, error))
        return NULL;

    TlReadings *readings = read_by_kind(source, error);
    if (readings != NULL && readings->time != NULL)
        tl_readings_mend_times(readings, source->warnings);
    return readings;
}

void tl_readings_take_tally(TlReadings *readings, GPtrArray *warnings)
{
    TlTally *tally = &readings->tally;
    guint first_unplaced = 0, first_untimed = 0;

    *tally = (TlTally){.rollovers = tally->rollovers};
    for (guint i = 0; i < readings->count; i++) {
        if (isnan(readings->at[i].lon) && tally->no_position++ == 0)
            first_unplaced = i + 1;
        if (readings->time != NULL && isnan(readings->time[i]) && tally->bad_time++ == 0)
            first_untimed = i + 1;
        tally->repeated += i > 0 && tl_lonlat_equal(readings->at[i], readings->at[i - 1]);
    }
    if (tally->no_position > 0)
        tl_warn(
            warnings,
            ngettext("%u reading has no position, and covers no ground (reading %u)",
                     "%u readings have no position, and cover no ground (the first is reading %u)",
                     tally->no_position),
            tally->no_position, first_unplaced);
    if (tally->bad_time > 0)
        tl_warn(warnings,
                ngettext("%u reading has a missing or corrupt time (reading %u)",
                         "%u readings have a missing or corrupt time (the first is reading %u)",
                         tally->bad_time),
                tally->bad_time, first_untimed);
    if (tally->repeated > 0)
        tl_warn(warnings,
                ngettext("%u reading repeats the position of the one before",
                         "%u readings repeat the position of the one before", tally->repeated),
                tally->repeated);
    if (tally->rollovers > 0)
        tl_warn(warnings,
                ngettext("The clock passes midnight %u time; times go on counting from there",
                         "The clock passes midnight %u times; times go on counting from there",
                         tally->rollovers),
                tally->rollovers);
}

void tl_source_hand_over_warnings(const TlSource *source, TlReadings *readings, GPtrArray *warnings)
{
    for (guint i = 0; i < source->warnings->len; i++) {
        const char *text = source->warnings->pdata[i];

        tl_warn(warnings, "%s", text);
        if (readings != NULL)
            tl_warn(readings->warnings, _("%s: %s"), readings->name, text);
    }
}

TlReadings *tl_readings_read(const char *path, const TlReadOptions *options, GPtrArray *warnings,
                             GCancellable *cancellable, GError **error)
{
    static const TlReadOptions defaults;
    g_autoptr(GPtrArray) said = g_ptr_array_new_with_free_func(g_free);
    const TlSource source = {path, options ? options : &defaults, said, cancellable};
    g_autoptr(TlReadings) readings = tl_source_read(&source, error);

    if (readings != NULL) {
        tl_readings_drop_strays(readings, said);
        tl_readings_take_tally(readings, said);
    }
    tl_source_hand_over_warnings(&source, readings, warnings);
    if (readings != NULL) {
        if (readings->tally.no_position < readings->count || readings->records > 0)
            return g_steal_pointer(&readings);
        tl_fail(error, TL_ERROR_FORMAT,
                _("No reading has a position; check the columns and the coordinate system, or join "
                  "the file to a track by time"));
    }
    tl_error_name_file(error, path);
    return NULL;
}
