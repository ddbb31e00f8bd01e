#include "ui/review/histogram.h"

#include <glib/gi18n.h>

#include "ui/map/ink.h"
#include "ui/widgets.h"

#define HEIGHT 70 /* pixels */

struct _TlHistogram {
    GtkListBoxRow parent;
    GtkWidget *plot;
    GtkLabel *left, *right;
    guint bins[TL_HISTOGRAM_BINS];
};

G_DEFINE_FINAL_TYPE(TlHistogram, tl_histogram, GTK_TYPE_LIST_BOX_ROW)

/* The left of the path is drawn at the left. */
static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    const guint *bins = TL_HISTOGRAM(data)->bins;
    double step = (double)width / TL_HISTOGRAM_BINS;
    guint most = 1;

    for (int i = 0; i < TL_HISTOGRAM_BINS; i++)
        most = MAX(most, bins[i]);
    for (int i = 0; i < TL_HISTOGRAM_BINS; i++) {
        double bar = ceil((height - 1.0) * bins[i] / most);
        cairo_rectangle(cr, round(width - (i + 1) * step) + 1, height - 1 - bar, floor(step) - 1,
                        bar);
    }
    tl_ink_line(cr, TL_INK_PASS);
    cairo_fill(cr);
    cairo_rectangle(cr, 0, height - 1, width, 1);
    tl_ink_line(cr, TL_INK_TRACK);
    cairo_fill(cr);
}

void tl_histogram_show(TlHistogram *self, const TlQuality *quality)
{
    gboolean is_known = quality != NULL && !isnan(quality->cross_track_rms);

    gtk_widget_set_visible(GTK_WIDGET(self), is_known);
    if (!is_known)
        return;

    double end = 100 * quality->bin_width * (TL_HISTOGRAM_BINS - 1) / 2;
    memcpy(self->bins, quality->histogram, sizeof self->bins);
    tl_label_take(self->left, g_strdup_printf(_("%.4g cm left"), end));
    tl_label_take(self->right, g_strdup_printf(_("%.4g cm right"), end));
    gtk_widget_queue_draw(self->plot);
}

static void tl_histogram_class_init(TlHistogramClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/histogram.ui"));
    gtk_widget_class_bind_template_child(widget, TlHistogram, plot);
    gtk_widget_class_bind_template_child(widget, TlHistogram, left);
    gtk_widget_class_bind_template_child(widget, TlHistogram, right);
}

static void tl_histogram_init(TlHistogram *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_drawing_area_set_content_height(GTK_DRAWING_AREA(self->plot), HEIGHT);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->plot), draw, self, NULL);
}

TlHistogram *tl_histogram_new(void)
{
    return g_object_new(TL_TYPE_HISTOGRAM, NULL);
}
