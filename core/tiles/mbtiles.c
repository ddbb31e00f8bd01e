#include "core/tiles/mbtiles.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#include "core/base/error.h"
#include "core/base/lock.h"
#include "core/formats/file.h"
#include "core/store/database.h"
#include "core/tiles/picture.h"

#define LONGEST_TEXT 200 /* characters of a name or credit */
#define LARGEST_TILE (16 * TL_MEGABYTE)

/* A file's tables may be views that never end. This is enough for ten million tiles. */
#define STEPS_PER_CHECK 1000000
#define MOST_CHECKS 300

struct _TlMbtiles {
    GObject parent;
    char *path, *name, *attribution;
    goffset size;
    guint min_zoom, max_zoom;
    TlTileRange ranges[TL_TILE_MAX_ZOOM + 1];

    GMutex lock; /* for the rest */
    sqlite3 *database;
    guint checks;
};

static void source_init(TlTileSourceInterface *interface);

G_DEFINE_FINAL_TYPE_WITH_CODE(TlMbtiles, tl_mbtiles, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(TL_TYPE_TILE_SOURCE, source_init))

static int has_run_too_long(void *data)
{
    return ++TL_MBTILES(data)->checks > MOST_CHECKS;
}

/* MBTiles counts rows from the south. */
static guint flipped(guint zoom, guint row)
{
    return (1U << zoom) - 1 - row;
}

/* Credits are often HTML. */
static char *without_markup(const char *text)
{
    static const char *const ENTITIES[][2] = {{"&copy;", "©"}, {"&nbsp;", " "}, {"&amp;", "&"}};
    g_autoptr(GRegex) tags = g_regex_new("</?(a|b|i|p|br|div|span|img)\\b[^<>]*>", 0, 0, NULL);
    g_autofree char *bare = g_regex_replace_literal(tags, text, -1, 0, "", 0, NULL);
    GString *plain = g_string_new(bare);

    for (guint i = 0; i < G_N_ELEMENTS(ENTITIES); i++)
        g_string_replace(plain, ENTITIES[i][0], ENTITIES[i][1], 0);
    return g_string_free(plain, FALSE);
}

/* "" where it is missing. */
static char *read_metadata(TlMbtiles *self, const char *key, gboolean has_markup)
{
    g_autoptr(sqlite3_stmt) query = NULL;

    sqlite3_prepare_v2(self->database, "SELECT substr(value, 1, 2000) FROM metadata WHERE name = ?",
                       -1, &query, NULL);
    sqlite3_bind_text(query, 1, key, -1, SQLITE_STATIC);

    const guchar *value = sqlite3_step(query) == SQLITE_ROW ? sqlite3_column_text(query, 0) : NULL;
    g_autofree char *valid = g_utf8_make_valid(value != NULL ? (const char *)value : "", -1);
    g_autofree char *text = has_markup ? without_markup(valid) : g_strdup(valid);

    g_strstrip(g_strdelimit(text, "\t\r\n", ' '));
    return g_utf8_substring(text, 0, MIN(g_utf8_strlen(text, -1), LONGEST_TEXT));
}

/* From the tiles themselves: what the metadata says of them is often missing or wrong. */
static gboolean read_ranges(TlMbtiles *self, GError **error)
{
    g_autoptr(sqlite3_stmt) query = NULL;
    int outcome = sqlite3_prepare_v2(
        self->database,
        "SELECT CAST(zoom_level AS INTEGER), min(tile_column), max(tile_column), min(tile_row),"
        " max(tile_row) FROM tiles"
        " WHERE zoom_level BETWEEN 0 AND " G_STRINGIFY(TL_TILE_MAX_ZOOM) " GROUP BY zoom_level",
        -1, &query, NULL);

    self->min_zoom = G_MAXUINT;
    while (query != NULL && (outcome = sqlite3_step(query)) == SQLITE_ROW) {
        guint zoom = MIN((guint)sqlite3_column_int(query, 0), TL_TILE_MAX_ZOOM), ends[4];

        for (int i = 0; i < 4; i++)
            ends[i] = CLAMP(sqlite3_column_int(query, i + 1), 0, (1 << zoom) - 1);
        self->ranges[zoom] = (TlTileRange){
            {zoom, ends[0], flipped(zoom, ends[3])}, ends[1] - ends[0] + 1, ends[3] - ends[2] + 1};
        self->min_zoom = MIN(self->min_zoom, zoom);
        self->max_zoom = MAX(self->max_zoom, zoom);
    }
    if (outcome != SQLITE_DONE)
        return tl_fail(error, TL_ERROR_FORMAT,
                       _("The file is damaged, cut short or not an MBTiles map (%s)"),
                       sqlite3_errmsg(self->database));
    return self->min_zoom <= self->max_zoom ||
           tl_fail(error, TL_ERROR_FORMAT, _("The map holds no tiles"));
}

static gboolean check_pictures(TlMbtiles *self, GError **error)
{
    g_autoptr(sqlite3_stmt) query = NULL;
    guint pictures = 0;

    sqlite3_prepare_v2(self->database, "SELECT substr(tile_data, 1, 16) FROM tiles LIMIT 20", -1,
                       &query, NULL);
    while (sqlite3_step(query) == SQLITE_ROW) {
        const void *data = sqlite3_column_blob(query, 0);
        g_autoptr(GBytes) head = g_bytes_new(data, sqlite3_column_bytes(query, 0));
        pictures += tl_picture_format(head) != NULL;
    }
    return pictures > 0 || tl_fail(error, TL_ERROR_FORMAT,
                                   _("The map’s tiles are not pictures; if it is a vector map, "
                                     "export it again with PNG or JPEG tiles"));
}

TlMbtiles *tl_mbtiles_open(const char *path, GError **error)
{
    g_autoptr(TlMbtiles) self = g_object_new(TL_TYPE_MBTILES, NULL);
    GStatBuf status = {0};

    if (!tl_file_check(path, G_MAXOFFSET, error))
        return NULL;
    self->path = g_canonicalize_filename(path, NULL);
    self->size = g_stat(path, &status) == 0 ? status.st_size : 0;

    /* An immutable file needs no locks or journal beside it, so it may be on any medium. */
    g_autofree char *escaped = g_uri_escape_string(self->path, "/", FALSE);
    g_autofree char *uri = g_strconcat("file://", escaped, "?immutable=1", NULL);
    sqlite3_open_v2(uri, &self->database, SQLITE_OPEN_READONLY | SQLITE_OPEN_URI, NULL);
    sqlite3_limit(self->database, SQLITE_LIMIT_LENGTH, LARGEST_TILE);
    sqlite3_progress_handler(self->database, STEPS_PER_CHECK, has_run_too_long, self);
    if (!read_ranges(self, error) || !check_pictures(self, error))
        return NULL;
    self->name = read_metadata(self, "name", FALSE);
    self->attribution = read_metadata(self, "attribution", TRUE);
    return g_steal_pointer(&self);
}

const char *tl_mbtiles_get_path(TlMbtiles *self)
{
    return self->path;
}

const char *tl_mbtiles_get_name(TlMbtiles *self)
{
    return self->name[0] != '\0' ? self->name : _("Unnamed map");
}

goffset tl_mbtiles_get_size(TlMbtiles *self)
{
    return self->size;
}

TlMapArea tl_mbtiles_get_area(TlMbtiles *self)
{
    return tl_tile_range_area(self->ranges[self->max_zoom]);
}

static GBytes *fetch(TlMbtiles *self, TlTileId tile)
{
    TL_LOCK(&self->lock);
    g_autoptr(sqlite3_stmt) query = NULL;

    self->checks = 0;
    sqlite3_prepare_v2(
        self->database,
        "SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?", -1,
        &query, NULL);
    sqlite3_bind_int64(query, 1, tile.zoom);
    sqlite3_bind_int64(query, 2, tile.x);
    sqlite3_bind_int64(query, 3, flipped(tile.zoom, tile.y));
    if (sqlite3_step(query) != SQLITE_ROW)
        return NULL;

    const void *data = sqlite3_column_blob(query, 0);
    return g_bytes_new(data, sqlite3_column_bytes(query, 0));
}

GBytes *tl_mbtiles_read(TlMbtiles *self, TlTileId tile, GError **error)
{
    g_autoptr(GBytes) picture = fetch(self, tile);

    if (picture != NULL && tl_picture_format(picture) != NULL)
        return g_steal_pointer(&picture);
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, _("The map has no such tile"));
    return NULL;
}

static void load_in_thread(GTask *task, gpointer source, gpointer tile, GCancellable *cancellable)
{
    GError *error = NULL;
    GBytes *picture = tl_mbtiles_read(source, *(TlTileId *)tile, &error);

    if (picture != NULL)
        g_task_return_pointer(task, picture, (GDestroyNotify)g_bytes_unref);
    else
        g_task_return_error(task, error);
}

static void load(TlTileSource *source, TlTileId tile, GTask *task)
{
    g_task_set_task_data(task, g_memdup2(&tile, sizeof tile), g_free);
    g_task_run_in_thread(task, load_in_thread);
    g_object_unref(task);
}

static guint get_min_zoom(TlTileSource *source)
{
    return TL_MBTILES(source)->min_zoom;
}

static guint get_max_zoom(TlTileSource *source)
{
    return TL_MBTILES(source)->max_zoom;
}

static gboolean may_have(TlTileSource *source, TlTileId tile)
{
    const TlTileRange *ranges = TL_MBTILES(source)->ranges;

    /* Where the map leaves out a zoom, the one above stands in for it. */
    while (tile.zoom > 0 && (tile.zoom > TL_TILE_MAX_ZOOM || ranges[tile.zoom].rows == 0))
        tile = (TlTileId){tile.zoom - 1, tile.x / 2, tile.y / 2};
    return tl_tile_range_holds(ranges[tile.zoom], tile);
}

static const char *get_attribution(TlTileSource *source)
{
    return TL_MBTILES(source)->attribution;
}

static void source_init(TlTileSourceInterface *interface)
{
    interface->get_min_zoom = get_min_zoom;
    interface->get_max_zoom = get_max_zoom;
    interface->may_have = may_have;
    interface->get_attribution = get_attribution;
    interface->load = load;
}

static void finalize(GObject *object)
{
    TlMbtiles *self = TL_MBTILES(object);

    sqlite3_close(self->database);
    g_mutex_clear(&self->lock);
    g_free(self->path);
    g_free(self->name);
    g_free(self->attribution);
    G_OBJECT_CLASS(tl_mbtiles_parent_class)->finalize(object);
}

static void tl_mbtiles_class_init(TlMbtilesClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void tl_mbtiles_init(TlMbtiles *self)
{
    g_mutex_init(&self->lock);
}
