/* The mission's runs, the newest first, and what happened in the one that is chosen. */
#pragma once

#include "ui/drive/context.h"

#define TL_TYPE_RUNS_PAGE (tl_runs_page_get_type())
G_DECLARE_FINAL_TYPE(TlRunsPage, tl_runs_page, TL, RUNS_PAGE, GtkBox)

GtkWidget *tl_runs_page_new(const TlDriveContext *context);
