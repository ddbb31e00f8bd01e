#include "ui/row-list.h"

#include "ui/widgets.h"

#define NUMBER_KEY "row-number" /* from 1, since 0 is NULL */

struct _TlRowList {
    AdwBin parent;
    const TlRowFuncs *funcs;
    gpointer owner;
    GtkStringList *blanks; /* one for each row */
    guint count;
    GPtrArray *rows; /* those in use */
};

G_DEFINE_FINAL_TYPE(TlRowList, tl_row_list, ADW_TYPE_BIN)

guint tl_row_number(gpointer widget)
{
    while (widget != NULL && g_object_get_data(widget, NUMBER_KEY) == NULL)
        widget = gtk_widget_get_parent(widget);
    return widget != NULL ? GPOINTER_TO_UINT(g_object_get_data(widget, NUMBER_KEY)) - 1 : G_MAXUINT;
}

static void on_setup(TlRowList *self, GtkListItem *item)
{
    gtk_list_item_set_child(item, self->funcs->make(self->owner));
    gtk_list_item_set_activatable(item, self->funcs->activate != NULL);
}

static void fill(TlRowList *self, GtkWidget *row)
{
    if (tl_row_number(row) < self->count)
        self->funcs->fill(self->owner, row, tl_row_number(row));
}

static void on_bind(TlRowList *self, GtkListItem *item)
{
    GtkWidget *row = gtk_list_item_get_child(item);

    g_object_set_data(G_OBJECT(row), NUMBER_KEY,
                      GUINT_TO_POINTER(gtk_list_item_get_position(item) + 1));
    g_ptr_array_add(self->rows, row);
    fill(self, row);
}

static void on_unbind(TlRowList *self, GtkListItem *item)
{
    g_object_set_data(G_OBJECT(gtk_list_item_get_child(item)), NUMBER_KEY, NULL);
    g_ptr_array_remove_fast(self->rows, gtk_list_item_get_child(item));
}

static void on_activate(TlRowList *self, guint number)
{
    if (number < self->count)
        self->funcs->activate(self->owner, number);
}

void tl_row_list_bind(TlRowList *self, const char *name, const TlRowFuncs *funcs, gpointer owner)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    GtkNoSelection *model = gtk_no_selection_new(G_LIST_MODEL(g_object_ref(self->blanks)));

    self->funcs = funcs;
    self->owner = owner;
    tl_follow(factory, "setup", on_setup, self);
    tl_follow(factory, "bind", on_bind, self);
    tl_follow(factory, "unbind", on_unbind, self);

    GtkWidget *view = gtk_list_view_new(GTK_SELECTION_MODEL(model), factory);
    gtk_list_view_set_single_click_activate(GTK_LIST_VIEW(view), funcs->activate != NULL);
    gtk_widget_add_css_class(view, "navigation-sidebar");
    gtk_accessible_update_property(GTK_ACCESSIBLE(view), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
    tl_follow(view, "activate", on_activate, self);
    adw_bin_set_child(ADW_BIN(self),
                      g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                                   "vexpand", TRUE, "child", view, NULL));
}

void tl_row_list_update(TlRowList *self, guint count)
{
    guint before = self->count;
    guint kept = MIN(before, count);
    g_autofree const char **added = g_new0(const char *, count - kept + 1);

    for (guint i = 0; i < count - kept; i++)
        added[i] = "";
    self->count = count;
    for (guint i = 0; i < self->rows->len; i++)
        fill(self, self->rows->pdata[i]);
    if (count != before)
        gtk_string_list_splice(self->blanks, kept, before - kept, added);
}

void tl_row_list_scroll_to(TlRowList *self, guint number)
{
    GtkScrolledWindow *scroller = GTK_SCROLLED_WINDOW(adw_bin_get_child(ADW_BIN(self)));

    if (number < self->count)
        gtk_widget_activate_action(gtk_scrolled_window_get_child(scroller), "list.scroll-to-item",
                                   "u", number);
}

static void finalize(GObject *object)
{
    TlRowList *self = TL_ROW_LIST(object);

    g_object_unref(self->blanks);
    g_ptr_array_unref(self->rows);
    G_OBJECT_CLASS(tl_row_list_parent_class)->finalize(object);
}

static void tl_row_list_class_init(TlRowListClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "rowlist");
}

static void tl_row_list_init(TlRowList *self)
{
    self->blanks = gtk_string_list_new(NULL);
    self->rows = g_ptr_array_new();
}
