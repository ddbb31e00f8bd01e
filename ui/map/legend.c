#include "ui/map/legend.h"

#include "ui/widgets.h"

#define COLUMNS 7
#define ROW 18 /* pixels */

struct _TlLegend {
    GtkGrid parent;
    int count; /* of cells in use */
};

G_DEFINE_FINAL_TYPE(TlLegend, tl_legend, GTK_TYPE_GRID)

static void draw_ink(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer ink)
{
    if (tl_ink_fill(cr, GPOINTER_TO_INT(ink))) {
        cairo_rectangle(cr, 2, 3, width - 4, height - 6);
        cairo_fill_preserve(cr);
    } else {
        cairo_move_to(cr, 0, height / 2.0);
        cairo_rel_line_to(cr, width, 0);
    }
    tl_ink_line(cr, GPOINTER_TO_INT(ink));
    cairo_stroke(cr);
}

static void draw_glyph(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer glyph)
{
    const TlView view = {.width = width, .height = height};

    cairo_translate(cr, width / 2.0, height / 2.0);
    cairo_scale(cr, 0.8, 0.8);
    tl_draw_glyph(cr, &view, GPOINTER_TO_INT(glyph), (TlPoint){0, 0}, 0);
}

void tl_legend_add(TlLegend *self, GtkWidget *entry, int columns)
{
    gtk_grid_attach(GTK_GRID(self), entry, self->count % COLUMNS, self->count / COLUMNS, columns,
                    1);
    self->count += columns;
}

static void add(TlLegend *self, GtkDrawingAreaDrawFunc draw, int what, const char *meaning)
{
    GtkWidget *entry = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 5);
    GtkWidget *sample =
        g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", 24, "content-height", ROW, NULL);

    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(sample), draw, GINT_TO_POINTER(what), NULL);
    tl_follow(adw_style_manager_get_default(), "notify::dark", gtk_widget_queue_draw, sample);
    gtk_box_append(GTK_BOX(entry), sample);
    gtk_box_append(GTK_BOX(entry), gtk_label_new(meaning));
    tl_legend_add(self, entry, 1);
}

void tl_legend_clear(TlLegend *self)
{
    self->count = 0;
    while (gtk_widget_get_first_child(GTK_WIDGET(self)) != NULL)
        gtk_grid_remove(GTK_GRID(self), gtk_widget_get_first_child(GTK_WIDGET(self)));
}

void tl_legend_add_ink(TlLegend *self, TlInk ink, const char *meaning)
{
    add(self, draw_ink, ink, meaning);
}

void tl_legend_add_glyph(TlLegend *self, TlGlyph glyph, const char *meaning)
{
    add(self, draw_glyph, glyph, meaning);
}

static void tl_legend_class_init(TlLegendClass *class)
{
}

static void tl_legend_init(TlLegend *self)
{
    gtk_grid_set_column_spacing(GTK_GRID(self), 12);
    /* So that the map keeps its size as entries come and go. */
    gtk_widget_set_size_request(GTK_WIDGET(self), -1, 2 * ROW);
}
