#include "ui/review/gaps-page.h"

#include <glib/gi18n.h>

#include "ui/row-list.h"
#include "ui/units.h"
#include "ui/widgets.h"

#define GAP_MARGIN 3.0 /* m shown round a gap */

struct _TlGapsPage {
    GtkBox parent;
    const TlReviewContext *context;
    GtkLabel *summary;
    TlRowList *list;
};

G_DEFINE_FINAL_TYPE(TlGapsPage, tl_gaps_page, GTK_TYPE_BOX)

static const TlCoverage *coverage_of(TlGapsPage *self)
{
    const TlReviewPicture *picture = self->context->spotlight->picture;

    return picture != NULL ? picture->review->coverage : NULL;
}

static GtkWidget *make_row(gpointer owner)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);

    gtk_box_append(GTK_BOX(row), tl_two_lines_new());
    return row;
}

static void fill_row(gpointer owner, GtkWidget *row, guint number)
{
    TlGapsPage *self = owner;
    const TlCoverageGap *gap = &g_array_index(coverage_of(self)->gaps, TlCoverageGap, number);
    g_autofree char *area = tl_format_area(gap->area), *width = tl_format_length(gap->width);

    tl_two_lines_take(
        gtk_widget_get_first_child(row),
        g_strdup_printf(_("Gap %u: %s, %s wide"), number + 1, area, width),
        tl_review_format_place(self->context->spotlight->picture->review, gap->widest));
    tl_widget_set_class(row, "current", number == self->context->spotlight->gap);
}

static void choose(gpointer owner, guint number)
{
    TlGapsPage *self = owner;
    const TlCoverageGap *gap = &g_array_index(coverage_of(self)->gaps, TlCoverageGap, number);

    tl_review_show_box(self->context, tl_polygon_bounds(gap->polygon), GAP_MARGIN);
    tl_spotlight_choose_gap(self->context->spotlight, number);
}

static char *summarise(const TlCoverage *coverage)
{
    double sum = 0;

    for (guint i = 0; i < coverage->gaps->len; i++)
        sum += g_array_index(coverage->gaps, TlCoverageGap, i).area;

    g_autofree char *target = tl_format_area(coverage->target_area), *gaps = tl_format_area(sum);
    g_autofree char *hairlines = tl_format_area(coverage->hairline_area);
    g_autofree char *width = tl_format_round_length(TL_HAIRLINE);
    return g_strdup_printf(
        _("Ground to cover: %s\nLeft in gaps: %s\nIn hairlines, under %s wide: %s"), target, gaps,
        width, hairlines);
}

static void update(TlGapsPage *self)
{
    const TlCoverage *coverage = coverage_of(self);

    if (coverage != NULL)
        tl_label_take(self->summary, summarise(coverage));
    else if (self->context->spotlight->picture != NULL)
        tl_label_take(self->summary, g_strdup(_("Coverage needs a sound field. Draw one in Plan "
                                                "mode, and give the rig its true swath.")));
    else
        tl_label_take(self->summary, g_strdup(_("Ground that was missed will be listed here.")));
    tl_row_list_update(self->list, coverage != NULL ? coverage->gaps->len : 0);
}

static void tl_gaps_page_class_init(TlGapsPageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    g_type_ensure(TL_TYPE_ROW_LIST);
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/gaps-page.ui"));
    gtk_widget_class_bind_template_child(widget, TlGapsPage, summary);
    gtk_widget_class_bind_template_child(widget, TlGapsPage, list);
}

static void tl_gaps_page_init(TlGapsPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *tl_gaps_page_new(const TlReviewContext *context)
{
    static const TlRowFuncs ROWS = {make_row, fill_row, choose};
    TlGapsPage *self = g_object_new(TL_TYPE_GAPS_PAGE, NULL);

    self->context = context;
    tl_row_list_bind(self->list, _("Gaps"), &ROWS, self);
    tl_follow(context->spotlight, "changed", update, self);
    update(self);
    return GTK_WIDGET(self);
}
