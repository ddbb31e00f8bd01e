#include "ui/strip-chart.h"

#include "core/base/number.h"
#include "ui/map/ink.h"
#include "ui/widgets.h"

#define HEIGHT 56 /* pixels */
#define AXIS_ROOM 44.0

typedef struct {
    gint64 number;
    double least, most;
} Slot;

struct _TlStripChart {
    GtkBox parent;
    GtkLabel *figure;
    GtkWidget *plot;
    char *unit;
    int decimals;
    double least, most;
    Slot slots[TL_CHART_SLOTS];
    gint64 now;
    double cursor; /* NaN for none */
};

static guint pointed_signal;

G_DEFINE_FINAL_TYPE(TlStripChart, tl_strip_chart, GTK_TYPE_BOX)

static Slot *slot_for(TlStripChart *self, gint64 number)
{
    return &self->slots[(guint64)number % TL_CHART_SLOTS];
}

void tl_strip_chart_clear(TlStripChart *self)
{
    for (guint i = 0; i < TL_CHART_SLOTS; i++)
        self->slots[i] = (Slot){G_MININT64, NAN, NAN};
}

void tl_strip_chart_add(TlStripChart *self, gint64 slot, double value)
{
    Slot *kept = slot_for(self, slot);

    if (slot > kept->number)
        *kept = (Slot){slot, value, value};
    else if (slot == kept->number)
        *kept = (Slot){slot, fmin(kept->least, value), fmax(kept->most, value)};
}

/* NULL where nothing is known of that time. */
static const Slot *slot_at(TlStripChart *self, int column)
{
    gint64 number = self->now - (TL_CHART_SLOTS - 1) + column;
    const Slot *slot = slot_for(self, number);

    return slot->number == number && isfinite(slot->most - slot->least) ? slot : NULL;
}

static void draw_bound(TlStripChart *self, cairo_t *cr, double value, gboolean is_top)
{
    g_autofree char *text =
        g_strdup_printf("%.*f", self->decimals, tl_number_shown(value, self->decimals));
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(self->plot, text);
    int width = 0, height = 0;

    pango_layout_get_pixel_size(layout, &width, &height);
    cairo_move_to(cr, fmax(AXIS_ROOM - 4 - width, 0),
                  is_top ? 0 : gtk_widget_get_height(self->plot) - height);
    pango_cairo_show_layout(cr, layout);
    cairo_new_path(cr);
}

static void draw_values(TlStripChart *self, cairo_t *cr, int width, int height)
{
    double least = self->least, most = self->most;
    double step = (width - AXIS_ROOM) / TL_CHART_SLOTS;

    for (int i = 0; i < TL_CHART_SLOTS; i++) {
        if (slot_at(self, i) != NULL) {
            least = fmin(least, slot_at(self, i)->least);
            most = fmax(most, slot_at(self, i)->most);
        }
    }
    cairo_rectangle(cr, AXIS_ROOM + 0.5, 0.5, width - AXIS_ROOM - 1, height - 1);
    tl_ink_fill(cr, TL_INK_PAPER);
    cairo_fill_preserve(cr);
    tl_ink_line(cr, TL_INK_GRID);
    cairo_stroke(cr);
    if (isnan(least))
        return;

    double scale = (height - 5) / fmax(most - least, pow(10, -self->decimals));
    if (least < 0 && most > 0) {
        cairo_rectangle(cr, AXIS_ROOM, round(2 + most * scale), width - AXIS_ROOM, 1);
        cairo_fill(cr);
    }
    for (int i = 0; i < TL_CHART_SLOTS; i++) {
        const Slot *slot = slot_at(self, i), *before = i > 0 ? slot_at(self, i - 1) : NULL;

        if (slot == NULL)
            continue;

        /* Each reaches the one before, so that a steep line has no holes; a gap in time has. */
        double top = before != NULL ? fmax(slot->most, before->least) : slot->most;
        double bottom = before != NULL ? fmin(slot->least, before->most) : slot->least;
        cairo_rectangle(cr, AXIS_ROOM + i * step, 1.5 + (most - top) * scale, step,
                        (top - bottom) * scale + 2);
    }
    tl_ink_line(cr, TL_INK_PASS);
    cairo_fill(cr);
    tl_ink_line(cr, TL_INK_TEXT);
    draw_bound(self, cr, most, TRUE);
    draw_bound(self, cr, least, FALSE);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    TlStripChart *self = data;

    draw_values(self, cr, width, height);
    if (isnan(self->cursor))
        return;
    tl_ink_fill(cr, TL_INK_RIG);
    cairo_rectangle(cr, round(AXIS_ROOM + self->cursor * (width - AXIS_ROOM - 2)), 0, 2, height);
    cairo_fill(cr);
}

static void on_drag(TlStripChart *self, double x, double y, GtkGesture *drag)
{
    if (isnan(self->cursor) ||
        !gtk_gesture_get_point(
            drag, gtk_gesture_single_get_current_sequence(GTK_GESTURE_SINGLE(drag)), &x, &y))
        return;

    double share = (x - AXIS_ROOM) / (gtk_widget_get_width(self->plot) - AXIS_ROOM);
    gtk_gesture_set_state(drag, GTK_EVENT_SEQUENCE_CLAIMED);
    g_signal_emit(self, pointed_signal, 0, CLAMP(share, 0.0, 1.0));
}

void tl_strip_chart_set_cursor(TlStripChart *self, double share)
{
    self->cursor = share;
    gtk_widget_queue_draw(self->plot);
}

void tl_strip_chart_show(TlStripChart *self, gint64 now, double value)
{
    self->now = now;
    tl_label_take(self->figure,
                  isfinite(value)
                      ? g_strdup_printf("%.*f%s", self->decimals,
                                        tl_number_shown(value, self->decimals), self->unit)
                      : g_strdup("–"));
    gtk_widget_queue_draw(self->plot);
}

static void finalize(GObject *object)
{
    g_free(TL_STRIP_CHART(object)->unit);
    G_OBJECT_CLASS(tl_strip_chart_parent_class)->finalize(object);
}

static void tl_strip_chart_class_init(TlStripChartClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    pointed_signal = g_signal_new("pointed", TL_TYPE_STRIP_CHART, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 1, G_TYPE_DOUBLE);
}

static void tl_strip_chart_init(TlStripChart *self)
{
    GtkGesture *drag = gtk_gesture_drag_new();

    self->cursor = NAN;
    self->figure =
        g_object_new(GTK_TYPE_LABEL, "css-classes", (const char *[]){"heading", "numeric", NULL},
                     "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    self->plot = g_object_new(GTK_TYPE_DRAWING_AREA, "content-height", HEIGHT, "css-classes",
                              (const char *[]){"plot", NULL}, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->plot), draw, self, NULL);
    tl_follow(drag, "drag-begin", on_drag, self);
    tl_follow(drag, "drag-update", on_drag, self);
    gtk_widget_add_controller(self->plot, GTK_EVENT_CONTROLLER(drag));
    tl_strip_chart_clear(self);
}

TlStripChart *tl_strip_chart_new(const char *title, const char *unit, int decimals, double least,
                                 double most)
{
    TlStripChart *self =
        g_object_new(TL_TYPE_STRIP_CHART, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    GtkWidget *head = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);

    self->unit = g_strdup(unit);
    self->decimals = decimals;
    self->least = least;
    self->most = most;
    gtk_box_append(GTK_BOX(head),
                   g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0, "hexpand", TRUE,
                                "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 10, NULL));
    gtk_box_append(GTK_BOX(head), GTK_WIDGET(self->figure));
    gtk_box_append(GTK_BOX(self), head);
    gtk_box_append(GTK_BOX(self), self->plot);
    return self;
}
