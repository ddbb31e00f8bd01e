/* Downloads the area round the open mission from the chosen server, after saying how much it is. */
#pragma once

#include "ui/window.h"

#define TL_TYPE_DOWNLOAD_DIALOG (tl_download_dialog_get_type())
G_DECLARE_FINAL_TYPE(TlDownloadDialog, tl_download_dialog, TL, DOWNLOAD_DIALOG, AdwMessageDialog)

/* Where there is nothing to download, or no source that allows it, it says so instead. */
void tl_download_dialog_show(TlWindow *window);
