/* Opening the library, and what the window says when it cannot be read or written. */
#include "ui/window-private.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "ui/files/files.h"
#include "ui/widgets.h"

static const char *title_for(const GError *error)
{
    switch (error->code) {
    case TL_ERROR_LOCKED:
        return _("The Library Is Locked");
    case TL_ERROR_DAMAGED:
        return _("The Library Is Damaged");
    case TL_ERROR_TOO_NEW:
        return _("The Library Is Too New");
    default:
        return _("The Library Cannot Be Opened");
    }
}

typedef struct {
    TlLibrary *library;
    TlRuns *runs;
} Opened;

static void opened_free(gpointer data)
{
    Opened *opened = data;

    g_clear_pointer(&opened->runs, tl_runs_unref);
    g_clear_pointer(&opened->library, tl_library_close);
    g_free(opened);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Opened, opened_free)

static void open_in_thread(GTask *task, gpointer window, gpointer path, GCancellable *cancellable)
{
    GError *error = NULL;
    g_autoptr(Opened) opened = g_new0(Opened, 1);

    opened->library = tl_library_open(path, &error);
    if (opened->library != NULL)
        opened->runs = tl_runs_open_library(path, &error);
    if (opened->runs != NULL)
        g_task_return_pointer(task, g_steal_pointer(&opened), opened_free);
    else
        g_task_return_error(task, error);
}

static void on_opened(GObject *source, GAsyncResult *result, gpointer data)
{
    TlWindow *self = TL_WINDOW(source);
    g_autoptr(GError) error = NULL;
    g_autoptr(Opened) opened = g_task_propagate_pointer(G_TASK(result), &error);

    if (!tl_window_is_open(self))
        return;
    if (opened == NULL) {
        g_autofree char *markup = g_markup_escape_text(error->message, -1);
        g_printerr("towline: %s\n", error->message);
        adw_status_page_set_title(self->refusal, title_for(error));
        adw_status_page_set_description(self->refusal, markup);
        gtk_stack_set_visible_child_name(self->screens, "refused");
        return;
    }
    tl_document_set_library(self->document, g_steal_pointer(&opened->library),
                            g_steal_pointer(&opened->runs));
    gtk_stack_set_visible_child_name(self->screens, "library");
    if (self->first_file != NULL)
        tl_files_open(self, self->first_file);
}

void tl_window_open_library(TlWindow *self)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, on_opened, NULL);

    gtk_stack_set_visible_child_name(self->screens, "opening");
    g_task_set_task_data(task, g_strdup(self->library_path), g_free);
    g_task_run_in_thread(task, open_in_thread);
}

static void use_library(TlWindow *self, const char *path)
{
    g_free(self->library_path);
    self->library_path = g_strdup(path);
    tl_window_open_library(self);
}

void tl_window_choose_library(TlWindow *self)
{
    tl_files_choose(self, _("Open Library"), NULL, use_library);
}

void tl_window_start_library(TlWindow *self)
{
    tl_files_choose(self, _("New Library"), _("New library.sqlite"), use_library);
}

void tl_window_show_store_error(TlWindow *self)
{
    const GError *error = tl_document_get_store_error(self->document);

    gtk_revealer_set_reveal_child(self->store_warning, error != NULL);
    if (error != NULL)
        gtk_label_set_text(self->store_problem, error->message);
}

static void discard_and_close(TlWindow *self)
{
    self->may_discard = TRUE;
    gtk_window_close(GTK_WINDOW(self));
}

gboolean tl_window_guard_close(TlWindow *self)
{
    if (self->may_discard || tl_document_store(self->document))
        return FALSE;

    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(
        adw_message_dialog_new(GTK_WINDOW(self), _("Close and Lose Your Latest Edits?"),
                               tl_document_get_store_error(self->document)->message));
    adw_message_dialog_add_responses(dialog, "close", _("_Keep Open"), "discard", _("_Lose Edits"),
                                     NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_default_response(dialog, "close");
    tl_follow(dialog, "response::discard", discard_and_close, self);
    gtk_window_present(GTK_WINDOW(dialog));
    return TRUE;
}
