#include "ui/files/files.h"

#include <glib/gi18n.h>

#include "ui/files/add-readings.h"
#include "ui/files/export-dialog.h"
#include "ui/files/export-review.h"
#include "ui/files/export.h"
#include "ui/widgets.h"

#define FOLDER_SETTING "folder"
#define SAY_CHOICE "say"
#define REQUEST_KEY "tl-request" /* on a dialog that chooses the file of a request */
#define LONGEST_NAME 56          /* characters, which at four bytes each any file system takes */

static void start_request(TlWindow *window, TlRequest *request, GtkFileChooser *chooser,
                          const char *path)
{
    request->path = g_strdup(path);
    if (request->kind == TL_FILE_OF_SENSOR) {
        tl_join_sensor(window, request);
        return;
    }
    request->wants_say = g_strcmp0(gtk_file_chooser_get_choice(chooser, SAY_CHOICE), "true") == 0;
    if (request->is_addition)
        tl_add_readings(window, request);
    else
        tl_files_open_request(window, request);
}

static void on_chosen(GtkNativeDialog *dialog, int response, gpointer done)
{
    TlWindow *window = TL_WINDOW(gtk_native_dialog_get_transient_for(dialog));
    g_autoptr(GFile) file = response == GTK_RESPONSE_ACCEPT
                                ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog))
                                : NULL;

    if (window != NULL && tl_window_is_open(window))
        tl_window_hold(window, FALSE);
    if (window != NULL && tl_window_is_open(window) && file != NULL &&
        g_file_peek_path(file) != NULL) {
        TlLibrary *library = tl_document_get_library(tl_window_get_document(window));
        g_autoptr(GFile) folder = g_file_get_parent(file);
        g_autofree char *uri = g_file_get_uri(folder != NULL ? folder : file);

        if (library != NULL)
            tl_library_set_setting(library, FOLDER_SETTING, uri, NULL);
        if (done != NULL)
            ((TlFileFunc)done)(window, g_file_peek_path(file));
        else
            start_request(window, g_object_steal_data(G_OBJECT(dialog), REQUEST_KEY),
                          GTK_FILE_CHOOSER(dialog), g_file_peek_path(file));
    }
    g_object_unref(dialog);
}

static void propose_name(GtkFileChooser *chooser, const char *name)
{
    const char *extension = strrchr(name, '.');
    g_autofree char *stem =
        g_utf8_substring(name, 0, MIN(g_utf8_strlen(name, extension - name), LONGEST_NAME));
    g_autofree char *whole = g_strconcat(g_strdelimit(stem, "/", '-'), extension, NULL);

    gtk_file_chooser_set_current_name(chooser, whole);
}

/* To be shown at once. With NULL for `done`, it needs a request. */
static GtkNativeDialog *chooser_new(TlWindow *window, const char *title, const char *new_name,
                                    TlFileFunc done)
{
    TlLibrary *library = tl_document_get_library(tl_window_get_document(window));
    g_autofree char *uri = library != NULL ? tl_library_get_setting(library, FOLDER_SETTING) : NULL;
    g_autoptr(GFile) folder = uri != NULL ? g_file_new_for_uri(uri) : NULL;
    GtkFileChooserNative *dialog = gtk_file_chooser_native_new(
        title, GTK_WINDOW(window),
        new_name != NULL ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);

    if (folder != NULL && g_file_query_exists(folder, NULL))
        gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(dialog), folder, NULL);
    if (new_name != NULL)
        propose_name(GTK_FILE_CHOOSER(dialog), new_name);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), !tl_window_has_robot(window));
    tl_window_hold(window, TRUE);
    g_signal_connect(dialog, "response", G_CALLBACK(on_chosen), done);
    return GTK_NATIVE_DIALOG(dialog);
}

void tl_files_choose(TlWindow *window, const char *title, const char *new_name, TlFileFunc done)
{
    gtk_native_dialog_show(chooser_new(window, title, new_name, done));
}

static void choose_for(TlWindow *window, const char *title, const TlRequest *request)
{
    GtkNativeDialog *dialog = chooser_new(window, title, NULL, NULL);

    g_object_set_data_full(G_OBJECT(dialog), REQUEST_KEY, tl_request_copy(request),
                           (GDestroyNotify)tl_request_free);
    if (request->kind != TL_FILE_OF_SENSOR)
        gtk_file_chooser_add_choice(GTK_FILE_CHOOSER(dialog), SAY_CHOICE,
                                    request->is_addition
                                        ? _("Choose the columns and coordinate system")
                                        : _("Choose a survey’s columns and coordinate system"),
                                    NULL, NULL);
    gtk_native_dialog_show(dialog);
}

static void on_add_survey(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    choose_for(window, _("Add a Survey"),
               &(TlRequest){.is_addition = TRUE, .kind = TL_FILE_OF_SURVEY});
}

static void on_join_sensor(GSimpleAction *action, GVariant *source, gpointer window)
{
    choose_for(window, _("Join a Sensor File"),
               &(TlRequest){.is_addition = TRUE,
                            .kind = TL_FILE_OF_SENSOR,
                            .track = (char *)g_variant_get_string(source, NULL)});
}

static void on_add_known_items(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    choose_for(window, _("Add Known Items"),
               &(TlRequest){.is_addition = TRUE, .kind = TL_FILE_OF_ITEMS});
}

/* The review is kept up to date only while it is on show. */
static void on_export_review(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    g_action_group_change_action_state(window, "mode", g_variant_new_string("review"));
    tl_review_export_show(window);
}

static void on_export_for_mode(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    g_autoptr(GVariant) mode = g_action_group_get_action_state(window, "mode");
    gboolean is_review = g_str_equal(g_variant_get_string(mode, NULL), "review");

    g_action_group_activate_action(window, is_review ? "export-review" : "export-plan", NULL);
}

static void on_open(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    choose_for(window, _("Open a Site, Plan, Survey, Bundle or Map"), &(TlRequest){0});
}

static void on_add_shapes(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    tl_files_choose(window, _("Add Shapes from a File"), NULL, tl_files_add_shapes);
}

static void on_export(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    tl_export_dialog_show(window, g_str_equal(g_action_get_name(G_ACTION(action)), "export-plan"));
}

static void on_export_bundle(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    const char *mission = tl_document_get_mission(tl_window_get_document(window))->name;
    g_autofree char *name = g_strconcat(mission, "." TL_BUNDLE_EXTENSION, NULL);

    tl_files_choose(window, _("Export Bundle"), name, tl_export_bundle);
}

/* A Shapefile, or a picture and its world file, is dropped as several files that are one. */
static gboolean is_companion(const char *path)
{
    return g_regex_match_simple("\\.(shx|dbf|prj|cpg|sbn|sbx|qix|qmd|tfw|jgw|pgw|wld|ovr|xml)$",
                                path, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

static gboolean on_drop(TlWindow *window, const GValue *value)
{
    g_autoptr(GSList) files = gdk_file_list_get_files(g_value_get_boxed(value));
    const char *chosen = NULL;
    guint count = 0;

    if (!g_action_group_get_action_enabled(G_ACTION_GROUP(window), "open"))
        return FALSE;
    for (GSList *link = files; link != NULL; link = link->next) {
        const char *path = g_file_peek_path(link->data);

        if (path != NULL && (files->next == NULL || !is_companion(path))) {
            chosen = path;
            count++;
        }
    }
    if (count == 1)
        tl_files_open(window, chosen);
    else
        tl_toast(window,
                 _("Drop one site, plan, survey, bundle or map at a time, from this computer"));
    return count == 1;
}

static void update_actions(TlWindow *window)
{
    TlDocument *document = tl_window_get_document(window);
    const TlMission *mission =
        tl_window_has_panel(window) ? NULL : tl_document_get_mission(document);
    TlPlanning planning = tl_replanner_get_state(tl_window_get_replanner(window));

    tl_action_enable(window, "open", tl_document_get_library(document) != NULL);
    tl_action_enable(window, "add-shapes", mission != NULL);
    tl_action_enable(window, "add-survey", mission != NULL);
    tl_action_enable(window, "join-sensor", mission != NULL);
    tl_action_enable(window, "add-known-items", mission != NULL);
    tl_action_enable(window, "export-review", mission != NULL);
    tl_action_enable(window, "export-bundle",
                     mission != NULL && planning != TL_PLANNING_BEHIND &&
                         planning != TL_PLANNING_DRAFTED);
    tl_action_enable(window, "export-site", mission != NULL && mission->site->shapes->len > 0);
    tl_action_enable(window, "export-plan",
                     mission != NULL &&
                         tl_replanner_get_plan(tl_window_get_replanner(window)) != NULL);
}

void tl_files_add_actions(TlWindow *window)
{
    static const GActionEntry ACTIONS[] = {
        {"open", on_open},
        {"add-shapes", on_add_shapes},
        {"export-site", on_export},
        {"export-plan", on_export},
        {"export-bundle", on_export_bundle},
        {"add-survey", on_add_survey},
        {"join-sensor", on_join_sensor, "s"},
        {"add-known-items", on_add_known_items},
        {"export-review", on_export_review},
        {"export", on_export_for_mode},
    };
    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

    g_action_map_add_action_entries(G_ACTION_MAP(window), ACTIONS, G_N_ELEMENTS(ACTIONS), window);
    tl_follow(target, "drop", on_drop, window);
    gtk_widget_add_controller(GTK_WIDGET(window), GTK_EVENT_CONTROLLER(target));
    tl_follow(tl_window_get_replanner(window), "changed", update_actions, window);
    g_signal_connect(window, "panel", G_CALLBACK(update_actions), NULL);
    update_actions(window);
}
