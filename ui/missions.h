/* What the window does with whole missions. */
#pragma once

#include "ui/shelf-view.h"

/* The list at the window's left. */
GtkWidget *tl_missions_view_new(TlDocument *document);

/* Of the open mission. */
void tl_missions_rename(gpointer document, const char *name);
void tl_missions_duplicate(TlDocument *document);
