/* A4 pages that are filled from the top down. Lengths are points from the top left corner. */
#pragma once

#include <gio/gio.h>
#include <pango/pangocairo.h>

#include "core/geo/point.h"

#define TL_PAGE_WIDTH 595.276
#define TL_PAGE_HEIGHT 841.89
#define TL_TEXT_LEFT 50.0
#define TL_TEXT_WIDTH (TL_PAGE_WIDTH - 2 * TL_TEXT_LEFT)
#define TL_TEXT_RIGHT (TL_TEXT_LEFT + TL_TEXT_WIDTH)

/* Colours are 0xRRGGBB. */
#define TL_INK 0x1c2228
#define TL_INK_SOFT 0x56606a
#define TL_INK_RULE 0xb9c0c7
#define TL_INK_TINT 0xf1f3f5
#define TL_INK_PAPER 0xffffff
#define TL_INK_ACCENT 0x1a4f7a
#define TL_INK_PASS 0x1b6e42
#define TL_INK_FAIL 0xb3151f
#define TL_INK_DOUBT 0x8a5a00

typedef struct {
    double size;
    guint32 colour;
    gboolean is_bold;
    PangoAlignment align;
    int lines; /* at most, with an ellipsis for the rest; 0 for as many as half a page holds */
} TlType;

#define TL_TYPE_BODY ((TlType){9.5, TL_INK})
#define TL_TYPE_SMALL ((TlType){8, TL_INK_SOFT})

typedef struct {
    cairo_t *cr;
    PangoLayout *layout;
    double y; /* where the next thing goes */
    guint page;
    guint pages; /* in all; 0 in a draft, which draws nothing and serves to count them */
    const char *title;
    const char *section; /* the last heading, which is static text */
    gboolean simulated;
    gboolean lacks_letters; /* no font has some of those that were drawn */
} TlSheet;

/* Draws on `surface`. Keeps `title`, which goes at the foot of every page. */
TlSheet *tl_sheet_new(cairo_surface_t *surface, const char *title, gboolean simulated);
void tl_sheet_free(TlSheet *sheet);

/* Ends the draft, and starts again at the top of the first page. */
void tl_sheet_start_fair_copy(TlSheet *sheet);

static inline gboolean tl_sheet_is_draft(const TlSheet *sheet)
{
    return sheet->pages == 0;
}

void tl_sheet_end_page(TlSheet *sheet);

/* What is left of the page. */
double tl_sheet_room(const TlSheet *sheet);

/* Turns the page unless `height` fits on it, and says whether it did. */
gboolean tl_sheet_make_room(TlSheet *sheet, double height);

/* Text is any bytes, never markup. It wraps at `width`, unless that is 0. These give its size. */
TlPoint tl_sheet_measure(TlSheet *sheet, TlType type, const char *text, double width);
TlPoint tl_sheet_put(TlSheet *sheet, TlType type, const char *text, TlPoint at, double width);

/* On one line, with that share of its width and height to the left of and above `at`. */
void tl_sheet_pin(TlSheet *sheet, TlType type, const char *text, TlPoint at, TlPoint share);

void tl_sheet_fill(TlSheet *sheet, guint32 colour, TlPoint at, TlPoint size);
void tl_sheet_rule(TlSheet *sheet, guint32 colour, double weight, TlPoint from, TlPoint to);

/* These move down the page. A heading stays with `following` points of what comes after it. */
void tl_sheet_heading(TlSheet *sheet, const char *text, double following);
void tl_sheet_repeat_heading(TlSheet *sheet);
void tl_sheet_paragraph(TlSheet *sheet, TlType type, const char *text);
void tl_sheet_list(TlSheet *sheet, const GPtrArray *strings, gboolean is_numbered);

/* Any bytes as one paragraph, without the code points that cairo refuses. Free it. */
char *tl_text_for_print(const char *text);

void tl_ink_use(cairo_t *cr, guint32 colour);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlSheet, tl_sheet_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_t, cairo_destroy)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_surface_t, cairo_surface_destroy)
