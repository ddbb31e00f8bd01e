#include "core/report/pdf/plot.h"

#include <glib/gi18n-lib.h>

#include "core/base/number.h"
#include "core/model/bounds.h"

#define GUTTER 15.0    /* for the labels of ticks */
#define FURNITURE 50.0 /* below the map: ticks, scale bar and north arrow */
#define LEAST_HEIGHT 170.0
#define MOST_HEIGHT 560.0
#define MARGIN 14.0    /* inside the frame */
#define LEAST_SPAN 2.0 /* m */
#define TICK_SPACING 44.0
#define SHORTEST_STEP 0.1 /* points; less than half the thinnest line */
#define MOST_VERTICES 40000
#define PICTURE_SCALE 4.0 /* pixels to the point */

int tl_step_decimals(double step)
{
    return (int)CLAMP(-floor(log10(step) + 1e-9), 0, 12);
}

/* Over one survey the projection is as good as linear. */
static cairo_matrix_t fit_projection(const TlProjection *projection, TlPoint centre)
{
    TlPoint at = tl_projection_from_frame(projection, centre);
    TlPoint east =
        tl_point_sub(tl_projection_from_frame(projection, (TlPoint){centre.x + 1, centre.y}), at);
    TlPoint north =
        tl_point_sub(tl_projection_from_frame(projection, (TlPoint){centre.x, centre.y + 1}), at);
    cairo_matrix_t matrix = {east.x, east.y, north.x, north.y, at.x, at.y};

    cairo_matrix_translate(&matrix, -centre.x, -centre.y);
    return matrix;
}

static TlBox transform_box(const cairo_matrix_t *matrix, TlBox box)
{
    TlBox result = TL_BOX_EMPTY;

    for (guint i = 0; i < 4; i++) {
        TlPoint corner = {i & 1 ? box.max.x : box.min.x, i & 2 ? box.max.y : box.min.y};

        cairo_matrix_transform_point(matrix, &corner.x, &corner.y);
        tl_box_include(&result, corner);
    }
    return result;
}

static double diagonal(TlBox box)
{
    return tl_point_distance(box.min, box.max);
}

/* A distant fence or known item would shrink the survey to a dot. */
static void include_if_near(TlBox *box, TlBox core, TlBox other)
{
    TlBox both = core;

    tl_box_include_box(&both, other);
    if (diagonal(both) <= 1.5 * diagonal(core) + 10)
        tl_box_include_box(box, other);
}

static TlBox ground_of(const TlReview *review)
{
    const TlSite *site = review->mission->site;
    TlBox core = review->bounds;

    if (review->map != NULL)
        tl_box_include_box(&core, tl_grid_bounds(review->map->grid));
    for (guint i = 0; review->coverage != NULL && i < review->coverage->target->len; i++)
        tl_box_include_box(&core, tl_polygon_bounds(review->coverage->target->pdata[i]));
    if (tl_box_is_empty(core))
        return core;

    TlBox box = core;
    g_autoptr(TlRegion) fence = tl_mission_fence(review->mission, review->frame);
    if (fence != NULL)
        include_if_near(&box, core, tl_region_bounds(fence));
    for (guint i = 0; i < site->shapes->len; i++) {
        g_autoptr(TlPolygon) polygon = tl_shape_to_polygon(tl_site_shape(site, i), review->frame);
        include_if_near(&box, core, tl_polygon_bounds(polygon));
    }
    for (guint i = 0; i < review->targets->len; i++) {
        TlPoint at = g_array_index(review->targets, TlTarget, i).at;
        include_if_near(&box, core, (TlBox){at, at});
    }
    for (guint i = 0; i < review->matches->len; i++) {
        TlPoint at = g_array_index(review->matches, TlMatch, i).at;
        include_if_near(&box, core, (TlBox){at, at});
    }
    return diagonal(box) < LEAST_SPAN ? tl_box_grown(box, LEAST_SPAN / 2) : box;
}

TlPlot *tl_plot_new(TlSheet *sheet, const TlReview *review, const TlProjection *projection,
                    const char *heading, double below)
{
    TlBox ground = ground_of(review);

    if (tl_box_is_empty(ground))
        return NULL;

    cairo_matrix_t to_projection =
        fit_projection(projection, tl_point_between(ground.min, ground.max, 0.5));
    TlBox box = transform_box(&to_projection, ground);
    TlPoint span = tl_point_sub(box.max, box.min), centre = tl_point_between(box.min, box.max, 0.5);
    TlPoint size = {TL_TEXT_WIDTH - GUTTER};
    size.y = CLAMP((size.x - 2 * MARGIN) * span.y / span.x + 2 * MARGIN, LEAST_HEIGHT, MOST_HEIGHT);
    double scale = fmin((size.x - 2 * MARGIN) / span.x, (size.y - 2 * MARGIN) / span.y);

    tl_sheet_heading(sheet, heading, size.y + FURNITURE + below);

    TlPoint corner = {TL_TEXT_LEFT + GUTTER, sheet->y};
    TlPoint middle = tl_point_step(corner, size, 0.5);
    cairo_matrix_t to_page = {
        scale, 0, 0, -scale, middle.x - centre.x * scale, middle.y + centre.y * scale};
    TlPlot plot = {
        sheet,
        review,
        projection,
        {corner, tl_point_add(corner, size)},
        {tl_point_step(centre, size, -0.5 / scale), tl_point_step(centre, size, 0.5 / scale)},
        .taken = g_array_new(FALSE, FALSE, sizeof(TlBox))};
    cairo_matrix_multiply(&plot.to_page, &to_projection, &to_page);
    plot.scale = hypot(plot.to_page.xx, plot.to_page.yx);
    return g_memdup2(&plot, sizeof plot);
}

void tl_plot_free(TlPlot *plot)
{
    g_array_unref(plot->taken);
    g_free(plot);
}

TlPoint tl_plot_place(const TlPlot *plot, TlPoint point)
{
    cairo_matrix_transform_point(&plot->to_page, &point.x, &point.y);
    return point;
}

static void trace_box(cairo_t *cr, TlBox box)
{
    cairo_rectangle(cr, box.min.x, box.min.y, box.max.x - box.min.x, box.max.y - box.min.y);
}

static void run_layer(const TlPlot *plot, cairo_t *cr, TlPlotLayer layer)
{
    cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    layer(plot, cr);
}

static void draw_as_picture(const TlPlot *plot, TlPlotLayer layer)
{
    TlPoint corner = plot->area.min, size = tl_point_sub(plot->area.max, corner);
    g_autoptr(cairo_surface_t) picture = cairo_image_surface_create(
        CAIRO_FORMAT_ARGB32, (int)ceil(size.x * PICTURE_SCALE), (int)ceil(size.y * PICTURE_SCALE));
    g_autoptr(cairo_t) cr = cairo_create(picture);

    /* Lines are wider than a pixel, so none is lost; and flat colours compress. */
    cairo_set_antialias(cr, CAIRO_ANTIALIAS_NONE);
    cairo_scale(cr, PICTURE_SCALE, PICTURE_SCALE);
    cairo_translate(cr, -corner.x, -corner.y);
    run_layer(plot, cr, layer);
    cairo_translate(plot->sheet->cr, corner.x, corner.y);
    cairo_scale(plot->sheet->cr, 1 / PICTURE_SCALE, 1 / PICTURE_SCALE);
    cairo_set_source_surface(plot->sheet->cr, picture, 0, 0);
    cairo_paint(plot->sheet->cr);
}

void tl_plot_draw(const TlPlot *plot, TlPlotLayer layer, gsize vertices)
{
    cairo_t *cr = plot->sheet->cr;

    if (tl_sheet_is_draft(plot->sheet))
        return;
    cairo_save(cr);
    trace_box(cr, plot->area);
    cairo_clip(cr);
    if (vertices > MOST_VERTICES)
        draw_as_picture(plot, layer);
    else
        run_layer(plot, cr, layer);
    cairo_restore(cr);
}

void tl_plot_trace_step(const TlPlot *plot, cairo_t *cr, TlPoint point, gboolean is_last)
{
    TlPoint to = tl_plot_place(plot, point), from;

    cairo_get_current_point(cr, &from.x, &from.y);
    if (is_last || !cairo_has_current_point(cr) || tl_point_distance(from, to) >= SHORTEST_STEP)
        cairo_line_to(cr, to.x, to.y);
}

void tl_plot_trace_polygon(const TlPlot *plot, cairo_t *cr, const TlPolygon *polygon)
{
    if (!tl_box_meets(transform_box(&plot->to_page, tl_polygon_bounds(polygon)), plot->area))
        return;
    for (guint r = 0; r < polygon->rings->len; r++) {
        const GArray *ring = polygon->rings->pdata[r];

        cairo_new_sub_path(cr);
        for (guint i = 0; i < ring->len; i++)
            tl_plot_trace_step(plot, cr, tl_ring_corner(ring, i), i + 1 == ring->len);
        cairo_close_path(cr);
    }
}

void tl_plot_reserve(TlPlot *plot, TlPoint point, double radius)
{
    TlPoint at = tl_plot_place(plot, point);
    TlBox box = tl_box_grown((TlBox){at, at}, radius);

    g_array_append_val(plot->taken, box);
}

static gboolean is_free(const TlPlot *plot, TlBox box)
{
    if (box.min.x < plot->area.min.x || box.min.y < plot->area.min.y ||
        box.max.x > plot->area.max.x || box.max.y > plot->area.max.y)
        return FALSE;
    for (guint i = 0; i < plot->taken->len; i++) {
        if (tl_box_meets(box, g_array_index(plot->taken, TlBox, i)))
            return FALSE;
    }
    return TRUE;
}

gboolean tl_plot_label(TlPlot *plot, TlPoint point, double radius, guint number, guint32 colour)
{
    static const TlPoint SIDES[] = {{1, 0},  {-1, 0},  {0, -1}, {0, 1},
                                    {1, -1}, {-1, -1}, {1, 1},  {-1, 1}};
    TlType type = {7, colour, TRUE};
    g_autofree char *text = g_strdup_printf("%u", number);
    TlPoint at = tl_plot_place(plot, point);
    TlPoint half = {tl_sheet_measure(plot->sheet, type, text, 0).x / 2 + 1.2, 4};

    for (const TlPoint *side = SIDES; side < SIDES + G_N_ELEMENTS(SIDES); side++) {
        TlPoint middle = {at.x + side->x * (radius + half.x + 0.3),
                          at.y + side->y * (radius + half.y + 0.3)};
        TlBox box = {tl_point_sub(middle, half), tl_point_add(middle, half)};

        if (is_free(plot, box)) {
            g_array_append_val(plot->taken, box);
            tl_sheet_fill(plot->sheet, TL_INK_PAPER, box.min, tl_point_add(half, half));
            tl_sheet_pin(plot->sheet, type, text, middle, (TlPoint){0.5, 0.5});
            return TRUE;
        }
    }
    return FALSE;
}

/* Along the bottom edge, from the origin of the sheet's coordinates, which `is_upright` turned. */
static void draw_ticks(const TlPlot *plot, double low, double high, double length,
                       gboolean is_upright)
{
    double scale = length / (high - low), step = tl_round_step(TICK_SPACING / scale);
    double out = is_upright ? -1 : 1;
    int decimals = tl_step_decimals(step);
    TlType type = {7, TL_INK_SOFT};

    for (gint64 i = (gint64)ceil(low / step); (double)i * step <= high; i++) {
        double along = ((double)i * step - low) * scale;
        g_autofree char *text = g_strdup_printf("%.*f", decimals, (double)i * step);

        tl_sheet_rule(plot->sheet, TL_INK, 0.5, (TlPoint){along, 0}, (TlPoint){along, 3 * out});
        if (fmin(along, length - along) > tl_sheet_measure(plot->sheet, type, text, 0).x / 2 - 4)
            tl_sheet_pin(plot->sheet, type, text, (TlPoint){along, 8.5 * out}, (TlPoint){0.5, 0.5});
    }
}

static void draw_scale_bar(const TlPlot *plot, TlPoint at)
{
    double metres = tl_round_step(55 / plot->scale), length = metres * plot->scale;
    g_autofree char *text = metres >= 1000 ? g_strdup_printf(_("%g km"), metres / 1000)
                                           : g_strdup_printf(_("%g m"), metres);

    tl_sheet_fill(plot->sheet, TL_INK, (TlPoint){at.x, at.y - 2}, (TlPoint){length, 4});
    tl_sheet_fill(plot->sheet, TL_INK_PAPER, (TlPoint){at.x + length / 2, at.y - 1.4},
                  (TlPoint){length / 2 - 0.6, 2.8});
    tl_sheet_pin(plot->sheet, (TlType){8, TL_INK}, text, (TlPoint){at.x + length + 5, at.y},
                 (TlPoint){0, 0.5});
}

/* A grid that is not tied to the Earth has no north, and its y axis is shown instead. */
static void draw_north_arrow(const TlPlot *plot, TlPoint at)
{
    cairo_t *cr = plot->sheet->cr;

    tl_sheet_pin(plot->sheet, (TlType){8, TL_INK},
                 tl_review_is_adrift(plot->review) ? _("Grid y") : _("North"),
                 (TlPoint){at.x - 9, at.y}, (TlPoint){1, 0.5});
    cairo_save(cr);
    cairo_translate(cr, at.x, at.y);
    cairo_rotate(cr, atan2(plot->to_page.xy, -plot->to_page.yy));
    cairo_move_to(cr, 0, -10);
    cairo_line_to(cr, 5, 8);
    cairo_line_to(cr, 0, 4);
    cairo_line_to(cr, -5, 8);
    tl_ink_use(cr, TL_INK);
    cairo_fill(cr);
    cairo_restore(cr);
}

void tl_plot_finish(const TlPlot *plot)
{
    TlSheet *sheet = plot->sheet;
    TlBox area = plot->area;
    double line = area.max.y + 30;

    sheet->y = area.max.y + FURNITURE;
    if (tl_sheet_is_draft(sheet))
        return;
    trace_box(sheet->cr, area);
    tl_ink_use(sheet->cr, TL_INK);
    cairo_set_line_width(sheet->cr, 0.6);
    cairo_stroke(sheet->cr);

    cairo_save(sheet->cr);
    cairo_translate(sheet->cr, area.min.x, area.max.y);
    draw_ticks(plot, plot->view.min.x, plot->view.max.x, area.max.x - area.min.x, FALSE);
    cairo_rotate(sheet->cr, -G_PI / 2);
    draw_ticks(plot, plot->view.min.y, plot->view.max.y, area.max.y - area.min.y, TRUE);
    cairo_restore(sheet->cr);

    draw_scale_bar(plot, (TlPoint){area.min.x, line});
    tl_sheet_put(sheet, (TlType){8, TL_INK_SOFT, .align = PANGO_ALIGN_CENTER, .lines = 1},
                 plot->projection->name, (TlPoint){area.min.x + 175, line - 5}, 250);
    draw_north_arrow(plot, (TlPoint){area.max.x - 6, line});
}
