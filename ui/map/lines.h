/*
 * Lines and outlines, projected once and drawn many times. Drawing skips what is out of view or
 * under a pixel, and clips in doubles, since cairo misplaces lines whose ends are far away.
 * May be built on any thread.
 */
#pragma once

#include "core/geo/polygon.h"
#include "ui/map/ink.h"

typedef struct TlLines TlLines;

TlLines *tl_lines_new(void);
void tl_lines_free(TlLines *lines);

/* Each adds one line. Long edges follow the ground, and places that are not valid are left out. */
void tl_lines_add(TlLines *lines, const TlLonLat *places, guint count, gboolean closed);
void tl_lines_add_local(TlLines *lines, TlFrame *frame, const TlPoint *points, guint count,
                        gboolean closed);

/* Each adds one area: a GPtrArray of rings of TlLonLat, or a polygon. */
void tl_lines_add_area(TlLines *lines, const GPtrArray *rings);
void tl_lines_add_polygon(TlLines *lines, TlFrame *frame, const TlPolygon *polygon);

/* Of all the lines together, in pixels. */
double tl_lines_length(const TlLines *lines, const TlView *view);

/* With the source, width and dashes that `cr` has. */
void tl_lines_stroke(const TlLines *lines, cairo_t *cr, const TlView *view);

void tl_lines_fill(const TlLines *lines, cairo_t *cr, const TlView *view);

/* Whether a screenful of them at this scale is more than cairo can draw in a frame. */
gboolean tl_lines_are_crowded(const TlLines *lines, const TlView *view);

/* For those: strokes them in whole pixels with the source that `cr` has, many times faster. */
void tl_lines_plot(const TlLines *lines, cairo_t *cr, const TlView *view, int thickness);

/* Fills the areas if the ink has a fill, and strokes everything. */
void tl_lines_draw(const TlLines *lines, cairo_t *cr, const TlView *view, TlInk ink);

/* Shows the direction of every `nth` line. */
void tl_lines_draw_arrows(const TlLines *lines, cairo_t *cr, const TlView *view, guint nth);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlLines, tl_lines_free)
