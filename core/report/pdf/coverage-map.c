/* The map of what was covered. Uncovered ground is drawn last, and never thinner than a line. */
#include <glib/gi18n-lib.h>

#include "core/report/pdf/sections.h"
#include "core/report/pdf/symbols.h"

#define MOST_LABELS 200
#define LEAST_LANE 3.0 /* points; closer tracks would only darken the map */
#define COVERED_COLOUR 0xcfe8dc

static const TlSymbol COVERED = {N_("Covered"), TL_SYMBOL_AREA, COVERED_COLOUR, 0.1,
                                 COVERED_COLOUR};
static const TlSymbol HAIRLINE = {N_("Not covered: hairline"), TL_SYMBOL_AREA, 0xf0a020, 0.4,
                                  0xf0a020};
static const TlSymbol GAP = {N_("Not covered: gap"), TL_SYMBOL_AREA, TL_INK_FAIL, 1, 0xd7262f};
static const TlSymbol TRACK = {N_("Track of good readings"), TL_SYMBOL_LINE, 0x6f8f86, 0.3};
static const TlSymbol BARE_TRACK = {N_("Track of good readings"), TL_SYMBOL_LINE, 0x4d6b63, 0.6};

/* From the widest line to the thinnest, so that each shows where several are at one place. */
static const TlSymbol FAULTS[TL_QUALITY_CHECKS] = {
    [TL_QUALITY_WIDEST_GAP] = {N_("Gap too wide"), TL_SYMBOL_RING, TL_INK, 0.7, .radius = 3},
    [TL_QUALITY_SPACING] = {N_("Readings too far apart"), TL_SYMBOL_LINE, 0x56b4e9, 2.4},
    [TL_QUALITY_SPEED] = {N_("Too fast"), TL_SYMBOL_LINE, 0x8e44ad, 1.6, .dash = {0.01, 3}},
    [TL_QUALITY_FIX] = {N_("Poor fix"), TL_SYMBOL_LINE, TL_INK, 1.1, .dash = {2, 2.5}},
    [TL_QUALITY_CROSS_TRACK] = {N_("Off the path"), TL_SYMBOL_LINE, 0x0b4fa8, 0.8},
    [TL_QUALITY_KNOWN_ITEMS] = {N_("Known item missed or offset"), TL_SYMBOL_CROSS, TL_INK, 1,
                                .radius = 3},
};

static void draw_target(const TlPlot *plot, cairo_t *cr)
{
    tl_symbol_paint_polygons(&COVERED, plot, cr, plot->review->coverage->target);
}

static void draw_uncovered(const TlPlot *plot, cairo_t *cr)
{
    tl_symbol_paint_polygons(&HAIRLINE, plot, cr, plot->review->coverage->uncovered);
    tl_symbol_paint_gaps(&GAP, plot, cr);
}

/* Cairo slows down on one path that crosses itself very often. */
static void paint_now_and_then(const TlSymbol *symbol, const TlPlot *plot, cairo_t *cr, guint index,
                               TlPoint point)
{
    if (index % 1024 == 1023) {
        tl_plot_trace_step(plot, cr, point, TRUE);
        tl_symbol_paint(symbol, cr);
        tl_plot_trace_step(plot, cr, point, TRUE);
    }
}

static const TlSymbol *track_symbol(const TlReview *review)
{
    return review->coverage != NULL ? &TRACK : &BARE_TRACK;
}

static void draw_track(const TlPlot *plot, cairo_t *cr)
{
    const TlSymbol *symbol = track_symbol(plot->review);

    for (guint t = 0; t < plot->review->traces->len; t++) {
        const GArray *stations = tl_review_trace(plot->review, t)->stations;

        for (guint i = 0; i < stations->len; i++) {
            const TlStation *station = &g_array_index(stations, TlStation, i);

            /* A station that stands alone makes a dot. */
            if (!station->is_joined) {
                cairo_new_sub_path(cr);
                tl_plot_trace_step(plot, cr, station->at, TRUE);
            }
            tl_plot_trace_step(plot, cr, station->at,
                               i + 1 == stations->len || !station[1].is_joined);
            paint_now_and_then(symbol, plot, cr, i, station->at);
        }
        tl_symbol_paint(symbol, cr);
    }
}

/* NULL unless the check fails, and has places to show for it. */
static const GArray *faults_of(const TlReview *review, TlQualityKind kind)
{
    const TlQualityCheck *check = &review->quality->checks[kind];
    gboolean shows = FAULTS[kind].name != NULL && check->outcome == TL_OUTCOME_FAIL;

    return shows && check->faults != NULL && check->faults->len > 0 ? check->faults : NULL;
}

static void draw_fault_lines(const TlPlot *plot, cairo_t *cr)
{
    for (TlQualityKind kind = 0; kind < TL_QUALITY_CHECKS; kind++) {
        const GArray *faults = faults_of(plot->review, kind);

        if (faults == NULL || FAULTS[kind].shape != TL_SYMBOL_LINE)
            continue;
        for (guint i = 0; i < faults->len; i++) {
            const TlEdge *edge = &g_array_index(faults, TlEdge, i);

            if (i == 0 || tl_point_distance(edge[-1].to, edge->from) > 0) {
                cairo_new_sub_path(cr);
                tl_plot_trace_step(plot, cr, edge->from, TRUE);
            }
            tl_plot_trace_step(plot, cr, edge->to,
                               i + 1 == faults->len ||
                                   tl_point_distance(edge->to, edge[1].from) > 0);
            paint_now_and_then(&FAULTS[kind], plot, cr, i, edge->to);
        }
        tl_symbol_paint(&FAULTS[kind], cr);
    }
}

static void draw_fault_marks(const TlPlot *plot, cairo_t *cr)
{
    for (TlQualityKind kind = 0; kind < TL_QUALITY_CHECKS; kind++) {
        const GArray *faults = faults_of(plot->review, kind);

        for (guint i = 0; faults != NULL && FAULTS[kind].shape != TL_SYMBOL_LINE && i < faults->len;
             i++)
            tl_symbol_mark(&FAULTS[kind], plot, cr, g_array_index(faults, TlEdge, i).from);
    }
}

static gsize count_faults(const TlReview *review, gboolean of_lines)
{
    gsize count = 0;

    for (TlQualityKind kind = 0; kind < TL_QUALITY_CHECKS; kind++) {
        const GArray *faults = faults_of(review, kind);

        if (faults != NULL && (FAULTS[kind].shape == TL_SYMBOL_LINE) == of_lines)
            count += faults->len;
    }
    return count;
}

static void add_track(const TlPlot *plot, GPtrArray *keys)
{
    const TlReview *review = plot->review;
    gsize stations = 0;

    for (guint i = 0; i < review->traces->len; i++)
        stations += tl_review_trace(review, i)->stations->len;
    if (stations == 0 ||
        (review->coverage != NULL && review->mission->rig.swath * plot->scale < LEAST_LANE))
        return;
    tl_plot_draw(plot, draw_track, stations);
    g_ptr_array_add(keys, (gpointer)track_symbol(review));
}

/* Returns whether each of them got its number. */
static gboolean number_gaps(TlPlot *plot)
{
    const GArray *gaps = plot->review->coverage->gaps;
    guint count = MIN(gaps->len, MOST_LABELS), numbered = 0;

    for (guint i = 0; i < count; i++)
        tl_plot_reserve(plot, g_array_index(gaps, TlCoverageGap, i).widest, 3);
    for (guint i = 0; i < count; i++)
        numbered += tl_plot_label(plot, g_array_index(gaps, TlCoverageGap, i).widest, 4, i + 1,
                                  TL_INK_FAIL);
    return numbered == gaps->len;
}

static void explain(TlSheet *sheet, const TlReview *review, gboolean all_numbered)
{
    if (review->coverage == NULL) {
        tl_sheet_paragraph(
            sheet, TL_TYPE_SMALL,
            _("Coverage was not measured, as there is no field to measure it against. This map "
              "shows where good readings were taken, and proves no ground to be covered."));
        return;
    }

    g_autofree char *text = g_strdup_printf(
        _("Ground is covered where the %g m swath passed over it with good readings. White ground "
          "is outside the field, or within %g m of an obstacle or the fence, and is not counted. "
          "Hairlines are under %g cm wide, and are drawn wider than they are."),
        review->mission->rig.swath, review->mission->survey.clearance, TL_HAIRLINE * 100);
    tl_sheet_paragraph(sheet, TL_TYPE_SMALL, text);
    if (!all_numbered)
        tl_sheet_paragraph(sheet, TL_TYPE_SMALL,
                           _("Every gap is drawn, but there is no room for all their numbers."));
}

void tl_report_add_coverage_map(const TlReport *report)
{
    const TlReview *review = report->review;
    const TlCoverage *coverage = review->coverage;
    g_autoptr(TlPlot) plot =
        tl_plot_new(report->sheet, review, report->projection,
                    coverage != NULL ? _("Coverage") : _("Track"), coverage != NULL ? 95 : 60);
    g_autoptr(GPtrArray) keys = g_ptr_array_new();

    if (plot == NULL)
        return;
    if (coverage != NULL) {
        tl_plot_draw(plot, draw_target, tl_count_corners(coverage->target));
        g_ptr_array_add(keys, (gpointer)&COVERED);
        g_ptr_array_add(keys, (gpointer)&GAP);
        g_ptr_array_add(keys, (gpointer)&HAIRLINE);
    }
    add_track(plot, keys);
    tl_plot_draw_site(plot, keys);
    tl_plot_draw(plot, draw_fault_lines, count_faults(review, TRUE));
    if (coverage != NULL)
        tl_plot_draw(plot, draw_uncovered, 2 * tl_count_corners(coverage->uncovered));
    tl_plot_draw(plot, draw_fault_marks, 24 * count_faults(review, FALSE));
    for (TlQualityKind kind = 0; kind < TL_QUALITY_CHECKS; kind++) {
        if (faults_of(review, kind) != NULL)
            g_ptr_array_add(keys, (gpointer)&FAULTS[kind]);
    }

    gboolean all_numbered = coverage == NULL || number_gaps(plot);
    tl_plot_finish(plot);
    tl_sheet_legend(report->sheet, keys);
    explain(report->sheet, review, all_numbered);
}
