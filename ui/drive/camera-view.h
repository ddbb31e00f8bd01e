/* What the robot's camera sees. Pictures are asked for only while it is on show. */
#pragma once

#include "ui/drive/context.h"

#define TL_TYPE_CAMERA_VIEW (tl_camera_view_get_type())
G_DECLARE_FINAL_TYPE(TlCameraView, tl_camera_view, TL, CAMERA_VIEW, GtkBox)

GtkWidget *tl_camera_view_new(const TlDriveContext *context);
