#include "ui/map/grid-layer.h"

#include <glib/gi18n.h>

#include "core/geo/utm.h"
#include "ui/map/ink.h"
#include "ui/units.h"

#define WIDEST_CELL 150.0 /* pixels */
#define LONGEST_STEP 1e4  /* m; coarser grids would run far out of their zone */

struct _TlGridLayer {
    TlMapLayer parent;
    int zone;    /* 0 for a grid of degrees */
    double step; /* m, or degrees */
};

G_DEFINE_FINAL_TYPE(TlGridLayer, tl_grid_layer, TL_TYPE_MAP_LAYER)

char *tl_grid_layer_update(TlGridLayer *self)
{
    TlView view = tl_map_layer_get_view(self);
    TlLonLat centre = tl_view_place(&view, tl_view_centre(&view));
    double step = tl_round_length(WIDEST_CELL / tl_view_resolution(&view, centre.lat));
    TlUtm zone = {0};

    if (step > LONGEST_STEP || !tl_utm_from_lonlat(centre, &zone))
        step = tl_round_length(WIDEST_CELL * 360 / view.scale);
    if (step != self->step || zone.zone != self->zone)
        tl_map_layer_redraw(self);
    self->step = step;
    self->zone = zone.zone;
    if (zone.zone == 0)
        return g_strdup_printf(_("Grid %g°"), step);

    g_autofree char *length = tl_format_round_length(step);
    return g_strdup_printf(_("UTM grid %s"), length);
}

/* In the grid's own units, which for degrees run on past ±180. */
static TlPoint to_grid(TlGridLayer *self, const TlView *view, TlPoint pixel)
{
    TlLonLat place = tl_view_place(view, pixel);

    if (self->zone != 0)
        return tl_utm_project(self->zone, place);
    return (TlPoint){((view->origin.x + pixel.x) / view->scale - 0.5) * 360, place.lat};
}

static TlPoint to_pixel(TlGridLayer *self, const TlView *view, double x, double y)
{
    return tl_view_locate(view, self->zone != 0 ? tl_utm_unproject(self->zone, (TlPoint){x, y})
                                                : (TlLonLat){x, y});
}

static void draw(TlMapLayer *layer, cairo_t *cr, const TlView *view)
{
    TlGridLayer *self = TL_GRID_LAYER(layer);
    TlBox box = TL_BOX_EMPTY;
    double step = self->step;

    for (int i = 0; i < 4; i++)
        tl_box_include(&box, to_grid(self, view,
                                     (TlPoint){i & 1 ? view->width : 0, i & 2 ? view->height : 0}));

    TlPoint first = {floor(box.min.x / step), floor(box.min.y / step)};
    double columns = box.max.x / step - first.x, rows = box.max.y / step - first.y;
    /* For a moment after a leap in zoom, the step is still the old one. */
    if (!(columns < view->width && rows < view->height))
        return;

    tl_ink_line(cr, TL_INK_GRID);
    for (int row = 0; row <= rows; row++) {
        for (int column = 0; column <= columns; column++) {
            double x = (first.x + column) * step, y = (first.y + row) * step;
            const TlPoint ends[] = {to_pixel(self, view, x + step, y), to_pixel(self, view, x, y),
                                    to_pixel(self, view, x, y + step)};
            for (guint i = 0; i < G_N_ELEMENTS(ends); i++)
                cairo_line_to(cr, ends[i].x, ends[i].y);
            cairo_stroke(cr);
        }
    }
}

static void tl_grid_layer_class_init(TlGridLayerClass *class)
{
    TL_MAP_LAYER_CLASS(class)->draw = draw;
}

static void tl_grid_layer_init(TlGridLayer *self)
{
}
