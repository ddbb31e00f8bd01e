/* How things look on the map, light and dark. Look-alikes differ in more than colour. */
#pragma once

#include <gtk/gtk.h>

#include "ui/map/view.h"

typedef enum {
    TL_INK_PAPER,
    TL_INK_TEXT,
    TL_INK_GRID,
    TL_INK_FIELD,
    TL_INK_OBSTACLE,
    TL_INK_FENCE,
    TL_INK_MARGIN,
    TL_INK_PASS,
    TL_INK_TURN,
    TL_INK_TRANSIT,
    TL_INK_ROBOT,
    TL_INK_GAP,
    TL_INK_SHUNNED,
    TL_INK_START,
    TL_INK_SELECTION,
    TL_INK_LEFT_OUT,
    TL_INK_SWEPT,
    TL_INK_SIMULATED,
    TL_INK_APPROACH,
    TL_INK_RIG,
    TL_INK_STALE,
    TL_INK_HAIRLINE,
    TL_INK_TRACK,
    TL_INK_PALE_TRACK, /* over a sensor map */
    TL_INK_BREACH,
} TlInk;

/* Sets colour, line width and dashes. */
void tl_ink_line(cairo_t *cr, TlInk ink);

/* Sets the source for filling; FALSE for an ink that is only a line. */
gboolean tl_ink_fill(cairo_t *cr, TlInk ink);

typedef enum {
    TL_GLYPH_CORNER,
    TL_GLYPH_CHOSEN_CORNER,
    TL_GLYPH_INSERT,
    TL_GLYPH_MOVE,
    TL_GLYPH_ARROW,
    TL_GLYPH_START,
    TL_GLYPH_END,
    TL_GLYPH_ANCHOR,
    TL_GLYPH_FAULT,
    TL_GLYPH_BREACH,
    TL_GLYPH_TARGET,
    TL_GLYPH_CROWDED_TARGET,
    TL_GLYPH_ITEM,
    TL_GLYPH_MISSED_ITEM,
    TL_GLYPH_CHOSEN,
    TL_GLYPH_CURSOR,
} TlGlyph;

/* These do nothing for a pixel far outside the view. `heading` is anticlockwise from east. */
void tl_draw_glyph(cairo_t *cr, const TlView *view, TlGlyph glyph, TlPoint pixel, double heading);
void tl_draw_label(cairo_t *cr, const TlView *view, const char *text, TlPoint pixel);

/* The length between two valid places, beside the middle of that edge if it has room. */
void tl_draw_edge_length(cairo_t *cr, const TlView *view, TlLonLat from, TlLonLat to);
