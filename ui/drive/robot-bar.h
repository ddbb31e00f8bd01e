/* Stop, and how the robot is, above every mode. Nothing in it moves when an alarm comes. */
#pragma once

#include <gtk/gtk.h>

#include "ui/drive/session.h"

#define TL_TYPE_ROBOT_BAR (tl_robot_bar_get_type())
G_DECLARE_FINAL_TYPE(TlRobotBar, tl_robot_bar, TL, ROBOT_BAR, GtkBox)

GtkWidget *tl_robot_bar_new(TlSession *session);

/* What the robot is doing, in a word or two. */
const char *tl_robot_state_describe(TlSession *session);
