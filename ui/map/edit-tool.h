/* Selects shapes, moves them, and moves, inserts and deletes their corners. */
#pragma once

#include "core/model/site-edit.h"
#include "ui/map/tool.h"

#define TL_TYPE_EDIT_TOOL (tl_edit_tool_get_type())
G_DECLARE_FINAL_TYPE(TlEditTool, tl_edit_tool, TL, EDIT_TOOL, TlMapTool)

/* As tl_map_tool_new(). */
TlEditTool *tl_edit_tool_new(ShumateViewport *viewport, TlDocument *document);

/* Marks a corner of the selected shape, as a click on it does. */
void tl_edit_tool_choose_corner(TlEditTool *self, TlCorner corner);

/* Of the selected shape. */
void tl_edit_tool_delete_corner(TlEditTool *self, TlCorner corner);
void tl_edit_tool_delete_shape(TlEditTool *self);
