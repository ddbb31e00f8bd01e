/* Describes a tile server, or removes one. */
#pragma once

#include "ui/window.h"

#define TL_TYPE_SOURCE_DIALOG (tl_source_dialog_get_type())
G_DECLARE_FINAL_TYPE(TlSourceDialog, tl_source_dialog, TL, SOURCE_DIALOG, AdwMessageDialog)

/* `index` is into the choices' sources, or TL_NO_WEB_SOURCE for a new one. */
void tl_source_dialog_show(TlWindow *window, guint index);
