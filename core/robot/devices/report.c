/* What each device says, or what is wrong with it, in the user's words. */
#include "core/robot/devices/devices-private.h"

#include <glib/gi18n-lib.h>

#include "core/base/lock.h"
#include "core/base/number.h"
#include "core/formats/mavlink/telemetry.h"

#define QUOTED 60 /* characters of a line */

/* NULL where bytes do come. */
static char *explain_silence(const TlCable *cable, const char *port)
{
    if (cable->trouble != NULL)
        return g_strdup(cable->trouble);
    if (cable->bytes == 0)
        return g_strdup_printf(_("%s is silent. Check the device's power and wiring."), port);
    return NULL;
}

static char *explain_autopilot(const TlDevices *self)
{
    const char *port = self->config->autopilot;
    char *silence = explain_silence(self->cable_of[TL_AUTOPILOT], port);

    if (silence != NULL)
        return silence;
    if (self->guided.is_no_rover)
        return g_strdup_printf(_("The vehicle on %s does not run ArduPilot Rover."), port);
    if (self->guided.stranger != 0)
        return g_strdup_printf(_("The rover on %s is system %u. Set [autopilot] system to that."),
                               port, self->guided.stranger);
    return g_strdup_printf(_("No ArduPilot rover's heartbeat comes from %s. Check its power, the "
                             "baud rate, and that its port speaks MAVLink 2."),
                           port);
}

static char *explain_receiver(const TlDevices *self)
{
    const char *port = self->config->receiver;

    if (port == NULL)
        return g_strdup(_("The autopilot's position is missing or late. Check its receiver, and "
                          "that the link is fast enough."));

    char *silence = explain_silence(self->cable_of[TL_RECEIVER], port);
    if (silence != NULL)
        return silence;
    if (tl_nmea_parser_get_facts(self->nmea)->sentences == 0)
        return g_strdup_printf(_("What comes from %s is not NMEA. Check the baud rate."), port);
    return g_strdup_printf(_("GGA from %s is missing or late. Set the receiver to send it 5 times "
                             "a second or more."),
                           port);
}

static const char *explain_heading(const TlDevices *self)
{
    if (self->config->heading_source == TL_HEADING_FROM_AUTOPILOT)
        return _("The autopilot gives no heading. Wait for it, or check its compass.");
    if (self->config->heading_source == TL_HEADING_FROM_RECEIVER)
        return _("The receiver gives no heading. Check both antennas, and that it sends HDT or THS "
                 "with each GGA.");
    if (!isfinite(tl_nmea_parser_get_facts(self->nmea)->course.heard))
        return _("The receiver gives no course. Set it to send VTG or RMC with each GGA.");
    return _("The heading is not known yet. In Guided mode, drive a metre or two by hand from the "
             "station.");
}

static char *explain_lines(const TlCable *cable, const char *port, const TlLineReader *reader)
{
    char *silence = explain_silence(cable, port);

    if (silence != NULL)
        return silence;
    if (reader->taken > 0)
        return g_strdup_printf(_("Readings from %s have ceased, or are slower than max-age. Check "
                                 "the device."),
                               port);
    if (reader->refused == 0)
        return g_strdup_printf(_("What comes from %s is not lines. Check the baud rate."), port);
    return g_strdup_printf(_("Lines from %s do not fit the layout. Check the baud rate and the "
                             "key file."),
                           port);
}

static const char *name_mode(const TlDevices *self)
{
    const char *name = tl_mav_mode_name(self->guided.heartbeat.custom_mode);

    return name != NULL ? name : _("an unknown mode");
}

char *tl_devices_explain(const TlDevices *self, TlFaults fault)
{
    const TlRobotConfig *config = self->config;

    switch (fault) {
    case TL_FAULT_AUTOPILOT:
        return explain_autopilot(self);
    case TL_FAULT_MODE:
        return g_strdup_printf(_("It is in %s. Switch it to Guided when the robot may drive."),
                               name_mode(self));
    case TL_FAULT_RECEIVER:
        return explain_receiver(self);
    case TL_FAULT_HEADING:
        return g_strdup(explain_heading(self));
    case TL_FAULT_HITCH:
        if (config->hitch.port == NULL)
            return g_strdup(_("The plan's rig has a trailer, and the key file has no [hitch]. Add "
                              "one, or plan for a robot alone."));
        return explain_lines(self->cable_of[TL_HITCH], config->hitch.port, &self->hitch);
    case TL_FAULT_INSTRUMENT:
        return explain_lines(self->cable_of[TL_INSTRUMENT], config->instrument.port,
                             &self->instrument);
    default:
        return g_strdup(tl_event_advise(tl_fault_event(fault)));
    }
}

static void append_value(GString *out, const char *name, double value, int decimals,
                         const char *unit)
{
    g_string_append_printf(out, "%s%s ", out->len > 0 ? ", " : "", name);
    tl_number_append(out, value, decimals);
    g_string_append(out, unit);
}

static void describe_autopilot(TlDevices *self, double now, GString *out)
{
    double battery = tl_guided_get_battery(&self->guided, now);

    g_string_append_printf(out, "%s, %s", name_mode(self),
                           self->guided.heartbeat.base_mode & TL_MAV_ARMED ? _("armed")
                                                                           : _("disarmed"));
    if (!isnan(battery))
        append_value(out, _("battery"), battery, 0, "%");
}

static void describe_position(TlDevices *self, double now, GString *out)
{
    TlFix fix = tl_locator_read(self->locator, now);
    gboolean has_heading = tl_locator_has_heading(self->locator, now);
    /* The locator's is lower while there is no heading. */
    double quality = self->config->receiver != NULL
                         ? tl_nmea_parser_get_facts(self->nmea)->position.fix
                         : tl_mav_fix_to_gga(self->gps.fix_type);

    g_string_append(out, tl_fix_describe(quality));
    append_value(out, _("satellites"), fix.satellites, 0, "");
    if (fix.quality != TL_FIX_NONE) {
        append_value(out, _("longitude"), fix.pose.at.lon, 8, "");
        append_value(out, _("latitude"), fix.pose.at.lat, 8, "");
    }
    if (!has_heading)
        g_string_append_printf(out, ". %s", explain_heading(self));
    else if (fix.quality != TL_FIX_NONE)
        append_value(out, _("heading"), fix.pose.heading_deg, 1, "°");
}

static void describe_hitch(TlDevices *self, double now, GString *out)
{
    append_value(out, _("the robot is turned"), tl_degrees(tl_devices_hitch_angle(self, now)), 2,
                 _("° to the left of the trailer"));
}

static void describe_instrument(TlDevices *self, double now, GString *out)
{
    for (guint i = 0; i < self->instrument.layout.count; i++)
        append_value(out, self->config->instrument.channels[i], self->instrument.values[i], 3, "");
}

static void report_clear(gpointer report)
{
    g_free(((TlDeviceReport *)report)->says);
}

GArray *tl_devices_report(TlDevices *devices)
{
    const struct {
        const char *device;
        gboolean is_there;
        TlFaults fault;
        void (*describe)(TlDevices *self, double now, GString *out);
        const TlLineReader *lines;
    } parts[] = {
        {"autopilot", TRUE, TL_FAULT_AUTOPILOT, describe_autopilot},
        {"position", TRUE, TL_FAULT_RECEIVER, describe_position},
        {"hitch", devices->config->hitch.port != NULL, TL_FAULT_HITCH, describe_hitch,
         &devices->hitch},
        {"instrument", devices->config->instrument.port != NULL, TL_FAULT_INSTRUMENT,
         describe_instrument, &devices->instrument},
    };
    GArray *reports = g_array_new(FALSE, FALSE, sizeof(TlDeviceReport));
    TL_LOCK(&devices->lock);
    double now = tl_devices_clock();
    TlFaults faults = tl_devices_find_faults(devices, now);
    gboolean lacks_heading = faults & TL_FAULT_HEADING &&
                             (devices->config->heading_source != TL_HEADING_FROM_COURSE ||
                              !isfinite(tl_nmea_parser_get_facts(devices->nmea)->course.heard));

    g_array_set_clear_func(reports, report_clear);
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++) {
        const TlLineReader *lines = parts[i].lines;
        gboolean is_heard = !(faults & parts[i].fault);

        if (!parts[i].is_there)
            continue;

        g_autofree char *trouble = is_heard ? NULL : tl_devices_explain(devices, parts[i].fault);
        GString *says = g_string_new(trouble);
        if (is_heard)
            parts[i].describe(devices, now, says);
        else if (lines != NULL && lines->taken == 0 && lines->refused > 0)
            g_string_append_printf(says, _(" The last was “%.*s”."), QUOTED, lines->last_refused);

        TlDeviceReport report = {parts[i].device, g_string_free(says, FALSE),
                                 is_heard &&
                                     !(parts[i].fault == TL_FAULT_RECEIVER && lacks_heading)};
        g_array_append_val(reports, report);
    }
    return reports;
}
