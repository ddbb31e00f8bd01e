#include "ui/files/shapes-tool.h"

#include "ui/map/handles.h"
#include "ui/map/site-layer.h"
#include "ui/widgets.h"

#define DOT_RADIUS 3.5 /* pixels, of what is too small to draw */

struct _TlShapesTool {
    TlMapTool parent;
    TlShapes *shapes;
    guint marked;
};

static guint picked_signal;

G_DEFINE_FINAL_TYPE(TlShapesTool, tl_shapes_tool, TL_TYPE_MAP_TOOL)

static void draw_feature(TlShapesTool *self, cairo_t *cr, const TlView *view, guint index,
                         TlInk ink)
{
    const TlFeature *feature = tl_import_feature(self->shapes->import, index);
    const TlMapLines *lines = self->shapes->lines->pdata[index];

    tl_ink_line(cr, ink);
    if (tl_map_lines_length(lines, view) < 4 * DOT_RADIUS && feature->shape->rings->len > 0 &&
        tl_shape_ring(feature->shape, 0)->len > 0) {
        TlPoint dot = tl_view_locate(view, *tl_shape_corner(feature->shape, (TlCorner){0, 0}));

        if (tl_view_shows(view, dot, 4 * DOT_RADIUS))
            cairo_arc(cr, dot.x, dot.y, DOT_RADIUS + cairo_get_line_width(cr) / 2, 0, TL_TAU);
        cairo_fill(cr);
    } else if (feature->kind == TL_FEATURE_AREA) {
        tl_map_lines_draw(lines, cr, view, ink);
    } else {
        tl_map_lines_stroke(lines, cr, view);
    }
}

static void draw(TlMapLayer *layer, cairo_t *cr, const TlView *view)
{
    static const TlInk INKS[] = {TL_INK_LEFT_OUT, TL_INK_FIELD, TL_INK_FENCE, TL_INK_OBSTACLE};
    TlShapesTool *self = TL_SHAPES_TOOL(layer);
    const TlImport *import = self->shapes->import;

    if (self->marked != TL_NO_SHAPE)
        draw_feature(self, cr, view, self->marked, TL_INK_SELECTION);
    for (guint k = 0; k < G_N_ELEMENTS(INKS); k++) {
        for (guint i = 0; i < import->features->len; i++) {
            const TlFeature *feature = tl_import_feature(import, i);

            if (INKS[k] ==
                (feature->left_out ? TL_INK_LEFT_OUT : tl_role_ink(feature->shape->role)))
                draw_feature(self, cr, view, i, INKS[k]);
        }
    }
}

static void click(TlMapTool *tool, TlPoint pixel)
{
    TlShapesTool *self = TL_SHAPES_TOOL(tool);
    g_autoptr(TlSite) site = tl_shapes_as_site(self->shapes);
    TlView view = tl_map_layer_get_view(self);

    tl_shapes_tool_mark(self, tl_handle_at(site, TL_NO_SHAPE, &view, pixel).shape);
    if (self->marked != TL_NO_SHAPE)
        g_signal_emit(self, picked_signal, 0);
}

void tl_shapes_tool_mark(TlShapesTool *self, guint index)
{
    self->marked = index;
    tl_map_layer_redraw(self);
}

guint tl_shapes_tool_get_marked(TlShapesTool *self)
{
    return self->marked;
}

static void finalize(GObject *object)
{
    tl_shapes_unref(TL_SHAPES_TOOL(object)->shapes);
    G_OBJECT_CLASS(tl_shapes_tool_parent_class)->finalize(object);
}

static void tl_shapes_tool_class_init(TlShapesToolClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TL_MAP_LAYER_CLASS(class)->draw = draw;
    TL_MAP_TOOL_CLASS(class)->click = click;
    picked_signal = tl_signal_new(class, "picked");
}

static void tl_shapes_tool_init(TlShapesTool *self)
{
    self->marked = TL_NO_SHAPE;
}

TlShapesTool *tl_shapes_tool_new(ShumateViewport *viewport, TlDocument *document, TlShapes *shapes)
{
    TlShapesTool *self = tl_map_tool_new(TL_TYPE_SHAPES_TOOL, viewport, document);

    self->shapes = tl_shapes_ref(shapes);
    return self;
}
