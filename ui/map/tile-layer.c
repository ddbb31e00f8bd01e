#include "ui/map/tile-layer.h"

#include "ui/widgets.h"

#define TILE 256.0 /* pixels */
#define MOST_TILES 400
#define MOST_LOADS 12
#define MOST_LEVELS_UP 8 /* to look for a coarser tile; by then one of its pixels fills ours */
#define RETRY_S 20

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

struct _TlTileLayer {
    TlMapLayer parent;
    TlTileSource *source;
    GHashTable *tiles;
    guint loads;
    guint frame;
    guint retry_source;
    gboolean has_shown;
};

/* Once its cancellable is cancelled, the tile and the layer may be gone. */
typedef struct {
    TlTileLayer *layer;
    Tile *tile;
    GCancellable *cancellable;
} Request;

static guint loaded_signal;

G_DEFINE_FINAL_TYPE(TlTileLayer, tl_tile_layer, TL_TYPE_MAP_LAYER)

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
    TlTileLayer *self = data;

    self->retry_source = 0;
    g_hash_table_foreach_remove(self->tiles, has_failed, NULL);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

/* Takes the request and the texture. */
static void settle(Request *request, State state, GdkTexture *texture)
{
    TlTileLayer *self = request->layer;

    if (!g_cancellable_is_cancelled(request->cancellable)) {
        request->tile->state = state;
        request->tile->texture = g_steal_pointer(&texture);
        g_clear_object(&request->tile->cancellable);
        self->loads--;
        if (state == FAILED && self->retry_source == 0)
            self->retry_source = g_timeout_add_once(RETRY_S * 1000, retry, self);
        if (state == READY) {
            self->has_shown = TRUE;
            g_signal_emit(self, loaded_signal, 0);
        }
        gtk_widget_queue_draw(GTK_WIDGET(self));
    }
    g_clear_object(&texture);
    g_object_unref(request->cancellable);
    g_free(request);
}

static void decode(GTask *task, gpointer source, gpointer bytes, GCancellable *cancellable)
{
    g_task_return_pointer(task, gdk_texture_new_from_bytes(bytes, NULL), NULL);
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
static Tile *find(TlTileLayer *self, TlTileId id, gboolean ask)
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
static void draw_cell(TlTileLayer *self, GtkSnapshot *snapshot, const TlView *view, guint zoom,
                      int column, int row)
{
    double size = ldexp(view->scale, -(int)zoom);
    graphene_rect_t cell = rectangle_of(view, size, column, row);
    guint x = (guint)column & ((1U << zoom) - 1);
    gboolean ask = TRUE;

    for (guint up = 0; up <= MIN(zoom, MOST_LEVELS_UP); up++) {
        Tile *tile = find(self, (TlTileId){zoom - up, x >> up, (guint)row >> up}, ask);
        if (tile == NULL || tile->state != READY) {
            ask = ask && tile != NULL && tile->state != LOADING;
            continue;
        }
        graphene_rect_t whole =
            rectangle_of(view, ldexp(size, (int)up), floor(ldexp(column, -(int)up)), row >> up);
        gtk_snapshot_push_clip(snapshot, &cell);
        gtk_snapshot_append_texture(snapshot, tile->texture, &whole);
        /* The dark palette needs a dark ground. */
        if (adw_style_manager_get_dark(adw_style_manager_get_default()))
            gtk_snapshot_append_color(snapshot, &(GdkRGBA){0.05F, 0.05F, 0.07F, 0.68F}, &cell);
        gtk_snapshot_pop(snapshot);
        return;
    }
}

static gboolean is_unwanted(gpointer key, gpointer value, gpointer data)
{
    TlTileLayer *self = data;
    Tile *tile = value;

    if (tile->frame == self->frame)
        return FALSE;
    if (tile->state == LOADING) {
        self->loads--;
        return TRUE;
    }
    return g_hash_table_size(self->tiles) > MOST_TILES;
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    TlTileLayer *self = TL_TILE_LAYER(widget);
    TlView view = tl_map_layer_get_view(self);

    if (self->source == NULL)
        return;

    guint zoom =
        MIN((guint)round(log2(view.scale / TILE)), tl_tile_source_get_max_zoom(self->source));
    double size = ldexp(view.scale, -(int)zoom);
    int right = (int)floor((view.origin.x + view.width) / size);
    int bottom = MIN((int)floor((view.origin.y + view.height) / size), (1 << zoom) - 1);

    self->frame++;
    for (int row = MAX((int)floor(view.origin.y / size), 0); row <= bottom; row++) {
        for (int column = (int)floor(view.origin.x / size); column <= right; column++)
            draw_cell(self, snapshot, &view, zoom, column, row);
    }

    /* Loads that have left the view give way to those that are waiting, in one more frame. */
    guint loads = self->loads;
    g_hash_table_foreach_remove(self->tiles, is_unwanted, self);
    if (self->loads < loads) {
        g_clear_handle_id(&self->retry_source, g_source_remove);
        self->retry_source = g_idle_add_once(retry, self);
    }
}

void tl_tile_layer_set_source(TlTileLayer *self, TlTileSource *source)
{
    g_hash_table_remove_all(self->tiles);
    self->loads = 0;
    self->has_shown = FALSE;
    g_set_object(&self->source, source);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

const char *tl_tile_layer_get_attribution(TlTileLayer *self)
{
    return self->has_shown ? tl_tile_source_get_attribution(self->source) : NULL;
}

gboolean tl_tile_layer_is_outzoomed(TlTileLayer *self)
{
    return self->source != NULL && log2(tl_map_layer_get_view(self).scale / TILE) >
                                       tl_tile_source_get_max_zoom(self->source) + 1.5;
}

static void finalize(GObject *object)
{
    TlTileLayer *self = TL_TILE_LAYER(object);

    g_clear_handle_id(&self->retry_source, g_source_remove);
    g_hash_table_unref(self->tiles);
    g_clear_object(&self->source);
    G_OBJECT_CLASS(tl_tile_layer_parent_class)->finalize(object);
}

static void tl_tile_layer_class_init(TlTileLayerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    loaded_signal = tl_signal_new(class, "loaded");
}

static void tl_tile_layer_init(TlTileLayer *self)
{
    self->tiles = g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, tile_free);
}
