#include "ui/map/tool.h"

#include "ui/widgets.h"

#define CLICK_SLOP 4.0 /* pixels that a click may slip */

typedef struct {
    TlDocument *document;
    GtkGesture *press;
    const char *hint;
    TlPoint start;
    gboolean pressed, grabbed, moved;
} TlMapToolPrivate;

static guint hint_signal, done_signal;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(TlMapTool, tl_map_tool, TL_TYPE_MAP_LAYER)

static TlMapToolPrivate *own_of(gpointer tool)
{
    return tl_map_tool_get_instance_private(tool);
}

static void on_press(TlMapTool *self, double x, double y)
{
    TlMapToolPrivate *own = own_of(self);
    TlMapToolClass *class = TL_MAP_TOOL_GET_CLASS(self);

    own->start = (TlPoint){x, y};
    own->pressed = TRUE;
    own->moved = FALSE;
    own->grabbed = class->grab != NULL && class->grab(self, own->start);
    if (own->grabbed)
        gtk_gesture_set_state(own->press, GTK_EVENT_SEQUENCE_CLAIMED);
}

static void on_move(TlMapTool *self, double dx, double dy)
{
    TlMapToolPrivate *own = own_of(self);

    own->moved |= hypot(dx, dy) > CLICK_SLOP;
    if (own->pressed && own->grabbed && own->moved)
        TL_MAP_TOOL_GET_CLASS(self)->drag(self, tl_point_add(own->start, (TlPoint){dx, dy}));
}

static void on_release(TlMapTool *self, double dx, double dy)
{
    TlMapToolPrivate *own = own_of(self);

    if (!own->pressed)
        return;
    on_move(self, dx, dy);
    own->pressed = FALSE;
    /* A slip that was not grabbed has carried the map along with it. */
    if (!own->moved)
        TL_MAP_TOOL_GET_CLASS(self)->click(
            self, own->grabbed ? own->start : tl_point_add(own->start, (TlPoint){dx, dy}));
    else if (own->grabbed)
        TL_MAP_TOOL_GET_CLASS(self)->drop(self);
}

static void on_cancel(TlMapTool *self)
{
    TlMapToolPrivate *own = own_of(self);

    if (own->pressed && own->grabbed)
        tl_map_tool_reset(self);
    own->pressed = FALSE;
}

static void on_menu(TlMapTool *self, int presses, double x, double y)
{
    if (TL_MAP_TOOL_GET_CLASS(self)->menu != NULL && !own_of(self)->pressed)
        TL_MAP_TOOL_GET_CLASS(self)->menu(self, (TlPoint){x, y});
}

static void on_motion(TlMapTool *self, double x, double y)
{
    if (!own_of(self)->pressed)
        tl_map_tool_hover(self, (TlPoint){x, y});
}

void tl_map_tool_hover(TlMapTool *self, TlPoint pixel)
{
    if (TL_MAP_TOOL_GET_CLASS(self)->hover != NULL)
        TL_MAP_TOOL_GET_CLASS(self)->hover(self, pixel);
}

gboolean tl_map_tool_press_key(TlMapTool *self, guint key, GdkModifierType modifiers)
{
    TlMapToolClass *class = TL_MAP_TOOL_GET_CLASS(self);
    TlView view = tl_map_layer_get_view(self);

    if (own_of(self)->pressed) {
        if (key == GDK_KEY_Escape)
            on_cancel(self);
        return TRUE;
    }
    if (class->key != NULL && class->key(self, key, modifiers))
        return TRUE;
    if (key == GDK_KEY_space)
        class->click(self, tl_view_centre(&view));
    else if (key == GDK_KEY_Escape)
        tl_map_tool_finish(self);
    return key == GDK_KEY_space || key == GDK_KEY_Escape;
}

void tl_map_tool_reset(TlMapTool *self)
{
    own_of(self)->pressed = FALSE;
    if (TL_MAP_TOOL_GET_CLASS(self)->reset != NULL)
        TL_MAP_TOOL_GET_CLASS(self)->reset(self);
    tl_map_layer_redraw(self);
}

const char *tl_map_tool_get_hint(TlMapTool *self)
{
    return own_of(self)->hint;
}

void tl_map_tool_set_hint(gpointer tool, const char *hint)
{
    if (own_of(tool)->hint == hint)
        return;
    own_of(tool)->hint = hint;
    g_signal_emit(tool, hint_signal, 0);
}

TlDocument *tl_map_tool_get_document(gpointer tool)
{
    return own_of(tool)->document;
}

TlLonLat tl_map_tool_place(gpointer tool, TlPoint pixel)
{
    TlView view = tl_map_layer_get_view(tool);

    return tl_view_place(&view, pixel);
}

void tl_map_tool_finish(gpointer tool)
{
    g_signal_emit(tool, done_signal, 0);
}

/* Layers otherwise let every event fall through. */
static gboolean contains(GtkWidget *widget, double x, double y)
{
    return TRUE;
}

static void finalize(GObject *object)
{
    g_object_unref(own_of(object)->document);
    G_OBJECT_CLASS(tl_map_tool_parent_class)->finalize(object);
}

static void tl_map_tool_class_init(TlMapToolClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->contains = contains;
    gtk_widget_class_set_layout_manager_type(GTK_WIDGET_CLASS(class), GTK_TYPE_BIN_LAYOUT);
    hint_signal = tl_signal_new(class, "hint");
    done_signal = tl_signal_new(class, "done");
}

static void tl_map_tool_init(TlMapTool *self)
{
    GtkGesture *press = own_of(self)->press = gtk_gesture_drag_new();
    GtkGesture *menu = gtk_gesture_click_new();
    GtkEventController *motion = gtk_event_controller_motion_new();

    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(menu), GDK_BUTTON_SECONDARY);
    tl_follow(press, "drag-begin", on_press, self);
    tl_follow(press, "drag-update", on_move, self);
    tl_follow(press, "drag-end", on_release, self);
    tl_follow(press, "cancel", on_cancel, self);
    tl_follow(menu, "released", on_menu, self);
    tl_follow(motion, "motion", on_motion, self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(press));
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(menu));
    gtk_widget_add_controller(GTK_WIDGET(self), motion);
}

gpointer tl_map_tool_new(GType type, ShumateViewport *viewport, TlDocument *document)
{
    TlMapTool *self = g_object_new(type, "viewport", viewport, "visible", FALSE, NULL);

    own_of(self)->document = g_object_ref(document);
    tl_follow(document, "changed", tl_map_layer_redraw, self);
    tl_follow(document, "selected", tl_map_layer_redraw, self);
    tl_follow(document, "opened", tl_map_tool_reset, self);
    return self;
}
