#include "ui/drive/hands.h"

#include <libmanette.h>
#include <linux/input-event-codes.h>

#include "core/link/dead-man.h"
#include "ui/widgets.h"

enum {
    AHEAD = 1 << 0,
    BACK = 1 << 1,
    LEFT = 1 << 2,
    RIGHT = 1 << 3
};

struct _TlHands {
    GObject parent;
    TlSession *session;
    GtkWindow *window;
    GtkWidget *page;
    double top_speed;
    guint halts;
    gboolean is_driving;

    TlDeadMan keyboard;
    guint keys; /* that are down */

    TlDeadMan pad;
    ManetteMonitor *monitor;
    ManetteDevice *device; /* the one gamepad that is listened to, or NULL */
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE(TlHands, tl_hands, G_TYPE_OBJECT)

static void trip(TlHands *self)
{
    self->keys = 0;
    tl_dead_man_trip(&self->keyboard);
    tl_dead_man_trip(&self->pad);
}

/* A menu or an entry would take the keys, and their release with them. */
static gboolean has_focus(TlHands *self)
{
    GtkWidget *focus = gtk_root_get_focus(GTK_ROOT(self->window));

    return gtk_window_is_active(self->window) && gtk_widget_get_mapped(self->page) &&
           (focus == NULL ||
            (!GTK_IS_EDITABLE(focus) && gtk_widget_get_native(focus) == GTK_NATIVE(self->window)));
}

/* With each status, so that every command quotes a fresh time. */
static void steer(TlHands *self)
{
    const TlStatus *status = tl_session_status(self->session);
    gboolean was_driving = self->is_driving;
    TlMotion motion = {0, 0};

    if (!tl_session_can_command(self->session) || !tl_session_can(self->session, TL_CAN_MANUAL) ||
        !has_focus(self) || status->halts != self->halts || status->state == TL_STATE_STOPPED ||
        tl_robot_state_is_automatic(status->state))
        trip(self);
    self->halts = status != NULL ? status->halts : 0;
    self->keyboard.forward = ((self->keys & AHEAD) != 0) - ((self->keys & BACK) != 0);
    self->keyboard.left = ((self->keys & LEFT) != 0) - ((self->keys & RIGHT) != 0);
    self->is_driving = tl_dead_man_read(&self->pad, self->top_speed, &motion) ||
                       tl_dead_man_read(&self->keyboard, self->top_speed, &motion);
    if (self->is_driving || was_driving)
        tl_session_command(self->session, (TlCommand){TL_DO_MANUAL, .motion = motion});
    g_signal_emit(self, changed_signal, 0);
}

static guint direction_of(guint key)
{
    switch (gdk_keyval_to_lower(key)) {
    case GDK_KEY_Up:
    case GDK_KEY_w:
        return AHEAD;
    case GDK_KEY_Down:
    case GDK_KEY_s:
        return BACK;
    case GDK_KEY_Left:
    case GDK_KEY_a:
        return LEFT;
    case GDK_KEY_Right:
    case GDK_KEY_d:
        return RIGHT;
    default:
        return 0;
    }
}

/* Every key event comes here, the releases of keys that others have handled too. */
static gboolean on_event(TlHands *self, GdkEvent *event)
{
    GdkEventType type = gdk_event_get_event_type(event);

    if (type != GDK_KEY_PRESS && type != GDK_KEY_RELEASE)
        return FALSE;

    guint key = gdk_key_event_get_keyval(event), direction = direction_of(key);
    gboolean is_down = type == GDK_KEY_PRESS;
    if (key == GDK_KEY_Shift_L || key == GDK_KEY_Shift_R)
        tl_dead_man_hold(&self->keyboard, is_down);
    else if ((gdk_event_get_modifier_state(event) & GDK_SHIFT_MASK) == 0)
        tl_dead_man_hold(&self->keyboard, FALSE);

    gboolean is_ours = self->keyboard.is_held && direction != 0 && has_focus(self);
    guint before = self->keys;
    self->keys = !self->keyboard.is_held ? 0
                 : is_down && is_ours    ? before | direction
                                         : before & ~direction;
    if (self->keys != before || direction == 0)
        steer(self);
    return is_ours && is_down;
}

/* The release of Shift will go to another window. */
static void on_focus_changed(TlHands *self)
{
    if (!has_focus(self))
        tl_dead_man_hold(&self->keyboard, FALSE);
    steer(self);
}

void tl_hands_take_button(TlHands *self, guint button, gboolean is_down)
{
    if (button == BTN_EAST && is_down)
        tl_session_command(self->session, (TlCommand){TL_DO_STOP});
    if (button == BTN_TL || button == BTN_TR) {
        tl_dead_man_hold(&self->pad, is_down);
        steer(self);
    }
}

void tl_hands_take_axis(TlHands *self, guint axis, double value)
{
    if (axis == ABS_X)
        self->pad.left = -value;
    else if (axis == ABS_Y)
        self->pad.forward = -value;
}

void tl_hands_lose_gamepad(TlHands *self)
{
    if (self->device != NULL)
        g_signal_handlers_disconnect_by_data(self->device, self);
    g_clear_object(&self->device);
    self->pad = (TlDeadMan){0};
    steer(self);
}

static void on_pad_event(TlHands *self, ManetteEvent *event)
{
    guint16 code = 0;
    double value = 0;

    if (manette_event_get_button(event, &code))
        tl_hands_take_button(self, code,
                             manette_event_get_event_type(event) == MANETTE_EVENT_BUTTON_PRESS);
    else if (manette_event_get_absolute(event, &code, &value))
        tl_hands_take_axis(self, code, value);
}

static void on_plugged(TlHands *self, ManetteDevice *device)
{
    tl_hands_lose_gamepad(self);
    self->device = g_object_ref(device);
    tl_follow(device, "button-press-event", on_pad_event, self);
    tl_follow(device, "button-release-event", on_pad_event, self);
    tl_follow(device, "absolute-axis-event", on_pad_event, self);
}

static void on_unplugged(TlHands *self, ManetteDevice *device)
{
    if (device == self->device)
        tl_hands_lose_gamepad(self);
}

/* Not before they are wanted: it reads a large table of gamepads, and opens each one there is. */
static void look_for_gamepads(TlHands *self)
{
    ManetteDevice *device = NULL;

    if (self->monitor != NULL)
        return;
    self->monitor = manette_monitor_new();
    tl_follow(self->monitor, "device-connected", on_plugged, self);
    tl_follow(self->monitor, "device-disconnected", on_unplugged, self);

    g_autoptr(ManetteMonitorIter) devices = manette_monitor_iterate(self->monitor);
    if (manette_monitor_iter_next(devices, &device))
        on_plugged(self, device);
}

void tl_hands_set_top_speed(TlHands *self, double speed)
{
    self->top_speed = speed;
}

gboolean tl_hands_are_driving(TlHands *self)
{
    return self->is_driving;
}

gboolean tl_hands_are_spent(TlHands *self)
{
    return self->keyboard.is_spent || self->pad.is_spent;
}

const char *tl_hands_get_gamepad(TlHands *self)
{
    return self->device != NULL ? manette_device_get_name(self->device) : NULL;
}

static void finalize(GObject *object)
{
    g_clear_object(&TL_HANDS(object)->device);
    g_clear_object(&TL_HANDS(object)->monitor);
    g_object_unref(TL_HANDS(object)->session);
    G_OBJECT_CLASS(tl_hands_parent_class)->finalize(object);
}

static void tl_hands_class_init(TlHandsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    changed_signal = tl_signal_new(class, "changed");
}

static void tl_hands_init(TlHands *self)
{
}

TlHands *tl_hands_new(TlSession *session, GtkWindow *window, GtkWidget *page)
{
    TlHands *self = g_object_new(TL_TYPE_HANDS, NULL);
    GtkEventController *events = gtk_event_controller_legacy_new();

    self->session = g_object_ref(session);
    self->window = window;
    self->page = page;
    gtk_event_controller_set_propagation_phase(events, GTK_PHASE_CAPTURE);
    tl_follow(events, "event", on_event, self);
    gtk_widget_add_controller(GTK_WIDGET(window), events);
    tl_follow(window, "notify::is-active", on_focus_changed, self);
    tl_follow(window, "notify::focus-widget", on_focus_changed, self);
    tl_follow(page, "map", look_for_gamepads, self);
    tl_follow(session, "status", steer, self);
    return self;
}
