/* Starts the simulator, or calls a robot. */
#pragma once

#include "ui/drive/context.h"

#define TL_TYPE_CONNECT_PAGE (tl_connect_page_get_type())
G_DECLARE_FINAL_TYPE(TlConnectPage, tl_connect_page, TL, CONNECT_PAGE, AdwBin)

GtkWidget *tl_connect_page_new(const TlDriveContext *context);
