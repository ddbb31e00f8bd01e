/* The check before a start, how the robot is to drive, and the simulator's controls. */
#pragma once

#include "ui/drive/context.h"

#define TL_TYPE_ROBOT_PAGE (tl_robot_page_get_type())
G_DECLARE_FINAL_TYPE(TlRobotPage, tl_robot_page, TL, ROBOT_PAGE, AdwBin)

GtkWidget *tl_robot_page_new(const TlDriveContext *context);
