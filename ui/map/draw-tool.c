#include "ui/map/draw-tool.h"

#include <glib/gi18n.h>

#include "ui/map/lines.h"
#include "ui/map/site-layer.h"
#include "ui/widgets.h"

struct _TlDrawTool {
    TlMapTool parent;
    TlRole role;
    GArray *corners; /* of TlLonLat */
    TlLonLat next;   /* under the pointer */
};

G_DEFINE_FINAL_TYPE(TlDrawTool, tl_draw_tool, TL_TYPE_MAP_TOOL)

static TlLonLat corner(TlDrawTool *self, guint index)
{
    return g_array_index(self->corners, TlLonLat, index);
}

static void update(TlDrawTool *self)
{
    static const char *const FIRST[] = {
        [TL_ROLE_FIELD] = N_("Click the first corner of the field"),
        [TL_ROLE_OBSTACLE] = N_("Click the first corner of the obstacle"),
        [TL_ROLE_FENCE] = N_("Click the first corner of the fence that the rig must stay inside"),
    };

    if (self->corners->len == 0)
        tl_map_tool_set_hint(self, _(FIRST[self->role]));
    else if (self->corners->len < 3)
        tl_map_tool_set_hint(self, _("Click the next corner; Backspace takes one back"));
    else
        tl_map_tool_set_hint(self, _("Click the first corner or press Enter to finish"));
    tl_map_layer_redraw(self);
}

void tl_draw_tool_set_role(TlDrawTool *self, TlRole role)
{
    self->role = role;
    update(self);
}

gboolean tl_draw_tool_has_corners(TlDrawTool *self)
{
    return self->corners->len > 0;
}

void tl_draw_tool_take_back(TlDrawTool *self)
{
    if (self->corners->len > 0)
        g_array_set_size(self->corners, self->corners->len - 1);
    update(self);
}

static void finish(TlDrawTool *self)
{
    TlDocument *document = tl_map_tool_get_document(self);

    if (self->corners->len < 3) {
        tl_toast(self, _("A shape needs at least three corners"));
        return;
    }

    TlMission *edited = tl_document_edit(document);
    TlShape *shape = tl_shape_new(self->role, NULL);
    guint index = edited->site->shapes->len;
    tl_shape_add_ring(shape, (const TlLonLat *)self->corners->data, self->corners->len);
    g_ptr_array_add(edited->site->shapes, shape);
    tl_document_commit(document, edited);
    tl_map_tool_finish(self);
    tl_document_select(document, index);
}

static gboolean is_on_corner(TlDrawTool *self, guint index, TlPoint pixel, double reach)
{
    TlView view = tl_map_layer_get_view(self);

    return index < self->corners->len &&
           tl_point_distance(tl_view_locate(&view, corner(self, index)), pixel) <= reach;
}

static void click(TlMapTool *tool, TlPoint pixel)
{
    TlDrawTool *self = TL_DRAW_TOOL(tool);

    self->next = tl_map_tool_place(self, pixel);
    /* The last corner again is the second half of a double click. */
    if (!is_on_corner(self, 0, pixel, self->corners->len < 3 ? TL_REACH / 3 : TL_REACH) &&
        !is_on_corner(self, self->corners->len - 1, pixel, TL_REACH / 3)) {
        g_array_append_val(self->corners, self->next);
        update(self);
    } else if (self->corners->len > 1) {
        finish(self);
    }
}

static void menu(TlMapTool *tool, TlPoint pixel)
{
    if (tl_draw_tool_has_corners(TL_DRAW_TOOL(tool)))
        finish(TL_DRAW_TOOL(tool));
}

static void hover(TlMapTool *tool, TlPoint pixel)
{
    TlDrawTool *self = TL_DRAW_TOOL(tool);

    if (self->corners->len == 0)
        return;
    self->next = self->corners->len >= 3 && is_on_corner(self, 0, pixel, TL_REACH)
                     ? corner(self, 0)
                     : tl_map_tool_place(self, pixel);
    tl_map_layer_redraw(self);
}

static gboolean key(TlMapTool *tool, guint key, GdkModifierType modifiers)
{
    if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter)
        finish(TL_DRAW_TOOL(tool));
    else if (key == GDK_KEY_BackSpace || key == GDK_KEY_Delete)
        tl_draw_tool_take_back(TL_DRAW_TOOL(tool));
    else
        return FALSE;
    return TRUE;
}

static void reset(TlMapTool *tool)
{
    g_array_set_size(TL_DRAW_TOOL(tool)->corners, 0);
    update(TL_DRAW_TOOL(tool));
}

static void draw(TlMapLayer *layer, cairo_t *cr, const TlView *view)
{
    TlDrawTool *self = TL_DRAW_TOOL(layer);
    guint count = self->corners->len;

    if (count == 0)
        return;

    g_autoptr(GArray) outline = g_array_copy(self->corners);
    g_autoptr(TlMapLines) lines = tl_map_lines_new();
    g_array_append_val(outline, self->next);
    tl_map_lines_add(lines, (const TlLonLat *)outline->data, outline->len, FALSE);
    tl_map_lines_draw(lines, cr, view, tl_role_ink(self->role));
    for (guint i = 0; i < count; i++) {
        tl_draw_edge_length(cr, view, corner(self, i), g_array_index(outline, TlLonLat, i + 1));
        tl_draw_glyph(cr, view, i == 0 && count >= 3 ? TL_GLYPH_CHOSEN_CORNER : TL_GLYPH_CORNER,
                      tl_view_locate(view, corner(self, i)), 0);
    }
}

static void finalize(GObject *object)
{
    g_array_unref(TL_DRAW_TOOL(object)->corners);
    G_OBJECT_CLASS(tl_draw_tool_parent_class)->finalize(object);
}

static void tl_draw_tool_class_init(TlDrawToolClass *class)
{
    TlMapToolClass *tool = TL_MAP_TOOL_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    TL_MAP_LAYER_CLASS(class)->draw = draw;
    tool->click = click;
    tool->menu = menu;
    tool->hover = hover;
    tool->key = key;
    tool->reset = reset;
}

static void tl_draw_tool_init(TlDrawTool *self)
{
    self->corners = g_array_new(FALSE, FALSE, sizeof(TlLonLat));
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), "crosshair");
}
