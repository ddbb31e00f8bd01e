#include "ui/map/edit-tool.h"

#include <glib/gi18n.h>

#include "ui/map/handles.h"
#include "ui/widgets.h"

struct _TlEditTool {
    TlMapTool parent;
    TlHandle hovered;
    TlHandle held;
    TlLonLat grip; /* where the pointer took hold */

    /* The corner that Delete and the arrows act on. It lapses when its shape gains or loses one. */
    TlHandle chosen;
    guint chosen_among;

    AdwToast *undo_toast; /* weak; withdrawn once Undo would take back something else */
};

G_DEFINE_FINAL_TYPE(TlEditTool, tl_edit_tool, TL_TYPE_MAP_TOOL)

static TlHandle handle_at(TlEditTool *self, TlPoint pixel)
{
    TlDocument *document = tl_map_tool_get_document(self);
    const TlMission *mission = tl_document_get_mission(document);
    TlView view = tl_map_layer_get_view(self);

    if (mission == NULL)
        return (TlHandle){.shape = TL_NO_SHAPE};
    return tl_handle_at(mission->site, tl_document_get_selection(document), &view, pixel);
}

static gboolean has_chosen_corner(TlEditTool *self)
{
    TlDocument *document = tl_map_tool_get_document(self);
    const TlShape *shape = tl_document_get_shape(document);
    TlCorner corner = self->chosen.corner;

    return shape != NULL && self->chosen.kind == TL_HANDLE_CORNER &&
           self->chosen.shape == tl_document_get_selection(document) &&
           self->chosen_among == tl_shape_count_corners(shape) && corner.ring < shape->rings->len &&
           corner.index < tl_shape_ring(shape, corner.ring)->len;
}

void tl_edit_tool_choose_corner(TlEditTool *self, TlCorner corner)
{
    TlDocument *document = tl_map_tool_get_document(self);

    self->chosen = (TlHandle){TL_HANDLE_CORNER, tl_document_get_selection(document), corner};
    self->chosen_among = tl_shape_count_corners(tl_document_get_shape(document));
    tl_map_layer_redraw(self);
}

static void choose(TlEditTool *self, TlHandle handle)
{
    self->chosen.kind = TL_HANDLE_NONE;
    tl_document_select(tl_map_tool_get_document(self), handle.shape);
    if (handle.kind == TL_HANDLE_CORNER)
        tl_edit_tool_choose_corner(self, handle.corner);
    tl_map_layer_redraw(self);
}

/* The mission with the handle carried to `to`. A handle on an edge becomes the new corner. */
static TlMission *carry(TlEditTool *self, TlHandle *handle, TlLonLat to)
{
    TlMission *edited = tl_document_edit(tl_map_tool_get_document(self));
    TlShape *shape = tl_site_shape(edited->site, handle->shape);

    if (handle->kind == TL_HANDLE_CORNER) {
        *tl_shape_corner(shape, handle->corner) = to;
    } else if (handle->kind == TL_HANDLE_EDGE) {
        handle->kind = TL_HANDLE_CORNER;
        handle->corner.index++;
        g_array_insert_val(tl_shape_ring(shape, handle->corner.ring), handle->corner.index, to);
    } else {
        tl_shape_move(shape, handle->place, to);
    }
    return edited;
}

static gboolean grab(TlMapTool *tool, TlPoint pixel)
{
    TlEditTool *self = TL_EDIT_TOOL(tool);

    self->held = handle_at(self, pixel);
    self->grip = tl_map_tool_place(self, pixel);
    return self->held.kind != TL_HANDLE_NONE && self->held.kind != TL_HANDLE_INSIDE &&
           tl_lonlat_is_valid(self->held.place);
}

static void drag(TlMapTool *tool, TlPoint pixel)
{
    TlEditTool *self = TL_EDIT_TOOL(tool);
    TlView view = tl_map_layer_get_view(self);
    TlHandle handle = self->held;
    TlPoint offset =
        tl_point_sub(tl_view_locate(&view, handle.place), tl_view_locate(&view, self->grip));

    self->hovered.kind = TL_HANDLE_NONE;
    tl_document_preview(tl_map_tool_get_document(self),
                        carry(self, &handle, tl_view_place(&view, tl_point_add(pixel, offset))));
    choose(self, handle);
}

static void drop(TlMapTool *tool)
{
    TlDocument *document = tl_map_tool_get_document(tool);

    tl_document_commit(document, tl_mission_copy(tl_document_get_mission(document)));
}

static void insert_corner(TlEditTool *self, TlHandle edge)
{
    tl_document_commit(tl_map_tool_get_document(self), carry(self, &edge, edge.place));
    choose(self, edge);
}

static void click(TlMapTool *tool, TlPoint pixel)
{
    TlEditTool *self = TL_EDIT_TOOL(tool);
    TlHandle handle = handle_at(self, pixel);

    if (handle.kind == TL_HANDLE_EDGE)
        insert_corner(self, handle);
    else
        choose(self, handle);
}

static void hover(TlMapTool *tool, TlPoint pixel)
{
    static const char *const CURSORS[] = {"default", "pointer", "copy", "move", "default"};
    TlEditTool *self = TL_EDIT_TOOL(tool);
    TlHandleKind before = self->hovered.kind;

    self->hovered = handle_at(self, pixel);
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), CURSORS[self->hovered.kind]);
    if (before == TL_HANDLE_CORNER || self->hovered.kind == TL_HANDLE_CORNER)
        tl_map_layer_redraw(self);
}

void tl_edit_tool_delete_corner(TlEditTool *self, TlCorner corner)
{
    TlDocument *document = tl_map_tool_get_document(self);
    g_autoptr(TlMission) edited = tl_document_edit(document);
    g_autoptr(GError) error = NULL;

    if (tl_shape_remove_corner(tl_site_shape(edited->site, tl_document_get_selection(document)),
                               corner, &error))
        tl_document_commit(document, g_steal_pointer(&edited));
    else
        tl_toast(self, error->message);
}

static void forget_stale(TlEditTool *self)
{
    self->hovered.kind = TL_HANDLE_NONE;
    if (self->undo_toast != NULL)
        adw_toast_dismiss(self->undo_toast);
    g_clear_weak_pointer(&self->undo_toast);
}

static void step_back(TlEditTool *self)
{
    tl_document_step(tl_map_tool_get_document(self), -1);
}

void tl_edit_tool_delete_shape(TlEditTool *self)
{
    TlDocument *document = tl_map_tool_get_document(self);
    guint index = tl_document_get_selection(document);

    if (index == TL_NO_SHAPE)
        return;

    TlMission *edited = tl_document_edit(document);
    g_autofree char *title = tl_site_shape_title(edited->site, index);
    g_ptr_array_remove_index(edited->site->shapes, index);
    tl_document_select(document, TL_NO_SHAPE);
    tl_document_commit(document, edited);
    g_set_weak_pointer(&self->undo_toast, tl_toast_deleted(self, title));
    tl_follow(self->undo_toast, "button-clicked", step_back, self);
}

static void on_delete_corner(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TlEditTool *self = TL_EDIT_TOOL(widget);

    if (has_chosen_corner(self))
        tl_edit_tool_delete_corner(self, self->chosen.corner);
}

static void menu(TlMapTool *tool, TlPoint pixel)
{
    TlEditTool *self = TL_EDIT_TOOL(tool);
    TlHandle handle = handle_at(self, pixel);
    g_autoptr(GMenu) items = g_menu_new();

    choose(self, handle);
    if (handle.kind == TL_HANDLE_NONE)
        return;
    g_menu_append(items, _("Name, Role and _Corners"), "plan.show-shape");
    if (handle.kind == TL_HANDLE_CORNER)
        g_menu_append(items, _("_Delete Corner"), "tool.delete-corner");
    g_menu_append(items, _("Delete _Shape"), "plan.delete-shape");
    tl_pop_up(gtk_popover_menu_new_from_model(G_MENU_MODEL(items)), GTK_WIDGET(self),
              &(GdkRectangle){(int)pixel.x, (int)pixel.y, 1, 1});
}

/* Moves the chosen corner, or else the selected shape, by a pixel. */
static void nudge(TlEditTool *self, const TlShape *shape, TlPoint way)
{
    TlDocument *document = tl_map_tool_get_document(self);
    TlView view = tl_map_layer_get_view(self);
    TlHandle handle = {TL_HANDLE_MOVE, tl_document_get_selection(document),
                       .place = tl_view_place(&view, tl_view_centre(&view))};

    if (has_chosen_corner(self)) {
        handle = self->chosen;
        handle.place = *tl_shape_corner(shape, handle.corner);
    }
    if (tl_lonlat_is_valid(handle.place)) {
        TlPoint pixel = tl_point_add(tl_view_locate(&view, handle.place), way);
        tl_document_commit(document, carry(self, &handle, tl_view_place(&view, pixel)));
    }
}

static gboolean key(TlMapTool *tool, guint key, GdkModifierType modifiers)
{
    TlEditTool *self = TL_EDIT_TOOL(tool);
    const TlShape *shape = tl_document_get_shape(tl_map_tool_get_document(self));
    gboolean deletes =
        key == GDK_KEY_Delete || key == GDK_KEY_KP_Delete || key == GDK_KEY_BackSpace;
    TlPoint way = tl_arrow_key_direction(key);

    if (shape == NULL)
        return FALSE;
    if (deletes && has_chosen_corner(self))
        tl_edit_tool_delete_corner(self, self->chosen.corner);
    else if (deletes)
        tl_edit_tool_delete_shape(self);
    else if (key == GDK_KEY_Escape)
        choose(self, (TlHandle){.shape = TL_NO_SHAPE});
    else if ((way.x != 0 || way.y != 0) && (modifiers & GDK_CONTROL_MASK) != 0)
        nudge(self, shape, way);
    else
        return FALSE;
    return TRUE;
}

static void reset(TlMapTool *tool)
{
    TL_EDIT_TOOL(tool)->chosen.kind = TL_HANDLE_NONE;
    tl_document_preview(tl_map_tool_get_document(tool), NULL);
}

static void draw(TlMapLayer *layer, cairo_t *cr, const TlView *view)
{
    TlEditTool *self = TL_EDIT_TOOL(layer);
    const TlShape *shape = tl_document_get_shape(tl_map_tool_get_document(self));

    if (shape != NULL)
        tl_handles_draw(shape, cr, view);
    if (self->hovered.kind == TL_HANDLE_CORNER)
        tl_draw_glyph(cr, view, TL_GLYPH_CORNER, tl_view_locate(view, self->hovered.place), 0);
    if (has_chosen_corner(self))
        tl_draw_glyph(cr, view, TL_GLYPH_CHOSEN_CORNER,
                      tl_view_locate(view, *tl_shape_corner(shape, self->chosen.corner)), 0);
}

static void finalize(GObject *object)
{
    g_clear_weak_pointer(&TL_EDIT_TOOL(object)->undo_toast);
    G_OBJECT_CLASS(tl_edit_tool_parent_class)->finalize(object);
}

static void tl_edit_tool_class_init(TlEditToolClass *class)
{
    TlMapToolClass *tool = TL_MAP_TOOL_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "tool.delete-corner", NULL,
                                    on_delete_corner);
    TL_MAP_LAYER_CLASS(class)->draw = draw;
    tool->click = click;
    tool->menu = menu;
    tool->hover = hover;
    tool->grab = grab;
    tool->drag = drag;
    tool->drop = drop;
    tool->key = key;
    tool->reset = reset;
}

static void tl_edit_tool_init(TlEditTool *self)
{
}

TlEditTool *tl_edit_tool_new(ShumateViewport *viewport, TlDocument *document)
{
    TlEditTool *self = tl_map_tool_new(TL_TYPE_EDIT_TOOL, viewport, document);

    tl_follow(document, "changed", forget_stale, self);
    return self;
}
