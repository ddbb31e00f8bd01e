#include "ui/drive/swath-layer.h"

#include "ui/map/ink.h"
#include "ui/widgets.h"

#define STRIP 24       /* crossbars; short strips can be skipped when out of view */
#define LEAST_STEP 2.0 /* pixels */

/* In the world. */
typedef struct {
    TlPoint left, right;
} Bar;

/* Crossbars in a row that were swept in one direction. */
typedef struct {
    guint first, count;
    int way;
    TlBox box;
} Strip;

/* Of one trail. */
typedef struct {
    GArray *bars, *strips;
} Ribbon;

struct _TlSwathLayer {
    TlMapLayer parent;
    GArray *ribbons;
    TlInk ink;
};

G_DEFINE_FINAL_TYPE(TlSwathLayer, tl_swath_layer, TL_TYPE_MAP_LAYER)

static void ribbon_clear(gpointer ribbon)
{
    g_array_unref(((Ribbon *)ribbon)->bars);
    g_array_unref(((Ribbon *)ribbon)->strips);
}

static void include(TlBox *box, const Bar *bar)
{
    tl_box_include(box, bar->left);
    tl_box_include(box, bar->right);
}

static void extend(Ribbon *ribbon, const TlCrossbar *crossbar, TlBox *changed)
{
    Bar bar = {tl_world_from_lonlat(crossbar->left), tl_world_from_lonlat(crossbar->right)};
    guint index = ribbon->bars->len;
    double beside = index > 0 ? g_array_index(ribbon->bars, Bar, 0).left.x : bar.left.x;

    /* A field on the 180th meridian runs on past the world's edge. */
    bar.left.x += round(beside - bar.left.x);
    bar.right.x += round(beside - bar.right.x);
    g_array_append_val(ribbon->bars, bar);
    if (crossbar->way == 0)
        return;

    GArray *strips = ribbon->strips;
    Strip *strip = strips->len > 0 ? &g_array_index(strips, Strip, strips->len - 1) : NULL;
    if (strip == NULL || strip->first + strip->count != index || strip->way != crossbar->way ||
        strip->count == STRIP) {
        g_array_append_vals(strips, &(Strip){index - 1, 1, crossbar->way, TL_BOX_EMPTY}, 1);
        strip = &g_array_index(strips, Strip, strips->len - 1);
        include(&strip->box, &g_array_index(ribbon->bars, Bar, index - 1));
    }
    strip->count++;
    include(&strip->box, &bar);
    tl_box_include_box(changed, strip->box);
}

static void on_grew(TlSwathLayer *self, TlRecord *record)
{
    const GPtrArray *trails = tl_record_get_trails(record);
    TlBox changed = TL_BOX_EMPTY;

    for (guint i = 0; i < self->ribbons->len; i++) {
        const GArray *crossbars = tl_trail_get_crossbars(trails->pdata[i]);
        Ribbon *ribbon = &g_array_index(self->ribbons, Ribbon, i);

        while (ribbon->bars->len < crossbars->len)
            extend(ribbon, &g_array_index(crossbars, TlCrossbar, ribbon->bars->len), &changed);
    }
    if (!tl_box_is_empty(changed))
        tl_map_layer_redraw_box(self, changed);
}

static void on_loaded(TlSwathLayer *self, TlRecord *record)
{
    g_array_set_size(self->ribbons, 0);
    while (self->ribbons->len < tl_record_get_trails(record)->len) {
        Ribbon ribbon = {g_array_new(FALSE, FALSE, sizeof(Bar)),
                         g_array_new(FALSE, FALSE, sizeof(Strip))};
        g_array_append_val(self->ribbons, ribbon);
    }
    self->ink = tl_record_is_simulated(record) ? TL_INK_SIMULATED : TL_INK_SWEPT;
    on_grew(self, record);
    tl_map_layer_redraw(self);
}

/* All strips wind the same way, so one fill paints where they overlap no darker than elsewhere. */
static void trace(const Strip *strip, const Bar *bars, cairo_t *cr, const TlView *view)
{
    TlPoint origin = tl_view_world_origin(view, strip->box.min.x);
    TlBox box = {tl_point_step(origin, strip->box.min, view->scale),
                 tl_point_step(origin, strip->box.max, view->scale)};
    TlPoint back[STRIP];
    guint count = 0;

    if (!tl_box_meets(box, tl_view_box(view, 1)))
        return;

    double pitch = view->scale * fmax(tl_point_distance(bars[0].left, bars[1].left),
                                      tl_point_distance(bars[0].right, bars[1].right));
    guint stride = (guint)CLAMP(LEAST_STEP / pitch, 1, STRIP / 6.0);
    cairo_new_sub_path(cr);
    for (guint i = 0; i < strip->count - 1 + stride; i += stride) {
        const Bar *bar = &bars[MIN(i, strip->count - 1)];
        TlPoint out = tl_point_step(origin, strip->way > 0 ? bar->left : bar->right, view->scale);

        back[count++] = tl_point_step(origin, strip->way > 0 ? bar->right : bar->left, view->scale);
        cairo_line_to(cr, out.x, out.y);
    }
    for (; count > 0; count--)
        cairo_line_to(cr, back[count - 1].x, back[count - 1].y);
    cairo_close_path(cr);
}

static void draw(TlMapLayer *layer, cairo_t *cr, const TlView *view)
{
    TlSwathLayer *self = TL_SWATH_LAYER(layer);

    for (guint i = 0; i < self->ribbons->len; i++) {
        const Ribbon *ribbon = &g_array_index(self->ribbons, Ribbon, i);

        for (guint k = 0; k < ribbon->strips->len; k++) {
            const Strip *strip = &g_array_index(ribbon->strips, Strip, k);
            trace(strip, &g_array_index(ribbon->bars, Bar, strip->first), cr, view);
        }
    }
    tl_ink_fill(cr, self->ink);
    cairo_fill(cr);
}

static void finalize(GObject *object)
{
    g_array_unref(TL_SWATH_LAYER(object)->ribbons);
    G_OBJECT_CLASS(tl_swath_layer_parent_class)->finalize(object);
}

static void tl_swath_layer_class_init(TlSwathLayerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TL_MAP_LAYER_CLASS(class)->draw = draw;
}

static void tl_swath_layer_init(TlSwathLayer *self)
{
    tl_map_layer_use_threads(self);
    self->ribbons = g_array_new(FALSE, FALSE, sizeof(Ribbon));
    g_array_set_clear_func(self->ribbons, ribbon_clear);
}

GtkWidget *tl_swath_layer_new(ShumateViewport *viewport, TlRecord *record)
{
    TlSwathLayer *self = g_object_new(TL_TYPE_SWATH_LAYER, "viewport", viewport, NULL);

    tl_follow(record, "loaded", on_loaded, self);
    tl_follow(record, "grew", on_grew, self);
    return GTK_WIDGET(self);
}
