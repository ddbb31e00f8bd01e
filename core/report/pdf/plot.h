/* A map on a sheet: its frame and furniture, and a way from the review's frame to the page. */
#pragma once

#include "core/report/pdf/sheet.h"
#include "core/report/projection.h"

typedef struct {
    TlSheet *sheet;
    const TlReview *review;
    const TlProjection *projection; /* not a geographic one; the map is square with its axes */
    TlBox area;                     /* on the page */
    TlBox view;                     /* the same in the projection */
    cairo_matrix_t to_page;         /* from the frame */
    double scale;                   /* points to the metre */
    GArray *taken;                  /* of TlBox: where no label may go */
} TlPlot;

typedef void (*TlPlotLayer)(const TlPlot *plot, cairo_t *cr);

/*
 * Starts a section with `heading`, and lays out the ground of the whole review, with `below`
 * points to spare on the page for the legend. NULL, with nothing drawn, where there is no ground.
 */
TlPlot *tl_plot_new(TlSheet *sheet, const TlReview *review, const TlProjection *projection,
                    const char *heading, double below);
void tl_plot_free(TlPlot *plot);

/* Clipped to the map. A layer of very many `vertices` becomes a picture, to keep the file small. */
void tl_plot_draw(const TlPlot *plot, TlPlotLayer layer, gsize vertices);

/* Draws the ticks, scale bar and north arrow, and moves down the page past them. */
void tl_plot_finish(const TlPlot *plot);

TlPoint tl_plot_place(const TlPlot *plot, TlPoint point);

/* Adds to the path, leaving out corners that are too close to tell apart. */
void tl_plot_trace_polygon(const TlPlot *plot, cairo_t *cr, const TlPolygon *polygon);

/* Extends the path's line to `point`, unless the step is too short to see and not `is_last`. */
void tl_plot_trace_step(const TlPlot *plot, cairo_t *cr, TlPoint point, gboolean is_last);

/* Keeps labels off a mark of `radius` points. */
void tl_plot_reserve(TlPlot *plot, TlPoint point, double radius);

/* Beside a mark of `radius` points. FALSE where there is no free place for it. */
gboolean tl_plot_label(TlPlot *plot, TlPoint point, double radius, guint number, guint32 colour);

/* Digits after the point that multiples of such a step need. */
int tl_step_decimals(double step);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlPlot, tl_plot_free)
