/* How far the run has come, and Start, Pause and End. No button takes another's place. */
#pragma once

#include "ui/drive/context.h"

#define TL_TYPE_RUN_PANEL (tl_run_panel_get_type())
G_DECLARE_FINAL_TYPE(TlRunPanel, tl_run_panel, TL, RUN_PANEL, GtkBox)

GtkWidget *tl_run_panel_new(const TlDriveContext *context);
