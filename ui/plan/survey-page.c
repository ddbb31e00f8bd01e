#include "ui/plan/survey-page.h"

#include "ui/plan/mission-row.h"
#include "ui/plan/place-row.h"
#include "ui/widgets.h"

struct _TlSurveyPage {
    AdwBin parent;
    const TlPlanContext *context;
    GtkListBox *passes, *safety;
    AdwExpanderRow *more;
    AdwComboRow *order, *heading_mode;
    GtkSwitch *has_margin, *cross_hatch;
    GtkWidget *heading, *margin;
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(TlSurveyPage, tl_survey_page, ADW_TYPE_BIN)

static void update(TlSurveyPage *self)
{
    const TlMission *mission = tl_document_get_mission(self->context->document);

    if (mission == NULL)
        return;

    const TlSurvey *survey = &mission->survey;
    self->updating = TRUE;
    adw_combo_row_set_selected(self->order, survey->order);
    adw_combo_row_set_selected(self->heading_mode, survey->heading_mode);
    gtk_switch_set_active(self->has_margin, survey->has_margin);
    gtk_switch_set_active(self->cross_hatch, survey->cross_hatch);
    gtk_widget_set_visible(self->heading, survey->heading_mode == TL_HEADING_FIXED);
    gtk_widget_set_visible(self->margin, survey->has_margin);
    self->updating = FALSE;
}

static void on_chosen(TlSurveyPage *self)
{
    if (self->updating || self->context == NULL)
        return;

    TlMission *edited = tl_document_edit(self->context->document);
    TlSurvey *survey = &edited->survey;
    TlHeadingMode mode = adw_combo_row_get_selected(self->heading_mode);
    const TlPlan *plan = tl_replanner_get_plan(self->context->replanner);
    gboolean needs_edge = mode == TL_HEADING_EDGE && survey->heading_mode != mode;

    /* Fixing the heading starts from the one on the map. */
    if (mode == TL_HEADING_FIXED && survey->heading_mode != mode && plan != NULL)
        survey->heading_deg = round(plan->heading_deg * 10) / 10;
    if (!needs_edge)
        survey->heading_mode = mode;
    survey->order = adw_combo_row_get_selected(self->order);
    survey->has_margin = gtk_switch_get_active(self->has_margin);
    survey->cross_hatch = gtk_switch_get_active(self->cross_hatch);
    tl_document_commit(self->context->document, edited);
    if (needs_edge)
        gtk_widget_activate_action(GTK_WIDGET(self), "plan.pick", "i", TL_PICK_EDGE);
}

static void add_number(TlSurveyPage *self, const TlParameter *parameter)
{
    GtkWidget *row =
        tl_mission_row_new(self->context, parameter, G_STRUCT_OFFSET(TlMission, survey));

    if (g_str_equal(parameter->key, "spacing"))
        gtk_list_box_prepend(self->passes, row);
    else if (g_str_equal(parameter->key, "speed"))
        gtk_list_box_insert(self->passes, row, 1);
    else if (g_str_equal(parameter->key, "heading"))
        gtk_list_box_append(self->passes, self->heading = row);
    else if (g_str_equal(parameter->key, "clearance"))
        gtk_list_box_prepend(self->safety, row);
    else if (g_str_equal(parameter->key, "margin"))
        gtk_list_box_append(self->safety, self->margin = row);
    else
        adw_expander_row_add_row(self->more, row);
}

static void tl_survey_page_class_init(TlSurveyPageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/survey-page.ui"));
    gtk_widget_class_bind_template_child(widget, TlSurveyPage, passes);
    gtk_widget_class_bind_template_child(widget, TlSurveyPage, safety);
    gtk_widget_class_bind_template_child(widget, TlSurveyPage, more);
    gtk_widget_class_bind_template_child(widget, TlSurveyPage, order);
    gtk_widget_class_bind_template_child(widget, TlSurveyPage, heading_mode);
    gtk_widget_class_bind_template_child(widget, TlSurveyPage, has_margin);
    gtk_widget_class_bind_template_child(widget, TlSurveyPage, cross_hatch);
    gtk_widget_class_bind_template_callback(widget, on_chosen);
}

static void tl_survey_page_init(TlSurveyPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *tl_survey_page_new(const TlPlanContext *context)
{
    TlSurveyPage *self = g_object_new(TL_TYPE_SURVEY_PAGE, NULL);

    self->context = context;
    for (const TlParameter *parameter = tl_survey_parameters; parameter->key != NULL; parameter++)
        add_number(self, parameter);
    gtk_list_box_append(self->passes, tl_place_row_new(context, TL_PICK_EDGE));
    for (TlPick pick = TL_PICK_ANCHOR; pick <= TL_PICK_END; pick++)
        adw_expander_row_add_row(self->more, tl_place_row_new(context, pick));
    tl_follow(context->document, "changed", update, self);
    return GTK_WIDGET(self);
}
