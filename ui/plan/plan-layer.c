#include "ui/plan/plan-layer.h"

struct _TlPlanLayer {
    TlMapLayer parent;
    TlPlanPicture *picture;
};

G_DEFINE_FINAL_TYPE(TlPlanLayer, tl_plan_layer, TL_TYPE_MAP_LAYER)

void tl_plan_layer_show(TlPlanLayer *self, TlPlanPicture *picture)
{
    if (picture == self->picture)
        return;
    g_clear_pointer(&self->picture, tl_plan_picture_unref);
    self->picture = picture != NULL ? tl_plan_picture_ref(picture) : NULL;
    tl_map_layer_redraw(self);
}

static void draw(TlMapLayer *layer, cairo_t *cr, const TlView *view)
{
    if (TL_PLAN_LAYER(layer)->picture != NULL)
        tl_plan_picture_draw(TL_PLAN_LAYER(layer)->picture, cr, view);
}

static void finalize(GObject *object)
{
    g_clear_pointer(&TL_PLAN_LAYER(object)->picture, tl_plan_picture_unref);
    G_OBJECT_CLASS(tl_plan_layer_parent_class)->finalize(object);
}

static void tl_plan_layer_class_init(TlPlanLayerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TL_MAP_LAYER_CLASS(class)->draw = draw;
}

static void tl_plan_layer_init(TlPlanLayer *self)
{
    tl_map_layer_use_threads(self);
}

TlPlanLayer *tl_plan_layer_new(ShumateViewport *viewport)
{
    return g_object_new(TL_TYPE_PLAN_LAYER, "viewport", viewport, NULL);
}
