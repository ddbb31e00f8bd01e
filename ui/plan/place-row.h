/* One of the survey's places, with buttons to pick it on the map and to do without it. */
#pragma once

#include "ui/map/pick-tool.h"
#include "ui/plan/context.h"

GtkWidget *tl_place_row_new(const TlPlanContext *context, TlPick target);
