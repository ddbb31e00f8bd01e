/* Adds a shape, a click a corner. */
#pragma once

#include "ui/map/tool.h"

#define TL_TYPE_DRAW_TOOL (tl_draw_tool_get_type())
G_DECLARE_FINAL_TYPE(TlDrawTool, tl_draw_tool, TL, DRAW_TOOL, TlMapTool)

void tl_draw_tool_set_role(TlDrawTool *self, TlRole role);

/* Emits "hint" whenever this changes. */
gboolean tl_draw_tool_has_corners(TlDrawTool *self);
void tl_draw_tool_take_back(TlDrawTool *self);
