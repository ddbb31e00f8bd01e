#include "ui/review/headline.h"

#include <glib/gi18n.h>

#include "ui/units.h"
#include "ui/widgets.h"

struct _TlHeadline {
    GtkBox parent;
    const TlReviewContext *context;
    GtkImage *icon;
    GtkSpinner *spinner;
    GtkLabel *verdict, *coverage, *overlap, *gaps, *targets, *message;
    GtkWidget *simulated, *figures, *infill;
};

G_DEFINE_FINAL_TYPE(TlHeadline, tl_headline, GTK_TYPE_BOX)

static void show_figures(TlHeadline *self, const TlReview *review)
{
    const TlCoverage *coverage = review != NULL ? review->coverage : NULL;

    tl_label_take(self->coverage,
                  coverage != NULL ? tl_format_coverage(coverage->percent) : g_strdup("–"));
    tl_label_take(self->overlap, coverage != NULL
                                     ? g_strdup_printf(_("%.1f%%"), coverage->overlap_percent)
                                     : g_strdup("–"));
    tl_label_take(self->gaps,
                  coverage != NULL ? g_strdup_printf("%'u", coverage->gaps->len) : g_strdup("–"));
    if (review != NULL && (review->map != NULL || review->targets->len > 0))
        tl_label_take(
            self->targets,
            g_strdup_printf("%'u%s", review->targets->len,
                            review->map != NULL && review->map->has_more_picks ? "+" : ""));
    else
        tl_label_take(self->targets, g_strdup("–"));
}

/* Only a current review has an outcome, and it is no pass while the coverage is not known. */
static char *find_verdict(TlDesk *desk, TlOutcome *outcome)
{
    switch (tl_desk_get_state(desk)) {
    case TL_DESK_STALE:
        return g_strdup(_("Reviewing…"));
    case TL_DESK_EMPTY:
        return g_strdup(_("Nothing to review"));
    case TL_DESK_FAILED:
        *outcome = TL_OUTCOME_FAIL;
        return g_strdup(_("No review"));
    case TL_DESK_BEHIND:
        return g_strdup(_("Run in progress"));
    case TL_DESK_CURRENT:
        break;
    }

    const TlQuality *quality = tl_desk_get_review(desk)->quality;
    guint failed = tl_quality_count(quality, TL_OUTCOME_FAIL),
          passed = tl_quality_count(quality, TL_OUTCOME_PASS);
    *outcome = failed > 0 ? TL_OUTCOME_FAIL : quality->checks[TL_QUALITY_COVERAGE].outcome;
    if (failed > 0)
        return g_strdup_printf(ngettext("%u check failed", "%u checks failed", failed), failed);
    if (*outcome == TL_OUTCOME_UNKNOWN)
        return g_strdup(_("Coverage not known"));
    return g_strdup_printf(_("%u of %u checks passed"), passed, TL_QUALITY_CHECKS);
}

static const char *find_message(TlDesk *desk)
{
    if (tl_desk_get_error(desk) != NULL)
        return tl_desk_get_error(desk)->message;
    if (tl_desk_get_state(desk) != TL_DESK_EMPTY)
        return NULL;
    return tl_desk_get_sources(desk)->len > 0
               ? _("On the Data page, tick a run or survey that has readings.")
               : _("Drive this mission, or add a survey file that was made with other equipment.");
}

static void update(TlHeadline *self)
{
    TlDesk *desk = self->context->desk;
    const TlReview *review = tl_desk_get_review(desk);
    TlDeskState state = tl_desk_get_state(desk);
    gboolean is_busy = state == TL_DESK_STALE;
    TlOutcome outcome = TL_OUTCOME_UNKNOWN;
    const char *message = find_message(desk);

    tl_label_take(self->verdict, find_verdict(desk, &outcome));
    tl_review_show_outcome(self->icon, outcome);
    if (state == TL_DESK_BEHIND)
        gtk_image_set_from_icon_name(self->icon, "media-record-symbolic");
    gtk_widget_set_visible(GTK_WIDGET(self->icon), !is_busy && state != TL_DESK_EMPTY);
    gtk_widget_set_visible(GTK_WIDGET(self->spinner), is_busy);
    gtk_spinner_set_spinning(self->spinner, is_busy);
    gtk_widget_set_visible(self->simulated, review != NULL && review->simulated);
    show_figures(self, review);
    tl_widget_set_class(self->figures, "old", state == TL_DESK_STALE && review != NULL);
    gtk_widget_set_visible(self->figures, message == NULL);
    tl_label_take(self->message, g_strdup(message != NULL ? message : ""));
    tl_widget_set_class(self->message, "error", state == TL_DESK_FAILED);
    gtk_widget_set_visible(GTK_WIDGET(self->message), message != NULL);
    gtk_widget_set_visible(self->infill, tl_desk_get_original(desk) != NULL);
}

static void tl_headline_class_init(TlHeadlineClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/headline.ui"));
    gtk_widget_class_bind_template_child(widget, TlHeadline, icon);
    gtk_widget_class_bind_template_child(widget, TlHeadline, spinner);
    gtk_widget_class_bind_template_child(widget, TlHeadline, verdict);
    gtk_widget_class_bind_template_child(widget, TlHeadline, coverage);
    gtk_widget_class_bind_template_child(widget, TlHeadline, overlap);
    gtk_widget_class_bind_template_child(widget, TlHeadline, gaps);
    gtk_widget_class_bind_template_child(widget, TlHeadline, targets);
    gtk_widget_class_bind_template_child(widget, TlHeadline, message);
    gtk_widget_class_bind_template_child(widget, TlHeadline, simulated);
    gtk_widget_class_bind_template_child(widget, TlHeadline, figures);
    gtk_widget_class_bind_template_child(widget, TlHeadline, infill);
}

static void tl_headline_init(TlHeadline *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *tl_headline_new(const TlReviewContext *context)
{
    TlHeadline *self = g_object_new(TL_TYPE_HEADLINE, NULL);

    self->context = context;
    tl_follow(context->desk, "changed", update, self);
    return GTK_WIDGET(self);
}
