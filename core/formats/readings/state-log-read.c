/* The vehicle-state log: 22 columns with no header, of robot and trailer in UTM. */
#include "core/formats/readings/source.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/formats/table/moment.h"

#define GPS_EPOCH 315964800.0 /* Unix seconds */

enum {
    TIME_STAMP = 0,
    ROBOT_BAND = 3,
    ROBOT_SPEED = 6,
    ROBOT_YAW_RATE = 12,
    HITCH = 13,
    EAST = 14,
    NORTH = 15,
    BAND = 16,
    ZONE = 17,
    HEADING = 18,
    GPS_WEEK = 20,
    GPS_MILLISECONDS = 21,
    COLUMNS = 22,
};

/* Where there is no position, there is "NaN" for the letter. */
static gboolean may_be_band(const char *cell)
{
    return (g_ascii_isalpha(cell[0]) && cell[1] == '\0') || g_ascii_strcasecmp(cell, "NaN") == 0;
}

gboolean tl_table_is_state_log(const TlTable *table)
{
    guint rows = 0, lettered = 0;

    if (tl_table_has_header(table) || tl_table_width(table) != COLUMNS)
        return FALSE;
    for (const TlRow *row; (row = tl_table_sample(table, rows)) != NULL; rows++)
        lettered +=
            may_be_band(tl_row_cell(row, ROBOT_BAND)) && may_be_band(tl_row_cell(row, BAND));
    return 2 * lettered > rows;
}

/* GPS time has no leap seconds. */
static double unix_from_gps(double seconds)
{
    /* The Unix times of the 14th and those since: 2006, 2009, 2012, 2015 and 2017. */
    static const double LEAPS[] = {1136073600, 1230768000, 1341100800, 1435708800, 1483228800};
    double time = GPS_EPOCH + seconds - 13;

    for (guint i = 0; i < G_N_ELEMENTS(LEAPS); i++)
        time -= time - 1 >= LEAPS[i];
    return time;
}

static TlLonLat read_place(const TlTable *table, const TlRow *row)
{
    double zone = tl_table_value(table, row, ZONE), south = 0, north = 0;
    char band = g_ascii_toupper(tl_row_cell(row, BAND)[0]);
    TlLonLat place;

    if (zone >= 1 && zone <= 60 && tl_utm_band_range(band, &south, &north) &&
        tl_utm_to_lonlat((TlUtm){(int)zone, south < 0, tl_table_value(table, row, EAST),
                                 tl_table_value(table, row, NORTH)},
                         &place))
        return place;
    return (TlLonLat){NAN, NAN};
}

static void read_row(const TlTable *table, const TlRow *row, TlReadings *readings)
{
    guint index = readings->count - 1;
    double week = tl_table_value(table, row, GPS_WEEK);
    double heading = tl_degrees(tl_table_value(table, row, HEADING));

    readings->at[index] = read_place(table, row);
    if (!readings->is_dated)
        readings->time[index] = tl_table_value(table, row, TIME_STAMP);
    else if (week > 0)
        readings->time[index] =
            unix_from_gps(week * 7 * TL_DAY + tl_table_value(table, row, GPS_MILLISECONDS) / 1000);
    readings->traits[TL_TRAIT_HEADING][index] = (float)(heading - 360 * floor(heading / 360));
    readings->traits[TL_TRAIT_SPEED][index] = (float)tl_table_value(table, row, ROBOT_SPEED);
    readings->traits[TL_TRAIT_HITCH][index] = (float)tl_degrees(tl_table_value(table, row, HITCH));

    /* The log's is clockwise, and ours to the left. */
    readings->traits[TL_TRAIT_YAW_RATE][index] = (float)-tl_table_value(table, row, ROBOT_YAW_RATE);
}

TlReadings *tl_read_state_log(const TlSource *source, TlTable *table, GError **error)
{
    static const TlTrait TRAITS[] = {TL_TRAIT_HEADING, TL_TRAIT_HITCH, TL_TRAIT_SPEED,
                                     TL_TRAIT_YAW_RATE};
    g_autoptr(TlReadings) readings =
        tl_source_new_readings(source, "state-log", (const char *const[]){NULL});
    const TlRow *row = NULL;
    GError *cause = NULL;

    tl_readings_add_time(readings);
    for (guint i = 0; i < G_N_ELEMENTS(TRAITS); i++)
        tl_readings_add_trait(readings, TRAITS[i]);
    for (guint i = 0; (row = tl_table_sample(table, i)) != NULL; i++)
        readings->is_dated |= tl_table_value(table, row, GPS_WEEK) > 0;
    while ((row = tl_table_next(table, &cause)) != NULL &&
           tl_source_add_row(source, readings, &cause)) {
        if (row->count == COLUMNS)
            read_row(table, row, readings);
    }
    if (cause != NULL) {
        g_propagate_error(error, cause);
        return NULL;
    }
    if (!readings->is_dated)
        tl_readings_scale_times(readings, "", source->warnings);
    tl_warn(source->warnings,
            _("A vehicle-state log does not tell the quality of the fix, so every position counts "
              "as good"));
    return g_steal_pointer(&readings);
}
