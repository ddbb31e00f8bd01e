/*
 * Plan mode. A mode is a page of the window's panel: while it is the one shown, it puts its
 * layers, tools and legend on the map, and its actions on the window.
 */
#pragma once

#include "ui/plan/context.h"

#define TL_TYPE_PLAN_MODE (tl_plan_mode_get_type())
G_DECLARE_FINAL_TYPE(TlPlanMode, tl_plan_mode, TL, PLAN_MODE, GtkBox)

TlPlanMode *tl_plan_mode_new(TlDocument *document, TlReplanner *replanner, TlMap *map);

/* Takes back the last corner of a shape that is being drawn. FALSE where there is none. */
gboolean tl_plan_mode_undo(TlPlanMode *self);

/* Emits "drawing" when this changes. */
gboolean tl_plan_mode_can_undo(TlPlanMode *self);
