/* Shows the shapes of a file in the inks of their roles. Emits "picked" on a click on one. */
#pragma once

#include "ui/files/shapes.h"
#include "ui/map/tool.h"

#define TL_TYPE_SHAPES_TOOL (tl_shapes_tool_get_type())
G_DECLARE_FINAL_TYPE(TlShapesTool, tl_shapes_tool, TL, SHAPES_TOOL, TlMapTool)

/* As tl_map_tool_new(). */
TlShapesTool *tl_shapes_tool_new(ShumateViewport *viewport, TlDocument *document, TlShapes *shapes);

/* The feature that is highlighted, or TL_NO_SHAPE. */
void tl_shapes_tool_mark(TlShapesTool *self, guint index);
guint tl_shapes_tool_get_marked(TlShapesTool *self);
