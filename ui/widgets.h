/* Small things that widgets all over the window need. All text is plain, never markup. */
#pragma once

#include <adwaita.h>

#define TL_RESOURCE(name) "/app/towline/Towline/" name

/* Calls `callback(object)` on the signal for as long as `object` lives. */
#define tl_follow(instance, signal, callback, object)                                              \
    g_signal_connect_object(instance, signal, G_CALLBACK(callback), object, G_CONNECT_SWAPPED)

/* A signal with no arguments, for a class_init. */
guint tl_signal_new(gpointer class, const char *name);

/* Shows a toast in the window of `widget`, which owns the result. */
AdwToast *tl_toast(gpointer widget, const char *text);

/*
 * The same with an Undo button, to which the caller gives something to do. Until the next edit, the
 * window's own Undo presses it. The second says that `name` is deleted.
 */
AdwToast *tl_toast_undoable(gpointer widget, const char *text);
AdwToast *tl_toast_deleted(gpointer widget, const char *name);

/* For what has no place of its own to appear in. */
void tl_show_message(gpointer widget, const char *heading, const char *text);

typedef struct {
    const char *id, *label;
} TlChoice;

typedef void (*TlChoiceFunc)(gpointer window, const char *id, gpointer data);

/* Offers Cancel and `choices`, which end with the usual one and then NULL. Takes `data`. */
void tl_ask_choice(gpointer window, const char *heading, const char *text, const TlChoice *choices,
                   TlChoiceFunc chosen, gpointer data, GDestroyNotify free_data);

typedef void (*TlNameFunc)(gpointer owner, const char *name);

/* Asks in a popover on `anchor`, which `owner` must outlive. `within` may narrow where it points.
 */
void tl_ask_name(GtkWidget *anchor, GtkWidget *within, const char *title, const char *verb,
                 const char *name, TlNameFunc done, gpointer owner);

/* Pops up once on `parent`, which needs a layout manager. `at` may be NULL. */
void tl_pop_up(GtkWidget *popover, GtkWidget *parent, const GdkRectangle *at);

/* Gives a tooltip and an accessible name. */
void tl_widget_describe(gpointer widget, const char *name);
void tl_widget_set_class(gpointer widget, const char *css_class, gboolean on);

/* Flat, and centred in its row. */
GtkWidget *tl_icon_button_new(const char *icon, const char *name);

/* The first widget with that name at or below `widget`, or NULL. */
GtkWidget *tl_widget_find(gpointer widget, const char *name);

/* For an AdwActionRow. */
void tl_row_set_subtitle(gpointer row, const char *text);

/* A title above a smaller line, for a list. Both strings are freed. */
GtkWidget *tl_two_lines_new(void);
void tl_two_lines_take(GtkWidget *lines, char *title, char *detail);

/* Frees `text`. */
void tl_label_take(GtkLabel *label, char *text);

/* Does nothing where the label is already so. */
void tl_button_update(GtkButton *button, const char *label);

/* Shows the error's message, or hides the label where it is NULL. */
void tl_label_show_error(GtkLabel *label, const GError *error);

/* Leaves cursor and selection alone where the text is already so. */
void tl_editable_update(gpointer editable, const char *text);

/* Without spaces at either end. Free it. */
char *tl_editable_dup_trimmed(gpointer editable);

/* For a GtkEntry: calls `callback(object, entry)` on Enter and when the focus leaves. */
void tl_entry_on_finish(gpointer entry, GCallback callback, gpointer object);

/* `map` is a GActionMap of GSimpleAction. */
void tl_action_enable(gpointer map, const char *name, gboolean enabled);
