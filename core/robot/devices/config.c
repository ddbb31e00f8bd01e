#include "core/robot/devices/config.h"

#include <glib/gi18n-lib.h>

#include "core/formats/file.h"
#include "core/link/port.h"
#include "core/robot/devices/keys.h"

#define LONGEST_NAME 64 /* letters that the link carries */

static char *read_port(TlKeys *keys, const char *key, gboolean is_needed)
{
    g_autoptr(GError) error = NULL;
    char *name = tl_keys_text(keys, key);
    g_autoptr(TlPort) port = name != NULL ? tl_port_new(name, &error) : NULL;

    if (name != NULL && port == NULL)
        tl_keys_refuse(keys, key, "%s", error->message);
    else if (name == NULL && is_needed)
        tl_keys_refuse(keys, key, _("Say where the device is, as in %s = /dev/ttyUSB0:115200"),
                       key);
    return name;
}

static gboolean takes_bytes(const char *name)
{
    g_autoptr(TlPort) port = name != NULL ? tl_port_new(name, NULL) : NULL;

    return port != NULL && tl_port_takes_bytes(port);
}

static void read_robot(TlKeys *keys, TlRobotConfig *config)
{
    tl_keys_enter(keys, "robot");
    config->name = tl_keys_text(keys, "name");
    config->listen = tl_keys_text(keys, "listen");
    config->secure = tl_keys_choice(keys, "secure", "false, true", FALSE);
    config->identity = tl_keys_text(keys, "identity");
    config->log = tl_keys_text(keys, "log");
    config->keep_days = tl_keys_integer(keys, "keep-days", 0, 36500, 0);
    config->rate = tl_keys_integer(keys, "rate", 20, 200, 0);
    config->camera = tl_keys_text(keys, "camera");
    config->nmea = read_port(keys, "nmea", FALSE);
    config->nmea_rate = tl_keys_integer(keys, "nmea-rate", 1, MAX(config->rate, 20), 0);
}

static void read_autopilot(TlKeys *keys, TlRobotConfig *config)
{
    tl_keys_enter(keys, "autopilot");
    config->autopilot = read_port(keys, "port", TRUE);
    if (!takes_bytes(config->autopilot))
        tl_keys_refuse(keys, "port", _("gpsd is no way to an autopilot; give its own port"));
    config->system = tl_keys_integer(keys, "system", 1, 254, 1);
    config->heartbeat_patience = tl_keys_number(keys, "max-age", 0.3, 3, 1.5);
    config->watchdog = tl_keys_number(keys, "watchdog", 0.15, 3, 0.3);
}

static void read_mounting(TlKeys *keys, TlMounting *mounting)
{
    mounting->antenna = tl_keys_choice(keys, "antenna", "robot, trailer", TL_ANTENNA_ROBOT);
    mounting->offset.x = tl_keys_number(keys, "forward", -10, 10, 0);
    mounting->offset.y = tl_keys_number(keys, "left", -10, 10, 0);
    mounting->heading_offset_deg = tl_keys_number(keys, "heading-offset", -360, 360, 0);
    mounting->latency = tl_keys_number(keys, "latency", 0, 0.5, 0.05);
    mounting->max_age = tl_keys_number(keys, "max-age", 0.1, 1.5, 0.3);
}

static void read_position(TlKeys *keys, TlRobotConfig *config)
{
    tl_keys_enter(keys, "position");
    config->place_source = tl_keys_choice(keys, "source", "autopilot, nmea", 0);

    gboolean is_nmea = config->place_source == TL_PLACE_FROM_NMEA;
    config->receiver = read_port(keys, "port", is_nmea);
    config->heading_source =
        tl_keys_choice(keys, "heading", "autopilot, receiver, course",
                       is_nmea ? TL_HEADING_FROM_RECEIVER : TL_HEADING_FROM_AUTOPILOT);
    config->corrections = tl_keys_choice(keys, "corrections", "autopilot, receiver, none",
                                         !is_nmea                        ? TL_CORRECT_AUTOPILOT
                                         : takes_bytes(config->receiver) ? TL_CORRECT_RECEIVER
                                                                         : TL_CORRECT_NOTHING);
    read_mounting(keys, &config->mounting);

    const char *misplaced = config->receiver != NULL                              ? "port"
                            : config->heading_source != TL_HEADING_FROM_AUTOPILOT ? "heading"
                            : config->corrections == TL_CORRECT_RECEIVER          ? "corrections"
                            : config->mounting.antenna == TL_ANTENNA_TRAILER      ? "antenna"
                                                                                  : NULL;
    if (!is_nmea && misplaced != NULL)
        tl_keys_refuse(keys, misplaced,
                       _("This needs source = nmea; set that, or remove the line"));
    if (config->corrections == TL_CORRECT_RECEIVER && !takes_bytes(config->receiver))
        tl_keys_refuse(keys, "corrections",
                       _("gpsd passes none on; give the receiver's own port, or say none"));
    if (config->heading_source == TL_HEADING_FROM_COURSE &&
        config->mounting.heading_offset_deg != 0)
        tl_keys_refuse(keys, "heading-offset", _("A course has no offset; remove the line"));
    if (is_nmea && g_strcmp0(config->receiver, config->autopilot) == 0)
        tl_keys_refuse(keys, "port", _("That is the autopilot's port; give the receiver's"));
}

static char read_separator(TlKeys *keys, char fallback)
{
    static const char *const NAMES[] = {"comma", "semicolon", "space", "tab"};
    g_autofree char *text = tl_keys_text(keys, "separator");

    if (text == NULL)
        return fallback;
    for (guint i = 0; i < G_N_ELEMENTS(NAMES); i++) {
        if (g_str_equal(text, NAMES[i]))
            return ",; \t"[i];
    }
    if (text[1] != '\0' || strchr("0123456789.+-", *text) != NULL)
        tl_keys_refuse(keys, "separator",
                       _("Give comma, semicolon, space, tab, or one character that is no part of "
                         "a number"));
    return *text;
}

/* One for each field, or one for them all. */
static void read_factors(TlKeys *keys, const char *key, double *factors, guint count, double usual)
{
    guint given = tl_keys_numbers(keys, key, factors, count);

    if (given > 1 && given != count)
        tl_keys_refuse(keys, key, _("Give one number, or one for each of the %u fields"), count);
    for (guint i = given; i < count; i++)
        factors[i] = given > 0 ? factors[0] : usual;
}

static void read_layout(TlKeys *keys, TlLineLayout *layout, const char *fields_key, guint room)
{
    g_autofree char *prefix = tl_keys_text(keys, "prefix");
    double fields[TL_MAX_CHANNELS];
    guint count = tl_keys_numbers(keys, fields_key, fields, room);

    if (prefix != NULL &&
        g_strlcpy(layout->prefix, prefix, sizeof layout->prefix) >= sizeof layout->prefix)
        tl_keys_refuse(keys, "prefix", _("Give no more than its first %u characters"),
                       (guint)sizeof layout->prefix - 1);
    layout->separator = read_separator(keys, layout->separator);
    layout->count = count > 0 ? count : layout->count;
    for (guint i = 0; i < count; i++) {
        if (fields[i] >= 1 && fields[i] <= TL_LINE_MAX_FIELDS && fields[i] == floor(fields[i]))
            layout->fields[i] = (guint)fields[i] - 1;
        else
            tl_keys_refuse(keys, fields_key, _("Fields are counted from 1 to %d"),
                           TL_LINE_MAX_FIELDS);
    }
    read_factors(keys, "scale", layout->scales, layout->count, 1);
    read_factors(keys, "offset", layout->offsets, layout->count, 0);
    for (guint i = 0; i < layout->count; i++) {
        if (layout->scales[i] == 0)
            tl_keys_refuse(keys, "scale", _("With 0 the value would never change; give another"));
    }
    layout->max_age = tl_keys_number(keys, "max-age", 0.05, 3, layout->max_age);
}

static void check_own_port(TlKeys *keys, const TlRobotConfig *config, const char *port)
{
    if (port != NULL && g_strcmp0(port, config->autopilot) == 0)
        tl_keys_refuse(keys, "port", _("That is the autopilot's port; give the device's own"));
}

static void read_hitch(TlKeys *keys, TlRobotConfig *config)
{
    config->hitch.port = read_port(keys, "port", tl_keys_enter(keys, "hitch"));
    config->hitch.layout = tl_line_layout_default();
    read_layout(keys, &config->hitch.layout, "field", 1);
    check_own_port(keys, config, config->hitch.port);
}

static void check_channels(TlKeys *keys, const TlLineDevice *device)
{
    const char *const *names = (const char *const *)device->channels;

    if (g_strv_length(device->channels) != device->layout.count)
        tl_keys_refuse(keys, "channels", _("Give one name for each field; there are %u"),
                       device->layout.count);
    for (guint i = 0; names[i] != NULL; i++) {
        if (*names[i] == '\0' || g_utf8_strlen(names[i], -1) > LONGEST_NAME ||
            g_strv_contains(names + i + 1, names[i]))
            tl_keys_refuse(keys, "channels", _("Give each its own name, of 1 to %d letters"),
                           LONGEST_NAME);
    }
}

static void read_instrument(TlKeys *keys, TlRobotConfig *config)
{
    TlLineDevice *device = &config->instrument;
    gboolean is_there = tl_keys_enter(keys, "instrument");
    gboolean is_counter = tl_keys_choice(keys, "preset", "none, geometrics", FALSE);

    device->port = read_port(keys, "port", is_there);
    device->layout = is_counter ? tl_line_layout_geometrics() : tl_line_layout_default();
    read_layout(keys, &device->layout, "fields", TL_MAX_CHANNELS);
    device->channels = tl_keys_list(keys, "channels");
    if (device->channels == NULL)
        device->channels = g_strsplit(!is_there    ? ""
                                      : is_counter ? "field,level"
                                                   : "signal",
                                      ",", 0);
    if (is_there)
        check_channels(keys, device);
    check_own_port(keys, config, device->port);
}

TlRobotConfig *tl_robot_config_load(const char *path, GError **error)
{
    g_autoptr(TlRobotConfig) config = g_new0(TlRobotConfig, 1);
    TlKeys *keys = tl_keys_open(path, error);

    if (keys != NULL) {
        read_robot(keys, config);
        read_autopilot(keys, config);
        read_position(keys, config);
        read_hitch(keys, config);
        read_instrument(keys, config);
        if (tl_keys_finish(keys, error))
            return g_steal_pointer(&config);
    }
    tl_error_name_file(error, path);
    return NULL;
}

void tl_robot_config_free(TlRobotConfig *config)
{
    char *texts[] = {config->name,           config->listen,    config->log,
                     config->identity,       config->camera,    config->nmea,
                     config->receiver,       config->autopilot, config->hitch.port,
                     config->instrument.port};

    for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(texts[i]);
    g_strfreev(config->instrument.channels);
    g_free(config);
}
