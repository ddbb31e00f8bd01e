#include "ui/plan/corner-table.h"

#include <glib/gi18n.h>

#include "core/geo/coordinate.h"
#include "ui/row-list.h"
#include "ui/widgets.h"

struct _TlCornerTable {
    GtkBox parent;
    const TlPlanContext *context;
    GtkDropDown *notation;
    GtkLabel *heading, *problem;
    TlRowList *rows;
    GtkWidget *addition;
};

G_DEFINE_FINAL_TYPE(TlCornerTable, tl_corner_table, GTK_TYPE_BOX)

static const TlShape *shape_of(TlCornerTable *self)
{
    return tl_document_get_shape(self->context->document);
}

/* The corner whose row `widget` is in. */
static gboolean find_corner(TlCornerTable *self, gpointer widget, TlCorner *corner)
{
    return shape_of(self) != NULL &&
           tl_shape_find_corner(shape_of(self), tl_row_number(widget), corner);
}

static char *spell(TlCornerTable *self, TlCorner corner)
{
    return tl_place_format(*tl_shape_corner(shape_of(self), corner),
                           gtk_drop_down_get_selected(self->notation));
}

/* Puts `places` where `count` corners were, from `first` on. */
static void splice(TlCornerTable *self, TlCorner first, guint count, const TlLonLat *places,
                   guint added)
{
    TlDocument *document = self->context->document;
    TlMission *edited = tl_document_edit(document);
    TlShape *shape = tl_site_shape(edited->site, tl_document_get_selection(document));

    if (shape->rings->len == 0)
        tl_shape_add_ring(shape, NULL, 0);

    GArray *ring = tl_shape_ring(shape, first.ring);
    g_array_remove_range(ring, first.index, count);
    g_array_insert_vals(ring, first.index, places, added);
    /* Lists often end with their first corner again. */
    if (ring->len > 3 && tl_lonlat_distance(g_array_index(ring, TlLonLat, 0),
                                            g_array_index(ring, TlLonLat, ring->len - 1)) == 0)
        g_array_set_size(ring, ring->len - 1);
    tl_document_commit(document, edited);
}

static guint outline_length(TlCornerTable *self)
{
    return shape_of(self)->rings->len > 0 ? tl_shape_ring(shape_of(self), 0)->len : 0;
}

/* `target` is a corner's entry, the entry for additions, or the table for the whole outline. */
static void enter(TlCornerTable *self, GtkWidget *target, const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) places = tl_places_parse(text, TL_SITE_MAX_CORNERS, &error);
    TlCorner corner = {0, 0};
    guint replaced = 1;

    if (shape_of(self) == NULL)
        return;
    if (places != NULL && places->len == 0)
        error = g_error_new_literal(G_IO_ERROR, G_IO_ERROR_INVALID_DATA, _("No corner was given"));
    tl_label_show_error(self->problem, error);
    tl_widget_set_class(target, "error", error != NULL && GTK_IS_ENTRY(target));
    if (places == NULL || error != NULL)
        return;

    if (target == self->addition) {
        corner.index = outline_length(self);
        replaced = 0;
        gtk_editable_set_text(GTK_EDITABLE(target), "");
    } else if (target == GTK_WIDGET(self)) {
        replaced = outline_length(self);
    } else if (!find_corner(self, target, &corner)) {
        return;
    }
    splice(self, corner, replaced, (const TlLonLat *)places->data, places->len);

    TlView view = tl_map_get_view(self->context->map);
    if (places->len > 1 ||
        !tl_view_shows(&view, tl_view_locate(&view, g_array_index(places, TlLonLat, 0)), 0))
        gtk_widget_activate_action(GTK_WIDGET(self), "win.zoom-to-mission", NULL);
}

static void on_typed(TlCornerTable *self, GtkWidget *entry)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(entry));
    TlCorner corner;
    g_autofree char *before = find_corner(self, entry, &corner) ? spell(self, corner) : NULL;

    /* Text that was not touched must not round the corner to its digits. */
    if (entry == self->addition ? *text != '\0' : before != NULL && !g_str_equal(text, before))
        enter(self, entry, text);
}

static void on_clipboard_read(GObject *clipboard, GAsyncResult *result, gpointer data)
{
    g_autoptr(GtkWidget) target = data;
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    TlCornerTable *self = TL_CORNER_TABLE(gtk_widget_get_ancestor(target, TL_TYPE_CORNER_TABLE));
    const char *lines = text != NULL ? g_strstrip(text) : "";

    if (self == NULL || gtk_widget_get_root(target) == NULL)
        return;
    if (!GTK_IS_ENTRY(target) || strpbrk(lines, "\r\n") != NULL) {
        enter(self, target, lines);
        return;
    }
    gtk_editable_delete_selection(GTK_EDITABLE(target));
    int position = gtk_editable_get_position(GTK_EDITABLE(target));
    gtk_editable_insert_text(GTK_EDITABLE(target), lines, -1, &position);
    gtk_editable_set_position(GTK_EDITABLE(target), position);
}

static void paste_into(GtkWidget *target)
{
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(target), NULL, on_clipboard_read,
                                  g_object_ref(target));
}

/* An entry would keep a list as one line, and cut a long one short. */
static void on_entry_paste(GtkWidget *entry, GtkText *text)
{
    g_signal_stop_emission_by_name(text, "paste-clipboard");
    paste_into(entry);
}

static void prepare_entry(TlCornerTable *self, GtkWidget *entry)
{
    tl_entry_on_finish(entry, G_CALLBACK(on_typed), self);
    tl_follow(gtk_editable_get_delegate(GTK_EDITABLE(entry)), "paste-clipboard", on_entry_paste,
              entry);
}

static void on_copy(TlCornerTable *self)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < outline_length(self); i++) {
        g_autofree char *line = spell(self, (TlCorner){0, i});
        g_string_append_printf(text, "%s\n", line);
    }
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), text->str);
    tl_toast(self, _("Corners copied"));
}

static void on_insert(TlCornerTable *self, GtkWidget *button)
{
    TlCorner corner;

    if (!find_corner(self, button, &corner))
        return;

    TlCorner next = {corner.ring, corner.index + 1};
    TlLonLat middle = tl_lonlat_between(*tl_shape_corner(shape_of(self), corner),
                                        *tl_shape_corner(shape_of(self), next), 0.5);
    splice(self, next, 0, &middle, 1);
}

static void on_delete(TlCornerTable *self, GtkWidget *button)
{
    TlCorner corner;

    if (find_corner(self, button, &corner))
        tl_edit_tool_delete_corner(self->context->edit_tool, corner);
}

static void on_row_focused(TlCornerTable *self, GtkEventController *focus)
{
    TlCorner corner;

    if (find_corner(self, gtk_event_controller_get_widget(focus), &corner))
        tl_edit_tool_choose_corner(self->context->edit_tool, corner);
}

static GtkWidget *make_row(gpointer owner)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2);
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "hexpand", TRUE, "width-chars", 10, NULL);
    GtkWidget *insert = tl_icon_button_new("list-add-symbolic", _("Insert a Corner After This"));
    GtkWidget *delete = tl_icon_button_new("list-remove-symbolic", _("Delete This Corner"));
    GtkEventController *focus = gtk_event_controller_focus_new();

    prepare_entry(owner, entry);
    tl_follow(insert, "clicked", on_insert, owner);
    tl_follow(delete, "clicked", on_delete, owner);
    tl_follow(focus, "enter", on_row_focused, owner);
    gtk_widget_add_controller(row, focus);
    gtk_box_append(GTK_BOX(row), g_object_new(GTK_TYPE_LABEL, "xalign", 1.0, NULL));
    gtk_box_append(GTK_BOX(row), entry);
    gtk_box_append(GTK_BOX(row), insert);
    gtk_box_append(GTK_BOX(row), delete);
    return row;
}

static void fill_row(gpointer owner, GtkWidget *row, guint number)
{
    GtkWidget *label = gtk_widget_get_first_child(row);
    GtkWidget *entry = gtk_widget_get_next_sibling(label);
    TlCorner corner;

    if (!find_corner(owner, row, &corner))
        return;

    g_autofree char *text = spell(owner, corner);
    g_autofree char *name =
        corner.ring == 0 ? g_strdup_printf(_("Corner %u"), corner.index + 1)
                         : g_strdup_printf(_("Hole %u, corner %u"), corner.ring, corner.index + 1);
    tl_label_take(GTK_LABEL(label), corner.ring == 0
                                        ? g_strdup_printf("%u", corner.index + 1)
                                        : g_strdup_printf("%u.%u", corner.ring, corner.index + 1));
    tl_editable_update(entry, text);
    tl_widget_describe(entry, name);
    gtk_widget_remove_css_class(entry, "error");
}

static void update(TlCornerTable *self)
{
    if (self->context == NULL || shape_of(self) == NULL || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    gtk_label_set_text(self->heading, gtk_drop_down_get_selected(self->notation) == TL_NOTATION_UTM
                                          ? _("Zone, easting, northing")
                                          : _("Latitude, longitude"));
    tl_label_show_error(self->problem, NULL);
    gtk_widget_remove_css_class(self->addition, "error");
    tl_row_list_update(self->rows, tl_shape_count_corners(shape_of(self)));
}

static void on_selected(TlCornerTable *self)
{
    gtk_editable_set_text(GTK_EDITABLE(self->addition), "");
    update(self);
}

static gboolean grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(TL_CORNER_TABLE(widget)->addition);
}

static void tl_corner_table_class_init(TlCornerTableClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    widget->grab_focus = grab_focus;
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/corner-table.ui"));
    gtk_widget_class_bind_template_child(widget, TlCornerTable, notation);
    gtk_widget_class_bind_template_child(widget, TlCornerTable, heading);
    gtk_widget_class_bind_template_child(widget, TlCornerTable, problem);
    gtk_widget_class_bind_template_child(widget, TlCornerTable, rows);
    gtk_widget_class_bind_template_child(widget, TlCornerTable, addition);
    gtk_widget_class_bind_template_callback(widget, update);
    gtk_widget_class_bind_template_callback(widget, on_copy);
    gtk_widget_class_bind_template_callback(widget, paste_into);
}

static void tl_corner_table_init(TlCornerTable *self)
{
    static const TlRowFuncs ROWS = {make_row, fill_row};

    gtk_widget_init_template(GTK_WIDGET(self));
    tl_row_list_bind(self->rows, _("Corners"), &ROWS, self);
    prepare_entry(self, self->addition);
    g_signal_connect_after(self, "map", G_CALLBACK(update), NULL);
}

GtkWidget *tl_corner_table_new(const TlPlanContext *context)
{
    TlCornerTable *self = g_object_new(TL_TYPE_CORNER_TABLE, NULL);

    self->context = context;
    tl_follow(context->document, "changed", update, self);
    tl_follow(context->document, "selected", on_selected, self);
    return GTK_WIDGET(self);
}
