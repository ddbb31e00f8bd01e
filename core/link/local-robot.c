#include "core/link/local-robot.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/formats/file.h"

#define PROGRAM "towline-robot"

/* $TOWLINE_ROBOT, the one beside this program, or else the one on the path. */
static char *find_program(void)
{
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(self != NULL ? self : "/");
    g_autofree char *beside = g_build_filename(folder, PROGRAM, NULL);

    if (g_getenv("TOWLINE_ROBOT") != NULL)
        return g_strdup(g_getenv("TOWLINE_ROBOT"));
    return g_strdup(g_file_test(beside, G_FILE_TEST_IS_EXECUTABLE) ? beside : PROGRAM);
}

GSubprocess *tl_local_robot_new(const char *log, TlLonLat place, GError **error)
{
    g_autofree char *program = find_program();
    g_autoptr(GString) where = g_string_new("--place=");

    tl_number_append(where, place.lon, 8);
    tl_number_append(g_string_append_c(where, ','), place.lat, 8);
    /*
     * Leaving descriptors to O_CLOEXEC lets GLib spawn without fork(), in whose child PROJ calls
     * SQLite, and waits for ever if another thread was in that.
     */
    return g_subprocess_new(G_SUBPROCESS_FLAGS_INHERIT_FDS | G_SUBPROCESS_FLAGS_STDIN_PIPE |
                                G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE,
                            error, program, "--simulate", "--listen=127.0.0.1:0",
                            "--exit-with-stdin", "--keep-days=7", "--name", _("Simulator"), "--log",
                            log, where->str, NULL);
}

void tl_local_robot_end(GSubprocess *robot)
{
    g_output_stream_close(g_subprocess_get_stdin_pipe(robot), NULL, NULL);
    g_object_unref(robot);
}

static char *read_line(GInputStream *stream, GCancellable *cancellable)
{
    g_autoptr(GDataInputStream) lines = g_data_input_stream_new(stream);

    g_filter_input_stream_set_close_base_stream(G_FILTER_INPUT_STREAM(lines), FALSE);
    return g_data_input_stream_read_line_utf8(lines, NULL, cancellable, NULL);
}

static void find(GTask *task, gpointer robot, gpointer data, GCancellable *cancellable)
{
    g_autofree char *address = read_line(g_subprocess_get_stdout_pipe(robot), cancellable);
    g_autofree char *complaint =
        address == NULL ? read_line(g_subprocess_get_stderr_pipe(robot), cancellable) : NULL;
    GError *error = NULL;
    TlPairing *pairing = address != NULL ? tl_pairing_parse(address, NULL, &error) : NULL;

    if (address == NULL)
        tl_fail(&error, TL_ERROR_FAILED, "%s",
                complaint != NULL ? complaint : _("The simulator ended as soon as it started."));
    if (pairing != NULL)
        g_task_return_pointer(task, pairing, (GDestroyNotify)tl_pairing_free);
    else
        g_task_return_error(task, error);
}

void tl_local_robot_find_async(GSubprocess *robot, GCancellable *cancellable,
                               GAsyncReadyCallback done, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(robot, cancellable, done, data);

    g_task_run_in_thread(task, find);
}

TlPairing *tl_local_robot_find_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}
