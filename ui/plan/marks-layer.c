#include "ui/plan/marks-layer.h"

#include "core/base/error.h"
#include "ui/map/pick-tool.h"
#include "ui/widgets.h"

struct _TlMarksLayer {
    TlMapLayer parent;
    TlDocument *document;
    TlReplanner *replanner;
};

G_DEFINE_FINAL_TYPE(TlMarksLayer, tl_marks_layer, TL_TYPE_MAP_LAYER)

static void draw(TlMapLayer *layer, cairo_t *cr, const TlView *view)
{
    TlMarksLayer *self = TL_MARKS_LAYER(layer);
    const TlMission *mission = tl_document_get_mission(self->document);
    TlGeoPose pose;
    TlLonLat fault;

    for (TlPick pick = 0; mission != NULL && pick <= TL_PICK_END; pick++) {
        if (tl_pick_get(&mission->survey, pick, &pose))
            tl_draw_pick(cr, view, mission->site, pick, pose);
    }
    if (tl_error_get_place(tl_replanner_get_error(self->replanner), &fault.lon, &fault.lat))
        tl_draw_glyph(cr, view, TL_GLYPH_FAULT, tl_view_locate(view, fault), 0);
}

static void tl_marks_layer_class_init(TlMarksLayerClass *class)
{
    TL_MAP_LAYER_CLASS(class)->draw = draw;
}

static void tl_marks_layer_init(TlMarksLayer *self)
{
}

TlMarksLayer *tl_marks_layer_new(ShumateViewport *viewport, TlDocument *document,
                                 TlReplanner *replanner)
{
    TlMarksLayer *self = g_object_new(TL_TYPE_MARKS_LAYER, "viewport", viewport, NULL);

    self->document = document;
    self->replanner = replanner;
    tl_follow(replanner, "changed", tl_map_layer_redraw, self);
    return self;
}
