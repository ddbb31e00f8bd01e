#include "tests/ui/screen.h"

#include <ftw.h>
#include <gio/gio.h>
#include <glib/gstdio.h>
#include <sys/prctl.h>

#define PATIENCE (30 * G_TIME_SPAN_SECOND)
#define POLL_MS 5

static char *home;

void screen_end_with_parent(gpointer unused)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    return g_remove(path);
}

static void remove_home(void)
{
    nftw(home, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

/* Before GLib has a thread, since the environment is not safe to change after that. */
static void start_server(void)
{
    /* Without -r, a key would repeat whenever a busy machine was slow to release it. */
    const char *words[] = {"Xvfb", "-displayfd", "1",         "-screen", "0", "1366x768x24",
                           "-r",   "-noreset",   "-nolisten", "tcp",     NULL};
    g_autoptr(GError) error = NULL;
    g_autofree char *number = NULL;
    int output = -1;

    g_spawn_async_with_pipes(NULL, (char **)words, NULL,
                             G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
                                 G_SPAWN_STDERR_TO_DEV_NULL,
                             screen_end_with_parent, NULL, NULL, NULL, &output, NULL, &error);
    g_assert_no_error(error);

    g_autoptr(GIOChannel) channel = g_io_channel_unix_new(output);
    if (g_io_channel_read_line(channel, &number, NULL, NULL, NULL) != G_IO_STATUS_NORMAL)
        g_error("Xvfb did not start");

    g_autofree char *display = g_strconcat(":", g_strstrip(number), NULL);
    g_setenv("DISPLAY", display, TRUE);
}

void screen_start(void)
{
    static const char *const FOLDERS[] = {"XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"};
    static const char *const SETTINGS[][2] = {
        {"DBUS_SESSION_BUS_ADDRESS", "disabled:"},
        {"GDK_BACKEND", "x11"},
        {"GDK_SCALE", "1"},
        {"GIO_USE_VFS", "local"},
        {"GSETTINGS_BACKEND", "memory"},
        {"GTK_A11Y", "none"},
        {"GTK_IM_MODULE", "gtk-im-context-simple"},
        {"LC_ALL", "C.UTF-8"},
        {"TOWLINE_OFFLINE", "1"},
    };

    home = g_dir_make_tmp("towline-XXXXXX", NULL);
    g_assert_nonnull(home);
    atexit(remove_home);
    for (guint i = 0; i < G_N_ELEMENTS(FOLDERS); i++)
        g_setenv(FOLDERS[i], home, TRUE);
    for (guint i = 0; i < G_N_ELEMENTS(SETTINGS); i++)
        g_setenv(SETTINGS[i][0], SETTINGS[i][1], TRUE);
    g_setenv("GSK_RENDERER", "cairo", FALSE);
    start_server();
}

static gboolean xdotool(const char *words)
{
    g_autofree char *command = g_strconcat("xdotool ", words, NULL);
    g_auto(GStrv) arguments = NULL;
    g_autofree char *complaint = NULL;
    g_autoptr(GError) error = NULL;
    int status = 0;

    /* With descriptors left open there is no fork(), which can hang: see tl_local_robot_new(). */
    g_assert_true(g_shell_parse_argv(command, NULL, &arguments, NULL));
    g_spawn_sync(NULL, arguments, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_LEAVE_DESCRIPTORS_OPEN, NULL,
                 NULL, NULL, &complaint, &status, &error);
    g_assert_no_error(error);
    return status == 0;
}

void screen_do(const char *format, ...)
{
    va_list values;

    va_start(values, format);
    g_autofree char *words = g_strdup_vprintf(format, values);
    va_end(values);
    if (!xdotool(words))
        g_error("xdotool %s failed", words);
}

gboolean screen_focus(const char *title)
{
    g_autofree char *quoted = g_shell_quote(title);
    g_autofree char *words = g_strdup_printf("search --onlyvisible --name %s windowfocus", quoted);

    return xdotool(words);
}

static gboolean wake(gpointer data)
{
    return G_SOURCE_CONTINUE;
}

void screen_wait_more(gint64 since, const char *where, const char *condition)
{
    guint alarm = g_timeout_add(POLL_MS, wake, NULL);

    g_main_context_iteration(NULL, TRUE);
    g_source_remove(alarm);
    if (g_get_monotonic_time() - since > PATIENCE)
        g_error("%s: waited in vain for %s", where, condition);
}
