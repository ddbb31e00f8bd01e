#include "ui/map/ink.h"

#include <adwaita.h>

#include "core/model/site-edit.h"
#include "ui/units.h"

#define HATCH 8          /* pixels; divides the layers' tiles, so the pattern has no seams */
#define LABEL_REACH 160  /* pixels from its middle that a label may extend */
#define LABELLED_EDGE 70 /* pixels */

static const struct {
    guint32 light, dark; /* RGB */
    double width;
    double dashes[2];
    double fill; /* opacity */
} INKS[] = {
    [TL_INK_PAPER] = {0xffffff, 0x1e1e1e, 1, .fill = 0.9},
    [TL_INK_TEXT] = {0x1e1e1e, 0xffffff, 2},
    [TL_INK_GRID] = {0xd5d3cc, 0x3a3c40, 1},
    [TL_INK_FIELD] = {0x1a5c38, 0x8ff0a4, 2.5, .fill = 0.08},
    [TL_INK_OBSTACLE] = {0x241f31, 0xe6e4e1, 2, .fill = 0.5},
    [TL_INK_FENCE] = {0x7a4a12, 0xf8e45c, 3, {12, 5}},
    [TL_INK_MARGIN] = {0x7a4a12, 0xf8e45c, 1.5, {12, 5}},
    [TL_INK_PASS] = {0x1460c4, 0x62a0ea, 2},
    [TL_INK_TURN] = {0x3c9dc0, 0xa9dcec, 1},
    [TL_INK_TRANSIT] = {0x813d9c, 0xdc8add, 2, {6, 4}},
    [TL_INK_ROBOT] = {0xc66a00, 0xffa348, 1.5, {2, 3}},
    [TL_INK_GAP] = {0xe01b24, 0xff5449, 1.5, .fill = 0.25},
    [TL_INK_SHUNNED] = {0xe01b24, 0xff5449, 0, .fill = 0.3},
    [TL_INK_START] = {0x1b8553, 0x57e389, 2},
    [TL_INK_SELECTION] = {0xf5c211, 0xb8860b, 8},
    [TL_INK_LEFT_OUT] = {0x5e5c64, 0x9a9996, 1.5, {4, 2}},
    [TL_INK_SWEPT] = {0x009e73, 0x2ec27e, 0, .fill = 0.55},
    [TL_INK_SIMULATED] = {0x9141ac, 0xc061cb, 0, .fill = 0.45},
    [TL_INK_APPROACH] = {0xc64600, 0xffa348, 3, {8, 5}},
    [TL_INK_RIG] = {0xff7800, 0xffa348, 0, .fill = 1},
    [TL_INK_STALE] = {0x77767b, 0x9a9996, 1.5, {3, 3}, .fill = 0.35},
    [TL_INK_HAIRLINE] = {0xe01b24, 0xff5449, 1},
    [TL_INK_TRACK] = {0x3d3846, 0x9a9996, 1},
    [TL_INK_PALE_TRACK] = {0xa8a7a4, 0xa8a7a4, 1},
    [TL_INK_BREACH] = {0xe66100, 0xffa348, 4},
};

static void set_colour(cairo_t *cr, TlInk ink, double opacity)
{
    guint32 rgb = adw_style_manager_get_dark(adw_style_manager_get_default()) ? INKS[ink].dark
                                                                              : INKS[ink].light;

    cairo_set_source_rgba(cr, (rgb >> 16) / 255.0, (rgb >> 8 & 0xff) / 255.0, (rgb & 0xff) / 255.0,
                          opacity);
}

void tl_ink_line(cairo_t *cr, TlInk ink)
{
    set_colour(cr, ink, 1);
    cairo_set_line_width(cr, INKS[ink].width);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_BEVEL);
    cairo_set_dash(cr, INKS[ink].dashes, INKS[ink].dashes[0] > 0 ? 2 : 0, 0);
}

static void set_hatching(cairo_t *cr, TlInk ink)
{
    cairo_surface_t *cell = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, HATCH, HATCH);
    cairo_t *painter = cairo_create(cell);

    set_colour(painter, ink, INKS[ink].fill);
    cairo_paint(painter);
    tl_ink_line(painter, ink);
    for (int shift = -HATCH; shift <= HATCH; shift += HATCH) {
        cairo_move_to(painter, shift - 1, HATCH + 1);
        cairo_rel_line_to(painter, HATCH + 2, -HATCH - 2);
    }
    cairo_stroke(painter);
    cairo_destroy(painter);
    cairo_set_source_surface(cr, cell, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_REPEAT);
    cairo_surface_destroy(cell);
}

gboolean tl_ink_fill(cairo_t *cr, TlInk ink)
{
    if (ink == TL_INK_GAP)
        set_hatching(cr, ink);
    else
        set_colour(cr, ink, INKS[ink].fill);
    return INKS[ink].fill > 0;
}

static void finish_shape(cairo_t *cr, TlInk fill, TlInk line, double width)
{
    set_colour(cr, fill, 1);
    cairo_fill_preserve(cr);
    set_colour(cr, line, 1);
    cairo_set_line_width(cr, width);
    cairo_stroke(cr);
}

static void disc(cairo_t *cr, double radius, TlInk fill, TlInk line, double width)
{
    cairo_arc(cr, 0, 0, radius, 0, TL_TAU);
    finish_shape(cr, fill, line, width);
}

static void cross(cairo_t *cr, double reach)
{
    cairo_move_to(cr, -reach, 0);
    cairo_line_to(cr, reach, 0);
    cairo_move_to(cr, 0, -reach);
    cairo_line_to(cr, 0, reach);
    cairo_stroke(cr);
}

/* Pointing along x, with its tip at `tip`. */
static void arrowhead(cairo_t *cr, double tip, double length, double half_width)
{
    cairo_move_to(cr, tip, 0);
    cairo_line_to(cr, tip - length, half_width);
    cairo_line_to(cr, tip - length, -half_width);
    cairo_close_path(cr);
}

/* An open outline, which hides little and shows on any colour. */
static void stroke_with_halo(cairo_t *cr, TlInk ink, double width)
{
    set_colour(cr, TL_INK_PAPER, 1);
    cairo_set_line_width(cr, width + 2);
    cairo_stroke_preserve(cr);
    set_colour(cr, ink, 1);
    cairo_set_line_width(cr, width);
    cairo_stroke(cr);
}

static void exclaim(cairo_t *cr)
{
    cairo_rectangle(cr, -1.25, -5.5, 2.5, 7);
    cairo_rectangle(cr, -1.25, 3, 2.5, 2.5);
    cairo_fill(cr);
}

static void diamond(cairo_t *cr, double reach)
{
    cairo_move_to(cr, reach, 0);
    cairo_line_to(cr, 0, reach);
    cairo_line_to(cr, -reach, 0);
    cairo_line_to(cr, 0, -reach);
    cairo_close_path(cr);
}

static void draw_glyph(cairo_t *cr, TlGlyph glyph)
{
    switch (glyph) {
    case TL_GLYPH_CORNER:
        disc(cr, 5, TL_INK_PAPER, TL_INK_TEXT, 2);
        break;
    case TL_GLYPH_CHOSEN_CORNER:
        disc(cr, 7.5, TL_INK_SELECTION, TL_INK_TEXT, 2.5);
        break;
    case TL_GLYPH_INSERT:
        disc(cr, 6, TL_INK_PAPER, TL_INK_TEXT, 1);
        cross(cr, 3.5);
        break;
    case TL_GLYPH_MOVE:
        disc(cr, 13, TL_INK_PAPER, TL_INK_TEXT, 1.5);
        cross(cr, 6);
        for (int i = 0; i < 4; i++, cairo_rotate(cr, G_PI_2))
            arrowhead(cr, 10, 4.5, 3.5);
        cairo_fill(cr);
        break;
    case TL_GLYPH_ARROW:
        arrowhead(cr, 6, 11, 4.5);
        finish_shape(cr, TL_INK_PASS, TL_INK_PAPER, 0.75);
        break;
    case TL_GLYPH_START:
        disc(cr, 10, TL_INK_START, TL_INK_PAPER, 2);
        arrowhead(cr, 7, 11, 5);
        cairo_fill(cr);
        break;
    case TL_GLYPH_END:
        cairo_rectangle(cr, -8, -8, 16, 16);
        finish_shape(cr, TL_INK_TEXT, TL_INK_PAPER, 2);
        arrowhead(cr, 5, 9, 4);
        cairo_fill(cr);
        break;
    case TL_GLYPH_ANCHOR:
        disc(cr, 6, TL_INK_PAPER, TL_INK_TEXT, 2);
        cross(cr, 12);
        break;
    case TL_GLYPH_FAULT:
        set_colour(cr, TL_INK_GAP, 1);
        cairo_set_line_width(cr, 3);
        cairo_arc(cr, 0, 0, 15, 0, TL_TAU);
        cairo_stroke(cr);
        cairo_translate(cr, 15, -15);
        disc(cr, 9, TL_INK_GAP, TL_INK_PAPER, 1.5);
        exclaim(cr);
        break;
    case TL_GLYPH_BREACH:
        disc(cr, 9, TL_INK_BREACH, TL_INK_PAPER, 1.5);
        exclaim(cr);
        break;
    case TL_GLYPH_TARGET:
        cairo_arc(cr, 0, 0, 7, 0, TL_TAU);
        stroke_with_halo(cr, TL_INK_TEXT, 2);
        break;
    case TL_GLYPH_CROWDED_TARGET:
        set_colour(cr, TL_INK_PAPER, 1);
        cairo_rectangle(cr, -2, -2, 5, 5);
        cairo_fill(cr);
        set_colour(cr, TL_INK_TEXT, 1);
        cairo_rectangle(cr, -1, -1, 3, 3);
        cairo_fill(cr);
        break;
    case TL_GLYPH_ITEM:
        diamond(cr, 5);
        finish_shape(cr, TL_INK_START, TL_INK_PAPER, 1);
        break;
    case TL_GLYPH_MISSED_ITEM:
        diamond(cr, 10);
        finish_shape(cr, TL_INK_GAP, TL_INK_PAPER, 1.5);
        cairo_rotate(cr, G_PI_4);
        cross(cr, 4.5);
        break;
    case TL_GLYPH_CHOSEN:
        cairo_arc(cr, 0, 0, 12, 0, TL_TAU);
        set_colour(cr, TL_INK_TEXT, 1);
        cairo_set_line_width(cr, 6);
        cairo_stroke_preserve(cr);
        set_colour(cr, TL_INK_SELECTION, 1);
        cairo_set_line_width(cr, 4);
        cairo_stroke(cr);
        break;
    case TL_GLYPH_CURSOR:
        disc(cr, 9, TL_INK_PAPER, TL_INK_TEXT, 1);
        disc(cr, 6, TL_INK_RIG, TL_INK_TEXT, 1);
        cross(cr, 9);
        break;
    }
}

void tl_draw_glyph(cairo_t *cr, const TlView *view, TlGlyph glyph, TlPoint pixel, double heading)
{
    if (!tl_view_shows(view, pixel, 30) || !isfinite(heading))
        return;
    cairo_save(cr);
    cairo_translate(cr, pixel.x, pixel.y);
    cairo_rotate(cr, -heading);
    cairo_set_dash(cr, NULL, 0, 0);
    draw_glyph(cr, glyph);
    cairo_restore(cr);
}

void tl_draw_label(cairo_t *cr, const TlView *view, const char *text, TlPoint pixel)
{
    int width = 0, height = 0;

    if (!tl_view_shows(view, pixel, LABEL_REACH))
        return;

    g_autoptr(PangoLayout) layout = pango_cairo_create_layout(cr);
    g_autoptr(PangoFontDescription) font =
        pango_font_description_from_string("Cantarell,Sans Bold 9");
    pango_layout_set_font_description(layout, font);
    pango_layout_set_text(layout, text, -1);
    pango_layout_get_pixel_size(layout, &width, &height);

    TlPoint corner = {round(pixel.x - width / 2.0), round(pixel.y - height / 2.0)};
    cairo_rectangle(cr, corner.x - 3, corner.y, width + 6, height);
    tl_ink_fill(cr, TL_INK_PAPER);
    cairo_fill(cr);
    set_colour(cr, TL_INK_TEXT, 1);
    cairo_move_to(cr, corner.x, corner.y);
    pango_cairo_show_layout(cr, layout);
    cairo_new_path(cr);
}

void tl_draw_edge_length(cairo_t *cr, const TlView *view, TlLonLat from, TlLonLat to)
{
    TlPoint a = tl_view_locate(view, from), b = tl_view_locate(view, to);

    if (tl_point_distance(a, b) < LABELLED_EDGE)
        return;

    TlPoint aside = tl_point_left(tl_point_unit(tl_point_heading_to(b, a)));
    TlPoint middle = tl_view_locate(view, tl_lonlat_between(from, to, 0.5));
    g_autofree char *text = tl_format_length(tl_lonlat_distance(from, to));
    tl_draw_label(cr, view, text, tl_point_add(middle, (TlPoint){36 * aside.x, 18 * aside.y}));
}
