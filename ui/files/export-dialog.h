/* Asks for the format, coordinate system and name of an export. */
#pragma once

#include "ui/window.h"

#define TL_TYPE_EXPORT_DIALOG (tl_export_dialog_get_type())
G_DECLARE_FINAL_TYPE(TlExportDialog, tl_export_dialog, TL, EXPORT_DIALOG, AdwMessageDialog)

/* Of the current plan, or else of the site alone. */
void tl_export_dialog_show(TlWindow *window, gboolean of_plan);
