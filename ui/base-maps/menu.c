#include "ui/base-maps/menu.h"

#include <glib/gi18n.h>

#include "core/tiles/map-store.h"
#include "ui/base-maps/download-dialog.h"
#include "ui/base-maps/source-dialog.h"
#include "ui/files/files.h"
#include "ui/units.h"
#include "ui/widgets.h"

#define SUBJECT_KEY "subject" /* of a row's widgets: a TlMbtiles, or the index of a source */

struct _TlBaseMapMenu {
    GtkPopover parent;
    TlWindow *window;
    TlBaseMaps *maps;
    GtkBox *sources, *stored;
    GtkWidget *none_stored;
    GtkAdjustment *strength;
};

G_DEFINE_FINAL_TYPE(TlBaseMapMenu, tl_base_map_menu, GTK_TYPE_POPOVER)

static gpointer subject_of(GtkWidget *widget)
{
    return g_object_get_data(G_OBJECT(gtk_widget_get_parent(widget)), SUBJECT_KEY);
}

static void on_source_toggled(TlBaseMapMenu *self, GtkWidget *check)
{
    if (gtk_check_button_get_active(GTK_CHECK_BUTTON(check))) {
        tl_base_maps_get_choices(self->maps)->chosen = GPOINTER_TO_UINT(subject_of(check));
        tl_base_maps_apply(self->maps);
    }
}

static void on_edit_source(TlBaseMapMenu *self, GtkWidget *button)
{
    gtk_popover_popdown(GTK_POPOVER(self));
    tl_source_dialog_show(self->window, GPOINTER_TO_UINT(subject_of(button)));
}

static void on_add_source(TlBaseMapMenu *self)
{
    gtk_popover_popdown(GTK_POPOVER(self));
    tl_source_dialog_show(self->window, TL_NO_WEB_SOURCE);
}

static void on_download(TlBaseMapMenu *self)
{
    gtk_popover_popdown(GTK_POPOVER(self));
    tl_download_dialog_show(self->window);
}

static void on_add_file(TlBaseMapMenu *self)
{
    gtk_popover_popdown(GTK_POPOVER(self));
    tl_files_choose(self->window, _("Add an MBTiles Map or a Georeferenced Image"), NULL,
                    tl_files_open);
}

static void on_map_toggled(TlBaseMapMenu *self, GtkWidget *check)
{
    tl_base_maps_set_shown(self->maps, subject_of(check),
                           gtk_check_button_get_active(GTK_CHECK_BUTTON(check)));
}

static void on_zoom(TlBaseMapMenu *self, GtkWidget *button)
{
    tl_map_show_area(tl_window_get_map(self->window), tl_mbtiles_get_area(subject_of(button)), 0);
}

static void on_restore(TlBaseMapMenu *self, GObject *toast)
{
    TlMbtiles *map = g_object_get_data(toast, SUBJECT_KEY);
    g_autoptr(GError) error = NULL;

    if (tl_map_store_set_removed(map, FALSE, &error))
        tl_base_maps_add(self->maps, map);
    else
        tl_show_message(self->window, _("Cannot Restore It"), error->message);
}

/* Once there is no toast to bring the map back with. */
static void purge(gpointer map)
{
    tl_map_store_purge(map);
    g_object_unref(map);
}

static void on_remove(TlBaseMapMenu *self, GtkWidget *button)
{
    TlMbtiles *map = subject_of(button);
    g_autoptr(GError) error = NULL;

    gtk_popover_popdown(GTK_POPOVER(self));
    if (!tl_map_store_set_removed(map, TRUE, &error)) {
        tl_show_message(self->window, _("Cannot Delete It"), error->message);
        return;
    }

    AdwToast *toast = tl_toast_deleted(self->window, tl_mbtiles_get_name(map));
    g_object_set_data_full(G_OBJECT(toast), SUBJECT_KEY, g_object_ref(map), purge);
    tl_follow(toast, "button-clicked", on_restore, self);
    tl_base_maps_forget(self->maps, map);
}

static void on_strength(TlBaseMapMenu *self)
{
    if (self->maps != NULL && gtk_widget_get_mapped(GTK_WIDGET(self))) {
        tl_base_maps_get_choices(self->maps)->strength = gtk_adjustment_get_value(self->strength);
        tl_base_maps_apply(self->maps);
    }
}

/* Returns the check button of a new row. Takes `detail`. */
static GtkCheckButton *add_row(GtkBox *list, const char *name, char *detail, gboolean active)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    GtkWidget *lines = tl_two_lines_new();
    GtkWidget *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "child", lines, "active", active,
                                    "hexpand", TRUE, NULL);

    tl_two_lines_take(lines, g_strdup(name), detail);
    gtk_accessible_update_property(GTK_ACCESSIBLE(check), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
    gtk_box_append(GTK_BOX(row), check);
    gtk_box_append(list, row);
    return GTK_CHECK_BUTTON(check);
}

static void add_button(TlBaseMapMenu *self, GtkBox *list, const char *icon, const char *name,
                       void (*clicked)(TlBaseMapMenu *, GtkWidget *))
{
    GtkWidget *button = tl_icon_button_new(icon, name);

    tl_follow(button, "clicked", clicked, self);
    gtk_box_append(GTK_BOX(gtk_widget_get_last_child(GTK_WIDGET(list))), button);
}

static GtkCheckButton *add_source(TlBaseMapMenu *self, guint index, const char *name,
                                  const char *detail, GtkCheckButton *group)
{
    GtkCheckButton *check = add_row(self->sources, name, g_strdup(detail),
                                    index == tl_base_maps_get_choices(self->maps)->chosen);

    g_object_set_data(G_OBJECT(gtk_widget_get_parent(GTK_WIDGET(check))), SUBJECT_KEY,
                      GUINT_TO_POINTER(index));
    gtk_check_button_set_group(check, group);
    tl_follow(check, "toggled", on_source_toggled, self);
    return check;
}

static void add_stored(TlBaseMapMenu *self, TlMbtiles *map)
{
    g_autofree char *size = g_format_size(tl_mbtiles_get_size(map));
    g_autofree char *detail =
        tl_format_resolution(tl_tile_resolution(tl_tile_source_get_max_zoom(TL_TILE_SOURCE(map)),
                                                tl_map_area_centre(tl_mbtiles_get_area(map)).lat));
    GtkCheckButton *check =
        add_row(self->stored, tl_mbtiles_get_name(map), g_strdup_printf(_("%s, %s"), detail, size),
                tl_base_maps_is_shown(self->maps, map));

    g_object_set_data_full(G_OBJECT(gtk_widget_get_parent(GTK_WIDGET(check))), SUBJECT_KEY,
                           g_object_ref(map), g_object_unref);
    tl_follow(check, "toggled", on_map_toggled, self);
    add_button(self, self->stored, "zoom-fit-best-symbolic", _("Zoom to This Map"), on_zoom);
    add_button(self, self->stored, "user-trash-symbolic", _("Delete This Map"), on_remove);
}

static void empty(GtkBox *list)
{
    for (GtkWidget *row; (row = gtk_widget_get_first_child(GTK_WIDGET(list))) != NULL;)
        gtk_box_remove(list, row);
}

static void show(GtkWidget *widget)
{
    TlBaseMapMenu *self = TL_BASE_MAP_MENU(widget);
    const TlMapChoices *choices = tl_base_maps_get_choices(self->maps);
    const GPtrArray *stored = tl_base_maps_get_stored(self->maps);

    empty(self->sources);
    empty(self->stored);

    GtkCheckButton *none =
        add_source(self, TL_NO_WEB_SOURCE, _("None"), _("Never uses the network"), NULL);
    for (guint i = 0; i < choices->sources->len; i++) {
        const TlWebSource *source = choices->sources->pdata[i];

        add_source(self, i, source->name, i == 0 ? source->attribution : source->address, none);
        if (i > 0)
            add_button(self, self->sources, "document-edit-symbolic", _("Edit This Server"),
                       on_edit_source);
    }
    for (guint i = stored->len; i-- > 0;)
        add_stored(self, stored->pdata[i]);
    gtk_widget_set_visible(self->none_stored, stored->len == 0);
    gtk_adjustment_set_lower(self->strength, TL_LEAST_STRENGTH);
    gtk_adjustment_set_value(self->strength, choices->strength);
    GTK_WIDGET_CLASS(tl_base_map_menu_parent_class)->show(widget);
}

static void tl_base_map_menu_class_init(TlBaseMapMenuClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    widget->show = show;
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/base-map-menu.ui"));
    gtk_widget_class_bind_template_child(widget, TlBaseMapMenu, sources);
    gtk_widget_class_bind_template_child(widget, TlBaseMapMenu, stored);
    gtk_widget_class_bind_template_child(widget, TlBaseMapMenu, none_stored);
    gtk_widget_class_bind_template_child(widget, TlBaseMapMenu, strength);
    gtk_widget_class_bind_template_callback(widget, on_add_source);
    gtk_widget_class_bind_template_callback(widget, on_add_file);
    gtk_widget_class_bind_template_callback(widget, on_download);
    gtk_widget_class_bind_template_callback(widget, on_strength);
}

static void tl_base_map_menu_init(TlBaseMapMenu *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *tl_base_map_menu_new(TlWindow *window)
{
    TlBaseMapMenu *self = g_object_new(TL_TYPE_BASE_MAP_MENU, NULL);

    self->window = window;
    self->maps = tl_window_get_base_maps(window);
    return GTK_WIDGET(self);
}
