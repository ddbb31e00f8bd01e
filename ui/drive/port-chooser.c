#include "ui/drive/port-chooser.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/formats/file.h"
#include "core/link/port.h"
#include "core/link/serial-ports.h"
#include "ui/widgets.h"

static const char *const BAUDS[] = {"4800",   "9600",   "19200",  "38400",  "57600",
                                    "115200", "230400", "460800", "921600", NULL};

struct _TlPortChooser {
    GtkBox parent;
    const TlPortWay *ways;
    GtkDropDown *way, *baud;
    GtkEntry *where;
    GtkMenuButton *devices;
    GtkWidget *baud_row;
    GtkLabel *help;
};

static guint activate_signal;

G_DEFINE_FINAL_TYPE(TlPortChooser, tl_port_chooser, GTK_TYPE_BOX)

static const TlPortWay *chosen_way(TlPortChooser *self)
{
    return &self->ways[gtk_drop_down_get_selected(self->way)];
}

static gboolean is_serial(const TlPortWay *way)
{
    return *way->prefix == '\0';
}

static void on_way(TlPortChooser *self)
{
    if (self->ways == NULL)
        return;

    const TlPortWay *way = chosen_way(self);
    g_auto(GStrv) devices = is_serial(way) ? tl_serial_ports_list("/dev") : NULL;
    const char *usual = way->is_usual ? way->example : "";
    gtk_editable_set_text(GTK_EDITABLE(self->where),
                          devices != NULL && *devices != NULL ? *devices : usual);
    gtk_entry_set_placeholder_text(self->where, way->example);
    gtk_widget_set_visible(GTK_WIDGET(self->devices), is_serial(way));
    gtk_widget_set_visible(self->baud_row, is_serial(way));
    gtk_widget_set_visible(GTK_WIDGET(self->help), way->help != NULL);
    gtk_label_set_text(self->help, way->help != NULL ? _(way->help) : "");
}

static void list_devices(GtkMenuButton *button, gpointer data)
{
    g_auto(GStrv) devices = tl_serial_ports_list("/dev");
    g_autoptr(GMenu) menu = g_menu_new();

    for (GStrv path = devices; *path != NULL; path++) {
        g_autofree char *name = g_filename_display_basename(*path);
        g_autoptr(GMenuItem) item = g_menu_item_new(g_strdelimit(name, "_", ' '), NULL);

        g_menu_item_set_action_and_target(item, "port.device", "^ay", *path);
        g_menu_append_item(menu, item);
    }
    if (*devices == NULL)
        g_menu_append(menu, _("No serial device is plugged in"), "port.none");
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void on_device(GtkWidget *widget, const char *action, GVariant *path)
{
    gtk_editable_set_text(GTK_EDITABLE(TL_PORT_CHOOSER(widget)->where),
                          g_variant_get_bytestring(path));
}

static void on_activate(TlPortChooser *self)
{
    g_signal_emit(self, activate_signal, 0);
}

static gboolean choose_baud(TlPortChooser *self, const char *baud)
{
    for (guint i = 0; BAUDS[i] != NULL; i++) {
        if (g_str_equal(BAUDS[i], baud)) {
            gtk_drop_down_set_selected(self->baud, i);
            return TRUE;
        }
    }
    return FALSE;
}

static void show_name(TlPortChooser *self, const char *name)
{
    for (const TlPortWay *way = self->ways; way->label != NULL; way++) {
        if (!g_str_has_prefix(name, is_serial(way) ? "/" : way->prefix))
            continue;

        g_autofree char *where = g_strdup(name + strlen(way->prefix));
        char *colon = strrchr(where, ':');
        if (is_serial(way) && colon != NULL && choose_baud(self, colon + 1))
            *colon = '\0';
        gtk_drop_down_set_selected(self->way, way - self->ways);
        gtk_editable_set_text(GTK_EDITABLE(self->where), where);
    }
}

void tl_port_chooser_offer(TlPortChooser *self, const TlPortWay *ways, const char *baud,
                           const char *name)
{
    g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);

    for (const TlPortWay *way = ways; way->label != NULL; way++)
        gtk_string_list_append(labels, _(way->label));
    gtk_drop_down_set_model(self->way, G_LIST_MODEL(labels));
    self->ways = ways;
    choose_baud(self, baud);
    on_way(self);
    if (name != NULL)
        show_name(self, name);
}

char *tl_port_chooser_dup_name(TlPortChooser *self, GError **error)
{
    const TlPortWay *way = chosen_way(self);
    g_autofree char *where = tl_editable_dup_trimmed(self->where);
    g_autofree char *name = g_strconcat(way->prefix, where, is_serial(way) ? ":" : NULL,
                                        BAUDS[gtk_drop_down_get_selected(self->baud)], NULL);
    g_autoptr(TlPort) port = tl_port_new(name, NULL);

    if (port != NULL && (!is_serial(way) || *where == '/'))
        return g_steal_pointer(&name);
    tl_fail(error, TL_ERROR_INVALID,
            is_serial(way) ? _("Choose a device, or give its path, such as %s")
                           : _("Give the address and its port, such as %s"),
            way->example);
    return NULL;
}

static void dispose(GObject *object)
{
    TL_PORT_CHOOSER(object)->ways = NULL;
    G_OBJECT_CLASS(tl_port_chooser_parent_class)->dispose(object);
}

static void tl_port_chooser_class_init(TlPortChooserClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    activate_signal = tl_signal_new(class, "activate");
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/port-chooser.ui"));
    gtk_widget_class_bind_template_child(widget, TlPortChooser, way);
    gtk_widget_class_bind_template_child(widget, TlPortChooser, baud);
    gtk_widget_class_bind_template_child(widget, TlPortChooser, where);
    gtk_widget_class_bind_template_child(widget, TlPortChooser, devices);
    gtk_widget_class_bind_template_child(widget, TlPortChooser, baud_row);
    gtk_widget_class_bind_template_child(widget, TlPortChooser, help);
    gtk_widget_class_bind_template_callback(widget, on_way);
    gtk_widget_class_bind_template_callback(widget, on_activate);
    gtk_widget_class_install_action(widget, "port.device", "ay", on_device);
}

static void tl_port_chooser_init(TlPortChooser *self)
{
    g_autoptr(GtkStringList) bauds = gtk_string_list_new(BAUDS);

    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_drop_down_set_model(self->baud, G_LIST_MODEL(bauds));
    gtk_menu_button_set_create_popup_func(self->devices, list_devices, NULL, NULL);
}
