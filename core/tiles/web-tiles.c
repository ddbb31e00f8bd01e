#include "config.h"

#include "core/tiles/web-tiles.h"

#include <glib/gi18n-lib.h>
#include <libsoup/soup.h>

#include "core/tiles/tile-cache.h"

#define FRESH_FOR (7 * G_TIME_SPAN_DAY) /* the least that OpenStreetMap asks for */
#define CACHE_LIMIT (G_GUINT64_CONSTANT(500) << 20)
#define TIMEOUT_S 15

struct _TlWebTiles {
    GObject parent;
    char *address;
    guint max_zoom;
    char *attribution;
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

static gboolean is_offline(void)
{
    const char *value = g_getenv("TOWLINE_OFFLINE");

    return value != NULL && *value != '\0' && !g_str_equal(value, "0");
}

/* A hotel's login page also comes with status 200, and must not be kept as a tile. */
static gboolean is_picture(GBytes *bytes)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);

    return size > 4 && (memcmp(data, "\x89PNG", 4) == 0 || memcmp(data, "\xff\xd8\xff", 3) == 0);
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

static void on_fetched(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    Load *load = g_task_get_task_data(task);
    GError *error = NULL;
    g_autoptr(GBytes) body =
        soup_session_send_and_read_finish(SOUP_SESSION(session), result, &error);
    guint status = soup_message_get_status(load->message);

    if (body == NULL) {
        finish(task, error);
    } else if (status != SOUP_STATUS_OK || !is_picture(body)) {
        finish(task, g_error_new(G_IO_ERROR,
                                 status == SOUP_STATUS_NOT_FOUND ? G_IO_ERROR_NOT_FOUND
                                                                 : G_IO_ERROR_FAILED,
                                 _("The tile server sent no picture (status %u)"), status));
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
            "user-agent", "Towline/" TL_VERSION " (" TL_APP_ID ")", "timeout", TIMEOUT_S, NULL);
    }
    return self->session;
}

static SoupMessage *new_request(TlWebTiles *self, TlTileId tile)
{
    static const char *const MARKS[] = {"{z}", "{x}", "{y}"};
    const guint numbers[] = {tile.zoom, tile.x, tile.y};
    g_autoptr(GString) address = g_string_new(self->address);

    for (guint i = 0; i < G_N_ELEMENTS(MARKS); i++) {
        g_autofree char *number = g_strdup_printf("%u", numbers[i]);
        g_string_replace(address, MARKS[i], number, 0);
    }
    return soup_message_new(SOUP_METHOD_GET, address->str);
}

static void on_cache_read(GObject *source, GAsyncResult *result, gpointer data)
{
    TlWebTiles *self = TL_WEB_TILES(source);
    g_autoptr(GTask) task = data;
    Load *load = g_task_get_task_data(task);

    if (g_task_return_error_if_cancelled(task))
        return;
    if ((load->picture == NULL || load->age > FRESH_FOR) && !is_offline())
        load->message = new_request(self, load->tile);
    if (load->message == NULL)
        finish(task, g_error_new_literal(G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                                         _("The tile is not in the cache")));
    else
        soup_session_send_and_read_async(session_of(self), load->message, G_PRIORITY_DEFAULT,
                                         g_task_get_cancellable(task), on_fetched,
                                         g_object_ref(task));
}

static void read_in_thread(GTask *read, gpointer source, gpointer data, GCancellable *cancellable)
{
    Load *load = data;

    load->picture = tl_tile_cache_read(TL_WEB_TILES(source)->cache, load->tile, &load->age);
    if (load->picture != NULL && !is_picture(load->picture))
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
    return TL_WEB_TILES(source)->max_zoom;
}

static const char *get_attribution(TlTileSource *source)
{
    return TL_WEB_TILES(source)->attribution;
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

    g_free(self->address);
    g_free(self->attribution);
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

TlTileSource *tl_web_tiles_new(const char *address, guint max_zoom, const char *attribution)
{
    TlWebTiles *self = g_object_new(TL_TYPE_WEB_TILES, NULL);
    g_autofree char *folder = g_compute_checksum_for_string(G_CHECKSUM_SHA1, address, -1);

    self->address = g_strdup(address);
    self->max_zoom = max_zoom;
    self->attribution = g_strdup(attribution);
    self->cache = g_build_filename(g_get_user_cache_dir(), "towline", "tiles", folder, NULL);
    return TL_TILE_SOURCE(self);
}

TlTileSource *tl_web_tiles_new_openstreetmap(void)
{
    return tl_web_tiles_new("https://tile.openstreetmap.org/{z}/{x}/{y}.png", 19,
                            _("© OpenStreetMap contributors"));
}
