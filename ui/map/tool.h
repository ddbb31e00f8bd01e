/*
 * The top layer of the map, which takes the pointer and keys. What it does not grab pans the map.
 * Emits "hint" when its hint changes, and "done" when it wants to be put away.
 */
#pragma once

#include "ui/document.h"
#include "ui/map/layer.h"

/* Pixels within which the pointer is on a thing. */
#define TL_REACH 10.0

#define TL_TYPE_MAP_TOOL (tl_map_tool_get_type())
G_DECLARE_DERIVABLE_TYPE(TlMapTool, tl_map_tool, TL, MAP_TOOL, TlMapLayer)

/* Only `click` is needed. A press that is grabbed but never dragged is a click too. */
struct _TlMapToolClass {
    TlMapLayerClass parent;

    void (*click)(TlMapTool *self, TlPoint pixel);
    void (*menu)(TlMapTool *self, TlPoint pixel);
    void (*hover)(TlMapTool *self, TlPoint pixel);
    gboolean (*grab)(TlMapTool *self, TlPoint pixel);
    void (*drag)(TlMapTool *self, TlPoint pixel);
    void (*drop)(TlMapTool *self);
    gboolean (*key)(TlMapTool *self, guint key, GdkModifierType modifiers);
    /* Forgets whatever is half done. */
    void (*reset)(TlMapTool *self);
};

/* Floating, and hidden until tl_map_set_tool(). */
gpointer tl_map_tool_new(GType type, ShumateViewport *viewport, TlDocument *document);

/* For the map. Escape gives up a drag or the tool, and Space clicks the middle of the map. */
gboolean tl_map_tool_press_key(TlMapTool *self, guint key, GdkModifierType modifiers);
void tl_map_tool_hover(TlMapTool *self, TlPoint pixel);
void tl_map_tool_reset(TlMapTool *self);
const char *tl_map_tool_get_hint(TlMapTool *self);

/* For the tools. */
TlDocument *tl_map_tool_get_document(gpointer tool);
TlLonLat tl_map_tool_place(gpointer tool, TlPoint pixel);
void tl_map_tool_finish(gpointer tool);

/* What to do next. `hint` must be static, or NULL. */
void tl_map_tool_set_hint(gpointer tool, const char *hint);

/* One pixel in the direction of an arrow key; zero for any other key. */
static inline TlPoint tl_arrow_key_direction(guint key)
{
    return (TlPoint){(key == GDK_KEY_Right) - (key == GDK_KEY_Left),
                     (key == GDK_KEY_Down) - (key == GDK_KEY_Up)};
}
