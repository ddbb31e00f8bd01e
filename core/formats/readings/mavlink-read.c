/* A .tlog: a row for each position that its vehicle reported. */
#include "core/formats/readings/source.h"

#include <glib/gi18n-lib.h>

#include "core/formats/mavlink/telemetry.h"
#include "core/formats/mavlink/tlog.h"

#define RECORDS_BETWEEN_CHECKS 4096
#define YEAR_2001 978307200.0 /* Unix seconds; a log before that was made with no date set */

/* What a first look through the log finds. */
typedef struct {
    TlTlogReader reader; /* at its end */
    TlTelemetry *telemetry;
    TlRig rig;
    guint rig_notes, positions, fixes;
    gboolean has_other_vehicles;
} Outline;

static void outline_clear(Outline *outline)
{
    tl_telemetry_free(outline->telemetry);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Outline, outline_clear)

static gboolean next_frame(const TlSource *source, TlTlogReader *reader, TlMavFrame *frame)
{
    return (reader->records % RECORDS_BETWEEN_CHECKS != 0 ||
            !g_cancellable_is_cancelled(source->cancellable)) &&
           tl_tlog_reader_next(reader, frame);
}

/* The vehicle is known from the start, so that what came before its first heartbeat counts. */
static TlTelemetry *begin(const TlMavVehicle *vehicle)
{
    TlTelemetry *telemetry = tl_telemetry_new(NULL);

    if (vehicle != NULL)
        tl_telemetry_take(telemetry,
                          &(TlMavMessage){TL_MAV_HEARTBEAT, vehicle->system, vehicle->component,
                                          .heartbeat = vehicle->heartbeat},
                          0);
    return telemetry;
}

static TlTelemetry *find_vehicle(const TlSource *source, TlTlogReader reader)
{
    TlTelemetry *telemetry = tl_telemetry_new(NULL);
    TlMavFrame frame;

    while (tl_telemetry_get_vehicle(telemetry) == NULL && next_frame(source, &reader, &frame))
        tl_telemetry_take(telemetry, &frame.message, 0);
    return telemetry;
}

static void look_through(const TlSource *source, Outline *outline)
{
    TlMavFrame frame;
    const TlMavMessage *message = &frame.message;

    while (next_frame(source, &outline->reader, &frame)) {
        const TlMavVehicle *vehicle = tl_telemetry_get_vehicle(outline->telemetry);

        if (outline->rig_notes < 2 && tl_tlog_read_rig(message, &outline->rig))
            outline->rig_notes++;
        if (vehicle == NULL)
            continue;
        if (message->system != vehicle->system)
            outline->has_other_vehicles |= message->id == TL_MAV_HEARTBEAT &&
                                           tl_mav_heartbeat_is_autopilots(&message->heartbeat);
        else if (message->id == TL_MAV_NAMED_VALUE_FLOAT)
            tl_telemetry_take(outline->telemetry, message, 0);
        else if (message->id == TL_MAV_GLOBAL_POSITION_INT)
            outline->positions += message->component == vehicle->component;
        else if (message->id == TL_MAV_GPS_RAW_INT)
            outline->fixes++;
    }
}

/* For a log with nothing better. With no heading from the receiver, its course has to do. */
static TlMavMessage position_from_fix(const TlMavMessage *fix)
{
    const TlMavGpsRawInt *gps = &fix->gps_raw_int;
    gboolean is_moving = gps->vel != TL_MAV_UNKNOWN && gps->cog != TL_MAV_UNKNOWN;
    double speed = is_moving ? MIN(gps->vel, G_MAXINT16) : 0, course = tl_radians(gps->cog / 100.0);

    return (TlMavMessage){TL_MAV_GLOBAL_POSITION_INT, fix->system, fix->component,
                          .global_position_int = {.lat = gps->lat,
                                                  .lon = gps->lon,
                                                  .vx = (gint16)lround(speed * cos(course)),
                                                  .vy = (gint16)lround(speed * sin(course)),
                                                  .hdg = gps->yaw != 0 && gps->yaw != TL_MAV_UNKNOWN
                                                             ? gps->yaw
                                                             : gps->cog}};
}

static gboolean add_row(const TlSource *source, TlReadings *readings, const TlSample *sample,
                        GError **error)
{
    guint row = readings->count;

    if (!tl_source_add_row(source, readings, error))
        return FALSE;
    readings->time[row] = sample->time;
    readings->at[row] = sample->trailer.at;
    for (TlTrait trait = 0; trait < TL_TRAITS; trait++) {
        double value = tl_sample_get(sample, TL_SAMPLE_FIELDS - TL_TRAITS + trait);

        if (!isnan(value)) {
            tl_readings_add_trait(readings, trait);
            readings->traits[trait][row] = (float)value;
        }
    }
    for (guint i = 0; readings->channels[i] != NULL; i++)
        readings->values[i][row] = sample->channels[i];
    return TRUE;
}

static const TlRig *choose_rig(const TlSource *source, const Outline *outline)
{
    if (source->options->rig != NULL)
        return source->options->rig;
    return outline->rig_notes > 0 ? &outline->rig : source->options->usual_rig;
}

static gboolean read_rows(const TlSource *source, const Outline *outline, TlReadings *readings,
                          GError **error)
{
    g_autoptr(TlTelemetry) telemetry = begin(tl_telemetry_get_vehicle(outline->telemetry));
    TlTlogReader reader = {outline->reader.bytes, outline->reader.size};
    TlRig noted = outline->rig;
    TlMavFrame frame;

    tl_telemetry_set_rig(telemetry, choose_rig(source, outline));
    while (next_frame(source, &reader, &frame)) {
        if (tl_tlog_read_rig(&frame.message, &noted)) {
            tl_telemetry_set_rig(telemetry, source->options->rig ? source->options->rig : &noted);
            continue;
        }

        TlMavNews news = tl_telemetry_take(telemetry, &frame.message, reader.time);
        if (outline->positions == 0 && frame.message.id == TL_MAV_GPS_RAW_INT) {
            TlMavMessage position = position_from_fix(&frame.message);
            news = tl_telemetry_take(telemetry, &position, reader.time);
        }
        if (news != TL_NEWS_POSITION)
            continue;

        TlSample sample = tl_telemetry_sample(telemetry, reader.time);
        readings->is_dated |= sample.time > YEAR_2001;
        if (!add_row(source, readings, &sample, error))
            return FALSE;
    }
    return !g_cancellable_set_error_if_cancelled(source->cancellable, error);
}

static void warn_of_damage(const TlTlogReader *reader, GPtrArray *warnings)
{
    if (reader->damages > 0)
        tl_warn(
            warnings,
            ngettext("The log is damaged in %u place; %zu bytes were passed over, from byte %zu",
                     "The log is damaged in %u places; %zu bytes were passed over, the first "
                     "at byte %zu",
                     reader->damages),
            reader->damages, reader->damaged_bytes, reader->first_damage);
    if (reader->is_cut_short)
        tl_warn(warnings, _("The log’s last record is cut short, and was left out"));
}

static void warn_of_rows(const TlSource *source, const Outline *outline, const TlReadings *readings)
{
    const float *marks = readings->traits[TL_TRAIT_ESTIMATED];
    guint estimated = 0;

    for (guint i = 0; marks != NULL && i < readings->count; i++)
        estimated += marks[i] > 0;
    if (outline->has_other_vehicles)
        tl_warn(source->warnings, _("The log has several vehicles; only system %u was read"),
                tl_telemetry_get_vehicle(outline->telemetry)->system);
    if (tl_telemetry_has_more_channels(outline->telemetry))
        tl_warn(source->warnings, _("Only the first %d named values are read as channels"),
                TL_MAX_CHANNELS);
    if (outline->positions > readings->count)
        tl_warn(source->warnings,
                ngettext("%u position arrived after a newer one, and was left out",
                         "%u positions arrived after newer ones, and were left out",
                         outline->positions - readings->count),
                outline->positions - readings->count);
    if (outline->fixes == 0)
        tl_warn(source->warnings, _("The log has no GPS_RAW_INT, which alone tells the quality of "
                                    "the fix, so no position counts as good"));
    if (outline->positions == 0)
        tl_warn(source->warnings,
                _("The log has no GLOBAL_POSITION_INT, so the antenna’s own position was used"));
    if (choose_rig(source, outline) == NULL)
        tl_warn(source->warnings,
                _("The log does not describe a rig, so positions are the vehicle’s own; if it "
                  "towed the sensor, give the rig or add the log to a planned mission"));
    if (estimated > 0)
        tl_warn(source->warnings,
                _("The trailer’s position is estimated, for want of a hitch angle, in %u of %u "
                  "readings"),
                estimated, readings->count);
}

static gboolean tell_of_no_position(const TlSource *source, const Outline *outline, GError **error)
{
    g_autofree char *why = g_strdup_printf(
        tl_telemetry_get_vehicle(outline->telemetry) == NULL
            ? _("None of the log’s %u records is an autopilot’s heartbeat; it was made with no "
                "vehicle connected")
            : _("None of the log’s %u records gives the vehicle’s position; it needs a fix, and to "
                "send GLOBAL_POSITION_INT"),
        outline->reader.records);

    if (!source->options->only_describes)
        return tl_fail(error, TL_ERROR_FORMAT, "%s", why);
    tl_warn(source->warnings, "%s", why);
    return TRUE;
}

static gboolean has_position(const TlReadings *readings)
{
    for (guint i = 0; i < readings->count; i++) {
        if (!isnan(readings->at[i].lon))
            return TRUE;
    }
    return FALSE;
}

TlReadings *tl_read_tlog(const TlSource *source, GError **error)
{
    g_autoptr(GMappedFile) file = g_mapped_file_new(source->path, FALSE, error);

    if (file == NULL)
        return NULL;

    TlTlogReader start = {(guint8 *)g_mapped_file_get_contents(file),
                          g_mapped_file_get_length(file)};
    g_auto(Outline) outline = {start, find_vehicle(source, start)};
    look_through(source, &outline);

    g_autoptr(TlReadings) readings =
        tl_source_new_readings(source, "tlog", tl_telemetry_get_channels(outline.telemetry));
    tl_readings_add_time(readings);
    readings->records = outline.reader.records;
    if (!read_rows(source, &outline, readings, error))
        return NULL;
    if (readings->records == 0) {
        tl_fail(error, TL_ERROR_FORMAT,
                _("The file holds no MAVLink records; a .tlog is a ground station’s log, and not "
                  "the autopilot’s own .bin"));
        return NULL;
    }
    warn_of_damage(&outline.reader, source->warnings);
    if (has_position(readings))
        warn_of_rows(source, &outline, readings);
    else if (!tell_of_no_position(source, &outline, error))
        return NULL;
    return g_steal_pointer(&readings);
}
