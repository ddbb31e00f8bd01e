#include "core/report/pdf/sheet.h"

#include <glib/gi18n-lib.h>

#define TEXT_TOP 50.0
#define TEXT_BOTTOM (TL_PAGE_HEIGHT - 62)
#define FAMILIES "Cantarell, DejaVu Sans, Sans"
#define MAX_LETTERS 4000
#define MAX_LINES 28
#define LIST_INDENT 19.0

void tl_ink_use(cairo_t *cr, guint32 colour)
{
    cairo_set_source_rgb(cr, (colour >> 16 & 0xff) / 255.0, (colour >> 8 & 0xff) / 255.0,
                         (colour & 0xff) / 255.0);
}

/* With fonts of its own, so that it is safe on any thread and ignores the desktop's settings. */
static PangoLayout *new_layout(void)
{
    PangoFontMap *fonts = pango_cairo_font_map_new();
    PangoContext *context = pango_font_map_create_context(fonts);
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    cairo_font_options_t *options = cairo_font_options_create();

    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    pango_cairo_context_set_resolution(context, 72);
    pango_context_set_round_glyph_positions(context, FALSE);

    PangoLayout *layout = pango_layout_new(context);
    /* Figures line up in columns, and a search finds words that would have had ligatures. */
    pango_attr_list_insert(attributes, pango_attr_font_features_new("tnum, -liga"));
    pango_attr_list_insert(attributes, pango_attr_insert_hyphens_new(FALSE));
    pango_layout_set_attributes(layout, attributes);
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    pango_layout_set_auto_dir(layout, FALSE);
    g_object_unref(context);
    g_object_unref(fonts);
    return layout;
}

TlSheet *tl_sheet_new(cairo_surface_t *surface, const char *title, gboolean simulated)
{
    TlSheet sheet = {cairo_create(surface), new_layout(), TEXT_TOP, 1, 0, title, "", simulated};

    return g_memdup2(&sheet, sizeof sheet);
}

void tl_sheet_free(TlSheet *sheet)
{
    cairo_destroy(sheet->cr);
    g_object_unref(sheet->layout);
    g_free(sheet);
}

void tl_sheet_start_fair_copy(TlSheet *sheet)
{
    sheet->pages = sheet->page;
    sheet->page = 1;
    sheet->y = TEXT_TOP;
}

char *tl_text_for_print(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *plain = g_string_new(NULL);
    guint count = 0;

    for (const char *at = valid; *at != '\0' && count < MAX_LETTERS;
         at = g_utf8_next_char(at), count++) {
        gunichar letter = g_utf8_get_char(at);
        gboolean breaks = g_unichar_iscntrl(letter) || letter == 0x2028 || letter == 0x2029;
        gboolean is_no_letter =
            (letter & 0xfffe) == 0xfffe || (letter >= 0xfdd0 && letter <= 0xfdef);

        g_string_append_unichar(plain, breaks || is_no_letter ? ' ' : letter);
    }
    return g_string_free(plain, FALSE);
}

TlPoint tl_sheet_measure(TlSheet *sheet, TlType type, const char *text, double width)
{
    g_autoptr(PangoFontDescription) font = pango_font_description_new();
    g_autofree char *plain = tl_text_for_print(text);
    PangoRectangle extent;

    pango_font_description_set_family_static(font, FAMILIES);
    pango_font_description_set_size(font, pango_units_from_double(type.size));
    pango_font_description_set_weight(font, type.is_bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description(sheet->layout, font);
    pango_layout_set_width(sheet->layout, width > 0 ? pango_units_from_double(width) : -1);
    pango_layout_set_height(sheet->layout, type.lines > 0 ? -type.lines : -MAX_LINES);
    pango_layout_set_alignment(sheet->layout, type.align);
    pango_layout_set_text(sheet->layout, plain, -1);
    pango_layout_get_extents(sheet->layout, NULL, &extent);
    return (TlPoint){pango_units_to_double(extent.width), pango_units_to_double(extent.height)};
}

/* What was measured last. */
static void show(TlSheet *sheet, guint32 colour, TlPoint at)
{
    if (tl_sheet_is_draft(sheet))
        return;
    sheet->lacks_letters |= pango_layout_get_unknown_glyphs_count(sheet->layout) > 0;
    tl_ink_use(sheet->cr, colour);
    cairo_move_to(sheet->cr, at.x, at.y);
    pango_cairo_show_layout(sheet->cr, sheet->layout);
    cairo_new_path(sheet->cr);
}

TlPoint tl_sheet_put(TlSheet *sheet, TlType type, const char *text, TlPoint at, double width)
{
    TlPoint size = tl_sheet_measure(sheet, type, text, width);

    show(sheet, type.colour, at);
    return size;
}

void tl_sheet_pin(TlSheet *sheet, TlType type, const char *text, TlPoint at, TlPoint share)
{
    TlPoint size = tl_sheet_measure(sheet, type, text, 0);

    show(sheet, type.colour, (TlPoint){at.x - size.x * share.x, at.y - size.y * share.y});
}

void tl_sheet_fill(TlSheet *sheet, guint32 colour, TlPoint at, TlPoint size)
{
    if (tl_sheet_is_draft(sheet))
        return;
    tl_ink_use(sheet->cr, colour);
    cairo_rectangle(sheet->cr, at.x, at.y, size.x, size.y);
    cairo_fill(sheet->cr);
}

void tl_sheet_rule(TlSheet *sheet, guint32 colour, double weight, TlPoint from, TlPoint to)
{
    if (tl_sheet_is_draft(sheet))
        return;
    tl_ink_use(sheet->cr, colour);
    cairo_set_line_width(sheet->cr, weight);
    cairo_move_to(sheet->cr, from.x, from.y);
    cairo_line_to(sheet->cr, to.x, to.y);
    cairo_stroke(sheet->cr);
}

void tl_sheet_end_page(TlSheet *sheet)
{
    double top = TEXT_BOTTOM + 16;
    g_autofree char *number = g_strdup_printf(_("Page %u of %u"), sheet->page, sheet->pages);

    if (tl_sheet_is_draft(sheet))
        return;
    tl_sheet_rule(sheet, TL_INK_RULE, 0.5, (TlPoint){TL_TEXT_LEFT, top},
                  (TlPoint){TL_TEXT_RIGHT, top});
    tl_sheet_put(sheet, (TlType){8, TL_INK_SOFT, .lines = 1}, sheet->title,
                 (TlPoint){TL_TEXT_LEFT, top + 5}, TL_TEXT_WIDTH - 100);
    tl_sheet_pin(sheet, TL_TYPE_SMALL, number, (TlPoint){TL_TEXT_RIGHT, top + 5}, (TlPoint){1, 0});
    /* A page may be handed on without the first. */
    if (sheet->simulated && sheet->page > 1)
        tl_sheet_pin(sheet, (TlType){10, TL_INK_FAIL, TRUE}, _("SIMULATED"),
                     (TlPoint){TL_TEXT_RIGHT, TEXT_TOP - 22}, (TlPoint){1, 0});
    cairo_show_page(sheet->cr);
}

double tl_sheet_room(const TlSheet *sheet)
{
    return TEXT_BOTTOM - sheet->y;
}

gboolean tl_sheet_make_room(TlSheet *sheet, double height)
{
    if (height <= tl_sheet_room(sheet) || sheet->y == TEXT_TOP)
        return FALSE;
    tl_sheet_end_page(sheet);
    sheet->page++;
    sheet->y = TEXT_TOP;
    return TRUE;
}

void tl_sheet_heading(TlSheet *sheet, const char *text, double following)
{
    TlType type = {13, TL_INK_ACCENT, TRUE, .lines = 2};
    double above = 16, height = tl_sheet_measure(sheet, type, text, TL_TEXT_WIDTH).y + 5;

    tl_sheet_make_room(sheet, above + height + following);
    if (sheet->y > TEXT_TOP)
        sheet->y += above;
    tl_sheet_put(sheet, type, text, (TlPoint){TL_TEXT_LEFT, sheet->y}, TL_TEXT_WIDTH);
    sheet->y += height;
    sheet->section = text;
}

void tl_sheet_repeat_heading(TlSheet *sheet)
{
    g_autofree char *text = g_strdup_printf(_("%s, continued"), sheet->section);

    tl_sheet_paragraph(sheet, (TlType){9.5, TL_INK_ACCENT, TRUE}, text);
}

static void add_indented(TlSheet *sheet, TlType type, const char *marker, const char *text)
{
    double indent = marker != NULL ? LIST_INDENT : 0;
    double height = tl_sheet_measure(sheet, type, text, TL_TEXT_WIDTH - indent).y;

    tl_sheet_make_room(sheet, height);
    if (marker != NULL)
        tl_sheet_pin(sheet, type, marker, (TlPoint){TL_TEXT_LEFT + indent - 5, sheet->y},
                     (TlPoint){1, 0});
    tl_sheet_put(sheet, type, text, (TlPoint){TL_TEXT_LEFT + indent, sheet->y},
                 TL_TEXT_WIDTH - indent);
    sheet->y += height + 4;
}

void tl_sheet_paragraph(TlSheet *sheet, TlType type, const char *text)
{
    add_indented(sheet, type, NULL, text);
}

void tl_sheet_list(TlSheet *sheet, const GPtrArray *strings, gboolean is_numbered)
{
    for (guint i = 0; i < strings->len; i++) {
        g_autofree char *marker = is_numbered ? g_strdup_printf("%u.", i + 1) : g_strdup("•");

        add_indented(sheet, TL_TYPE_BODY, marker, strings->pdata[i]);
    }
}
