#include "ui/review/review-tool.h"

#include <glib/gi18n.h>

#include "ui/widgets.h"

#define GLYPH_REACH 20.0 /* pixels */

struct _TlReviewTool {
    TlMapTool parent;
    const TlReviewContext *context;
    gboolean is_adding;
    TlLonLat cursor; /* as it is drawn */
    TlMapLines *gap; /* the chosen one, or NULL */
};

G_DEFINE_FINAL_TYPE(TlReviewTool, tl_review_tool, TL_TYPE_MAP_TOOL)

void tl_review_tool_set_adding(TlReviewTool *self, gboolean is_adding)
{
    self->is_adding = is_adding;
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), is_adding ? "crosshair" : NULL);
    tl_map_tool_set_hint(self, is_adding ? _("Click where the target is") : NULL);
}

static void add_target(TlReviewTool *self, TlLonLat place)
{
    TlNotebook *edited = tl_desk_edit(self->context->desk);

    tl_notebook_add_mark(edited, TL_MARK_ADDED, place, "");
    if (tl_desk_commit(self->context->desk, edited))
        tl_spotlight_expect_target(self->context->spotlight, place);
    tl_map_tool_finish(self);
}

static void click(TlMapTool *tool, TlPoint pixel)
{
    TlReviewTool *self = TL_REVIEW_TOOL(tool);
    TlSpotlight *spotlight = self->context->spotlight;
    TlView view = tl_map_layer_get_view(self);
    TlLonLat place = tl_view_place(&view, pixel);

    if (spotlight->picture == NULL)
        return;
    if (self->is_adding) {
        add_target(self, place);
    } else if (spotlight->shown & TL_SHOW_CURSOR) {
        tl_spotlight_move_near(spotlight, place,
                               3 * TL_REACH / tl_view_resolution(&view, place.lat));
    } else if (spotlight->shown & TL_SHOW_TARGETS) {
        guint target = tl_pins_find(spotlight->picture->targets, &view, pixel, TL_REACH);
        tl_spotlight_choose_target(spotlight, target);
        if (target != TL_NONE)
            gtk_widget_activate_action(GTK_WIDGET(self), "review.page", "s", "targets");
    }
}

static void draw(TlMapLayer *layer, cairo_t *cr, const TlView *view)
{
    TlReviewTool *self = TL_REVIEW_TOOL(layer);
    const TlSpotlight *spotlight = self->context->spotlight;
    const TlReviewPicture *picture = spotlight->picture;

    if (picture == NULL)
        return;
    if (self->gap != NULL) {
        tl_ink_line(cr, TL_INK_SELECTION);
        tl_map_lines_stroke(self->gap, cr, view);
        tl_map_lines_draw(self->gap, cr, view, TL_INK_GAP);
    }
    if ((spotlight->shown & TL_SHOW_TARGETS) &&
        (spotlight->target != TL_NONE || spotlight->item != TL_NONE)) {
        const TlPin *pin = spotlight->target != TL_NONE
                               ? &g_array_index(picture->targets, TlPin, spotlight->target)
                               : &g_array_index(picture->items, TlPin, spotlight->item);
        tl_draw_glyph(cr, view, TL_GLYPH_CHOSEN, tl_view_locate_world(view, pin->world), 0);
    }
    if ((spotlight->shown & TL_SHOW_CURSOR) && tl_lonlat_is_valid(self->cursor))
        tl_draw_glyph(cr, view, TL_GLYPH_CURSOR, tl_view_locate(view, self->cursor), 0);
}

static void redraw_cursor(TlReviewTool *self)
{
    if (!tl_lonlat_is_valid(self->cursor))
        return;

    TlPoint world = tl_world_from_lonlat(self->cursor);
    tl_map_layer_redraw_box(
        self, tl_box_grown((TlBox){world, world}, GLYPH_REACH / tl_map_layer_get_view(self).scale));
}

static void on_moved(TlReviewTool *self, TlSpotlight *spotlight)
{
    redraw_cursor(self);
    self->cursor = tl_spotlight_get_cursor_place(spotlight);
    redraw_cursor(self);
}

static void on_changed(TlReviewTool *self, TlSpotlight *spotlight)
{
    g_clear_pointer(&self->gap, tl_map_lines_free);
    if (spotlight->gap != TL_NONE && (spotlight->shown & TL_SHOW_GAP)) {
        const TlReview *review = spotlight->picture->review;
        self->gap = tl_map_lines_new();
        tl_map_lines_add_polygon(
            self->gap, review->frame,
            g_array_index(review->coverage->gaps, TlCoverageGap, spotlight->gap).polygon);
    }
    tl_map_layer_redraw(self);
}

static void finalize(GObject *object)
{
    g_clear_pointer(&TL_REVIEW_TOOL(object)->gap, tl_map_lines_free);
    G_OBJECT_CLASS(tl_review_tool_parent_class)->finalize(object);
}

static void tl_review_tool_class_init(TlReviewToolClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TL_MAP_LAYER_CLASS(class)->draw = draw;
    TL_MAP_TOOL_CLASS(class)->click = click;
}

static void tl_review_tool_init(TlReviewTool *self)
{
    self->cursor = (TlLonLat){NAN, NAN};
}

TlReviewTool *tl_review_tool_new(const TlReviewContext *context)
{
    TlReviewTool *self =
        tl_map_tool_new(TL_TYPE_REVIEW_TOOL, tl_map_get_viewport(context->map), context->document);

    self->context = context;
    tl_follow(context->spotlight, "changed", on_changed, self);
    tl_follow(context->spotlight, "moved", on_moved, self);
    return self;
}
