#include "core/robot/server/camera-stream.h"

#include <gio/gnetworking.h>
#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/formats/file.h"

#define PERIOD_MS 100
#define MOST_VIEWERS 8
#define SEND_BUFFER 32768 /* bytes: little, since commands share the radio */
#define STALLED (10 * G_TIME_SPAN_SECOND)
#define BOUNDARY "towline-picture"

typedef struct {
    TlCameraStream *stream;
    SoupServerMessage *request;
    gint64 busy_since; /* 0 when it has been sent all that it was given */
} Viewer;

/* A visit to the camera, off the main thread. */
typedef struct {
    TlCamera camera;
    gboolean aims, grabs;
    double pan_deg, tilt_deg;
} Visit;

struct TlCameraStream {
    Visit next;
    GPtrArray *viewers;
    guint tick;
    gboolean is_visiting;
};

static void viewer_free(gpointer data)
{
    Viewer *viewer = data;

    g_signal_handlers_disconnect_by_data(viewer->request, viewer);
    g_object_unref(viewer->request);
    g_free(viewer);
}

static void visit_camera(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const Visit *visit = data;

    if (visit->aims)
        visit->camera.aim(visit->camera.self, visit->pan_deg, visit->tilt_deg);
    g_task_return_pointer(task, visit->grabs ? visit->camera.grab(visit->camera.self) : NULL,
                          (GDestroyNotify)g_bytes_unref);
}

static void show(Viewer *viewer, GBytes *picture)
{
    GString *part = g_string_new(NULL);

    g_string_printf(part,
                    "--" BOUNDARY "\r\nContent-Type: image/jpeg\r\nContent-Length: %zu\r\n\r\n",
                    g_bytes_get_size(picture));
    g_string_append_len(part, g_bytes_get_data(picture, NULL), (gssize)g_bytes_get_size(picture));

    g_autoptr(GBytes) bytes = g_string_free_to_bytes(g_string_append(part, "\r\n"));
    viewer->busy_since = g_get_monotonic_time();
    soup_message_body_append_bytes(soup_server_message_get_response_body(viewer->request), bytes);
    soup_server_message_unpause(viewer->request);
}

static void on_visited(GObject *source, GAsyncResult *result, gpointer data)
{
    TlCameraStream *self = data;
    g_autoptr(GBytes) picture = g_task_propagate_pointer(G_TASK(result), NULL);

    self->is_visiting = FALSE;
    for (guint i = 0; picture != NULL && i < self->viewers->len; i++) {
        if (((Viewer *)self->viewers->pdata[i])->busy_since == 0)
            show(self->viewers->pdata[i], picture);
    }
}

static gboolean on_tick(gpointer data)
{
    TlCameraStream *self = data;

    self->next.grabs = FALSE;
    for (guint i = 0; i < self->viewers->len; i++) {
        Viewer *viewer = self->viewers->pdata[i];

        if (viewer->busy_since == 0)
            self->next.grabs = TRUE;
        else if (g_get_monotonic_time() > viewer->busy_since + STALLED)
            g_socket_shutdown(soup_server_message_get_socket(viewer->request), TRUE, TRUE, NULL);
    }
    if (self->is_visiting || !(self->next.grabs || self->next.aims))
        return G_SOURCE_CONTINUE;

    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_visited, self);
    g_task_set_task_data(task, g_memdup2(&self->next, sizeof self->next), g_free);
    g_task_run_in_thread(task, visit_camera);
    self->is_visiting = TRUE;
    self->next.aims = FALSE;
    return G_SOURCE_CONTINUE;
}

TlCameraStream *tl_camera_stream_new(TlCamera camera)
{
    TlCameraStream *self = g_new(TlCameraStream, 1);

    *self = (TlCameraStream){{camera},
                             g_ptr_array_new_with_free_func(viewer_free),
                             g_timeout_add(PERIOD_MS, on_tick, self)};
    return self;
}

void tl_camera_stream_free(TlCameraStream *stream)
{
    g_source_remove(stream->tick);
    g_ptr_array_set_size(stream->viewers, 0);
    while (stream->is_visiting)
        g_main_context_iteration(NULL, TRUE);
    g_ptr_array_unref(stream->viewers);
    g_free(stream);
}

static void on_sent(Viewer *viewer)
{
    viewer->busy_since = 0;
}

static void on_gone(Viewer *viewer)
{
    g_ptr_array_remove(viewer->stream->viewers, viewer);
}

void tl_camera_stream_add(TlCameraStream *stream, SoupServerMessage *request)
{
    SoupMessageHeaders *headers = soup_server_message_get_response_headers(request);

    if (stream->viewers->len >= MOST_VIEWERS) {
        soup_server_message_set_status(request, SOUP_STATUS_SERVICE_UNAVAILABLE, NULL);
        return;
    }

    Viewer *viewer = g_memdup2(&(Viewer){stream, g_object_ref(request)}, sizeof(Viewer));
    g_ptr_array_add(stream->viewers, viewer);
    g_signal_connect_swapped(request, "wrote-chunk", G_CALLBACK(on_sent), viewer);
    g_signal_connect_swapped(request, "finished", G_CALLBACK(on_gone), viewer);
    g_signal_connect_swapped(request, "disconnected", G_CALLBACK(on_gone), viewer);
    g_socket_set_option(soup_server_message_get_socket(request), SOL_SOCKET, SO_SNDBUF, SEND_BUFFER,
                        NULL);
    soup_message_body_set_accumulate(soup_server_message_get_response_body(request), FALSE);
    soup_message_headers_set_encoding(headers, SOUP_ENCODING_CHUNKED);
    soup_message_headers_replace(headers, "Content-Type",
                                 "multipart/x-mixed-replace; boundary=" BOUNDARY);
    soup_server_message_set_status(request, SOUP_STATUS_OK, NULL);
}

gboolean tl_camera_stream_aim(TlCameraStream *stream, double pan_deg, double tilt_deg,
                              GError **error)
{
    if (stream->next.camera.aim == NULL)
        return tl_fail(error, TL_ERROR_INVALID, _("The camera cannot be turned"));
    stream->next.aims = TRUE;
    stream->next.pan_deg = pan_deg;
    stream->next.tilt_deg = tilt_deg;
    return TRUE;
}
