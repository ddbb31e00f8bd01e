#include "ui/drive/vehicle-panel.h"

#include <glib/gi18n.h>

#include "ui/drive/note-list.h"
#include "ui/units.h"
#include "ui/widgets.h"

#define MOST_MESSAGES 6

struct _TlVehiclePanel {
    GtkBox parent;
    TlSession *session;
    GtkButton *arm;
    GtkMenuButton *mode;
    GtkBox *messages;
    gboolean offers_disarm;
};

G_DEFINE_FINAL_TYPE(TlVehiclePanel, tl_vehicle_panel, GTK_TYPE_BOX)

static void show_modes(TlVehiclePanel *self, const TlLinkView *view)
{
    g_autofree char *label = g_strdup_printf(_("Mode: %s"), view->status.mode);

    if (g_strcmp0(gtk_menu_button_get_label(self->mode), label) != 0)
        gtk_menu_button_set_label(self->mode, label);
    if (gtk_menu_button_get_menu_model(self->mode) != NULL || view->modes == NULL)
        return;

    g_autoptr(GMenu) menu = g_menu_new();
    for (GStrv mode = view->modes; *mode != NULL; mode++) {
        g_autoptr(GMenuItem) item = g_menu_item_new(*mode, NULL);

        g_menu_item_set_action_and_target(item, "vehicle.mode", "s", *mode);
        g_menu_append_item(menu, item);
    }
    gtk_menu_button_set_menu_model(self->mode, G_MENU_MODEL(menu));
}

/* The newest first. */
static void show_messages(TlVehiclePanel *self, const GArray *messages)
{
    guint count = MIN(messages->len, MOST_MESSAGES);

    for (guint i = 0; i < count; i++) {
        const TlLinkMessage *message =
            &g_array_index(messages, TlLinkMessage, messages->len - 1 - i);
        g_autofree char *time = tl_format_time_of_day(message->time);
        g_autofree char *line = g_strdup_printf("%s  %s", time, message->text);

        tl_note_list_set(self->messages, i, message->severity, line);
    }
    tl_note_list_cut(self->messages, count);
    gtk_widget_set_visible(GTK_WIDGET(self->messages), count > 0);
}

static void update(TlVehiclePanel *self)
{
    const TlLinkView *view = tl_session_view(self->session);
    gboolean can_arm = tl_session_can(self->session, TL_CAN_ARM);
    gboolean has_modes = tl_session_can(self->session, TL_CAN_SET_MODE);

    gtk_widget_set_visible(GTK_WIDGET(self), can_arm || has_modes);
    if (!can_arm && !has_modes) {
        gtk_menu_button_set_menu_model(self->mode, NULL);
        return;
    }
    self->offers_disarm = view->status.arming == TL_ARMING_ARMED;
    tl_button_update(self->arm, self->offers_disarm ? _("Disarm") : _("Arm"));
    gtk_widget_set_visible(GTK_WIDGET(self->arm), can_arm);
    gtk_widget_set_visible(GTK_WIDGET(self->mode), has_modes);
    gtk_widget_set_sensitive(gtk_widget_get_parent(GTK_WIDGET(self->arm)),
                             tl_session_can_command(self->session));
    show_modes(self, view);
    show_messages(self, view->messages);
}

static void on_arm(TlVehiclePanel *self)
{
    tl_session_command(self->session, (TlCommand){self->offers_disarm ? TL_DO_DISARM : TL_DO_ARM});
}

static void on_mode(GtkWidget *widget, const char *action, GVariant *mode)
{
    TlCommand command = {TL_DO_SET_MODE};

    g_strlcpy(command.mode, g_variant_get_string(mode, NULL), TL_MODE_SIZE);
    tl_session_command(TL_VEHICLE_PANEL(widget)->session, command);
}

static void tl_vehicle_panel_class_init(TlVehiclePanelClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/vehicle-panel.ui"));
    gtk_widget_class_bind_template_child(widget, TlVehiclePanel, arm);
    gtk_widget_class_bind_template_child(widget, TlVehiclePanel, mode);
    gtk_widget_class_bind_template_child(widget, TlVehiclePanel, messages);
    gtk_widget_class_bind_template_callback(widget, on_arm);
    gtk_widget_class_install_action(widget, "vehicle.mode", "s", on_mode);
}

static void tl_vehicle_panel_init(TlVehiclePanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *tl_vehicle_panel_new(TlSession *session)
{
    TlVehiclePanel *self = g_object_new(TL_TYPE_VEHICLE_PANEL, NULL);

    self->session = session;
    tl_follow(session, "changed", update, self);
    update(self);
    return GTK_WIDGET(self);
}
