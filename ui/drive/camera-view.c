#include "ui/drive/camera-view.h"

#include <glib/gi18n.h>

#include "ui/units.h"
#include "ui/widgets.h"

#define TURN 15.0 /* degrees */
#define LIFE 1.5  /* s */

struct _TlCameraView {
    GtkBox parent;
    TlSession *session;
    GtkPicture *picture;
    GtkLabel *doubt;
    GtkWidget *controls;
    GCancellable *decoding;
    gint64 shown; /* when; 0 for never */
    double pan_deg, tilt_deg;
};

G_DEFINE_FINAL_TYPE(TlCameraView, tl_camera_view, GTK_TYPE_BOX)

static void update(TlCameraView *self)
{
    TlLink *link = tl_session_get_link(self->session);
    gboolean is_watching = link != NULL && gtk_widget_get_mapped(GTK_WIDGET(self));
    double age = (double)(g_get_monotonic_time() - self->shown) / G_USEC_PER_SEC;

    if (link != NULL)
        tl_link_watch(link, is_watching);
    if (!is_watching) {
        g_cancellable_cancel(self->decoding);
        g_clear_object(&self->decoding);
        gtk_picture_set_paintable(self->picture, NULL);
        self->shown = 0;
        return;
    }

    g_autofree char *since = tl_format_duration(age);
    tl_label_take(self->doubt, self->shown != 0 ? g_strdup_printf(_("%s ago"), since)
                                                : g_strdup(_("Waiting for a picture…")));
    gtk_widget_set_visible(GTK_WIDGET(self->doubt), age > LIFE);
    tl_widget_set_class(self->picture, "old", age > LIFE);
    gtk_widget_set_visible(self->controls, tl_link_view(link)->robot->can_aim);
    gtk_widget_set_sensitive(self->controls, tl_session_can_command(self->session));
}

static void decode(GTask *task, gpointer source, gpointer bytes, GCancellable *cancellable)
{
    GdkTexture *texture = gdk_texture_new_from_bytes(bytes, NULL);

    g_task_return_pointer(task, texture, texture != NULL ? g_object_unref : NULL);
}

static void on_decoded(GObject *source, GAsyncResult *result, gpointer data)
{
    TlCameraView *self = data;

    if (g_task_had_error(G_TASK(result)))
        return;

    g_autoptr(GdkPaintable) texture = g_task_propagate_pointer(G_TASK(result), NULL);
    g_clear_object(&self->decoding);
    if (texture != NULL) {
        gtk_picture_set_paintable(self->picture, texture);
        self->shown = g_get_monotonic_time();
    }
}

static void on_pictured(TlCameraView *self, GBytes *bytes)
{
    gboolean is_jpeg =
        g_bytes_get_size(bytes) > 2 && memcmp(g_bytes_get_data(bytes, NULL), "\xff\xd8", 2) == 0;

    if (self->decoding != NULL || !is_jpeg || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    self->decoding = g_cancellable_new();

    g_autoptr(GTask) task = g_task_new(NULL, self->decoding, on_decoded, self);
    g_task_set_task_data(task, g_bytes_ref(bytes), (GDestroyNotify)g_bytes_unref);
    g_task_run_in_thread(task, decode);
}

static void on_turn(GtkWidget *widget, const char *action, GVariant *steps)
{
    TlCameraView *self = TL_CAMERA_VIEW(widget);
    int right = 0, up = 0;

    g_variant_get(steps, "(ii)", &right, &up);
    if (right == 0 && up == 0)
        self->pan_deg = self->tilt_deg = 0;
    self->pan_deg = CLAMP(self->pan_deg + TURN * right, -TL_MAX_PAN, TL_MAX_PAN);
    self->tilt_deg = CLAMP(self->tilt_deg + TURN * up, -TL_MAX_TILT, TL_MAX_TILT);
    tl_session_command(self->session, (TlCommand){TL_DO_AIM, .pan_deg = self->pan_deg,
                                                  .tilt_deg = self->tilt_deg});
}

static void tl_camera_view_class_init(TlCameraViewClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    gtk_widget_class_install_action(widget, "camera.turn", "(ii)", on_turn);
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/camera-view.ui"));
    gtk_widget_class_bind_template_child(widget, TlCameraView, picture);
    gtk_widget_class_bind_template_child(widget, TlCameraView, doubt);
    gtk_widget_class_bind_template_child(widget, TlCameraView, controls);
}

static void tl_camera_view_init(TlCameraView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *tl_camera_view_new(const TlDriveContext *context)
{
    TlCameraView *self = g_object_new(TL_TYPE_CAMERA_VIEW, NULL);

    self->session = context->session;
    tl_follow(self->session, "changed", update, self);
    tl_follow(self->session, "pictured", on_pictured, self);
    g_signal_connect_after(self, "unmap", G_CALLBACK(update), NULL);
    return GTK_WIDGET(self);
}
