/*
 * Lines and outlines, projected once and drawn many times. Drawing skips what is out of view or
 * under a pixel, and clips in doubles, since cairo misplaces lines whose ends are far away.
 * May be built on any thread.
 */
#pragma once

#include "core/geo/polygon.h"
#include "ui/map/ink.h"

typedef struct TlMapLines TlMapLines;

TlMapLines *tl_map_lines_new(void);
void tl_map_lines_free(TlMapLines *lines);

/* Each adds one line. Long edges follow the ground, and places that are not valid are left out. */
void tl_map_lines_add(TlMapLines *lines, const TlLonLat *places, guint count, gboolean closed);
void tl_map_lines_add_local(TlMapLines *lines, TlFrame *frame, const TlPoint *points, guint count,
                            gboolean closed);

/* Each adds one area: a GPtrArray of rings of TlLonLat, or a polygon. */
void tl_map_lines_add_area(TlMapLines *lines, const GPtrArray *rings);
void tl_map_lines_add_polygon(TlMapLines *lines, TlFrame *frame, const TlPolygon *polygon);

/* Of all the lines together, in pixels. */
double tl_map_lines_length(const TlMapLines *lines, const TlView *view);

/* With the source, width and dashes that `cr` has. */
void tl_map_lines_stroke(const TlMapLines *lines, cairo_t *cr, const TlView *view);

void tl_map_lines_fill(const TlMapLines *lines, cairo_t *cr, const TlView *view);

/* Whether a screenful of them at this scale is more than cairo can draw in a frame. */
gboolean tl_map_lines_are_crowded(const TlMapLines *lines, const TlView *view);

/* For those: strokes them in whole pixels with the source that `cr` has, many times faster. */
void tl_map_lines_plot(const TlMapLines *lines, cairo_t *cr, const TlView *view, int thickness);

/* Fills the areas if the ink has a fill, and strokes everything. */
void tl_map_lines_draw(const TlMapLines *lines, cairo_t *cr, const TlView *view, TlInk ink);

/* Shows the direction of every `nth` line. */
void tl_map_lines_draw_arrows(const TlMapLines *lines, cairo_t *cr, const TlView *view, guint nth);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlMapLines, tl_map_lines_free)
