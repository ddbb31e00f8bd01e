#include "config.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <sys/file.h>

#include "app/robot/check.h"
#include "app/robot/last-resort.h"
#include "app/robot/options.h"
#include "core/base/console.h"
#include "core/base/error.h"
#include "core/formats/json.h"
#include "core/link/native/pairing.h"
#include "core/robot/server/server.h"
#include "core/robot/v4l2.h"

#define SECONDS_A_DAY 86400.0
#define LOCK_TRIES 20 /* of 0.1 s: an earlier process may be on its way out */

/* In the order in which they are made. */
typedef struct {
    TlIdentity *identity;
    TlRuns *writing, *reading;
    TlV4l2 *camera;
    TlGgaSender *gga;
    TlSimulator *simulator; /* or else: */
    TlDevices *devices;
    TlOnboard *onboard;
    TlServer *server;
} Parts;

static void parts_clear(Parts *parts)
{
    /* Freeing the server can take a while, and the rig must not drive on meanwhile. */
    if (parts->onboard != NULL)
        tl_onboard_obey(parts->onboard, &(TlCommand){TL_DO_PAUSE}, NULL);
    g_clear_pointer(&parts->server, tl_server_free);
    g_clear_pointer(&parts->onboard, tl_onboard_free);
    tl_last_resort_guard(NULL);
    g_clear_pointer(&parts->devices, tl_devices_free);
    g_clear_pointer(&parts->simulator, tl_simulator_free);
    g_clear_pointer(&parts->gga, tl_gga_sender_free);
    g_clear_pointer(&parts->camera, tl_v4l2_close);
    g_clear_pointer(&parts->reading, tl_runs_unref);
    g_clear_pointer(&parts->writing, tl_runs_unref);
    g_clear_pointer(&parts->identity, tl_identity_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Parts, parts_clear)

/* Takes `value`. */
static void print_result(const TlRobotOptions *options, const char *key, char *value)
{
    g_autoptr(GString) object = g_string_new("{");

    tl_json_put_text(object, key, value);
    g_print("%s\n", options->json ? g_string_append_c(object, '}')->str : value);
    fflush(stdout);
    g_free(value);
}

/* The lock is held until the process ends. */
static gboolean claim_log(const char *log, GError **error)
{
    g_autofree char *path = g_strconcat(log, "-lock", NULL);
    int fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);

    if (fd < 0)
        return tl_fail_errno(error);
    for (int i = 0; i < LOCK_TRIES; i++) {
        if (flock(fd, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
            return TRUE;
        g_usleep(G_USEC_PER_SEC / 10);
    }
    return tl_fail(error, TL_ERROR_LOCKED, _("Another robot is already running with the log “%s”"),
                   log);
}

static gboolean open_log(Parts *parts, const TlRobotOptions *options, GError **error)
{
    double expired =
        (double)g_get_real_time() / G_USEC_PER_SEC - options->keep_days * SECONDS_A_DAY;

    parts->writing = tl_runs_open_log(options->log, error);
    if (parts->writing == NULL || !claim_log(options->log, error) ||
        (options->keep_days > 0 && !tl_runs_forget(parts->writing, expired, error)))
        return FALSE;
    parts->reading = tl_runs_open_log(options->log, error);
    return parts->reading != NULL;
}

static gboolean open_devices(Parts *parts, const TlRobotOptions *options, GError **error)
{
    if (options->nmea != NULL) {
        TlPort *port = tl_port_new(options->nmea, error);

        if (port == NULL)
            return FALSE;
        parts->gga = tl_gga_sender_new(port, options->nmea_rate);
    }
    if (options->camera != NULL)
        parts->camera = tl_v4l2_open(options->camera, NULL, error);
    return options->camera == NULL || parts->camera != NULL;
}

static TlHardware make_rig(Parts *parts, const TlRobotOptions *options)
{
    if (options->config == NULL) {
        parts->simulator = tl_simulator_new(&options->simulator, (TlGeoPose){options->place});
        return tl_simulator_hardware(parts->simulator);
    }
    parts->devices = tl_devices_new(options->config, TL_DEVICES_DRIVE);
    tl_last_resort_guard(parts->devices);
    return tl_devices_hardware(parts->devices);
}

static gboolean assemble(Parts *parts, const TlRobotOptions *options, GError **error)
{
    if (!open_devices(parts, options, error) || !open_log(parts, options, error))
        return FALSE;

    TlHardware hardware = make_rig(parts, options);
    TlOnboardSetup robot = {options->name, hardware,       parts->simulator,
                            options->rate, parts->writing, parts->gga};
    if (parts->camera != NULL)
        robot.hardware.camera = tl_v4l2_camera(parts->camera);
    parts->onboard = tl_onboard_new(&robot, error);
    if (parts->onboard == NULL)
        return FALSE;

    TlServerSetup server = {parts->onboard, robot.hardware.camera, parts->reading, parts->identity};
    parts->server = tl_server_new(&server, options->address, error);
    return parts->server != NULL;
}

static gboolean quit(gpointer loop)
{
    g_main_loop_quit(loop);
    return G_SOURCE_CONTINUE;
}

static gboolean on_input(int fd, GIOCondition condition, gpointer loop)
{
    char ignored[256];

    if (read(fd, ignored, sizeof ignored) > 0)
        return G_SOURCE_CONTINUE;
    quit(loop);
    return G_SOURCE_REMOVE;
}

/* As nohup has it. */
static gboolean is_ignored(int number)
{
    struct sigaction action;

    return sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

static gboolean run(const TlRobotOptions *options, GError **error)
{
    g_autoptr(GMainLoop) loop = g_main_loop_new(NULL, FALSE);
    g_auto(Parts) parts = {0};

    if (options->check)
        return tl_check_devices(options->config, options->json, error);
    if (options->secure || options->pair) {
        parts.identity = tl_identity_load(options->identity, error);
        if (parts.identity == NULL)
            return FALSE;
    }
    if (options->pair) {
        print_result(options, "code",
                     tl_pairing_code(parts.identity->token, parts.identity->certificate));
        return TRUE;
    }
    /* A closed pipe or a full quota is a failure to report, and no reason to die while driving. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    g_unix_signal_add(SIGINT, quit, loop);
    g_unix_signal_add(SIGTERM, quit, loop);
    if (options->config != NULL && !is_ignored(SIGHUP))
        g_unix_signal_add(SIGHUP, quit, loop);
    if (options->exit_with_stdin)
        g_unix_fd_add(STDIN_FILENO, G_IO_IN | G_IO_HUP, on_input, loop);
    if (!assemble(&parts, options, error))
        return FALSE;
    print_result(options, "address", tl_server_get_address(parts.server));
    g_main_loop_run(loop);
    return TRUE;
}

int main(int argc, char **argv)
{
    g_auto(TlRobotOptions) options = {0};
    g_autoptr(GError) error = NULL;

    tl_console_set_up();
    g_set_prgname("towline-robot");

    gboolean is_understood = tl_robot_options_parse(&options, argv, &error);
    if (is_understood && options.version)
        g_print("towline-robot %s\n", TL_VERSION);
    if (is_understood && (options.version || run(&options, &error)))
        return TL_EXIT_OK;

    g_autofree char *message = tl_text_printable(error->message);
    g_printerr("towline-robot: %s\n", message);
    if (!is_understood)
        g_printerr(_("Try “towline-robot --help-all”.\n"));
    return is_understood ? TL_EXIT_FAILED : TL_EXIT_USAGE;
}
