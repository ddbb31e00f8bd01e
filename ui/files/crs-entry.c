#include "ui/files/crs-entry.h"

#include <glib/gi18n.h>

#include "core/formats/crs.h"
#include "ui/widgets.h"

struct _TlCrsEntry {
    GtkBox parent;
    GtkEditable *entry;
    GtkLabel *meaning;
    GCancellable *looking;
    gboolean is_known;
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE(TlCrsEntry, tl_crs_entry, GTK_TYPE_BOX)

const char *tl_crs_entry_get(TlCrsEntry *self)
{
    return self->is_known ? gtk_editable_get_text(self->entry) : NULL;
}

static void look_up_in_thread(GTask *task, gpointer source, gpointer text,
                              GCancellable *cancellable)
{
    g_autoptr(TlCrs) crs = tl_crs_new(text, NULL);

    g_task_return_pointer(task, crs != NULL ? g_strdup(tl_crs_name(crs)) : NULL, g_free);
}

static void show_meaning(TlCrsEntry *self, const char *name)
{
    self->is_known = name != NULL;
    gtk_label_set_text(
        self->meaning,
        name != NULL ? name : _("EPSG:25832, UTM 16N, or local:52.25,9.5 for metres from there"));
    tl_widget_set_class(self->meaning, "dim-label", name == NULL);
    g_signal_emit(self, changed_signal, 0);
}

static void on_looked_up(GObject *source, GAsyncResult *result, gpointer self)
{
    g_autofree char *name = g_task_propagate_pointer(G_TASK(result), NULL);

    /* A cancelled look gives no name, and its entry may be gone. */
    if (name != NULL)
        show_meaning(self, name);
}

static void stop_looking(TlCrsEntry *self)
{
    g_cancellable_cancel(self->looking);
    g_clear_object(&self->looking);
}

static void on_typed(TlCrsEntry *self)
{
    stop_looking(self);
    show_meaning(self, NULL);
    self->looking = g_cancellable_new();

    g_autoptr(GTask) task = g_task_new(NULL, self->looking, on_looked_up, self);
    g_task_set_task_data(task, tl_editable_dup_trimmed(self->entry), g_free);
    g_task_run_in_thread(task, look_up_in_thread);
}

static void dispose(GObject *object)
{
    stop_looking(TL_CRS_ENTRY(object));
    G_OBJECT_CLASS(tl_crs_entry_parent_class)->dispose(object);
}

static void tl_crs_entry_class_init(TlCrsEntryClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    changed_signal = tl_signal_new(class, "changed");
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/crs-entry.ui"));
    gtk_widget_class_bind_template_child(widget, TlCrsEntry, entry);
    gtk_widget_class_bind_template_child(widget, TlCrsEntry, meaning);
    gtk_widget_class_bind_template_callback(widget, on_typed);
}

static void tl_crs_entry_init(TlCrsEntry *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    show_meaning(self, NULL);
}
