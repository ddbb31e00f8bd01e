#include "ui/map/tile-set.h"

#include "core/tiles/picture.h"
#include "ui/widgets.h"

#define MOST_TILES 400
#define MOST_LOADS 12
#define LARGEST_TILE 1e5   /* pixels on the screen; cairo misplaces what is much larger */
#define MOST_LEVELS_DOWN 2 /* to shrink the tiles of a map that has no coarse ones */
#define FIRST_RETRY_S 1    /* doubles while tiles keep failing */
#define LAST_RETRY_S 20

typedef enum {
    LOADING,
    READY,
    ABSENT,
    FAILED,
} State;

typedef struct {
    gint64 key;
    State state;
    GdkTexture *texture;
    GCancellable *cancellable; /* while loading */
    guint frame;               /* in which it was last wanted */
} Tile;

struct _TlTileSet {
    GObject parent;
    TlTileSource *source;
    GHashTable *tiles;
    guint loads;
    guint frame;
    guint retry_source;
    guint retry_s;
};

/* Once its cancellable is cancelled, the tile and the set may be gone. */
typedef struct {
    TlTileSet *set;
    Tile *tile;
    GCancellable *cancellable;
} Request;

static guint changed_signal;

G_DEFINE_FINAL_TYPE(TlTileSet, tl_tile_set, G_TYPE_OBJECT)

static void tile_free(gpointer data)
{
    Tile *tile = data;

    g_cancellable_cancel(tile->cancellable);
    g_clear_object(&tile->cancellable);
    g_clear_object(&tile->texture);
    g_free(tile);
}

static gboolean has_failed(gpointer key, gpointer tile, gpointer data)
{
    return ((Tile *)tile)->state == FAILED;
}

static void retry(gpointer data)
{
    TlTileSet *self = data;

    self->retry_source = 0;
    g_hash_table_foreach_remove(self->tiles, has_failed, NULL);
    g_signal_emit(self, changed_signal, 0);
}

/* Takes the request and the texture. */
static void settle(Request *request, State state, GdkTexture *texture)
{
    TlTileSet *self = request->set;

    if (!g_cancellable_is_cancelled(request->cancellable)) {
        request->tile->state = state;
        request->tile->texture = g_steal_pointer(&texture);
        g_clear_object(&request->tile->cancellable);
        self->loads--;
        if (state == FAILED && self->retry_source == 0) {
            self->retry_s = CLAMP(2 * self->retry_s, FIRST_RETRY_S, LAST_RETRY_S);
            self->retry_source = g_timeout_add_once(self->retry_s * 1000, retry, self);
        }
        g_signal_emit(self, changed_signal, 0);
    }
    g_clear_object(&texture);
    g_object_unref(request->cancellable);
    g_free(request);
}

static void decode(GTask *task, gpointer source, gpointer bytes, GCancellable *cancellable)
{
    g_autoptr(GBytes) plain = tl_picture_make_plain(bytes, NULL);

    g_task_return_pointer(task, plain != NULL ? gdk_texture_new_from_bytes(plain, NULL) : NULL,
                          NULL);
}

static void on_decoded(GObject *source, GAsyncResult *result, gpointer request)
{
    GdkTexture *texture = g_task_propagate_pointer(G_TASK(result), NULL);

    settle(request, texture != NULL ? READY : ABSENT, texture);
}

static void on_loaded(GObject *source, GAsyncResult *result, gpointer request)
{
    g_autoptr(GError) error = NULL;
    GBytes *bytes = tl_tile_source_load_finish(TL_TILE_SOURCE(source), result, &error);

    if (bytes == NULL) {
        settle(request, g_error_matches(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND) ? ABSENT : FAILED,
               NULL);
        return;
    }

    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_decoded, request);
    g_task_set_task_data(task, bytes, (GDestroyNotify)g_bytes_unref);
    g_task_run_in_thread(task, decode);
}

/* NULL for a tile that has not been asked for, and is not now. */
static Tile *find(TlTileSet *self, TlTileId id, gboolean ask)
{
    gint64 key = (gint64)id.zoom << 56 | (gint64)id.y << 28 | id.x;
    Tile *tile = g_hash_table_lookup(self->tiles, &key);

    if (tile == NULL && ask && self->loads < MOST_LOADS) {
        Request *request = g_new(Request, 1);
        tile = g_new(Tile, 1);
        *tile = (Tile){key, LOADING, .cancellable = g_cancellable_new()};
        *request = (Request){self, tile, g_object_ref(tile->cancellable)};
        g_hash_table_insert(self->tiles, &tile->key, tile);
        self->loads++;
        tl_tile_source_load_async(self->source, id, tile->cancellable, on_loaded, request);
    }
    if (tile != NULL)
        tile->frame = self->frame;
    return tile;
}

static graphene_rect_t rectangle_of(const TlView *view, double size, double column, double row)
{
    double left = round(column * size - view->origin.x), top = round(row * size - view->origin.y);

    return GRAPHENE_RECT_INIT(left, top, round((column + 1) * size - view->origin.x) - left,
                              round((row + 1) * size - view->origin.y) - top);
}

/* `column` may lie in a copy of the world to the east or west. */
static gboolean draw_cell(TlTileSet *self, GtkSnapshot *snapshot, const TlView *view, guint zoom,
                          int column, int row)
{
    double size = ldexp(view->scale, -(int)zoom);
    graphene_rect_t cell = rectangle_of(view, size, column, row);
    guint x = (guint)column & ((1U << zoom) - 1);
    gboolean ask = TRUE;

    /* Beside a map, its coarse tiles would hide the sharp ones of the map beneath. */
    if (!tl_tile_source_may_have(self->source, (TlTileId){zoom, x, row}))
        return FALSE;
    for (guint up = 0; up <= zoom && ldexp(size, (int)up) < LARGEST_TILE; up++) {
        Tile *tile = find(self, (TlTileId){zoom - up, x >> up, (guint)row >> up}, ask);
        if (tile == NULL || tile->state != READY) {
            ask = ask && tile != NULL && tile->state != LOADING;
            continue;
        }
        graphene_rect_t whole =
            rectangle_of(view, ldexp(size, (int)up), floor(ldexp(column, -(int)up)), row >> up);
        gtk_snapshot_push_clip(snapshot, &cell);
        gtk_snapshot_append_texture(snapshot, tile->texture, &whole);
        gtk_snapshot_pop(snapshot);
        return TRUE;
    }
    return FALSE;
}

static gboolean is_unwanted(gpointer key, gpointer value, gpointer data)
{
    TlTileSet *self = data;
    Tile *tile = value;

    if (tile->frame == self->frame)
        return FALSE;
    if (tile->state == LOADING) {
        self->loads--;
        return TRUE;
    }
    return g_hash_table_size(self->tiles) > MOST_TILES;
}

static gboolean draw_cells(TlTileSet *self, GtkSnapshot *snapshot, const TlView *view, guint zoom)
{
    double size = ldexp(view->scale, -(int)zoom);
    int right = (int)floor((view->origin.x + view->width) / size);
    int bottom = MIN((int)floor((view->origin.y + view->height) / size), (1 << zoom) - 1);
    gboolean drawn = FALSE;

    for (int row = MAX((int)floor(view->origin.y / size), 0); row <= bottom; row++) {
        for (int column = (int)floor(view->origin.x / size); column <= right; column++)
            drawn |= draw_cell(self, snapshot, view, zoom, column, row);
    }
    return drawn;
}

gboolean tl_tile_set_draw(TlTileSet *self, GtkSnapshot *snapshot, const TlView *view)
{
    guint fitting = (guint)round(log2(view->scale / TL_TILE_SIZE));
    guint zoom = CLAMP(fitting, tl_tile_source_get_min_zoom(self->source),
                       tl_tile_source_get_max_zoom(self->source));

    self->frame++;

    gboolean drawn = zoom <= fitting + MOST_LEVELS_DOWN && draw_cells(self, snapshot, view, zoom);

    /* Loads that have left the view give way to those that are waiting, in one more frame. */
    guint loads = self->loads;
    g_hash_table_foreach_remove(self->tiles, is_unwanted, self);
    if (self->loads < loads) {
        g_clear_handle_id(&self->retry_source, g_source_remove);
        self->retry_source = g_idle_add_once(retry, self);
    }
    return drawn;
}

TlTileSource *tl_tile_set_get_source(TlTileSet *self)
{
    return self->source;
}

static void finalize(GObject *object)
{
    TlTileSet *self = TL_TILE_SET(object);

    g_clear_handle_id(&self->retry_source, g_source_remove);
    g_hash_table_unref(self->tiles);
    g_clear_object(&self->source);
    G_OBJECT_CLASS(tl_tile_set_parent_class)->finalize(object);
}

static void tl_tile_set_class_init(TlTileSetClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    changed_signal = tl_signal_new(class, "changed");
}

static void tl_tile_set_init(TlTileSet *self)
{
    self->tiles = g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, tile_free);
}

TlTileSet *tl_tile_set_new(TlTileSource *source)
{
    TlTileSet *self = g_object_new(TL_TYPE_TILE_SET, NULL);

    self->source = g_object_ref(source);
    return self;
}
