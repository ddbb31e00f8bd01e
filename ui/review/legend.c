#include "ui/review/legend.h"

#include <glib/gi18n.h>

#define BAR_WIDTH 130 /* pixels */
#define BAR_COLUMNS 4

static void draw_bar(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    const TlPalette *palette = data;
    double range = palette->high - palette->low;

    for (int x = 0; x < width; x++) {
        guint32 colour = tl_palette_colour(palette, palette->low + range * x / (width - 1));
        cairo_set_source_rgb(cr, (colour >> 16 & 0xff) / 255.0, (colour >> 8 & 0xff) / 255.0,
                             (colour & 0xff) / 255.0);
        cairo_rectangle(cr, x, 2, 1, height - 4);
        cairo_fill(cr);
    }
    tl_ink_line(cr, TL_INK_TRACK);
    cairo_rectangle(cr, 0.5, 2.5, width - 1, height - 5);
    cairo_stroke(cr);
}

static GtkWidget *colour_bar_new(const TlReviewPicture *picture)
{
    const TlReview *review = picture->review;
    g_autofree char *low = tl_review_format_value(picture, review->palette.low);
    g_autofree char *high = tl_review_format_value(picture, review->palette.high);
    GtkBox *entry = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 5));
    GtkDrawingArea *bar =
        g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", BAR_WIDTH, "content-height", 18, NULL);

    gtk_drawing_area_set_draw_func(bar, draw_bar,
                                   g_memdup2(&review->palette, sizeof review->palette), g_free);
    gtk_box_append(entry, g_object_new(GTK_TYPE_LABEL, "label", review->channel, "ellipsize",
                                       PANGO_ELLIPSIZE_END, "width-chars",
                                       (int)MIN(g_utf8_strlen(review->channel, -1), 14),
                                       "max-width-chars", 14, "xalign", 0.0, "css-classes",
                                       (const char *[]){"caption-heading", NULL}, NULL));
    gtk_box_append(entry, gtk_label_new(low));
    gtk_box_append(entry, GTK_WIDGET(bar));
    gtk_box_append(entry, gtk_label_new(high));
    return GTK_WIDGET(entry);
}

static void add_findings(TlLegend *legend, const TlSpotlight *spotlight)
{
    const TlReviewPicture *picture = spotlight->picture;

    if (spotlight->shown & TL_SHOW_TRACK)
        tl_legend_add_ink(legend,
                          spotlight->shown & TL_SHOW_SENSOR ? TL_INK_PALE_TRACK : TL_INK_TRACK,
                          _("Track"));
    if (spotlight->shown & TL_SHOW_CURSOR)
        tl_legend_add_glyph(legend, TL_GLYPH_CURSOR, _("Cursor"));
    if ((spotlight->shown & TL_SHOW_FAULTS) && spotlight->check != TL_NONE) {
        if (picture->spots[spotlight->check]->len > 0)
            tl_legend_add_glyph(legend, TL_GLYPH_BREACH, _("Past the limit"));
        else
            tl_legend_add_ink(legend, TL_INK_BREACH, _("Past the limit"));
    }
    if (spotlight->shown & TL_SHOW_TARGETS)
        tl_legend_add_glyph(legend, TL_GLYPH_TARGET, _("Target"));
    if ((spotlight->shown & TL_SHOW_TARGETS) && picture->items->len > 0) {
        tl_legend_add_glyph(legend, TL_GLYPH_ITEM, _("Known item"));
        tl_legend_add_glyph(legend, TL_GLYPH_MISSED_ITEM, _("Missed"));
    }
}

void tl_review_fill_legend(const TlReviewContext *context)
{
    TlLegend *legend = tl_map_get_legend(context->map);
    const TlSpotlight *spotlight = context->spotlight;
    const TlReview *review = spotlight->picture != NULL ? spotlight->picture->review : NULL;
    gboolean shows_sensor = spotlight->shown & TL_SHOW_SENSOR;

    tl_legend_clear(legend);
    if (review != NULL && review->map != NULL && shows_sensor)
        tl_legend_add(legend, colour_bar_new(spotlight->picture), BAR_COLUMNS);
    if (review != NULL && review->coverage != NULL) {
        if (!shows_sensor)
            tl_legend_add_ink(legend, review->simulated ? TL_INK_SIMULATED : TL_INK_SWEPT,
                              review->simulated ? _("Simulated") : _("Covered"));
        tl_legend_add_ink(legend, TL_INK_GAP, _("Gap"));
        tl_legend_add_ink(legend, TL_INK_HAIRLINE, _("Hairline"));
        tl_legend_add_ink(legend, TL_INK_SHUNNED, _("Kept clear"));
    }
    if (review != NULL)
        add_findings(legend, spotlight);
    if (review == NULL || review->mission->site->shapes->len > 0) {
        tl_legend_add_ink(legend, TL_INK_FIELD, _("Field"));
        tl_legend_add_ink(legend, TL_INK_OBSTACLE, _("Obstacle"));
    }
    if (review == NULL || tl_site_count(review->mission->site, TL_ROLE_FENCE) > 0)
        tl_legend_add_ink(legend, TL_INK_FENCE, _("Fence"));
}
