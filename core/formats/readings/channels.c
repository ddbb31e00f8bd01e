/* Which columns are worth mapping, and in what order. */
#include "core/formats/readings/columns.h"

#include "core/formats/table/names.h"

#define LEAST_GRID_COORDINATE 1e5

static const char SENSOR_WORDS[] =
    " mag magnetic magnetometer tmi tf totalfield nt gamma rdg reading readings grad gradient cond "
    "appcond conductivity eca inph inphase quad quadrature resistivity susceptibility ch chan "
    "channel gate coil em mv signal sensor response anomaly amplitude gravity grav bouguer mgal fa "
    "cps ";

static const char AUXILIARY_WORDS[] =
    " alt altitude ralt lalt height hgt ht elev elevation ele hohe hoehe hoogte altura cota msl "
    "dem "
    "dtm undulation depth pdop hdop vdop gdop dop sats satellites sat accuracy acc precision sigma "
    "sd stdev error rms hrms vrms age speed velocity heading course bearing azimuth angle roll "
    "pitch "
    "yaw tilt inclination orientation temp temperature battery batt voltage current distance dist "
    "length area perimeter radius chainage offset quality status flag fix ";

static const char BOOKKEEPING_WORDS[] =
    " id fid fiducial oid objectid index idx no nr num number seq sequence record rec row point "
    "pointno pointid ptid pt pnt vertex corner station stn sample counter line lineno mark marker "
    "flight flt date year month day doy week hour minute time timestamp gpstime utc zone epsg code "
    "name label note notes comment comments remark remarks description unnamed ";

gboolean tl_column_is_magmaps(const char *name)
{
    return g_str_has_suffix(name, "_RDG") || g_str_has_prefix(name, "READING_") ||
           g_str_equal(name, "READING");
}

static gboolean ends_in_correction(const char *name)
{
    g_autofree char *lower = g_ascii_strdown(name, -1);

    return g_str_has_suffix(lower, "cor") || g_str_has_suffix(lower, "corr");
}

static gboolean has_column_z(const TlTable *table)
{
    return tl_table_find_column(table, "z") != TL_NO_COLUMN;
}

/* `largest` is the size of the sampled values; NaN where there are none. */
static TlChannelRank rank_by_name(const TlTable *table, const char *name, double largest)
{
    guint strength = 0;
    TlColumnMeaning meaning = tl_column_meaning(name, &strength);
    gboolean is_small = largest < LEAST_GRID_COORDINATE;

    /* "mag_x" is a reading, but "X_CH" and "Breite (Grad)" are coordinates. */
    if (tl_column_has_word(name, SENSOR_WORDS) &&
        (meaning == TL_COLUMN_OTHER ||
         (meaning >= TL_COLUMN_EASTING && !(largest >= LEAST_GRID_COORDINATE)))) {
        if (tl_column_has_word(name, " no nr num number id index time "))
            return TL_CHANNEL_NOT;
        return tl_column_has_word(name, AUXILIARY_WORDS) ? TL_CHANNEL_AUXILIARY : TL_CHANNEL_SENSOR;
    }
    /* "V_EAST", or a fluxgate's x, y and z. */
    if (meaning >= TL_COLUMN_EASTING && meaning <= TL_COLUMN_Y && is_small &&
        (strength == 1 || (meaning >= TL_COLUMN_X && has_column_z(table))))
        return TL_CHANNEL_AUXILIARY;
    if (meaning != TL_COLUMN_OTHER || tl_column_has_word(name, BOOKKEEPING_WORDS) ||
        g_str_equal(name, "#"))
        return TL_CHANNEL_NOT;
    if (tl_column_has_word(name, AUXILIARY_WORDS) || tl_column_has_word(name, " z h ") ||
        ends_in_correction(name))
        return TL_CHANNEL_AUXILIARY;
    return TL_CHANNEL_UNKNOWN;
}

/* A sensor's garbled numbers leave it a channel, so that they are reported and cover no ground. */
static gboolean is_text(const char *cell, gboolean is_sensor)
{
    return (g_ascii_isalpha(cell[0]) || (g_ascii_isdigit(cell[0]) && !is_sensor)) &&
           !tl_column_is_called(cell, " nan na null none nd err error ");
}

TlChannelColumn tl_channel_column_rate(const TlTable *table, guint column)
{
    const char *name = tl_table_column_name(table, column);
    TlChannelColumn channel = {column, TL_CHANNEL_NOT};
    guint rows = 0, numbers = 0, words = 0, counted = 0;
    gboolean is_sensor = tl_column_has_word(name, SENSOR_WORDS);
    double largest = NAN, last = NAN;

    for (const TlRow *row; (row = tl_table_sample(table, rows)) != NULL; rows++) {
        const char *cell = tl_row_cell(row, column);
        double value = tl_table_value(table, row, column);

        if (tl_row_announces_line(row))
            continue;
        numbers += !isnan(value);
        words += isnan(value) && is_text(cell, is_sensor);
        counted += value == last + 1 && value == floor(value);
        largest = fmax(largest, fabs(value));
        last = value;
    }
    if (words > numbers || (numbers == 0 && name[0] == '\0'))
        return channel;
    channel.rank = rank_by_name(table, name, largest);
    if (channel.rank == TL_CHANNEL_UNKNOWN && numbers > 2 && counted + 1 == numbers)
        channel.rank = TL_CHANNEL_AUXILIARY;
    channel.is_total_field = tl_column_is_magmaps(name);
    channel.is_gradient = g_str_has_suffix(name, "_GRAD");
    return channel;
}

char **tl_channel_names(const TlTable *table, const TlSurveyColumns *columns)
{
    char **names = g_new0(char *, columns->channel_count + 1);

    for (guint i = 0; i < columns->channel_count; i++) {
        guint column = columns->channels[i].column;
        const char *name = tl_table_column_name(table, column);

        /* The apostrophe that keeps a spreadsheet from taking a name for a formula. */
        name += name[0] == '\'';
        if (name[0] == '\0')
            names[i] = g_strdup_printf("%u", column + 1);
        else if (g_strv_contains((const char *const *)names, name))
            names[i] = g_strdup_printf("%s (%u)", name, column + 1);
        else
            names[i] = g_strdup(name);
    }
    return names;
}
