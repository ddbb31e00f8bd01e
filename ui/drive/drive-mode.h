/* Drive mode. It takes its turn on the map as Plan mode does, but its rig shows in every mode. */
#pragma once

#include "ui/drive/context.h"

#define TL_TYPE_DRIVE_MODE (tl_drive_mode_get_type())
G_DECLARE_FINAL_TYPE(TlDriveMode, tl_drive_mode, TL, DRIVE_MODE, GtkBox)

TlDriveMode *tl_drive_mode_new(TlWindow *window);
const TlDriveContext *tl_drive_mode_get_context(TlDriveMode *self);
