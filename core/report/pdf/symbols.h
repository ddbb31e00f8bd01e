/* How things look on the report's maps, and the legend that says so. */
#pragma once

#include "core/report/pdf/plot.h"

typedef enum {
    TL_SYMBOL_AREA,
    TL_SYMBOL_LINE,
    TL_SYMBOL_RING,
    TL_SYMBOL_SQUARE,
    TL_SYMBOL_DIAMOND,
    TL_SYMBOL_CROSS,
} TlSymbolShape;

typedef struct {
    const char *name; /* marked for translation */
    TlSymbolShape shape;
    guint32 stroke;
    double weight;  /* of the line */
    guint32 fill;   /* of an area */
    double dash[2]; /* on, then off; zeros for a solid line */
    double radius;  /* of a mark */
} TlSymbol;

/* Paints the path as an area or a line, or as marks that stand out on any colour. */
void tl_symbol_paint(const TlSymbol *symbol, cairo_t *cr);

/* At a place in the review's frame. */
void tl_symbol_mark(const TlSymbol *symbol, const TlPlot *plot, cairo_t *cr, TlPoint point);

/* Each of a GPtrArray of TlPolygon. */
void tl_symbol_paint_polygons(const TlSymbol *symbol, const TlPlot *plot, cairo_t *cr,
                              const GPtrArray *polygons);

/* The coverage's gaps. */
void tl_symbol_paint_gaps(const TlSymbol *symbol, const TlPlot *plot, cairo_t *cr);

/* In a GPtrArray of TlPolygon. */
gsize tl_count_corners(const GPtrArray *polygons);

/* Draws the fields' edges, the obstacles and the fence, and adds those that there are to `keys`. */
void tl_plot_draw_site(const TlPlot *plot, GPtrArray *keys);

/* Of a GPtrArray of TlSymbol, across the page. */
void tl_sheet_legend(TlSheet *sheet, const GPtrArray *keys);
