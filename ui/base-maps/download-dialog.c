#include "ui/base-maps/download-dialog.h"

#include <glib/gi18n.h>

#include "core/tiles/map-store.h"
#include "ui/job.h"
#include "ui/units.h"
#include "ui/widgets.h"

/* A download with all that it refers to, for a thread to keep. */
typedef struct {
    TlDownload download;
    TlMbtiles *map;
} Order;

struct _TlDownloadDialog {
    AdwMessageDialog parent;
    TlWindow *window;
    Order *order; /* as the controls stand */
    TlMapArea site;
    GtkSpinButton *margin, *zoom;
    GtkLabel *estimate, *problem;
    GCancellable *sampling;
    gsize tile_bytes; /* 0 until a sample has come */
};

G_DEFINE_FINAL_TYPE(TlDownloadDialog, tl_download_dialog, ADW_TYPE_MESSAGE_DIALOG)

static Order *order_new(const TlDownload *download)
{
    Order *order = g_new0(Order, 1);

    order->download = *download;
    order->download.source = tl_web_source_copy(download->source);
    order->download.name = g_strdup(download->name);
    return order;
}

static void order_free(gpointer data)
{
    Order *order = data;

    tl_web_source_free((TlWebSource *)order->download.source);
    g_free((char *)order->download.name);
    g_clear_object(&order->map);
    g_free(order);
}

static void show_estimate(TlDownloadDialog *self)
{
    const TlDownload *download = &self->order->download;
    guint64 count = tl_download_count(download);
    g_autofree char *detail = tl_format_resolution(
        tl_tile_resolution(download->zoom, tl_map_area_centre(download->area).lat));
    g_autofree char *size = g_format_size(count * self->tile_bytes);

    tl_label_take(self->estimate,
                  self->tile_bytes > 0
                      ? g_strdup_printf(_("%s: %'.0f tiles, about %s"), detail, (double)count, size)
                      : g_strdup_printf(_("%s: %'.0f tiles"), detail, (double)count));
}

static void sample_in_thread(GTask *task, gpointer source, gpointer order,
                             GCancellable *cancellable)
{
    GError *error = NULL;
    gsize bytes = tl_download_sample(&((Order *)order)->download, cancellable, &error);

    if (bytes > 0)
        g_task_return_int(task, (gssize)bytes);
    else
        g_task_return_error(task, error);
}

static void on_sampled(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    gssize bytes = g_task_propagate_int(G_TASK(result), &error);
    TlDownloadDialog *self = data;

    /* Then the dialog may be gone. */
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    self->tile_bytes = MAX(bytes, 0);
    tl_label_show_error(self->problem, error);
    show_estimate(self);
}

static void stop_sampling(TlDownloadDialog *self)
{
    g_cancellable_cancel(self->sampling);
    g_clear_object(&self->sampling);
}

static void update(TlDownloadDialog *self)
{
    g_autoptr(GError) error = NULL;

    if (self->order == NULL)
        return;

    TlDownload *download = &self->order->download;
    download->area = tl_map_area_grown(self->site, gtk_spin_button_get_value(self->margin));
    download->zoom = gtk_spin_button_get_value_as_int(self->zoom);
    adw_message_dialog_set_response_enabled(ADW_MESSAGE_DIALOG(self), "download",
                                            tl_download_check(download, &error));
    tl_label_show_error(self->problem, error);
    show_estimate(self);
    stop_sampling(self);
    if (error != NULL)
        return;

    self->sampling = g_cancellable_new();
    g_autoptr(GTask) task = g_task_new(NULL, self->sampling, on_sampled, self);
    g_task_set_task_data(task, order_new(download), order_free);
    g_task_run_in_thread(task, sample_in_thread);
}

static gboolean fetch(TlJob *job, gpointer data, GError **error)
{
    Order *order = data;

    order->map = tl_map_store_download(&order->download, job->warnings, &job->progress,
                                       job->cancellable, error);
    return order->map != NULL;
}

static void on_fetched(TlWindow *window, TlJob *job, gpointer order, const GError *error)
{
    if (tl_job_report(window, job, _("The Download Is Not Complete"), error)) {
        tl_base_maps_add(tl_window_get_base_maps(window), ((Order *)order)->map);
        tl_toast(window, _("The area now works with no network"));
    }
}

static void response(AdwMessageDialog *dialog, const char *id)
{
    static const TlJobFuncs FETCH = {fetch, on_fetched, order_free};
    TlDownloadDialog *self = TL_DOWNLOAD_DIALOG(dialog);

    gtk_spin_button_update(self->margin);
    gtk_spin_button_update(self->zoom);
    stop_sampling(self);
    if (g_str_equal(id, "download"))
        tl_job_start(self->window, &FETCH, order_new(&self->order->download), _("Downloading “%s”"),
                     self->order->download.name);
}

static void dispose(GObject *object)
{
    stop_sampling(TL_DOWNLOAD_DIALOG(object));
    g_clear_pointer(&TL_DOWNLOAD_DIALOG(object)->order, order_free);
    G_OBJECT_CLASS(tl_download_dialog_parent_class)->dispose(object);
}

static void tl_download_dialog_class_init(TlDownloadDialogClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    ADW_MESSAGE_DIALOG_CLASS(class)->response = response;
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/download-dialog.ui"));
    gtk_widget_class_bind_template_child(widget, TlDownloadDialog, margin);
    gtk_widget_class_bind_template_child(widget, TlDownloadDialog, zoom);
    gtk_widget_class_bind_template_child(widget, TlDownloadDialog, estimate);
    gtk_widget_class_bind_template_child(widget, TlDownloadDialog, problem);
    gtk_widget_class_bind_template_callback(widget, update);
}

static void tl_download_dialog_init(TlDownloadDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

static void refuse(TlWindow *window, const char *reason)
{
    tl_show_message(window, _("Cannot Download This Area"), reason);
}

void tl_download_dialog_show(TlWindow *window)
{
    const TlMission *mission = tl_document_get_mission(tl_window_get_document(window));
    const TlWebSource *source = tl_base_maps_get_source(tl_window_get_base_maps(window));
    g_autoptr(GError) error = NULL;
    TlMapArea site;

    if (mission == NULL || !tl_site_bounds(mission->site, &site.south_west, &site.north_east)) {
        refuse(window, _("Draw or open a field first; the area round it is what is downloaded."));
        return;
    }
    if (source == NULL || !tl_web_source_check_download(source, &error)) {
        refuse(window, source == NULL ? _("Choose a server first, or add one.") : error->message);
        return;
    }

    TlDownloadDialog *self = g_object_new(TL_TYPE_DOWNLOAD_DIALOG, "transient-for", window, NULL);
    /* Translators: the name of a downloaded map, from those of mission and server */
    g_autofree char *name = g_strdup_printf(_("%s, %s"), mission->name, source->name);
    adw_message_dialog_format_body(ADW_MESSAGE_DIALOG(self),
                                   _("Keeps “%s” round “%s” on this computer."), source->name,
                                   mission->name);
    gtk_spin_button_set_range(self->zoom, 0, source->max_zoom);
    gtk_spin_button_set_value(self->zoom, source->max_zoom);
    self->window = window;
    self->site = site;
    self->order = order_new(&(TlDownload){source, .name = name});
    update(self);
    gtk_window_present(GTK_WINDOW(self));
}
