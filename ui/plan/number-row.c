#include "ui/plan/number-row.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "ui/widgets.h"

struct _TlNumberRow {
    AdwActionRow parent;
    const TlPlanContext *context;
    const TlParameter *parameter;
    gsize owner;
    GtkEditable *entry;
    char *shown;   /* the stored value, as last put in the entry */
    char *refusal; /* why what was typed is not stored */
};

G_DEFINE_FINAL_TYPE(TlNumberRow, tl_number_row, ADW_TYPE_ACTION_ROW)

static double value_in(TlNumberRow *self, const TlMission *mission)
{
    return tl_parameter_get(self->parameter, (const char *)mission + self->owner);
}

static void show_problem(TlNumberRow *self)
{
    const GError *error = tl_replanner_get_error(self->context->replanner);
    const char *problem = self->refusal;

    if (problem == NULL && g_strcmp0(tl_error_get_parameter(error), self->parameter->key) == 0)
        problem = error->message;
    tl_row_set_subtitle(self, problem != NULL ? problem : _(self->parameter->help));
    tl_widget_set_class(self, "error", problem != NULL);
    tl_widget_set_class(self->entry, "error", problem != NULL);
}

static void show_value(TlNumberRow *self)
{
    const TlMission *mission = tl_document_get_mission(self->context->document);

    g_clear_pointer(&self->refusal, g_free);
    g_free(self->shown);
    self->shown = g_strdup_printf("%.10g", mission != NULL ? value_in(self, mission) : 0);
    tl_editable_update(self->entry, self->shown);
    show_problem(self);
}

static void refuse(TlNumberRow *self, const char *reason)
{
    g_free(self->refusal);
    /* Translators: a reason, then a number */
    self->refusal = g_strdup_printf(_("%s. Still using %s."), reason, self->shown);
    show_problem(self);
}

static void set_value(TlNumberRow *self, double value)
{
    g_autoptr(GError) error = NULL;

    if (!tl_parameter_check(self->parameter, value, &error)) {
        refuse(self, error->message);
        return;
    }

    TlMission *edited = tl_document_edit(self->context->document);
    tl_parameter_set(self->parameter, (char *)edited + self->owner, value);
    tl_document_commit(self->context->document, edited);
}

static void on_typed(TlNumberRow *self)
{
    g_autoptr(GString) text = g_string_new(gtk_editable_get_text(self->entry));
    double value = 0;

    if (tl_document_get_mission(self->context->document) == NULL ||
        g_str_equal(text->str, self->shown)) {
        show_value(self);
        return;
    }
    g_string_replace(text, ",", ".", 0);
    g_string_replace(text, "−", "-", 0);
    if (tl_number_parse(text->str, &value))
        set_value(self, value);
    else
        refuse(self, _("That is not a finite number"));
}

static gboolean on_key(TlNumberRow *self, guint key)
{
    if (key == GDK_KEY_Escape) {
        show_value(self);
    } else if (key == GDK_KEY_Up || key == GDK_KEY_Down) {
        double step = g_str_equal(self->parameter->unit, "degrees") ? 1 : 0.1;
        double value = value_in(self, tl_document_get_mission(self->context->document));
        value = round((value + (key == GDK_KEY_Up ? step : -step)) * 1e6) / 1e6;
        set_value(self, CLAMP(value, self->parameter->min, self->parameter->max));
    } else {
        return FALSE;
    }
    return TRUE;
}

static gboolean grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(TL_NUMBER_ROW(widget)->entry));
}

static void finalize(GObject *object)
{
    g_free(TL_NUMBER_ROW(object)->shown);
    g_free(TL_NUMBER_ROW(object)->refusal);
    G_OBJECT_CLASS(tl_number_row_parent_class)->finalize(object);
}

static void tl_number_row_class_init(TlNumberRowClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->grab_focus = grab_focus;
}

static void tl_number_row_init(TlNumberRow *self)
{
    GtkEventController *keys = gtk_event_controller_key_new();

    self->entry =
        g_object_new(GTK_TYPE_ENTRY, "width-chars", 5, "max-width-chars", 5, "xalign", 1.0,
                     "valign", GTK_ALIGN_CENTER, "input-purpose", GTK_INPUT_PURPOSE_NUMBER, NULL);
    tl_follow(keys, "key-pressed", on_key, self);
    gtk_widget_add_controller(GTK_WIDGET(self->entry), keys);
    tl_entry_on_finish(self->entry, G_CALLBACK(on_typed), self);
    gtk_widget_set_focusable(GTK_WIDGET(self), FALSE);
}

GtkWidget *tl_number_row_new(const TlPlanContext *context, const TlParameter *parameter,
                             gsize owner)
{
    TlNumberRow *self = g_object_new(TL_TYPE_NUMBER_ROW, "name", parameter->key, "title",
                                     _(parameter->label), NULL);
    g_autofree char *name =
        g_strdup_printf(_("%s, in %s"), _(parameter->label), _(parameter->unit));
    GtkWidget *field = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 5);
    GtkWidget *unit =
        gtk_label_new(g_str_equal(parameter->unit, "degrees") ? "°" : _(parameter->unit));

    self->context = context;
    self->parameter = parameter;
    self->owner = owner;
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->entry), GTK_ACCESSIBLE_PROPERTY_LABEL, name,
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, _(parameter->help), -1);
    gtk_widget_add_css_class(unit, "unit");
    gtk_label_set_xalign(GTK_LABEL(unit), 0);
    gtk_box_append(GTK_BOX(field), GTK_WIDGET(self->entry));
    gtk_box_append(GTK_BOX(field), unit);
    adw_action_row_add_suffix(ADW_ACTION_ROW(self), field);
    tl_follow(context->document, "changed", show_value, self);
    tl_follow(context->replanner, "changed", show_problem, self);
    show_value(self);
    return GTK_WIDGET(self);
}
