#include "ui/files/export-review.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/report/products.h"
#include "ui/files/crs-entry.h"
#include "ui/files/export.h"
#include "ui/files/files.h"
#include "ui/job.h"
#include "ui/widgets.h"

#define EXPORT_KEY "tl-review-export" /* on the window, while the file is being named */

enum {
    SYSTEM_OWN,
    SYSTEM_UTM,
    SYSTEM_WGS84,
    SYSTEM_OTHER
};

struct _TlReviewExport {
    AdwMessageDialog parent;
    TlWindow *window;
    GtkDropDown *product, *format, *system;
    GtkWidget *system_line;
    TlCrsEntry *crs;
    GtkLabel *hindrance;
};

typedef struct {
    TlProduct product;
    const char *extension;
    char *crs;
    TlReview *review; /* these three once the file is named */
    char *path;
    gboolean may_replace; /* the operator chose this very path */
} Export;

G_DEFINE_FINAL_TYPE(TlReviewExport, tl_review_export, ADW_TYPE_MESSAGE_DIALOG)

static void export_free(gpointer data)
{
    Export *export = data;

    g_free(export->crs);
    g_clear_pointer(&export->review, tl_review_unref);
    g_free(export->path);
    g_free(export);
}

static gboolean check_desk(TlDesk *desk, TlProduct product, GError **error)
{
    switch (tl_desk_get_state(desk)) {
    case TL_DESK_CURRENT:
        return tl_product_check_review(product, tl_desk_get_review(desk), error);
    case TL_DESK_EMPTY:
        return tl_fail(error, TL_ERROR_INVALID,
                       _("No run or survey is in use, so there is no review"));
    case TL_DESK_FAILED:
        return tl_fail(error, TL_ERROR_INVALID, "%s", tl_desk_get_error(desk)->message);
    case TL_DESK_BEHIND:
        return tl_fail(error, TL_ERROR_INVALID,
                       _("A run is still arriving; export when the review has all of it"));
    default:
        return tl_fail(error, TL_ERROR_INVALID,
                       _("The review is being brought up to date; export when it is"));
    }
}

static gboolean write_product(TlJob *job, gpointer data, GError **error)
{
    const Export *export = data;

    return (export->may_replace || tl_export_check_unused(export->path, error)) &&
           tl_product_write(export->product, export->review, export->path,
                            &(TlWriteOptions){export->crs}, job->warnings, job->cancellable, error);
}

static void on_written(TlWindow *window, TlJob *job, gpointer data, const GError *error)
{
    const Export *export = data;
    g_autofree char *name = g_filename_display_basename(export->path);
    g_autofree char *text = g_strdup_printf(export->product == TL_PRODUCT_LOGS
                                                ? _("Exported four logs named after “%s”")
                                                : _("Exported “%s”"),
                                            name);

    if (tl_job_report(window, job, _("Nothing Was Exported"), error))
        tl_toast(window, text);
}

static void on_named(TlWindow *window, const char *path)
{
    static const TlJobFuncs WRITE = {write_product, on_written, export_free,
                                     .outlives_window = TRUE};
    Export *export = g_object_steal_data(G_OBJECT(window), EXPORT_KEY);
    TlDesk *desk = tl_window_get_desk(window);
    g_autoptr(GError) error = NULL;

    if (!check_desk(desk, export->product, &error)) {
        tl_show_message(window, _("Nothing Was Exported"), error->message);
        export_free(export);
        return;
    }
    export->review = tl_review_ref(tl_desk_get_review(desk));
    export->may_replace = tl_product_check_path(export->product, path, NULL);
    export->path =
        export->may_replace ? g_strdup(path) : g_strconcat(path, ".", export->extension, NULL);

    g_autofree char *name = g_filename_display_basename(export->path);
    tl_job_start(window, &WRITE, export, _("Exporting “%s”"), name);
}

static TlProduct product_of(TlReviewExport *self)
{
    return gtk_drop_down_get_selected(self->product);
}

/* NULL while the list is being filled. */
static const TlExportFormat *format_of(TlReviewExport *self)
{
    return tl_product_format(product_of(self), gtk_drop_down_get_selected(self->format));
}

/* The first of the review's, or NULL. */
static const TlReadings *readings_of(TlReviewExport *self)
{
    const TlReview *review = tl_desk_get_review(tl_window_get_desk(self->window));

    return review != NULL ? ((TlTrace *)review->traces->pdata[0])->readings : NULL;
}

/* A grid that is not tied to the Earth can be in no system but its own. */
static gboolean has_choice_of_system(TlReviewExport *self)
{
    const TlReadings *readings = readings_of(self);
    gboolean is_adrift = readings != NULL && readings->is_local &&
                         tl_lonlat_equal(readings->local_origin, (TlLonLat){0, 0});

    return format_of(self)->any_crs && !is_adrift;
}

static guint system_of(TlReviewExport *self)
{
    return has_choice_of_system(self) ? gtk_drop_down_get_selected(self->system) : SYSTEM_OWN;
}

static void update(TlReviewExport *self)
{
    if (self->window == NULL || format_of(self) == NULL)
        return;

    g_autoptr(GError) error = NULL;
    gboolean is_possible = check_desk(tl_window_get_desk(self->window), product_of(self), &error);
    gboolean is_other = system_of(self) == SYSTEM_OTHER;
    tl_label_show_error(self->hindrance, error);
    gtk_widget_set_visible(self->system_line, has_choice_of_system(self));
    gtk_widget_set_visible(GTK_WIDGET(self->crs), is_other);
    adw_message_dialog_set_response_enabled(ADW_MESSAGE_DIALOG(self), "export",
                                            is_possible &&
                                                (!is_other || tl_crs_entry_get(self->crs) != NULL));
}

static void list_formats(TlReviewExport *self)
{
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
    const TlExportFormat *format = NULL;

    for (guint i = 0; (format = tl_product_format(product_of(self), i)) != NULL; i++)
        gtk_string_list_take(names,
                             g_strdup_printf("%s (.%s)", _(format->name), format->extension));
    gtk_drop_down_set_model(self->format, G_LIST_MODEL(names));
    update(self);
}

/* As TlWriteOptions takes it. Gaps are written as a site is, and so have no system of their own. */
static const char *crs_of(TlReviewExport *self)
{
    const TlReadings *readings = readings_of(self);
    const char *of_gaps = readings != NULL && readings->crs != NULL ? readings->crs : "utm";
    const char *const systems[] = {product_of(self) == TL_PRODUCT_GAPS ? of_gaps : NULL, "utm",
                                   "EPSG:4326", tl_crs_entry_get(self->crs)};

    return format_of(self)->any_crs ? systems[system_of(self)] : NULL;
}

static void response(AdwMessageDialog *dialog, const char *id)
{
    TlReviewExport *self = TL_REVIEW_EXPORT(dialog);
    TlWindow *window = self->window;
    const TlMission *mission = tl_document_get_mission(tl_window_get_document(window));

    if (!g_str_equal(id, "export") || mission == NULL)
        return;

    Export export = {product_of(self), format_of(self)->extension, g_strdup(crs_of(self))};
    g_autofree char *product = g_utf8_strdown(tl_product_describe(export.product), -1);
    g_autofree char *name = g_strdup_printf("%s %s.%s", mission->name, product, export.extension);
    g_object_set_data_full(G_OBJECT(window), EXPORT_KEY, g_memdup2(&export, sizeof export),
                           export_free);
    tl_files_choose(window, adw_message_dialog_get_heading(dialog), name, on_named);
}

static void dispose(GObject *object)
{
    TL_REVIEW_EXPORT(object)->window = NULL;
    G_OBJECT_CLASS(tl_review_export_parent_class)->dispose(object);
}

static void tl_review_export_class_init(TlReviewExportClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    ADW_MESSAGE_DIALOG_CLASS(class)->response = response;
    g_type_ensure(TL_TYPE_CRS_ENTRY);
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/export-review.ui"));
    gtk_widget_class_bind_template_child(widget, TlReviewExport, product);
    gtk_widget_class_bind_template_child(widget, TlReviewExport, format);
    gtk_widget_class_bind_template_child(widget, TlReviewExport, system);
    gtk_widget_class_bind_template_child(widget, TlReviewExport, system_line);
    gtk_widget_class_bind_template_child(widget, TlReviewExport, crs);
    gtk_widget_class_bind_template_child(widget, TlReviewExport, hindrance);
    gtk_widget_class_bind_template_callback(widget, update);
    gtk_widget_class_bind_template_callback(widget, list_formats);
}

static void tl_review_export_init(TlReviewExport *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    for (TlProduct product = 0; product < TL_PRODUCTS; product++)
        gtk_string_list_append(GTK_STRING_LIST(gtk_drop_down_get_model(self->product)),
                               tl_product_describe(product));
}

void tl_review_export_show(TlWindow *window)
{
    TlReviewExport *self = g_object_new(TL_TYPE_REVIEW_EXPORT, "transient-for", window, NULL);

    self->window = window;
    tl_follow(tl_window_get_desk(window), "changed", update, self);
    list_formats(self);
    gtk_window_present(GTK_WINDOW(self));
}
