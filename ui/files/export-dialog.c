#include "ui/files/export-dialog.h"

#include <glib/gi18n.h>

#include "ui/files/crs-entry.h"
#include "ui/files/export.h"
#include "ui/files/files.h"
#include "ui/widgets.h"

#define FORMAT_SETTING "export-format"
#define WISHES_KEY "export-wishes" /* on the window, while the file is being named */

enum {
    SYSTEM_WGS84,
    SYSTEM_UTM,
    SYSTEM_OTHER
};

struct _TlExportDialog {
    AdwMessageDialog parent;
    TlWindow *window;
    gboolean of_plan;
    GtkDropDown *format, *system;
    GtkWidget *system_line, *tolerance_line, *autopilot_note;
    TlCrsEntry *crs;
    GtkSpinButton *tolerance;
};

/* What the dialog settled. */
typedef struct {
    gboolean of_plan;
    const char *extension;
    char *crs;
    double tolerance;
} Wishes;

G_DEFINE_FINAL_TYPE(TlExportDialog, tl_export_dialog, ADW_TYPE_MESSAGE_DIALOG)

static const TlExportFormat *format_of(TlExportDialog *self)
{
    return tl_export_format(gtk_drop_down_get_selected(self->format));
}

static guint system_of(TlExportDialog *self)
{
    return format_of(self)->any_crs ? gtk_drop_down_get_selected(self->system) : SYSTEM_WGS84;
}

static void update(TlExportDialog *self)
{
    if (self->window == NULL)
        return;

    gboolean has_waypoints = format_of(self)->for_autopilot && self->of_plan;
    gboolean is_other = system_of(self) == SYSTEM_OTHER;
    gtk_widget_set_visible(self->system_line, format_of(self)->any_crs);
    gtk_widget_set_visible(GTK_WIDGET(self->crs), is_other);
    gtk_widget_set_visible(self->tolerance_line, has_waypoints);
    gtk_widget_set_visible(self->autopilot_note, has_waypoints);
    adw_message_dialog_set_response_enabled(ADW_MESSAGE_DIALOG(self), "export",
                                            !is_other || tl_crs_entry_get(self->crs) != NULL);
}

static void wishes_free(gpointer wishes)
{
    g_free(((Wishes *)wishes)->crs);
    g_free(wishes);
}

static void on_named(TlWindow *window, const char *path)
{
    const Wishes *wishes = g_object_get_data(G_OBJECT(window), WISHES_KEY);
    TlPlan *plan = wishes->of_plan ? tl_replanner_get_plan(tl_window_get_replanner(window)) : NULL;

    if (wishes->of_plan && plan == NULL)
        tl_show_message(window, _("Nothing Was Exported"), _("The plan is not ready."));
    else
        tl_export(window, plan, path, wishes->extension,
                  &(TlWriteOptions){wishes->crs, wishes->tolerance});
}

static void response(AdwMessageDialog *dialog, const char *id)
{
    TlExportDialog *self = TL_EXPORT_DIALOG(dialog);
    TlDocument *document = tl_window_get_document(self->window);

    if (!g_str_equal(id, "export"))
        return;

    const char *const systems[] = {NULL, "utm", tl_crs_entry_get(self->crs)};
    const char *extension = format_of(self)->extension;
    g_autofree char *name = g_strdup_printf(self->of_plan ? _("%s plan.%s") : "%s.%s",
                                            tl_document_get_mission(document)->name, extension);
    gtk_spin_button_update(self->tolerance);

    Wishes wishes = {self->of_plan, extension, g_strdup(systems[system_of(self)]),
                     gtk_spin_button_get_value(self->tolerance)};
    g_object_set_data_full(G_OBJECT(self->window), WISHES_KEY, g_memdup2(&wishes, sizeof wishes),
                           wishes_free);
    tl_library_set_setting(tl_document_get_library(document), FORMAT_SETTING, extension, NULL);
    tl_files_choose(self->window, adw_message_dialog_get_heading(dialog), name, on_named);
}

static void tl_export_dialog_class_init(TlExportDialogClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    ADW_MESSAGE_DIALOG_CLASS(class)->response = response;
    g_type_ensure(TL_TYPE_CRS_ENTRY);
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/export-dialog.ui"));
    gtk_widget_class_bind_template_child(widget, TlExportDialog, format);
    gtk_widget_class_bind_template_child(widget, TlExportDialog, system);
    gtk_widget_class_bind_template_child(widget, TlExportDialog, system_line);
    gtk_widget_class_bind_template_child(widget, TlExportDialog, tolerance_line);
    gtk_widget_class_bind_template_child(widget, TlExportDialog, autopilot_note);
    gtk_widget_class_bind_template_child(widget, TlExportDialog, crs);
    gtk_widget_class_bind_template_child(widget, TlExportDialog, tolerance);
    gtk_widget_class_bind_template_callback(widget, update);
}

static void tl_export_dialog_init(TlExportDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_spin_button_set_range(self->tolerance, tl_tolerance_parameter.min,
                              tl_tolerance_parameter.max);
    gtk_spin_button_set_value(self->tolerance, TL_DEFAULT_TOLERANCE);
}

void tl_export_dialog_show(TlWindow *window, gboolean of_plan)
{
    TlExportDialog *self = g_object_new(TL_TYPE_EXPORT_DIALOG, "transient-for", window, "heading",
                                        of_plan ? _("Export Plan") : _("Export Site"), NULL);
    g_autofree char *last = tl_library_get_setting(
        tl_document_get_library(tl_window_get_document(window)), FORMAT_SETTING);
    GtkStringList *names = GTK_STRING_LIST(gtk_drop_down_get_model(self->format));
    const TlExportFormat *format = NULL;

    for (guint i = 0; (format = tl_export_format(i)) != NULL; i++) {
        g_autofree char *name = g_strdup_printf("%s (.%s)", _(format->name), format->extension);

        gtk_string_list_append(names, name);
        if (g_strcmp0(last, format->extension) == 0)
            gtk_drop_down_set_selected(self->format, i);
    }
    self->window = window;
    self->of_plan = of_plan;
    update(self);
    gtk_window_present(GTK_WINDOW(self));
}
