#include "ui/review/ground.h"

#define LARGE_AREA 10.0 /* m² of uncovered ground, which is filled whether or not it is a gap */

/* m. Gaps are sorted by width, since at some scale an outline covers all of the narrower ones. */
static const double WIDTHS[] = {0.2, 0.8, 3.2, INFINITY};

struct TlGround {
    double latitude;
    TlInk covered;
    TlMapLines *fields, *obstacles, *target;
    TlMapLines *small, *large; /* all that is uncovered */
    TlMapLines *gaps[G_N_ELEMENTS(WIDTHS)];
};

static TlMapLines *shapes_new(const TlSite *site, TlRole role)
{
    TlMapLines *lines = tl_map_lines_new();

    for (guint i = 0; i < site->shapes->len; i++) {
        if (tl_site_shape(site, i)->role == role)
            tl_map_lines_add_area(lines, tl_site_shape(site, i)->rings);
    }
    return lines;
}

TlGround *tl_ground_new(const TlReview *review)
{
    const TlCoverage *coverage = review->coverage;
    TlGround *ground = g_new(TlGround, 1);

    *ground = (TlGround){
        .latitude = tl_frame_get_origin(review->frame).lat,
        .covered = review->simulated ? TL_INK_SIMULATED : TL_INK_SWEPT,
        .fields = shapes_new(review->mission->site, TL_ROLE_FIELD),
        .obstacles = shapes_new(review->mission->site, TL_ROLE_OBSTACLE),
        .target = tl_map_lines_new(),
        .small = tl_map_lines_new(),
        .large = tl_map_lines_new(),
    };
    for (guint i = 0; i < G_N_ELEMENTS(WIDTHS); i++)
        ground->gaps[i] = tl_map_lines_new();
    for (guint i = 0; i < coverage->target->len; i++)
        tl_map_lines_add_polygon(ground->target, review->frame, coverage->target->pdata[i]);
    for (guint i = 0; i < coverage->uncovered->len; i++) {
        const TlPolygon *polygon = coverage->uncovered->pdata[i];
        tl_map_lines_add_polygon(tl_polygon_area(polygon) < LARGE_AREA ? ground->small
                                                                       : ground->large,
                                 review->frame, polygon);
    }
    for (guint i = 0; i < coverage->gaps->len; i++) {
        const TlCoverageGap *gap = &g_array_index(coverage->gaps, TlCoverageGap, i);
        guint sort = 0;
        while (gap->width > WIDTHS[sort])
            sort++;
        tl_map_lines_add_polygon(ground->gaps[sort], review->frame, gap->polygon);
    }
    return ground;
}

void tl_ground_free(TlGround *ground)
{
    tl_map_lines_free(ground->fields);
    tl_map_lines_free(ground->obstacles);
    tl_map_lines_free(ground->target);
    tl_map_lines_free(ground->small);
    tl_map_lines_free(ground->large);
    for (guint i = 0; i < G_N_ELEMENTS(WIDTHS); i++)
        tl_map_lines_free(ground->gaps[i]);
    g_free(ground);
}

/* Puts the source in place of whatever is there. */
static void replace(const TlMapLines *areas, cairo_t *cr, const TlView *view)
{
    cairo_set_operator(cr, CAIRO_OPERATOR_SOURCE);
    tl_map_lines_fill(areas, cr, view);
    cairo_set_operator(cr, CAIRO_OPERATOR_OVER);
}

static void erase(const TlMapLines *areas, cairo_t *cr, const TlView *view)
{
    cairo_set_source_rgba(cr, 0, 0, 0, 0);
    replace(areas, cr, view);
}

/* `width` is the pixels across the widest of them that no gap will be drawn over. */
static void draw_uncovered(const TlMapLines *areas, cairo_t *cr, const TlView *view, double width)
{
    gboolean is_crowded = tl_map_lines_are_crowded(areas, view);

    if (width > 2 || !is_crowded)
        erase(areas, cr, view);
    tl_ink_line(cr, TL_INK_HAIRLINE);
    if (is_crowded) {
        tl_map_lines_plot(areas, cr, view, 1);
    } else {
        cairo_set_line_width(cr, CLAMP(width, 0.5, 1));
        tl_map_lines_stroke(areas, cr, view);
    }
}

static void draw_gaps(const TlMapLines *gaps, cairo_t *cr, const TlView *view, double width)
{
    gboolean is_crowded = tl_map_lines_are_crowded(gaps, view);

    if (width > 4 || !is_crowded) {
        tl_ink_fill(cr, TL_INK_GAP);
        replace(gaps, cr, view);
    }
    tl_ink_line(cr, TL_INK_GAP);
    cairo_set_line_width(cr, 2.5);
    if (is_crowded)
        tl_map_lines_plot(gaps, cr, view, 3);
    else
        tl_map_lines_stroke(gaps, cr, view);
}

void tl_ground_draw(const TlGround *ground, cairo_t *cr, const TlView *view, gboolean is_tinted)
{
    double resolution = tl_view_resolution(view, ground->latitude);

    /* What stays of this is the field that was kept clear. */
    tl_ink_fill(cr, TL_INK_SHUNNED);
    replace(ground->fields, cr, view);
    erase(ground->obstacles, cr, view);
    if (is_tinted)
        tl_ink_fill(cr, ground->covered);
    replace(ground->target, cr, view);
    draw_uncovered(ground->large, cr, view, INFINITY);
    /* Over a sensor map, hairlines that are far thinner than a line would only hide it. */
    if (is_tinted || TL_HAIRLINE * resolution > 2)
        draw_uncovered(ground->small, cr, view, TL_HAIRLINE * resolution);
    for (guint i = 0; i < G_N_ELEMENTS(WIDTHS); i++)
        draw_gaps(ground->gaps[i], cr, view, WIDTHS[i] * resolution);
}
