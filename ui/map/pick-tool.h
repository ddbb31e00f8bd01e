/* Sets one of the survey's places by clicking the map. */
#pragma once

#include "ui/map/ink.h"
#include "ui/map/tool.h"

typedef enum {
    TL_PICK_EDGE,
    TL_PICK_ANCHOR,
    TL_PICK_START,
    TL_PICK_END,
} TlPick;

#define TL_TYPE_PICK_TOOL (tl_pick_tool_get_type())
G_DECLARE_FINAL_TYPE(TlPickTool, tl_pick_tool, TL, PICK_TOOL, TlMapTool)

void tl_pick_tool_set_target(TlPickTool *self, TlPick target);

/* Whether the survey uses that place, and where it is. Edge and anchor have no heading. */
gboolean tl_pick_get(const TlSurvey *survey, TlPick target, TlGeoPose *pose);

/* NULL makes the survey do without. */
void tl_pick_set(TlSurvey *survey, TlPick target, const TlGeoPose *pose);

/* Shows what was picked; for an edge, the one nearest to the pose. */
void tl_draw_pick(cairo_t *cr, const TlView *view, const TlSite *site, TlPick target,
                  TlGeoPose pose);
