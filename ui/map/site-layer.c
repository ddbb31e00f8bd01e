#include "ui/map/site-layer.h"

#include "ui/map/lines.h"

/* In the order of drawing. */
static const TlInk INKS[] = {TL_INK_SELECTION, TL_INK_FIELD, TL_INK_FENCE, TL_INK_OBSTACLE};

#define HALO 4.0 /* pixels; so that a field shows on the darkest sensor map */

struct _TlSiteLayer {
    TlMapLayer parent;
    TlMapLines *lines[G_N_ELEMENTS(INKS)];
    gboolean is_tinted;
};

G_DEFINE_FINAL_TYPE(TlSiteLayer, tl_site_layer, TL_TYPE_MAP_LAYER)

TlInk tl_role_ink(TlRole role)
{
    if (role == TL_ROLE_FIELD)
        return TL_INK_FIELD;
    return role == TL_ROLE_OBSTACLE ? TL_INK_OBSTACLE : TL_INK_FENCE;
}

static void add_holes(TlMapLines *lines, const TlShape *field)
{
    for (guint r = 1; r < field->rings->len; r++) {
        const GArray *ring = field->rings->pdata[r];
        tl_map_lines_add(lines, (const TlLonLat *)ring->data, ring->len, TRUE);
    }
}

void tl_site_layer_show(TlSiteLayer *self, const TlSite *site, guint selection)
{
    for (guint i = 0; i < G_N_ELEMENTS(INKS); i++) {
        g_clear_pointer(&self->lines[i], tl_map_lines_free);
        self->lines[i] = tl_map_lines_new();
        for (guint s = 0; site != NULL && s < site->shapes->len; s++) {
            const TlShape *shape = tl_site_shape(site, s);
            if (INKS[i] == TL_INK_SELECTION ? s == selection : INKS[i] == tl_role_ink(shape->role))
                tl_map_lines_add_area(self->lines[i], shape->rings);
            else if (INKS[i] == TL_INK_OBSTACLE && shape->role == TL_ROLE_FIELD)
                add_holes(self->lines[i], shape);
        }
    }
    tl_map_layer_redraw(self);
}

void tl_site_layer_set_tinted(TlSiteLayer *self, gboolean is_tinted)
{
    self->is_tinted = is_tinted;
    tl_map_layer_redraw(self);
}

static void draw(TlMapLayer *layer, cairo_t *cr, const TlView *view)
{
    TlSiteLayer *self = TL_SITE_LAYER(layer);

    for (guint i = 0; i < G_N_ELEMENTS(INKS); i++) {
        if (INKS[i] == TL_INK_FIELD && !self->is_tinted) {
            tl_ink_line(cr, TL_INK_PAPER);
            cairo_set_line_width(cr, HALO);
            tl_map_lines_stroke(self->lines[i], cr, view);
            tl_ink_line(cr, INKS[i]);
            tl_map_lines_stroke(self->lines[i], cr, view);
        } else {
            tl_map_lines_draw(self->lines[i], cr, view, INKS[i]);
        }
    }
}

static void finalize(GObject *object)
{
    for (guint i = 0; i < G_N_ELEMENTS(INKS); i++)
        tl_map_lines_free(TL_SITE_LAYER(object)->lines[i]);
    G_OBJECT_CLASS(tl_site_layer_parent_class)->finalize(object);
}

static void tl_site_layer_class_init(TlSiteLayerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TL_MAP_LAYER_CLASS(class)->draw = draw;
}

static void tl_site_layer_init(TlSiteLayer *self)
{
    self->is_tinted = TRUE;
    tl_site_layer_show(self, NULL, TL_NO_SHAPE);
}

TlSiteLayer *tl_site_layer_new(ShumateViewport *viewport)
{
    return g_object_new(TL_TYPE_SITE_LAYER, "viewport", viewport, NULL);
}
