/* The panel in which the operator says what each shape of a file is for. */
#pragma once

#include "ui/files/shapes.h"
#include "ui/window.h"

#define TL_TYPE_CHOOSER (tl_chooser_get_type())
G_DECLARE_FINAL_TYPE(TlChooser, tl_chooser, TL, CHOOSER, GtkBox)

/* `is_addition` says that the shapes are meant for the open mission. */
void tl_chooser_show(TlWindow *window, TlShapes *shapes, gboolean is_addition);
