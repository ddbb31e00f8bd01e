#include "ui/number-row.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "ui/widgets.h"

#define LARGE 1e6 /* a parameter that may exceed this gets a wider entry */

struct _TlNumberRow {
    AdwActionRow parent;
    const TlParameter *parameter;
    GtkEditable *entry;
    double value;
    char *shown;   /* that value, as last put in the entry */
    char *refusal; /* why what was typed is not stored */
    char *remark;
    gboolean remark_is_error;
};

static guint entered_signal;

G_DEFINE_FINAL_TYPE(TlNumberRow, tl_number_row, ADW_TYPE_ACTION_ROW)

const TlParameter *tl_number_row_get_parameter(TlNumberRow *self)
{
    return self->parameter;
}

static void show_subtitle(TlNumberRow *self)
{
    const char *text = self->refusal != NULL ? self->refusal : self->remark;
    gboolean is_error = self->refusal != NULL || self->remark_is_error;

    tl_row_set_subtitle(self, text != NULL ? text : _(self->parameter->help));
    tl_widget_set_class(self, "error", is_error);
    tl_widget_set_class(self->entry, "error", is_error);
}

void tl_number_row_explain(TlNumberRow *self, const GError *error, const char *remark)
{
    self->remark_is_error = g_strcmp0(tl_error_get_parameter(error), self->parameter->key) == 0;
    g_free(self->remark);
    self->remark = g_strdup(self->remark_is_error ? error->message : remark);
    show_subtitle(self);
}

void tl_number_row_show(TlNumberRow *self, double value)
{
    g_clear_pointer(&self->refusal, g_free);
    g_free(self->shown);
    self->value = value;
    self->shown = g_strdup_printf("%.10g", value);
    tl_editable_update(self->entry, self->shown);
    show_subtitle(self);
}

void tl_number_row_refuse(TlNumberRow *self, const char *reason)
{
    g_free(self->refusal);
    /* Translators: a reason, then a number */
    self->refusal = g_strdup_printf(_("%s. Still using %s."), reason, self->shown);
    show_subtitle(self);
}

static void enter(TlNumberRow *self, double value)
{
    g_autoptr(GError) error = NULL;

    if (tl_parameter_check(self->parameter, value, &error))
        g_signal_emit(self, entered_signal, 0, value);
    else
        tl_number_row_refuse(self, error->message);
}

static void on_typed(TlNumberRow *self)
{
    g_autoptr(GString) text = g_string_new(gtk_editable_get_text(self->entry));
    double value = 0;

    if (g_str_equal(text->str, self->shown)) {
        tl_number_row_show(self, self->value);
        return;
    }
    g_string_replace(text, ",", ".", 0);
    g_string_replace(text, "−", "-", 0);
    if (tl_number_parse(text->str, &value))
        enter(self, value);
    else
        tl_number_row_refuse(self, _("That is not a finite number"));
}

static gboolean on_key(TlNumberRow *self, guint key)
{
    if (key == GDK_KEY_Escape) {
        tl_number_row_show(self, self->value);
    } else if (key == GDK_KEY_Up || key == GDK_KEY_Down) {
        double step = g_str_equal(self->parameter->unit, "degrees") ? 1 : 0.1;
        double value = round((self->value + (key == GDK_KEY_Up ? step : -step)) * 1e6) / 1e6;
        enter(self, CLAMP(value, self->parameter->min, self->parameter->max));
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
    g_free(TL_NUMBER_ROW(object)->remark);
    G_OBJECT_CLASS(tl_number_row_parent_class)->finalize(object);
}

static void tl_number_row_class_init(TlNumberRowClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->grab_focus = grab_focus;
    entered_signal = g_signal_new("entered", TL_TYPE_NUMBER_ROW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 1, G_TYPE_DOUBLE);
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

TlNumberRow *tl_number_row_new(const TlParameter *parameter)
{
    TlNumberRow *self = g_object_new(TL_TYPE_NUMBER_ROW, "name", parameter->key, "title",
                                     _(parameter->label), NULL);
    g_autofree char *name =
        g_strdup_printf(_("%s, in %s"), _(parameter->label), _(parameter->unit));
    GtkWidget *field = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 5);
    GtkWidget *unit =
        gtk_label_new(g_str_equal(parameter->unit, "degrees") ? "°" : _(parameter->unit));

    self->parameter = parameter;
    if (parameter->max > LARGE)
        g_object_set(self->entry, "width-chars", 7, "max-width-chars", 7, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->entry), GTK_ACCESSIBLE_PROPERTY_LABEL, name,
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, _(parameter->help), -1);
    gtk_widget_add_css_class(unit, "unit");
    gtk_label_set_xalign(GTK_LABEL(unit), 0);
    gtk_box_append(GTK_BOX(field), GTK_WIDGET(self->entry));
    gtk_box_append(GTK_BOX(field), unit);
    adw_action_row_add_suffix(ADW_ACTION_ROW(self), field);
    tl_number_row_show(self, 0);
    return self;
}
