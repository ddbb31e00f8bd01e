#include "ui/files.h"

#include <glib/gi18n.h>

#include "core/formats/export.h"
#include "core/formats/import.h"
#include "ui/widgets.h"

/* A file on its way in or out. */
typedef struct {
    char *path;
    TlMission *mission; /* that was read, or whose site is to be written */
    TlPlan *plan;       /* to be written */
    GPtrArray *warnings;
} Job;

static Job *job_new(const char *path)
{
    Job *job = g_new0(Job, 1);

    job->path = g_strdup(path);
    job->warnings = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    return job;
}

static void job_free(gpointer data)
{
    Job *job = data;

    g_free(job->path);
    g_clear_pointer(&job->mission, tl_mission_free);
    g_clear_pointer(&job->plan, tl_plan_unref);
    g_ptr_array_unref(job->warnings);
    g_free(job);
}

static void run(TlWindow *window, Job *job, GTaskThreadFunc work, GAsyncReadyCallback done)
{
    g_autoptr(GTask) task = g_task_new(window, NULL, done, NULL);

    /* Closing the window must not cut an export short. */
    g_application_hold(g_application_get_default());
    g_task_set_task_data(task, job, job_free);
    g_task_run_in_thread(task, work);
}

/* The job where it succeeded and the window is still there; else NULL. */
static Job *conclude(GObject *window, GAsyncResult *result, const char *failure)
{
    g_autoptr(GError) error = NULL;
    Job *job = g_task_get_task_data(G_TASK(result));

    g_application_release(g_application_get_default());
    if (!g_task_propagate_boolean(G_TASK(result), &error))
        g_printerr("towline: %s\n", error->message);
    if (!tl_window_is_open(TL_WINDOW(window)))
        return NULL;
    if (error != NULL) {
        tl_show_message(window, failure, error->message);
        return NULL;
    }
    if (job->warnings->len > 0) {
        g_autofree char *text = g_strjoinv("\n\n", (char **)job->warnings->pdata);
        tl_show_message(window, _("Please Note"), text);
    }
    return job;
}

static void read_in_thread(GTask *task, gpointer window, gpointer data, GCancellable *cancellable)
{
    Job *job = data;
    GError *error = NULL;
    g_autoptr(TlImport) import =
        tl_import_read(job->path, NULL, job->warnings, cancellable, &error);
    TlSite *site = import != NULL ? tl_import_to_site(import, NULL, job->warnings, &error) : NULL;

    if (site == NULL) {
        g_task_return_error(task, error);
        return;
    }
    job->mission = tl_mission_new(import->name);
    tl_site_free(job->mission->site);
    job->mission->site = site;
    if (import->plan != NULL) {
        const TlMission *planned = import->plan->mission;
        g_free(job->mission->rig_name);
        job->mission->rig_name = g_strdup(planned->rig_name);
        job->mission->rig = planned->rig;
        job->mission->survey = planned->survey;
    }
    g_task_return_boolean(task, TRUE);
}

static void on_read(GObject *window, GAsyncResult *result, gpointer data)
{
    Job *job = conclude(window, result, _("The File Cannot Be Opened"));

    if (job != NULL)
        tl_document_add(tl_window_get_document(TL_WINDOW(window)), g_steal_pointer(&job->mission));
}

void tl_files_open(TlWindow *window, const char *path)
{
    run(window, job_new(path), read_in_thread, on_read);
}

static void write_in_thread(GTask *task, gpointer window, gpointer data, GCancellable *cancellable)
{
    Job *job = data;
    GError *error = NULL;

    if (job->plan != NULL
            ? tl_plan_write(job->plan, job->path, NULL, job->warnings, &error)
            : tl_site_write(job->mission->site, job->path, NULL, job->warnings, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void on_written(GObject *window, GAsyncResult *result, gpointer data)
{
    Job *job = conclude(window, result, _("Nothing Was Exported"));

    if (job != NULL) {
        g_autofree char *name = g_filename_display_basename(job->path);
        g_autofree char *text = g_strdup_printf(_("Exported “%s”"), name);
        tl_toast(window, text);
    }
}

void tl_files_export_site(TlWindow *window, const char *path)
{
    Job *job = job_new(path);

    job->mission = tl_document_edit(tl_window_get_document(window));
    run(window, job, write_in_thread, on_written);
}

void tl_files_export_plan(TlWindow *window, const char *path)
{
    TlPlan *plan = tl_replanner_get_plan(tl_window_get_replanner(window));

    if (plan == NULL) {
        tl_show_message(window, _("Nothing Was Exported"), _("The plan is not ready."));
        return;
    }

    Job *job = job_new(path);
    job->plan = tl_plan_ref(plan);
    run(window, job, write_in_thread, on_written);
}

static void on_chosen(GtkNativeDialog *dialog, int response, gpointer done)
{
    TlWindow *window = TL_WINDOW(gtk_native_dialog_get_transient_for(dialog));
    g_autoptr(GFile) file = response == GTK_RESPONSE_ACCEPT
                                ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog))
                                : NULL;

    if (window != NULL && file != NULL && g_file_peek_path(file) != NULL)
        ((TlFileFunc)done)(window, g_file_peek_path(file));
    g_object_unref(dialog);
}

void tl_files_choose(TlWindow *window, const char *title, const char *new_name, TlFileFunc done)
{
    GtkFileChooserNative *dialog = gtk_file_chooser_native_new(
        title, GTK_WINDOW(window),
        new_name != NULL ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);

    if (new_name != NULL)
        gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog), new_name);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
    g_signal_connect(dialog, "response", G_CALLBACK(on_chosen), done);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}

static void on_open(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    tl_files_choose(window, _("Open Site or Plan"), NULL, tl_files_open);
}

static void on_export(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    gboolean is_plan = g_str_equal(g_action_get_name(G_ACTION(action)), "export-plan");
    const char *mission = tl_document_get_mission(tl_window_get_document(window))->name;
    g_autofree char *name = g_strdup_printf(is_plan ? _("%s plan.geojson") : "%s.geojson", mission);

    tl_files_choose(window, is_plan ? _("Export Plan") : _("Export Site"),
                    g_strdelimit(name, "/", '-'),
                    is_plan ? tl_files_export_plan : tl_files_export_site);
}

static void update_actions(TlWindow *window)
{
    TlDocument *document = tl_window_get_document(window);
    const TlMission *mission = tl_document_get_mission(document);

    tl_action_enable(window, "open", tl_document_get_library(document) != NULL);
    tl_action_enable(window, "export-site", mission != NULL && mission->site->shapes->len > 0);
    tl_action_enable(window, "export-plan",
                     tl_replanner_get_plan(tl_window_get_replanner(window)) != NULL);
}

void tl_files_add_actions(TlWindow *window)
{
    static const GActionEntry ACTIONS[] = {
        {"open", on_open},
        {"export-site", on_export},
        {"export-plan", on_export},
    };

    g_action_map_add_action_entries(G_ACTION_MAP(window), ACTIONS, G_N_ELEMENTS(ACTIONS), window);
    tl_follow(tl_window_get_replanner(window), "changed", update_actions, window);
    update_actions(window);
}
