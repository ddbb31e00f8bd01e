/*
 * Drives the robot from the keyboard or a gamepad, for as long as a dead-man control is held:
 * Shift, or either shoulder button. Emits "changed".
 */
#pragma once

#include <gtk/gtk.h>

#include "ui/drive/session.h"

#define TL_TYPE_HANDS (tl_hands_get_type())
G_DECLARE_FINAL_TYPE(TlHands, tl_hands, TL, HANDS, GObject)

/* They drive only while `page` is on show, and `window` has the focus. Both are borrowed. */
TlHands *tl_hands_new(TlSession *session, GtkWindow *window, GtkWidget *page);

/* m/s. */
void tl_hands_set_top_speed(TlHands *self, double speed);

gboolean tl_hands_are_driving(TlHands *self);

/* Whether a control is held that has to be let go first. */
gboolean tl_hands_are_spent(TlHands *self);

/* NULL where there is none. */
const char *tl_hands_get_gamepad(TlHands *self);

/* What a gamepad reports, with the codes of linux/input-event-codes.h. */
void tl_hands_take_button(TlHands *self, guint button, gboolean is_down);
void tl_hands_take_axis(TlHands *self, guint axis, double value);
void tl_hands_lose_gamepad(TlHands *self);
