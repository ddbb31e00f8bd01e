#include "ui/plan/summary.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "ui/units.h"
#include "ui/widgets.h"

#define REASONS (TL_GAP_NOT_WORTH + 1)
#define PROGRESS_MS 100

struct _TlSummary {
    GtkBox parent;
    const TlPlanContext *context;
    GtkStack *stack, *gap_stack;
    GtkWidget *figures, *show_cause, *plan_again;
    GtkLabel *state, *area, *length, *time, *coverage, *passes, *uncovered, *verdict, *shunned,
        *problem;
    GtkProgressBar *progress;
    GtkListBox *reasons;
    guint next_gap; /* where the search for a gap to show goes on */
    guint progress_source;
};

G_DEFINE_FINAL_TYPE(TlSummary, tl_summary, GTK_TYPE_BOX)

static void show_gaps(TlSummary *self, const TlPlan *plan)
{
    double areas[REASONS] = {0}, total = 0;
    guint counts[REASONS] = {0};

    for (guint i = 0; i < plan->gaps->len; i++) {
        const TlGap *gap = &g_array_index(plan->gaps, TlGap, i);
        areas[gap->reason] += gap->area;
        counts[gap->reason]++;
        total += gap->area;
    }
    for (int reason = 0; reason < REASONS; reason++) {
        GtkListBoxRow *row = gtk_list_box_get_row_at_index(self->reasons, reason);
        g_autofree char *area = tl_format_area(areas[reason]);
        g_autofree char *text = g_strdup_printf(
            ngettext("%s in %u place", "%s in %u places", counts[reason]), area, counts[reason]);
        tl_row_set_subtitle(row, text);
        gtk_widget_set_visible(GTK_WIDGET(row), counts[reason] > 0);
    }

    g_autofree char *area = tl_format_area(total);
    tl_label_take(self->uncovered, g_strdup_printf(_("%s uncovered"), area));
}

/* Each click goes to the next gap with that reason, the largest first. */
static void on_reason_activated(TlSummary *self, GtkListBoxRow *row)
{
    const TlPlanPicture *picture = tl_replanner_get_picture(self->context->replanner);
    const GArray *gaps = picture != NULL ? picture->plan->gaps : NULL;

    for (guint tried = 0; gaps != NULL && tried < gaps->len; tried++) {
        const TlGap *gap = &g_array_index(gaps, TlGap, self->next_gap++ % gaps->len);
        if ((int)gap->reason == gtk_list_box_row_get_index(row)) {
            TlBox box = tl_polygon_bounds(gap->polygon);
            TlPoint middle = tl_point_between(box.min, box.max, 0.5);
            tl_map_show_place(self->context->map, tl_frame_to_lonlat(picture->plan->frame, middle),
                              tl_point_distance(box.min, box.max) + 10);
            return;
        }
    }
}

static void show_figures(TlSummary *self, const TlPlanPicture *picture)
{
    GtkLabel *labels[] = {self->area, self->length, self->time, self->coverage};

    gtk_stack_set_visible_child_name(
        self->gap_stack, picture != NULL && picture->plan->gaps->len > 0 ? "some" : "none");
    gtk_label_set_text(self->verdict,
                       tl_replanner_is_current(self->context->replanner) ? _("No gaps") : "");
    gtk_label_set_text(self->shunned, "");
    if (picture == NULL) {
        for (guint i = 0; i < G_N_ELEMENTS(labels); i++)
            gtk_label_set_text(labels[i], "—");
        gtk_label_set_text(self->passes, "");
        return;
    }

    const TlPlan *plan = picture->plan;
    tl_label_take(self->area, tl_format_area(picture->site_area));
    tl_label_take(self->length, tl_format_length(plan->length));
    tl_label_take(self->time, tl_format_duration(plan->duration));
    tl_label_take(self->coverage, tl_format_coverage(plan->coverage_percent));
    tl_label_take(self->passes,
                  g_strdup_printf(ngettext("%u pass at %.1f°", "%u passes at %.1f°", plan->passes),
                                  plan->passes, plan->heading_deg));
    show_gaps(self, plan);
    if (picture->shunned_area >= 0.005) {
        g_autofree char *area = tl_format_area(picture->shunned_area);
        tl_label_take(self->shunned,
                      g_strdup_printf(_("%s more is kept clear, and not surveyed"), area));
    }
}

static gboolean show_progress(gpointer data)
{
    TlSummary *self = data;

    gtk_progress_bar_set_fraction(self->progress,
                                  tl_replanner_get_progress(self->context->replanner));
    gtk_widget_set_opacity(GTK_WIDGET(self->progress), 1);
    return G_SOURCE_CONTINUE;
}

static void update(TlSummary *self)
{
    TlReplanner *replanner = self->context->replanner;
    TlPlanning state = tl_replanner_get_state(replanner);
    const GError *error = tl_replanner_get_error(replanner);
    gboolean is_current = tl_replanner_is_current(replanner);
    TlLonLat place;

    gtk_widget_set_visible(GTK_WIDGET(self), state != TL_PLANNING_NOTHING);
    gtk_stack_set_visible_child_name(self->stack, error != NULL ? "problem" : "figures");
    gtk_label_set_text(self->problem, error != NULL ? error->message : "");
    gtk_widget_set_visible(self->show_cause, tl_error_get_parameter(error) != NULL ||
                                                 tl_error_get_place(error, &place.lon, &place.lat));
    gtk_label_set_text(self->state, !is_current                            ? _("Planning…")
                                    : tl_replanner_is_from_file(replanner) ? _("Plan from File")
                                    : state == TL_PLANNING_DONE            ? _("Plan Ready")
                                                                : _("Improving the Draft…"));
    gtk_widget_set_visible(self->plan_again, tl_replanner_is_from_file(replanner));
    tl_widget_set_class(self->figures, "dim-label", !is_current);
    show_figures(self, tl_replanner_get_picture(replanner));
    self->next_gap = 0;

    if (state != TL_PLANNING_BEHIND && state != TL_PLANNING_DRAFTED) {
        g_clear_handle_id(&self->progress_source, g_source_remove);
        gtk_widget_set_opacity(GTK_WIDGET(self->progress), 0);
    } else if (self->progress_source == 0) {
        self->progress_source = g_timeout_add(PROGRESS_MS, show_progress, self);
    }
}

static void set_file(TlSummary *self, GBytes *file)
{
    g_autoptr(GError) error = NULL;

    if (!tl_replanner_set_file(self->context->replanner, file, &error))
        tl_toast(self, error->message);
}

static void on_undone(TlSummary *self, GObject *toast)
{
    set_file(self, g_object_get_data(toast, "file"));
}

static void on_plan_again(TlSummary *self)
{
    AdwToast *toast = tl_toast_undoable(self, _("The file’s plan was put aside"));

    g_object_set_data_full(G_OBJECT(toast), "file",
                           g_bytes_ref(tl_replanner_get_file(self->context->replanner)),
                           (GDestroyNotify)g_bytes_unref);
    tl_follow(toast, "button-clicked", on_undone, self);
    tl_follow(self->context->document, "opened", adw_toast_dismiss, toast);
    set_file(self, NULL);
}

static void dispose(GObject *object)
{
    g_clear_handle_id(&TL_SUMMARY(object)->progress_source, g_source_remove);
    G_OBJECT_CLASS(tl_summary_parent_class)->dispose(object);
}

static void tl_summary_class_init(TlSummaryClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/summary.ui"));
    gtk_widget_class_bind_template_child(widget, TlSummary, stack);
    gtk_widget_class_bind_template_child(widget, TlSummary, figures);
    gtk_widget_class_bind_template_child(widget, TlSummary, show_cause);
    gtk_widget_class_bind_template_child(widget, TlSummary, state);
    gtk_widget_class_bind_template_child(widget, TlSummary, area);
    gtk_widget_class_bind_template_child(widget, TlSummary, length);
    gtk_widget_class_bind_template_child(widget, TlSummary, time);
    gtk_widget_class_bind_template_child(widget, TlSummary, coverage);
    gtk_widget_class_bind_template_child(widget, TlSummary, passes);
    gtk_widget_class_bind_template_child(widget, TlSummary, uncovered);
    gtk_widget_class_bind_template_child(widget, TlSummary, problem);
    gtk_widget_class_bind_template_child(widget, TlSummary, progress);
    gtk_widget_class_bind_template_child(widget, TlSummary, gap_stack);
    gtk_widget_class_bind_template_child(widget, TlSummary, shunned);
    gtk_widget_class_bind_template_child(widget, TlSummary, verdict);
    gtk_widget_class_bind_template_child(widget, TlSummary, reasons);
    gtk_widget_class_bind_template_child(widget, TlSummary, plan_again);
    gtk_widget_class_bind_template_callback(widget, on_plan_again);
    gtk_widget_class_bind_template_callback(widget, on_reason_activated);
}

static void tl_summary_init(TlSummary *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    for (int reason = 0; reason < REASONS; reason++) {
        AdwActionRow *row = g_object_new(ADW_TYPE_ACTION_ROW, "title",
                                         tl_gap_reason_describe(reason), "activatable", TRUE, NULL);
        adw_action_row_add_suffix(row, gtk_image_new_from_icon_name("find-location-symbolic"));
        gtk_widget_set_tooltip_text(GTK_WIDGET(row), _("Show the Next One on the Map"));
        gtk_list_box_append(self->reasons, GTK_WIDGET(row));
    }
}

GtkWidget *tl_summary_new(const TlPlanContext *context)
{
    TlSummary *self = g_object_new(TL_TYPE_SUMMARY, NULL);

    self->context = context;
    tl_follow(context->replanner, "changed", update, self);
    update(self);
    return GTK_WIDGET(self);
}
