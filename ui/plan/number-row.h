/* One number of the open mission, with its errors beneath it. It is named after the key. */
#pragma once

#include "ui/plan/context.h"

#define TL_TYPE_NUMBER_ROW (tl_number_row_get_type())
G_DECLARE_FINAL_TYPE(TlNumberRow, tl_number_row, TL, NUMBER_ROW, AdwActionRow)

/* `owner` is the offset in TlMission of the struct that the parameter describes. */
GtkWidget *tl_number_row_new(const TlPlanContext *context, const TlParameter *parameter,
                             gsize owner);
