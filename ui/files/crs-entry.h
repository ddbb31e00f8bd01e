/* An entry for a coordinate system, which names what was typed. Emits "changed". */
#pragma once

#include <gtk/gtk.h>

#define TL_TYPE_CRS_ENTRY (tl_crs_entry_get_type())
G_DECLARE_FINAL_TYPE(TlCrsEntry, tl_crs_entry, TL, CRS_ENTRY, GtkBox)

/* As tl_crs_new() takes it, or NULL while the text is no system. */
const char *tl_crs_entry_get(TlCrsEntry *self);
