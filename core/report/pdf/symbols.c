#include "core/report/pdf/symbols.h"

#include <glib/gi18n-lib.h>

#include "core/model/bounds.h"

#define SWATCH 18.0
#define KEY_HEIGHT 14.0

static const TlSymbol SITE[] = {
    [TL_ROLE_FIELD] = {N_("Field edge"), TL_SYMBOL_LINE, TL_INK, 0.5},
    [TL_ROLE_OBSTACLE] = {N_("Obstacle"), TL_SYMBOL_AREA, TL_INK, 0.5, 0x5c5f66},
    [TL_ROLE_FENCE] = {N_("Fence"), TL_SYMBOL_LINE, TL_INK, 0.9, .dash = {5, 3}},
};

void tl_symbol_paint(const TlSymbol *symbol, cairo_t *cr)
{
    if (symbol->shape == TL_SYMBOL_AREA) {
        tl_ink_use(cr, symbol->fill);
        cairo_fill_preserve(cr);
    } else if (symbol->shape != TL_SYMBOL_LINE) {
        tl_ink_use(cr, TL_INK_PAPER);
        cairo_set_line_width(cr, 2.2 * symbol->weight);
        cairo_stroke_preserve(cr);
    }
    tl_ink_use(cr, symbol->stroke);
    cairo_set_line_width(cr, symbol->weight);
    cairo_set_dash(cr, symbol->dash, symbol->dash[1] > 0 ? 2 : 0, 0);
    cairo_stroke(cr);
    cairo_set_dash(cr, NULL, 0, 0);
}

static void paint_mark(const TlSymbol *symbol, cairo_t *cr, TlPoint at)
{
    double radius = symbol->radius;

    if (symbol->shape == TL_SYMBOL_RING) {
        cairo_arc(cr, at.x, at.y, radius, 0, TL_TAU);
    } else if (symbol->shape == TL_SYMBOL_SQUARE) {
        cairo_rectangle(cr, at.x - radius, at.y - radius, 2 * radius, 2 * radius);
    } else if (symbol->shape == TL_SYMBOL_DIAMOND) {
        for (int i = 0; i < 4; i++)
            cairo_line_to(cr, at.x + radius * cos(i * G_PI / 2), at.y + radius * sin(i * G_PI / 2));
        cairo_close_path(cr);
    } else {
        for (int side = -1; side <= 1; side += 2) {
            cairo_move_to(cr, at.x - radius, at.y - side * radius);
            cairo_line_to(cr, at.x + radius, at.y + side * radius);
        }
    }
    tl_symbol_paint(symbol, cr);
}

void tl_symbol_mark(const TlSymbol *symbol, const TlPlot *plot, cairo_t *cr, TlPoint point)
{
    TlPoint at = tl_plot_place(plot, point);

    if (tl_box_meets((TlBox){at, at}, plot->area))
        paint_mark(symbol, cr, at);
}

void tl_symbol_paint_polygons(const TlSymbol *symbol, const TlPlot *plot, cairo_t *cr,
                              const GPtrArray *polygons)
{
    for (guint i = 0; i < polygons->len; i++) {
        tl_plot_trace_polygon(plot, cr, polygons->pdata[i]);
        tl_symbol_paint(symbol, cr);
    }
}

void tl_symbol_paint_gaps(const TlSymbol *symbol, const TlPlot *plot, cairo_t *cr)
{
    const GArray *gaps = plot->review->coverage->gaps;

    for (guint i = 0; i < gaps->len; i++) {
        tl_plot_trace_polygon(plot, cr, g_array_index(gaps, TlCoverageGap, i).polygon);
        tl_symbol_paint(symbol, cr);
    }
}

gsize tl_count_corners(const GPtrArray *polygons)
{
    gsize count = 0;

    for (guint i = 0; i < polygons->len; i++) {
        const GPtrArray *rings = ((const TlPolygon *)polygons->pdata[i])->rings;

        for (guint r = 0; r < rings->len; r++)
            count += ((const GArray *)rings->pdata[r])->len;
    }
    return count;
}

/* A new GPtrArray of TlPolygon. A margin is a fence too. */
static GPtrArray *outlines_of(const TlReview *review, TlRole role)
{
    const TlMission *mission = review->mission;
    g_autoptr(TlRegion) region = role == TL_ROLE_FENCE
                                     ? tl_mission_fence(mission, review->frame)
                                     : tl_site_region(mission->site, role, review->frame);

    return region != NULL ? tl_region_to_polygons(region) : g_ptr_array_new();
}

static void draw_site(const TlPlot *plot, cairo_t *cr)
{
    for (TlRole role = 0; role < G_N_ELEMENTS(SITE); role++) {
        g_autoptr(GPtrArray) outlines = outlines_of(plot->review, role);

        tl_symbol_paint_polygons(&SITE[role], plot, cr, outlines);
    }
}

void tl_plot_draw_site(const TlPlot *plot, GPtrArray *keys)
{
    gsize corners = 0;

    for (TlRole role = 0; role < G_N_ELEMENTS(SITE); role++) {
        g_autoptr(GPtrArray) outlines = outlines_of(plot->review, role);

        corners += tl_count_corners(outlines);
        if (outlines->len > 0)
            g_ptr_array_add(keys, (gpointer)&SITE[role]);
    }
    tl_plot_draw(plot, draw_site, corners);
}

/* `at` is the middle of its left side. */
static void draw_swatch(const TlSymbol *symbol, cairo_t *cr, TlPoint at)
{
    cairo_save(cr);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    if (symbol->shape == TL_SYMBOL_AREA) {
        cairo_rectangle(cr, at.x, at.y - 4, SWATCH, 8);
        tl_symbol_paint(symbol, cr);
    } else if (symbol->shape == TL_SYMBOL_LINE) {
        cairo_move_to(cr, at.x, at.y);
        cairo_line_to(cr, at.x + SWATCH, at.y);
        tl_symbol_paint(symbol, cr);
    } else {
        paint_mark(symbol, cr, (TlPoint){at.x + SWATCH / 2, at.y});
    }
    cairo_restore(cr);
}

void tl_sheet_legend(TlSheet *sheet, const GPtrArray *keys)
{
    TlType type = {8, TL_INK};
    double x = TL_TEXT_LEFT;

    for (guint i = 0; i < keys->len; i++) {
        const TlSymbol *symbol = keys->pdata[i];
        double width = SWATCH + 5 + tl_sheet_measure(sheet, type, _(symbol->name), 0).x;

        if (x + width > TL_TEXT_RIGHT) {
            x = TL_TEXT_LEFT;
            sheet->y += KEY_HEIGHT;
        }
        if (!tl_sheet_is_draft(sheet))
            draw_swatch(symbol, sheet->cr, (TlPoint){x, sheet->y + KEY_HEIGHT / 2});
        tl_sheet_pin(sheet, type, _(symbol->name),
                     (TlPoint){x + SWATCH + 5, sheet->y + KEY_HEIGHT / 2}, (TlPoint){0, 0.5});
        x += width + 14;
    }
    sheet->y += KEY_HEIGHT + 5;
}
