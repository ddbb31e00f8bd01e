#include "ui/shelf-view.h"

#include <glib/gi18n.h>

#include "ui/row-list.h"
#include "ui/units.h"
#include "ui/widgets.h"

#define ID_KEY "library-id"

struct _TlShelfView {
    GtkBox parent;
    GtkEditable *search;
    GtkStack *stack;
    TlRowList *rows;
    GtkLabel *notice;
    GMenuModel *menu;

    TlDocument *document;
    TlShelf shelf;
    const TlShelfFuncs *funcs;
    gpointer owner;
    GPtrArray *entries;

    /* What the menu was opened on; a copy, since acting on it reloads the list. */
    TlLibraryEntry subject;
    GtkWidget *subject_row; /* weak */
};

G_DEFINE_FINAL_TYPE(TlShelfView, tl_shelf_view, GTK_TYPE_BOX)

static void refill(TlShelfView *self)
{
    tl_row_list_update(self->rows, self->entries != NULL ? self->entries->len : 0);
}

static void reload(TlShelfView *self)
{
    TlLibrary *library = tl_document_get_library(self->document);
    const char *search = gtk_editable_get_text(self->search);
    g_autoptr(GError) error = NULL;

    if (library == NULL)
        return;
    g_clear_pointer(&self->entries, g_ptr_array_unref);
    self->entries = tl_library_list(library, self->shelf, search, &error);
    refill(self);
    gtk_label_set_text(self->notice, error != NULL     ? error->message
                                     : *search != '\0' ? _("Nothing has that name")
                                                       : _("Your missions will be listed here"));
    gtk_stack_set_visible_child_name(
        self->stack, self->entries != NULL && self->entries->len > 0 ? "rows" : "notice");
}

static gboolean set_subject(TlShelfView *self, guint number)
{
    if (self->entries == NULL || number >= self->entries->len)
        return FALSE;

    const TlLibraryEntry *entry = self->entries->pdata[number];
    g_free(self->subject.id);
    g_free(self->subject.name);
    self->subject = (TlLibraryEntry){g_strdup(entry->id), g_strdup(entry->name), entry->modified};
    return TRUE;
}

/* Takes `error`, which may be NULL. */
static void conclude(TlShelfView *self, const char *heading, GError *error)
{
    if (error != NULL) {
        tl_show_message(self, heading, error->message);
        g_error_free(error);
    }
    tl_document_refresh(self->document);
}

static void activate_row(gpointer owner, guint number)
{
    TlShelfView *self = owner;
    GError *error = NULL;

    if (set_subject(self, number) && !self->funcs->choose(self->owner, &self->subject, &error))
        conclude(self, _("Cannot Open It"), error);
}

static void on_search_done(TlShelfView *self)
{
    activate_row(self, 0);
}

static void on_search_stopped(TlShelfView *self)
{
    gtk_editable_set_text(self->search, "");
}

static void rename_subject(gpointer owner, const char *name)
{
    TlShelfView *self = owner;
    GError *error = NULL;

    if (!g_str_equal(name, self->subject.name))
        self->funcs->rename(self->owner, &self->subject, name, &error);
    conclude(self, _("Cannot Rename It"), error);
}

static void on_rename(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TlShelfView *self = TL_SHELF_VIEW(widget);

    tl_ask_name(widget, self->subject_row, _("Rename"), _("_Rename"), self->subject.name,
                rename_subject, self);
}

static void on_duplicate(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TlShelfView *self = TL_SHELF_VIEW(widget);
    GError *error = NULL;

    self->funcs->duplicate(self->owner, &self->subject, &error);
    conclude(self, _("Cannot Duplicate It"), error);
}

static void on_restore(TlShelfView *self, AdwToast *toast)
{
    GError *error = NULL;

    self->funcs->set_deleted(self->owner, g_object_get_data(G_OBJECT(toast), ID_KEY), FALSE,
                             &error);
    conclude(self, _("Cannot Restore It"), error);
}

static void on_delete(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TlShelfView *self = TL_SHELF_VIEW(widget);
    GError *error = NULL;

    if (self->funcs->set_deleted(self->owner, self->subject.id, TRUE, &error)) {
        AdwToast *toast = tl_toast_deleted(self, self->subject.name);
        g_object_set_data_full(G_OBJECT(toast), ID_KEY, g_strdup(self->subject.id), g_free);
        tl_follow(toast, "button-clicked", on_restore, self);
    }
    conclude(self, _("Cannot Delete It"), error);
}

static void open_menu(TlShelfView *self, GtkWidget *button)
{
    if (!set_subject(self, tl_row_number(button)))
        return;
    g_set_weak_pointer(&self->subject_row, gtk_widget_get_parent(button));
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "shelf.rename", self->subject.modified != 0);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "shelf.delete", self->subject.modified != 0);
    tl_pop_up(gtk_popover_menu_new_from_model(self->menu), button, NULL);
}

static GtkWidget *make_row(gpointer owner)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    GtkWidget *button = tl_icon_button_new("view-more-symbolic", _("Rename, Duplicate or Delete"));
    GtkGesture *click = gtk_gesture_click_new();

    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), GDK_BUTTON_SECONDARY);
    tl_follow(click, "released", gtk_widget_activate, button);
    gtk_widget_add_controller(row, GTK_EVENT_CONTROLLER(click));
    tl_follow(button, "clicked", open_menu, owner);
    gtk_box_append(GTK_BOX(row), tl_two_lines_new());
    gtk_box_append(GTK_BOX(row), button);
    return row;
}

static char *describe_age(gint64 modified)
{
    return modified != 0 ? tl_format_date((double)modified) : g_strdup(_("Preset"));
}

static void fill_row(gpointer owner, GtkWidget *row, guint number)
{
    TlShelfView *self = owner;
    const TlLibraryEntry *entry = self->entries->pdata[number];

    tl_two_lines_take(gtk_widget_get_first_child(row), g_strdup(entry->name),
                      describe_age(entry->modified));
    tl_widget_set_class(row, "current", self->funcs->is_current(self->owner, entry));
}

static void on_changed(TlShelfView *self)
{
    if (!tl_document_is_previewing(self->document))
        refill(self);
}

static gboolean grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(TL_SHELF_VIEW(widget)->search));
}

static void finalize(GObject *object)
{
    TlShelfView *self = TL_SHELF_VIEW(object);

    g_clear_pointer(&self->entries, g_ptr_array_unref);
    g_clear_weak_pointer(&self->subject_row);
    g_free(self->subject.id);
    g_free(self->subject.name);
    G_OBJECT_CLASS(tl_shelf_view_parent_class)->finalize(object);
}

static void tl_shelf_view_class_init(TlShelfViewClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    widget->grab_focus = grab_focus;
    g_type_ensure(TL_TYPE_ROW_LIST);
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/shelf-view.ui"));
    gtk_widget_class_bind_template_child(widget, TlShelfView, search);
    gtk_widget_class_bind_template_child(widget, TlShelfView, stack);
    gtk_widget_class_bind_template_child(widget, TlShelfView, rows);
    gtk_widget_class_bind_template_child(widget, TlShelfView, notice);
    gtk_widget_class_bind_template_child(widget, TlShelfView, menu);
    gtk_widget_class_bind_template_callback(widget, reload);
    gtk_widget_class_bind_template_callback(widget, on_search_done);
    gtk_widget_class_bind_template_callback(widget, on_search_stopped);
    gtk_widget_class_install_action(widget, "shelf.rename", NULL, on_rename);
    gtk_widget_class_install_action(widget, "shelf.duplicate", NULL, on_duplicate);
    gtk_widget_class_install_action(widget, "shelf.delete", NULL, on_delete);
}

static void tl_shelf_view_init(TlShelfView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *tl_shelf_view_new(TlDocument *document, TlShelf shelf, const TlShelfFuncs *funcs,
                             gpointer owner)
{
    static const TlRowFuncs ROWS = {make_row, fill_row, activate_row};
    TlShelfView *self = g_object_new(TL_TYPE_SHELF_VIEW, NULL);
    const char *prompt = shelf == TL_SHELF_RIGS ? _("Search rigs") : _("Search missions");

    self->document = document;
    self->shelf = shelf;
    self->funcs = funcs;
    self->owner = owner;
    g_object_set(self->search, "placeholder-text", prompt, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->search), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   prompt, -1);
    tl_row_list_bind(self->rows, shelf == TL_SHELF_RIGS ? _("Rigs") : _("Missions"), &ROWS, self);
    tl_follow(document, "stored", reload, self);
    tl_follow(document, "changed", on_changed, self);
    return GTK_WIDGET(self);
}
