#include "app/robot/options.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/formats/file.h"
#include "core/link/native/pairing.h"
#include "core/robot/sim/flags.h"

#define NOT_GIVEN G_MININT

static gboolean read_address(TlRobotOptions *options, const char *source, const char *text,
                             GError **error)
{
    g_autoptr(GSocketConnectable) named = g_network_address_parse(text, TL_LINK_PORT, NULL);

    if (named != NULL) {
        const char *host = g_network_address_get_hostname(G_NETWORK_ADDRESS(named));

        options->address = (GInetSocketAddress *)g_inet_socket_address_new_from_string(
            g_str_equal(host, "localhost") ? "127.0.0.1" : host,
            g_network_address_get_port(G_NETWORK_ADDRESS(named)));
    }
    if (options->address == NULL)
        return tl_fail(error, TL_ERROR_INVALID,
                       _("%s needs an address in numbers, as in 0.0.0.0:8470, not “%s”"), source,
                       text);
    options->secure |=
        !g_inet_address_get_is_loopback(g_inet_socket_address_get_address(options->address));
    return TRUE;
}

static gboolean read_place(TlLonLat *place, const char *text, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, ",", 2);

    return (g_strv_length(parts) == 2 && tl_number_parse(parts[0], &place->lon) &&
            tl_number_parse(parts[1], &place->lat) && tl_lonlat_is_valid(*place)) ||
           tl_fail(error, TL_ERROR_INVALID,
                   _("--place needs a longitude and a latitude, as in 9.5,52.25, not “%s”"), text);
}

static gboolean check_range(const char *flag, int value, int least, int most, GError **error)
{
    return (value >= least && value <= most) ||
           tl_fail(error, TL_ERROR_INVALID, _("%s must be from %d to %d"), flag, least, most);
}

static void fill_in(char **value, const char *folder, const char *name)
{
    if (*value == NULL)
        *value = g_build_filename(folder, "towline", name, NULL);
}

static void take_text(char **value, const char *from_file)
{
    if (*value == NULL)
        *value = g_strdup(from_file);
}

static void take_number(int *value, int from_file, int usual)
{
    if (*value == NOT_GIVEN)
        *value = from_file != 0 ? from_file : usual;
}

/* A flag has the last word. */
static void take_config(TlRobotOptions *options, const TlRobotConfig *config)
{
    take_text(&options->name, config->name);
    take_text(&options->log, config->log);
    take_text(&options->identity, config->identity);
    take_text(&options->camera, config->camera);
    take_text(&options->nmea, config->nmea);
    take_number(&options->rate, config->rate, 20);
    take_number(&options->nmea_rate, config->nmea_rate, 10);
    take_number(&options->keep_days, config->keep_days, 0);
    options->secure |= config->secure;
}

static gboolean choose_robot(TlRobotOptions *options, const char *path, GError **error)
{
    if (path != NULL && options->simulate)
        return tl_fail(error, TL_ERROR_INVALID, _("Give --config or --simulate, not both"));
    if (path == NULL && options->check)
        return tl_fail(error, TL_ERROR_INVALID, _("Say what to check, with --config FILE"));
    if (path == NULL && !options->simulate && !options->pair && !options->version)
        return tl_fail(error, TL_ERROR_INVALID,
                       _("Say what to drive, with --simulate or --config FILE"));
    if (path != NULL)
        options->config = tl_robot_config_load(path, error);
    take_config(options, options->config != NULL ? options->config : &(TlRobotConfig){0});
    return path == NULL || options->config != NULL;
}

gboolean tl_robot_options_parse(TlRobotOptions *options, char **arguments, GError **error)
{
    g_auto(GStrv) rest = g_strdupv(arguments);
    g_autofree char *listen = NULL;
    g_autofree char *place = NULL;
    g_autofree char *config = NULL;
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    const GOptionEntry flags[] = {
        {"simulate", 0, 0, G_OPTION_ARG_NONE, &options->simulate, N_("Drive a simulated rig")},
        {"config", 0, 0, G_OPTION_ARG_FILENAME, &config,
         N_("Drive the real rig that this key file describes"), N_("FILE")},
        {"check", 0, 0, G_OPTION_ARG_NONE, &options->check,
         N_("Print what each device in the key file says, move nothing, and end")},
        {"listen", 0, 0, G_OPTION_ARG_STRING, &listen,
         N_("Where stations connect (127.0.0.1:8470). Off loopback they need the pairing code"),
         N_("ADDRESS[:PORT]")},
        {"secure", 0, 0, G_OPTION_ARG_NONE, &options->secure,
         N_("Ask for the pairing code on loopback too")},
        {"pair", 0, 0, G_OPTION_ARG_NONE, &options->pair, N_("Print the pairing code, and end")},
        {"identity", 0, 0, G_OPTION_ARG_FILENAME, &options->identity,
         N_("Where the token and certificate are kept"), N_("FILE")},
        {"name", 0, 0, G_OPTION_ARG_STRING, &options->name,
         N_("What stations call it (the host’s name)"), N_("NAME")},
        {"log", 0, 0, G_OPTION_ARG_FILENAME, &options->log, N_("Where runs are kept"), N_("FILE")},
        {"keep-days", 0, 0, G_OPTION_ARG_INT, &options->keep_days,
         N_("Remove older runs from the log when starting (0: none)"), N_("DAYS")},
        {"rate", 0, 0, G_OPTION_ARG_INT, &options->rate, N_("Of the control loop and the log (20)"),
         N_("HZ")},
        {"nmea", 0, 0, G_OPTION_ARG_FILENAME, &options->nmea,
         N_("Send the trailer’s place to /dev/DEVICE[:BAUD], tcp:HOST:PORT or udp:HOST:PORT"),
         N_("PORT")},
        {"nmea-rate", 0, 0, G_OPTION_ARG_INT, &options->nmea_rate, N_("Sentences a second (10)"),
         N_("HZ")},
        {"camera", 0, 0, G_OPTION_ARG_FILENAME, &options->camera,
         N_("A V4L2 camera, such as /dev/video0"), N_("DEVICE")},
        {"place", 0, 0, G_OPTION_ARG_STRING, &place,
         N_("Where the simulated rig stands until it has a plan"), N_("LON,LAT")},
        {"exit-with-stdin", 0, 0, G_OPTION_ARG_NONE, &options->exit_with_stdin,
         N_("End when standard input is closed")},
        {"json", 0, 0, G_OPTION_ARG_NONE, &options->json,
         N_("Print the address, the code or the check as a JSON object")},
        {"version", 0, 0, G_OPTION_ARG_NONE, &options->version, N_("Print the version")},
        {NULL},
    };

    *options = (TlRobotOptions){.rate = NOT_GIVEN,
                                .nmea_rate = NOT_GIVEN,
                                .keep_days = NOT_GIVEN,
                                .simulator = tl_sim_options_default()};
    g_option_context_set_summary(context, _("Drives a rig along the plans that Towline sends, and "
                                            "prints the address at which it listens."));
    g_option_context_add_main_entries(context, flags, GETTEXT_PACKAGE);
    g_option_context_add_group(context, tl_sim_flags_new(&options->simulator));
    if (!g_option_context_parse_strv(context, &rest, error))
        return FALSE;
    if (rest[1] != NULL)
        return tl_fail(error, TL_ERROR_INVALID, _("“%s” is not an option"), rest[1]);
    if (!choose_robot(options, config, error))
        return FALSE;

    const char *source = listen != NULL ? "--listen" : "[robot] listen";
    take_text(&listen, options->config != NULL ? options->config->listen : NULL);
    if (options->name == NULL)
        options->name = g_strdup(g_get_host_name());
    fill_in(&options->log, g_get_user_data_dir(), "robot-log.sqlite");
    fill_in(&options->identity, g_get_user_config_dir(), "robot-identity");
    return read_address(options, source, listen != NULL ? listen : "127.0.0.1", error) &&
           read_place(&options->place, place != NULL ? place : "0,0", error) &&
           check_range("--rate", options->rate, 20, 200, error) &&
           check_range("--nmea-rate", options->nmea_rate, 1, options->rate, error) &&
           check_range("--keep-days", options->keep_days, 0, 36500, error);
}

void tl_robot_options_clear(TlRobotOptions *options)
{
    g_free(options->name);
    g_free(options->log);
    g_free(options->identity);
    g_free(options->camera);
    g_free(options->nmea);
    g_clear_object(&options->address);
    g_clear_pointer(&options->config, tl_robot_config_free);
}
