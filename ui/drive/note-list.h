/* A box of lines of plain text, each with a sign for how grave it is. */
#pragma once

#include <gtk/gtk.h>

#include "core/link/link.h"

/* `index` is at most one past the last. */
void tl_note_list_set(GtkBox *list, guint index, TlSeverity severity, const char *text);

/* Leaves the first `count`. */
void tl_note_list_cut(GtkBox *list, guint count);
