#include "ui/widgets.h"

#include <glib/gi18n.h>

#define TOAST_S 8

guint tl_signal_new(gpointer class, const char *name)
{
    return g_signal_new(name, G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                        G_TYPE_NONE, 0);
}

AdwToast *tl_toast(gpointer widget, const char *text)
{
    GtkWidget *overlay =
        adw_application_window_get_content(ADW_APPLICATION_WINDOW(gtk_widget_get_root(widget)));
    g_autofree char *markup = g_markup_escape_text(text, -1);
    AdwToast *toast = adw_toast_new(markup);

    adw_toast_set_priority(toast, ADW_TOAST_PRIORITY_HIGH);
    adw_toast_overlay_add_toast(ADW_TOAST_OVERLAY(overlay), toast);
    return toast;
}

AdwToast *tl_toast_undoable(gpointer widget, const char *text)
{
    AdwToast *toast = tl_toast(widget, text);

    adw_toast_set_timeout(toast, TOAST_S);
    adw_toast_set_button_label(toast, _("_Undo"));
    g_signal_emit_by_name(gtk_widget_get_root(widget), "undoable", toast);
    return toast;
}

AdwToast *tl_toast_deleted(gpointer widget, const char *name)
{
    g_autofree char *text = g_strdup_printf(_("“%s” deleted"), name);

    return tl_toast_undoable(widget, text);
}

void tl_show_message(gpointer widget, const char *heading, const char *text)
{
    GtkWidget *dialog =
        adw_message_dialog_new(GTK_WINDOW(gtk_widget_get_root(widget)), heading, text);

    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    adw_message_dialog_set_default_response(ADW_MESSAGE_DIALOG(dialog), "close");
    gtk_window_present(GTK_WINDOW(dialog));
}

static void on_choice(GtkWindow *dialog, const char *id, gpointer chosen)
{
    if (!g_str_equal(id, "cancel"))
        ((TlChoiceFunc)chosen)(g_object_get_data(G_OBJECT(dialog), "window"), id,
                               g_object_get_data(G_OBJECT(dialog), "data"));
}

void tl_ask_choice(gpointer window, const char *heading, const char *text, const TlChoice *choices,
                   TlChoiceFunc chosen, gpointer data, GDestroyNotify free_data)
{
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(window, heading, text));

    adw_message_dialog_add_response(dialog, "cancel", _("_Cancel"));
    adw_message_dialog_set_close_response(dialog, "cancel");
    for (; choices->id != NULL; choices++)
        adw_message_dialog_add_response(dialog, choices->id, choices->label);
    adw_message_dialog_set_default_response(dialog, choices[-1].id);
    adw_message_dialog_set_response_appearance(dialog, choices[-1].id, ADW_RESPONSE_SUGGESTED);
    g_object_set_data(G_OBJECT(dialog), "window", window);
    g_object_set_data_full(G_OBJECT(dialog), "data", data, free_data);
    g_signal_connect(dialog, "response", G_CALLBACK(on_choice), chosen);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void discard(gpointer data)
{
    g_autoptr(GtkWidget) popover = data;

    gtk_widget_unparent(popover);
}

/* Not at once: a menu closes before its action runs, and needs its parent to find that. */
static void discard_later(GtkWidget *popover)
{
    g_idle_add_once(discard, g_object_ref(popover));
}

void tl_pop_up(GtkWidget *popover, GtkWidget *parent, const GdkRectangle *at)
{
    gtk_widget_set_parent(popover, parent);
    gtk_popover_set_pointing_to(GTK_POPOVER(popover), at);
    g_signal_connect(popover, "closed", G_CALLBACK(discard_later), NULL);
    tl_follow(parent, "unrealize", gtk_widget_unparent, popover);
    gtk_popover_popup(GTK_POPOVER(popover));
}

typedef struct {
    GtkPopover *popover;
    GtkEditable *entry;
    TlNameFunc done;
    gpointer owner;
} NameQuestion;

static void answer(NameQuestion *question)
{
    g_autofree char *name = tl_editable_dup_trimmed(question->entry);

    if (*name == '\0') {
        gtk_widget_error_bell(GTK_WIDGET(question->entry));
        return;
    }
    gtk_popover_popdown(question->popover);
    question->done(question->owner, name);
}

void tl_ask_name(GtkWidget *anchor, GtkWidget *within, const char *title, const char *verb,
                 const char *name, TlNameFunc done, gpointer owner)
{
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource(TL_RESOURCE("ui/name-popover.ui"));
    GObject *button = gtk_builder_get_object(builder, "button");
    NameQuestion *question = g_new(NameQuestion, 1);
    graphene_rect_t box;

    *question = (NameQuestion){GTK_POPOVER(gtk_builder_get_object(builder, "popover")),
                               GTK_EDITABLE(gtk_builder_get_object(builder, "entry")), done, owner};
    g_object_set_data_full(G_OBJECT(question->popover), "question", question, g_free);
    gtk_label_set_text(GTK_LABEL(gtk_builder_get_object(builder, "title")), title);
    gtk_button_set_label(GTK_BUTTON(button), verb);
    gtk_editable_set_text(question->entry, name);
    g_signal_connect_swapped(question->entry, "activate", G_CALLBACK(answer), question);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(answer), question);

    gboolean narrowed = within != NULL && gtk_widget_compute_bounds(within, anchor, &box);
    tl_pop_up(GTK_WIDGET(question->popover), anchor,
              narrowed
                  ? &(GdkRectangle){box.origin.x, box.origin.y, box.size.width, box.size.height}
                  : NULL);
    gtk_widget_grab_focus(GTK_WIDGET(question->entry));
}

void tl_widget_describe(gpointer widget, const char *name)
{
    gtk_widget_set_tooltip_text(widget, name);
    gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

void tl_widget_set_class(gpointer widget, const char *css_class, gboolean on)
{
    if (on)
        gtk_widget_add_css_class(widget, css_class);
    else
        gtk_widget_remove_css_class(widget, css_class);
}

GtkWidget *tl_icon_button_new(const char *icon, const char *name)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "valign", GTK_ALIGN_CENTER,
                                     "has-frame", FALSE, NULL);

    tl_widget_describe(button, name);
    return button;
}

GtkWidget *tl_widget_find(gpointer widget, const char *name)
{
    GtkWidget *found = g_str_equal(gtk_widget_get_name(widget), name) ? widget : NULL;

    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL && found == NULL;
         child = gtk_widget_get_next_sibling(child))
        found = tl_widget_find(child, name);
    return found;
}

void tl_row_set_subtitle(gpointer row, const char *text)
{
    g_autofree char *markup = g_markup_escape_text(text, -1);

    adw_action_row_set_subtitle(row, markup);
}

GtkWidget *tl_two_lines_new(void)
{
    GtkWidget *lines =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", TRUE, NULL);

    for (int i = 0; i < 2; i++)
        gtk_box_append(GTK_BOX(lines), g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize",
                                                    PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 10,
                                                    "single-line-mode", TRUE, NULL));
    gtk_widget_add_css_class(lines, "two-lines");
    return lines;
}

void tl_two_lines_take(GtkWidget *lines, char *title, char *detail)
{
    tl_label_take(GTK_LABEL(gtk_widget_get_first_child(lines)), title);
    tl_label_take(GTK_LABEL(gtk_widget_get_last_child(lines)), detail);
}

void tl_label_take(GtkLabel *label, char *text)
{
    if (!g_str_equal(gtk_label_get_text(label), text))
        gtk_label_set_text(label, text);
    g_free(text);
}

void tl_button_update(GtkButton *button, const char *label)
{
    if (g_strcmp0(gtk_button_get_label(button), label) != 0)
        gtk_button_set_label(button, label);
}

void tl_label_show_error(GtkLabel *label, const GError *error)
{
    gtk_label_set_text(label, error != NULL ? error->message : "");
    gtk_widget_set_visible(GTK_WIDGET(label), error != NULL);
}

void tl_editable_update(gpointer editable, const char *text)
{
    if (!g_str_equal(gtk_editable_get_text(editable), text))
        gtk_editable_set_text(editable, text);
}

char *tl_editable_dup_trimmed(gpointer editable)
{
    return g_strstrip(g_strdup(gtk_editable_get_text(editable)));
}

static void relay_leave(GtkEventController *focus)
{
    g_signal_emit_by_name(gtk_event_controller_get_widget(focus), "editing-done");
}

void tl_entry_on_finish(gpointer entry, GCallback callback, gpointer object)
{
    GtkEventController *focus = gtk_event_controller_focus_new();

    g_signal_connect(focus, "leave", G_CALLBACK(relay_leave), NULL);
    gtk_widget_add_controller(entry, focus);
    tl_follow(entry, "editing-done", callback, object);
    tl_follow(entry, "activate", callback, object);
}

void tl_action_enable(gpointer map, const char *name, gboolean enabled)
{
    g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(map, name)), enabled);
}
