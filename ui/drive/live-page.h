/* The robot's figures, each with its strip chart. */
#pragma once

#include "ui/drive/context.h"

#define TL_TYPE_LIVE_PAGE (tl_live_page_get_type())
G_DECLARE_FINAL_TYPE(TlLivePage, tl_live_page, TL, LIVE_PAGE, AdwBin)

GtkWidget *tl_live_page_new(const TlDriveContext *context);
