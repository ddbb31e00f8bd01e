#include "config.h"

#include "core/tiles/web-tiles.h"

#include <glib/gi18n-lib.h>
#include <libsoup/soup.h>

#include "core/tiles/picture.h"
#include "core/tiles/tile-cache.h"

#define FRESH_FOR (7 * G_TIME_SPAN_DAY) /* the least that OpenStreetMap asks for */
#define CACHE_LIMIT (G_GUINT64_CONSTANT(500) << 20)
#define TIMEOUT_S 15
#define CONNECTIONS 4
#define TOO_MANY_REQUESTS 429
#define USUAL_PAUSE_S 5 /* where that status comes with no time */
#define LONGEST_PAUSE_S 3600

struct _TlWebTiles {
    GObject parent;
    TlWebSource *source;
    guint timeout_s;
    gint64 quiet_until; /* on the monotonic clock */
    char *cache;
    SoupSession *session; /* made by the first request */
};

/* One tile on its way: cache, then server, then cache again. */
typedef struct {
    TlTileId tile;
    GBytes *picture; /* the best so far */
    GTimeSpan age;
    SoupMessage *message;
} Load;

static void source_init(TlTileSourceInterface *interface);

G_DEFINE_FINAL_TYPE_WITH_CODE(TlWebTiles, tl_web_tiles, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(TL_TYPE_TILE_SOURCE, source_init))

static void load_free(gpointer data)
{
    Load *load = data;

    g_clear_pointer(&load->picture, g_bytes_unref);
    g_clear_object(&load->message);
    g_free(load);
}

gboolean tl_web_tiles_are_off(void)
{
    const char *value = g_getenv("TOWLINE_OFFLINE");

    return value != NULL && *value != '\0' && !g_str_equal(value, "0");
}

/* Takes `error`, which counts only where there is no picture at all. */
static void finish(GTask *task, GError *error)
{
    Load *load = g_task_get_task_data(task);

    if (load->picture != NULL) {
        g_clear_error(&error);
        g_task_return_pointer(task, g_bytes_ref(load->picture), (GDestroyNotify)g_bytes_unref);
    } else {
        g_task_return_error(task, error);
    }
}

static void store_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Load *load = data;

    tl_tile_cache_write(TL_WEB_TILES(source)->cache, load->tile, load->picture);
    finish(task, NULL);
}

static GError *busy_error(void)
{
    return g_error_new_literal(G_IO_ERROR, G_IO_ERROR_BUSY,
                               _("The tile server has had too many requests; try again later"));
}

/* Retry-After holds seconds or a date. */
static GTimeSpan asked_pause(SoupMessage *message)
{
    const char *text =
        soup_message_headers_get_one(soup_message_get_response_headers(message), "Retry-After");
    g_autoptr(GDateTime) date = text != NULL ? soup_date_time_new_from_http_string(text) : NULL;
    gint64 seconds = USUAL_PAUSE_S;

    if (text != NULL && !g_ascii_string_to_signed(text, 10, 0, G_MAXINT64, &seconds, NULL) &&
        date != NULL)
        seconds = g_date_time_to_unix(date) - g_get_real_time() / G_USEC_PER_SEC;
    return CLAMP(seconds, 0, LONGEST_PAUSE_S) * G_USEC_PER_SEC;
}

static GError *refusal_error(TlWebTiles *self, SoupMessage *message)
{
    guint status = soup_message_get_status(message);
    gboolean absent = status == SOUP_STATUS_NOT_FOUND || status == SOUP_STATUS_NO_CONTENT;

    if (status == TOO_MANY_REQUESTS) {
        self->quiet_until = g_get_monotonic_time() + asked_pause(message);
        return busy_error();
    }
    return g_error_new(G_IO_ERROR, absent ? G_IO_ERROR_NOT_FOUND : G_IO_ERROR_FAILED,
                       _("The tile server sent no picture (status %u)"), status);
}

static void on_fetched(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    Load *load = g_task_get_task_data(task);
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) body =
        soup_session_send_and_read_finish(SOUP_SESSION(session), result, &error);

    if (body == NULL) {
        finish(task, g_error_new(G_IO_ERROR, G_IO_ERROR_FAILED,
                                 _("The tile server does not answer (%s)"), error->message));
    } else if (soup_message_get_status(load->message) != SOUP_STATUS_OK ||
               tl_picture_format(body) == NULL) {
        /* A hotel's login page also comes with status 200, and must not be kept as a tile. */
        finish(task, refusal_error(g_task_get_source_object(task), load->message));
    } else {
        g_clear_pointer(&load->picture, g_bytes_unref);
        load->picture = g_steal_pointer(&body);
        g_task_run_in_thread(task, store_in_thread);
    }
}

static void trim_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    tl_tile_cache_trim(TL_WEB_TILES(source)->cache, CACHE_LIMIT);
    g_task_return_boolean(task, TRUE);
}

static SoupSession *session_of(TlWebTiles *self)
{
    if (self->session == NULL) {
        g_autoptr(GTask) trim = g_task_new(self, NULL, NULL, NULL);
        g_task_run_in_thread(trim, trim_in_thread);
        self->session = soup_session_new_with_options(
            "user-agent", "Towline/" TL_VERSION " (" TL_APP_ID ")", "timeout", self->timeout_s,
            "max-conns-per-host", CONNECTIONS, NULL);
    }
    return self->session;
}

static void request(TlWebTiles *self, GTask *task)
{
    Load *load = g_task_get_task_data(task);
    g_autofree char *address = tl_tile_address(self->source->address, load->tile);

    load->message = soup_message_new(SOUP_METHOD_GET, address);
    if (load->message == NULL)
        finish(task, g_error_new_literal(G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                                         _("The address of the tile server is not valid")));
    else
        soup_session_send_and_read_async(session_of(self), load->message, G_PRIORITY_DEFAULT,
                                         g_task_get_cancellable(task), on_fetched,
                                         g_object_ref(task));
}

static void on_cache_read(GObject *source, GAsyncResult *result, gpointer data)
{
    TlWebTiles *self = TL_WEB_TILES(source);
    g_autoptr(GTask) task = data;
    Load *load = g_task_get_task_data(task);

    if (g_task_return_error_if_cancelled(task))
        return;
    if ((load->picture != NULL && load->age <= FRESH_FOR) || tl_web_tiles_are_off())
        finish(task, g_error_new_literal(G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                                         _("The tile is not in the cache")));
    else if (tl_web_tiles_get_pause(self) > 0)
        finish(task, busy_error());
    else
        request(self, task);
}

static void read_in_thread(GTask *read, gpointer source, gpointer data, GCancellable *cancellable)
{
    Load *load = data;

    load->picture = tl_tile_cache_read(TL_WEB_TILES(source)->cache, load->tile, &load->age);
    if (load->picture != NULL && tl_picture_format(load->picture) == NULL)
        g_clear_pointer(&load->picture, g_bytes_unref);
    g_task_return_boolean(read, TRUE);
}

static void load_tile(TlTileSource *source, TlTileId tile, GTask *task)
{
    g_autoptr(GTask) read = g_task_new(source, NULL, on_cache_read, task);
    Load *load = g_new0(Load, 1);

    load->tile = tile;
    g_task_set_task_data(task, load, load_free);
    g_task_set_task_data(read, load, NULL);
    g_task_run_in_thread(read, read_in_thread);
}

static guint get_max_zoom(TlTileSource *source)
{
    return TL_WEB_TILES(source)->source->max_zoom;
}

static const char *get_attribution(TlTileSource *source)
{
    return TL_WEB_TILES(source)->source->attribution;
}

static void source_init(TlTileSourceInterface *interface)
{
    interface->get_max_zoom = get_max_zoom;
    interface->get_attribution = get_attribution;
    interface->load = load_tile;
}

static void finalize(GObject *object)
{
    TlWebTiles *self = TL_WEB_TILES(object);

    tl_web_source_free(self->source);
    g_free(self->cache);
    g_clear_object(&self->session);
    G_OBJECT_CLASS(tl_web_tiles_parent_class)->finalize(object);
}

static void tl_web_tiles_class_init(TlWebTilesClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void tl_web_tiles_init(TlWebTiles *self)
{
}

TlTileSource *tl_web_tiles_new(const TlWebSource *source)
{
    TlWebTiles *self = g_object_new(TL_TYPE_WEB_TILES, NULL);
    g_autofree char *folder = g_compute_checksum_for_string(G_CHECKSUM_SHA1, source->address, -1);

    self->source = tl_web_source_copy(source);
    self->timeout_s = TIMEOUT_S;
    self->cache = g_build_filename(g_get_user_cache_dir(), "towline", "tiles", folder, NULL);
    return TL_TILE_SOURCE(self);
}

void tl_web_tiles_set_timeout(TlWebTiles *self, guint seconds)
{
    self->timeout_s = seconds;
}

GTimeSpan tl_web_tiles_get_pause(TlWebTiles *self)
{
    GTimeSpan left = self->quiet_until - g_get_monotonic_time();

    return MAX(left, 0);
}
