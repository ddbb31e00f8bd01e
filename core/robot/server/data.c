/* The data connection: plans in, runs out. The work is done off the main thread. */
#include "core/robot/server/server-private.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"

#define MOST_SAMPLES 250 /* about TL_CHUNK bytes */
#define MOST_RUNS 200

typedef struct Request Request;

/* Adds to the answer. */
typedef gboolean (*Work)(const Request *request, GString *answer, GError **error);

struct Request {
    TlServer *server;
    double id;
    Work work;
    char run[TL_UUID_SIZE], plan[TL_HASH_SIZE];
    guint sample, event, offset;
    GBytes *route;
    GString *answer;
};

static gboolean list_runs(const Request *request, GString *answer, GError **error)
{
    g_autoptr(GPtrArray) runs = tl_runs_list(request->server->setup.log, NULL, error);

    if (runs == NULL)
        return FALSE;
    for (guint i = runs->len; i-- > 0;) {
        if (*((TlRun *)runs->pdata[i])->mission == '\0')
            g_ptr_array_remove_index(runs, i);
    }
    tl_json_open(answer, "runs", '[');
    for (guint i = runs->len - MIN(runs->len, MOST_RUNS); i < runs->len; i++) {
        tl_json_append_comma(answer, "");
        tl_run_write(answer, runs->pdata[i]);
    }
    g_string_append_c(answer, ']');
    return TRUE;
}

static gboolean fetch(const Request *request, GString *answer, GError **error)
{
    g_autoptr(TlRunPart) part = tl_runs_read(request->server->setup.log, request->run,
                                             request->sample, request->event, MOST_SAMPLES, error);

    if (part != NULL)
        tl_part_write(answer, part);
    return part != NULL;
}

static gboolean download(const Request *request, GString *answer, GError **error)
{
    g_autoptr(GBytes) route = tl_runs_load_route(request->server->setup.log, request->plan, error);

    if (route == NULL)
        return FALSE;
    if (request->offset >= g_bytes_get_size(route))
        return tl_message_fail(error, "offset");
    tl_chunk_write(answer, route, request->offset);
    return TRUE;
}

static gboolean load(const Request *request, GString *answer, GError **error)
{
    return request->route == NULL ||
           tl_onboard_load(request->server->setup.onboard, request->route, error);
}

static gboolean read_request(TlStation *station, JsonNode *message, Request *request,
                             GError **error)
{
    const char *type = tl_json_get_text(message, "type");

    if (g_strcmp0(type, "runs") == 0) {
        request->work = list_runs;
        return TRUE;
    }
    if (g_strcmp0(type, "fetch") == 0) {
        request->work = fetch;
        return (tl_message_get_uuid(message, "run", request->run) ||
                tl_message_fail(error, "run")) &&
               (tl_json_get_count(message, "sample", &request->sample) ||
                tl_message_fail(error, "sample")) &&
               (tl_json_get_count(message, "event", &request->event) ||
                tl_message_fail(error, "event"));
    }
    if (g_strcmp0(type, "download") != 0 && g_strcmp0(type, "upload") != 0)
        return tl_message_fail(error, "type");
    if (!tl_message_get_hash(message, "plan", request->plan))
        return tl_message_fail(error, "plan");
    if (g_str_equal(type, "download")) {
        request->work = download;
        return tl_json_get_count(message, "offset", &request->offset) ||
               tl_message_fail(error, "offset");
    }
    request->work = load;
    return tl_station_check_control(station, error) &&
           tl_chunk_read(message, request->plan, station->upload, &request->route, error);
}

static void request_free(gpointer data)
{
    Request *request = data;

    g_clear_pointer(&request->route, g_bytes_unref);
    if (request->answer != NULL)
        g_string_free(request->answer, TRUE);
    g_free(request);
}

static void work(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Request *request = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(GString) answer = tl_ack_new(request->id, NULL);

    request->answer = request->work(request, answer, &error) ? g_steal_pointer(&answer)
                                                             : tl_ack_new(request->id, error);
    g_task_return_boolean(task, TRUE);
}

static void on_worked(GObject *source, GAsyncResult *result, gpointer data)
{
    Request *request = g_task_get_task_data(G_TASK(result));
    TlStation *station = data;

    request->server->workers--;
    if (g_task_had_error(G_TASK(result)))
        return;
    g_clear_object(&station->request);
    tl_wire_send(station->data, g_steal_pointer(&request->answer));
}

static void on_received(gpointer data, JsonNode *message, const GError *malformed)
{
    TlStation *station = data;
    g_autoptr(GError) error = malformed != NULL ? g_error_copy(malformed) : NULL;
    Request request = {station->server, tl_json_get_number(message, "id")};

    /* It asks without waiting for the answers, or without reading them. */
    if (station->request != NULL || tl_wire_is_clogged(station->data)) {
        tl_station_drop_data(station);
        return;
    }
    if (error != NULL || !read_request(station, message, &request, &error)) {
        tl_wire_send(station->data, tl_ack_new(request.id, error));
        return;
    }
    station->request = g_cancellable_new();
    station->server->workers++;

    g_autoptr(GTask) task = g_task_new(NULL, station->request, on_worked, station);
    g_task_set_task_data(task, g_memdup2(&request, sizeof request), request_free);
    g_task_run_in_thread(task, work);
}

void tl_station_drop_data(TlStation *station)
{
    g_cancellable_cancel(station->request);
    g_clear_object(&station->request);
    g_clear_pointer(&station->data, tl_wire_free);
    g_clear_pointer(&station->upload, g_byte_array_unref);
}

static void on_closed(gpointer station)
{
    tl_station_drop_data(station);
}

void tl_station_accept_data(TlStation *station, GIOStream *stream, GUri *uri)
{
    static const TlWireHandlers HANDLERS = {on_received, on_closed};

    tl_station_drop_data(station);
    station->data = tl_wire_accept(stream, uri, TL_MAX_TO_ROBOT, &HANDLERS, station);
    station->upload = g_byte_array_new();
}
