/*
 * Keeps Stop within reach of one click or key, whatever else is open. While there is a robot,
 * dialogs are not modal: the window holds off all input itself, but that for the robot's bar.
 */
#include "ui/window-private.h"

#include "ui/widgets.h"

#define WATCHED_KEY "tl-watched-for-stop"
#define HOLDING_KEY "tl-holding"

static void stop(TlWindow *self)
{
    tl_session_command(self->session, (TlCommand){TL_DO_STOP});
}

static void on_stop(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    stop(self);
}

static gboolean on_key(TlWindow *self, guint key, guint code, GdkModifierType modifiers,
                       GtkEventController *keys)
{
    GtkWidget *owner = gtk_event_controller_get_widget(keys);
    GtkRoot *root = gtk_widget_get_root(owner);
    gboolean is_typing = root != NULL && GTK_IS_EDITABLE(gtk_root_get_focus(root));

    if (key == GDK_KEY_F12 ||
        (key == GDK_KEY_space && !is_typing && tl_session_is_moving(self->session))) {
        stop(self);
        return TRUE;
    }
    return owner == GTK_WIDGET(self) && self->holds > 0;
}

static void listen_for_keys(TlWindow *self, GtkWidget *widget)
{
    GtkEventController *keys = gtk_event_controller_key_new();

    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    tl_follow(keys, "key-pressed", on_key, self);
    gtk_widget_add_controller(widget, keys);
}

void tl_window_hold(TlWindow *self, gboolean is_held)
{
    self->holds += is_held ? 1 : -1;
    for (GtkWidget *part = gtk_widget_get_first_child(GTK_WIDGET(self->parts)); part != NULL;
         part = gtk_widget_get_next_sibling(part))
        gtk_widget_set_can_target(part, self->holds == 0 || part == self->robot_bar);
}

static void on_dialog_gone(TlWindow *self, GObject *dialog)
{
    if (g_object_steal_data(dialog, HOLDING_KEY) != NULL && tl_window_is_open(self))
        tl_window_hold(self, FALSE);
}

/* The click that closes a menu goes no further, and may have been meant for Stop. */
static void on_popover_closed(TlWindow *self)
{
    if (!tl_window_is_open(self) || !gtk_widget_get_mapped(self->robot_bar))
        return;

    GdkSeat *seat = gdk_display_get_default_seat(gtk_widget_get_display(GTK_WIDGET(self)));
    double x = 0, y = 0, left = 0, top = 0;
    graphene_rect_t button;
    gtk_native_get_surface_transform(GTK_NATIVE(self), &left, &top);
    if (gdk_surface_get_device_position(gtk_native_get_surface(GTK_NATIVE(self)),
                                        gdk_seat_get_pointer(seat), &x, &y, NULL) &&
        gtk_widget_compute_bounds(tl_widget_find(self->robot_bar, "stop"), GTK_WIDGET(self),
                                  &button) &&
        graphene_rect_contains_point(&button, &GRAPHENE_POINT_INIT(x - left, y - top)))
        stop(self);
}

static gboolean on_any_map(GSignalInvocationHint *hint, guint count, const GValue *values,
                           gpointer data)
{
    TlWindow *self = data;
    GObject *widget = g_value_get_object(values);

    if (widget == data || !(GTK_IS_WINDOW(widget) || GTK_IS_POPOVER(widget)))
        return TRUE;
    if (g_object_get_data(widget, WATCHED_KEY) == NULL) {
        g_object_set_data(widget, WATCHED_KEY, self);
        listen_for_keys(self, GTK_WIDGET(widget));
        if (GTK_IS_WINDOW(widget))
            tl_follow(widget, "unmap", on_dialog_gone, self);
        else
            tl_follow(widget, "closed", on_popover_closed, self);
    }
    if (GTK_IS_WINDOW(widget) &&
        gtk_window_get_transient_for(GTK_WINDOW(widget)) == GTK_WINDOW(self) &&
        tl_window_has_robot(self)) {
        gtk_window_set_modal(GTK_WINDOW(widget), FALSE);
        g_object_set_data(widget, HOLDING_KEY, self);
        tl_window_hold(self, TRUE);
    }
    return TRUE;
}

gboolean tl_window_has_robot(TlWindow *self)
{
    return tl_session_get_link(self->session) != NULL || tl_session_is_calling(self->session);
}

static void stop_watching(TlWindow *self)
{
    g_signal_remove_emission_hook(g_signal_lookup("map", GTK_TYPE_WIDGET), self->map_hook);
}

static void start_watching(TlWindow *self)
{
    self->map_hook = g_signal_add_emission_hook(g_signal_lookup("map", GTK_TYPE_WIDGET), 0,
                                                on_any_map, self, NULL);
}

void tl_window_guard_stop(TlWindow *self)
{
    static const GActionEntry STOP = {"stop", on_stop};

    g_action_map_add_action_entries(G_ACTION_MAP(self), &STOP, 1, self);
    listen_for_keys(self, GTK_WIDGET(self));
    g_signal_connect(self, "realize", G_CALLBACK(start_watching), NULL);
    g_signal_connect(self, "unrealize", G_CALLBACK(stop_watching), NULL);
}
