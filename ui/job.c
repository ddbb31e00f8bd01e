#include "ui/job.h"

#include <glib/gi18n.h>

#include "ui/widgets.h"

#define UPDATE_MS 250 /* and so quicker jobs are never shown */
#define MOST_WARNINGS 5

typedef struct {
    TlJob job;
    const TlJobFuncs *funcs;
    gpointer data;
    TlWindow *window;
    GtkWidget *row;
    GtkProgressBar *bar;
    guint update_source;
    GError *error;
} Running;

static gboolean show_progress(gpointer data)
{
    Running *running = data;
    double share = tl_progress_get(&running->job.progress);

    gtk_widget_show(running->row);
    if (share > 0)
        gtk_progress_bar_set_fraction(running->bar, share);
    else
        gtk_progress_bar_pulse(running->bar);
    return G_SOURCE_CONTINUE;
}

static void work_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Running *running = data;

    g_task_return_boolean(task,
                          running->funcs->work(&running->job, running->data, &running->error));
}

static void on_worked(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autofree Running *running = data;
    gboolean succeeded = g_task_propagate_boolean(G_TASK(result), NULL);
    /* What must be finished and was, is reported even though Cancel came. */
    gboolean cancelled =
        g_cancellable_is_cancelled(running->job.cancellable) &&
        !(succeeded && (running->funcs->outlives_window || running->funcs->reports_late));

    g_source_remove(running->update_source);
    gtk_box_remove(tl_window_get_job_list(running->window), running->row);
    if (!succeeded && !cancelled)
        g_printerr("towline: %s\n", running->error->message);
    if (!cancelled && tl_window_is_open(running->window))
        running->funcs->done(running->window, &running->job, running->data, running->error);

    running->funcs->free(running->data);
    g_clear_error(&running->error);
    g_ptr_array_unref(running->job.warnings);
    g_object_unref(running->job.cancellable);
    g_object_unref(running->window);
    g_application_release(g_application_get_default());
}

void tl_job_start(TlWindow *window, const TlJobFuncs *funcs, gpointer data, const char *format, ...)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(TL_RESOURCE("ui/job.ui"));
    Running *running = g_new(Running, 1);
    va_list values;

    *running = (Running){
        .job = {g_cancellable_new(), .warnings = g_ptr_array_new_null_terminated(1, g_free, TRUE)},
        .funcs = funcs,
        .data = data,
        .window = g_object_ref(window),
        .row = GTK_WIDGET(gtk_builder_get_object(builder, "row")),
        .bar = GTK_PROGRESS_BAR(gtk_builder_get_object(builder, "bar")),
        .update_source = g_timeout_add(UPDATE_MS, show_progress, running),
    };
    va_start(values, format);
    tl_label_take(GTK_LABEL(gtk_builder_get_object(builder, "title")),
                  g_strdup_vprintf(format, values));
    va_end(values);
    gtk_box_append(tl_window_get_job_list(window), running->row);
    tl_follow(gtk_builder_get_object(builder, "cancel"), "clicked", g_cancellable_cancel,
              running->job.cancellable);
    if (!funcs->outlives_window)
        tl_follow(window, "unrealize", g_cancellable_cancel, running->job.cancellable);

    /* The process stays until the work has ended and cleared up after itself. */
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_worked, running);
    g_application_hold(g_application_get_default());
    g_task_set_task_data(task, running, NULL);
    g_task_run_in_thread(task, work_in_thread);
}

char *tl_warnings_text(const GPtrArray *warnings)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < MIN(warnings->len, MOST_WARNINGS); i++)
        g_string_append_printf(text, "%s%s.", i > 0 ? "\n\n" : "", (char *)warnings->pdata[i]);
    if (warnings->len > MOST_WARNINGS) {
        guint more = warnings->len - MOST_WARNINGS;
        g_string_append(text, "\n\n");
        g_string_append_printf(text, ngettext("And %u more.", "And %u more.", more), more);
    }
    return g_string_free(text, FALSE);
}

gboolean tl_job_report(TlWindow *window, const TlJob *job, const char *heading, const GError *error)
{
    g_autofree char *warnings = tl_warnings_text(job->warnings);

    if (error != NULL)
        tl_show_message(window, heading, error->message);
    else if (*warnings != '\0')
        tl_show_message(window, _("Please Note"), warnings);
    return error == NULL;
}
