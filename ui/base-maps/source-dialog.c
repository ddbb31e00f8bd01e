#include "ui/base-maps/source-dialog.h"

#include <glib/gi18n.h>

#include "ui/widgets.h"

struct _TlSourceDialog {
    AdwMessageDialog parent;
    TlWindow *window;
    TlBaseMaps *maps;
    guint index;
    GtkEditable *name, *address, *attribution;
    GtkSpinButton *max_zoom;
    GtkSwitch *allows_download;
    GtkLabel *problem;
};

G_DEFINE_FINAL_TYPE(TlSourceDialog, tl_source_dialog, ADW_TYPE_MESSAGE_DIALOG)

static TlWebSource *read_source(TlSourceDialog *self)
{
    TlWebSource source = {tl_editable_dup_trimmed(self->name),
                          tl_editable_dup_trimmed(self->address),
                          tl_editable_dup_trimmed(self->attribution),
                          gtk_spin_button_get_value_as_int(self->max_zoom),
                          gtk_switch_get_active(self->allows_download)};

    return g_memdup2(&source, sizeof source);
}

static void check(TlSourceDialog *self)
{
    g_autoptr(TlWebSource) source = read_source(self);
    g_autoptr(GError) error = NULL;

    adw_message_dialog_set_response_enabled(ADW_MESSAGE_DIALOG(self), "save",
                                            tl_web_source_check(source, &error));
    tl_label_show_error(self->problem, source->address[0] != '\0' ? error : NULL);
}

/* Takes the source, and chooses it. */
static void insert(TlBaseMaps *maps, guint index, TlWebSource *source)
{
    TlMapChoices *choices = tl_base_maps_get_choices(maps);

    choices->chosen = MIN(index, choices->sources->len);
    g_ptr_array_insert(choices->sources, (int)choices->chosen, source);
    tl_base_maps_apply(maps);
}

static void restore(TlBaseMaps *maps, GObject *toast)
{
    insert(maps, TL_NO_WEB_SOURCE, g_object_steal_data(toast, "source"));
}

static void remove_source(TlSourceDialog *self)
{
    TlMapChoices *choices = tl_base_maps_get_choices(self->maps);
    TlWebSource *source = g_ptr_array_steal_index(choices->sources, self->index);
    AdwToast *toast = tl_toast_deleted(self->window, source->name);

    g_object_set_data_full(G_OBJECT(toast), "source", source, (GDestroyNotify)tl_web_source_free);
    tl_follow(toast, "button-clicked", restore, self->maps);
    if (choices->chosen == self->index)
        choices->chosen = TL_NO_WEB_SOURCE;
    else if (choices->chosen > self->index && choices->chosen != TL_NO_WEB_SOURCE)
        choices->chosen--;
    tl_base_maps_apply(self->maps);
}

static void response(AdwMessageDialog *dialog, const char *id)
{
    TlSourceDialog *self = TL_SOURCE_DIALOG(dialog);

    if (g_str_equal(id, "remove"))
        remove_source(self);
    if (!g_str_equal(id, "save"))
        return;
    if (self->index != TL_NO_WEB_SOURCE)
        g_ptr_array_remove_index(tl_base_maps_get_choices(self->maps)->sources, self->index);
    gtk_spin_button_update(self->max_zoom);
    insert(self->maps, self->index, read_source(self));
}

static void tl_source_dialog_class_init(TlSourceDialogClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    ADW_MESSAGE_DIALOG_CLASS(class)->response = response;
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/source-dialog.ui"));
    gtk_widget_class_bind_template_child(widget, TlSourceDialog, name);
    gtk_widget_class_bind_template_child(widget, TlSourceDialog, address);
    gtk_widget_class_bind_template_child(widget, TlSourceDialog, attribution);
    gtk_widget_class_bind_template_child(widget, TlSourceDialog, max_zoom);
    gtk_widget_class_bind_template_child(widget, TlSourceDialog, allows_download);
    gtk_widget_class_bind_template_child(widget, TlSourceDialog, problem);
    gtk_widget_class_bind_template_callback(widget, check);
}

static void tl_source_dialog_init(TlSourceDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

void tl_source_dialog_show(TlWindow *window, guint index)
{
    TlSourceDialog *self = g_object_new(TL_TYPE_SOURCE_DIALOG, "transient-for", window, NULL);
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(self);

    self->maps = tl_window_get_base_maps(window);
    self->window = window;
    self->index = index;
    if (index != TL_NO_WEB_SOURCE) {
        const TlWebSource *source = tl_base_maps_get_choices(self->maps)->sources->pdata[index];

        gtk_editable_set_text(self->name, source->name);
        gtk_editable_set_text(self->address, source->address);
        gtk_editable_set_text(self->attribution, source->attribution);
        gtk_spin_button_set_value(self->max_zoom, source->max_zoom);
        gtk_switch_set_active(self->allows_download, source->allows_download);
        adw_message_dialog_add_response(dialog, "remove", _("_Remove"));
        adw_message_dialog_set_response_appearance(dialog, "remove", ADW_RESPONSE_DESTRUCTIVE);
    }
    adw_message_dialog_add_response(dialog, "save", _("_Save"));
    adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "save");
    check(self);
    gtk_window_present(GTK_WINDOW(self));
}
