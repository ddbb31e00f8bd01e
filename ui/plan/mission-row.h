/* A number row for one number of the open mission. */
#pragma once

#include "ui/plan/context.h"

/* `owner` is the offset in TlMission of the struct that the parameter describes. */
GtkWidget *tl_mission_row_new(const TlPlanContext *context, const TlParameter *parameter,
                              gsize owner);
