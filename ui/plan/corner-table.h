/* The corners of the selected shape, to read, type and paste. */
#pragma once

#include "ui/plan/context.h"

#define TL_TYPE_CORNER_TABLE (tl_corner_table_get_type())
G_DECLARE_FINAL_TYPE(TlCornerTable, tl_corner_table, TL, CORNER_TABLE, GtkBox)

GtkWidget *tl_corner_table_new(const TlPlanContext *context);
