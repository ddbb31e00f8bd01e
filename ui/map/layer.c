#include "ui/map/layer.h"

#include "core/base/parallel.h"
#include "ui/widgets.h"

#define TILE 128 /* pixels */
#define MOST_TILES 600
#define MOST_BANDS 6

typedef struct {
    GHashTable *tiles; /* position to GskRenderNode, or to NULL where nothing was drawn */
    double scale;      /* that they were drawn at, in the screen's own pixels */
    gboolean uses_threads;
} TlMapLayerPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(TlMapLayer, tl_map_layer, SHUMATE_TYPE_LAYER)

TlView tl_map_layer_get_view(gpointer layer)
{
    ShumateViewport *viewport = shumate_layer_get_viewport(layer);
    ShumateLocation *centre = SHUMATE_LOCATION(viewport);
    GtkWidget *map = gtk_widget_get_parent(layer);
    TlPoint world = tl_world_from_lonlat(
        (TlLonLat){shumate_location_get_longitude(centre), shumate_location_get_latitude(centre)});
    TlView view = {
        .scale =
            shumate_map_source_get_tile_size(shumate_viewport_get_reference_map_source(viewport)) *
            exp2(shumate_viewport_get_zoom_level(viewport)),
        .width = gtk_widget_get_width(map),
        .height = gtk_widget_get_height(map),
    };

    view.origin = (TlPoint){round(world.x * view.scale - view.width / 2.0),
                            round(world.y * view.scale - view.height / 2.0)};
    return view;
}

void tl_map_layer_use_threads(gpointer layer)
{
    TlMapLayerPrivate *own = tl_map_layer_get_instance_private(layer);

    own->uses_threads = TRUE;
}

void tl_map_layer_redraw(gpointer layer)
{
    TlMapLayerPrivate *own = tl_map_layer_get_instance_private(layer);

    g_hash_table_remove_all(own->tiles);
    gtk_widget_queue_draw(layer);
}

static gint64 key_of(int column, int row)
{
    return (gint64)row * G_MAXINT32 + column;
}

void tl_map_layer_redraw_box(gpointer layer, TlBox world)
{
    TlMapLayerPrivate *own = tl_map_layer_get_instance_private(layer);
    double scale = own->scale / gtk_widget_get_scale_factor(layer);
    TlBox box = tl_box_grown((TlBox){{world.min.x * scale, world.min.y * scale},
                                     {world.max.x * scale, world.max.y * scale}},
                             2);
    TlPoint size = tl_point_sub(box.max, box.min);
    TlView view = tl_map_layer_get_view(layer);

    /* Beside the 180th meridian, the tiles may be of another copy of the world. */
    if (!((size.x / TILE + 1) * (size.y / TILE + 1) < MOST_TILES) || view.origin.x < 0 ||
        view.origin.x + view.width > view.scale) {
        tl_map_layer_redraw(layer);
        return;
    }
    for (int row = (int)floor(box.min.y / TILE); row <= (int)floor(box.max.y / TILE); row++) {
        for (int column = (int)floor(box.min.x / TILE); column <= (int)floor(box.max.x / TILE);
             column++)
            g_hash_table_remove(own->tiles, &(gint64){key_of(column, row)});
    }
    gtk_widget_queue_draw(layer);
}

static gboolean is_blank(const guint8 *pixels, gsize size, gsize stride)
{
    for (gsize y = 0; y < size; y++, pixels += stride) {
        if (pixels[0] != 0 || memcmp(pixels, pixels + 1, size * 4 - 1) != 0)
            return FALSE;
    }
    return TRUE;
}

static void node_free(gpointer node)
{
    if (node != NULL)
        gsk_render_node_unref(node);
}

/* Of `size` pixels square, at the origin. */
static GskRenderNode *node_new(TlMapLayer *self, GBytes *pixels, int size, gsize stride)
{
    const graphene_rect_t *bounds = &GRAPHENE_RECT_INIT(0, 0, TILE, TILE);

    if (!GSK_IS_CAIRO_RENDERER(gtk_native_get_renderer(gtk_widget_get_native(GTK_WIDGET(self))))) {
        g_autoptr(GdkTexture) texture =
            gdk_memory_texture_new(size, size, GDK_MEMORY_DEFAULT, pixels, stride);
        return gsk_texture_node_new(texture, bounds);
    }

    /* With no GPU, GTK would convert each pixel of a texture again in every frame. */
    GskRenderNode *node = gsk_cairo_node_new(bounds);
    cairo_t *cr = gsk_cairo_node_get_draw_context(node);
    cairo_surface_t *image = cairo_image_surface_create_for_data(
        (guchar *)g_bytes_get_data(pixels, NULL), CAIRO_FORMAT_ARGB32, size, size, (int)stride);

    cairo_surface_set_device_scale(image, (double)size / TILE, (double)size / TILE);
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_paint(cr);
    cairo_destroy(cr);
    cairo_surface_finish(image); /* which has the node take a copy */
    cairo_surface_destroy(image);
    return node;
}

/* A block of tiles, drawn in bands of whole rows. */
typedef struct {
    TlMapLayer *layer;
    TlView view;
    int density;
    guint bands;
    guint8 *pixels;
    gsize stride;
} Drawing;

static void draw_band(guint index, gpointer data)
{
    const Drawing *drawing = data;
    int rows = drawing->view.height / TILE, density = drawing->density;
    int top = TILE * (int)(rows * index / drawing->bands);
    TlView view = drawing->view;

    view.origin.y += top;
    view.height = TILE * (int)(rows * (index + 1) / drawing->bands) - top;

    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        drawing->pixels + drawing->stride * top * density, CAIRO_FORMAT_ARGB32,
        view.width * density, view.height * density, (int)drawing->stride);
    cairo_surface_set_device_scale(surface, density, density);

    cairo_t *cr = cairo_create(surface);
    TL_MAP_LAYER_GET_CLASS(drawing->layer)->draw(drawing->layer, cr, &view);
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
}

/* Draws a block of tiles in one go, and cuts it up. */
static void draw_tiles(TlMapLayer *self, double scale, GdkRectangle block)
{
    TlMapLayerPrivate *own = tl_map_layer_get_instance_private(self);
    int density = gtk_widget_get_scale_factor(GTK_WIDGET(self));
    int size = TILE * density;
    TlView view = {{(double)block.x * TILE, (double)block.y * TILE},
                   scale,
                   block.width * TILE,
                   block.height * TILE};
    gsize stride = (gsize)4 * block.width * size, bytes = stride * block.height * size;
    Drawing drawing = {self,
                       view,
                       density,
                       own->uses_threads ? MIN(block.height, MOST_BANDS) : 1,
                       g_malloc0(bytes),
                       stride};
    g_autoptr(GBytes) all = g_bytes_new_take(drawing.pixels, bytes);

    tl_parallel(drawing.bands, draw_band, &drawing);
    for (int i = 0; i < block.width * block.height; i++) {
        int column = i % block.width, row = i / block.width;
        gint64 key = key_of(block.x + column, block.y + row);
        gsize offset = (stride * row + (gsize)4 * column) * size;
        g_autoptr(GBytes) part =
            g_bytes_new_from_bytes(all, offset, g_bytes_get_size(all) - offset);
        g_hash_table_insert(own->tiles, g_memdup2(&key, sizeof key),
                            is_blank(g_bytes_get_data(part, NULL), size, stride)
                                ? NULL
                                : node_new(self, part, size, stride));
    }
}

static gboolean lacks(TlMapLayerPrivate *own, int column, int row)
{
    return !g_hash_table_contains(own->tiles, &(gint64){key_of(column, row)});
}

static gboolean lacks_row(TlMapLayerPrivate *own, GdkRectangle block, int row)
{
    for (int column = block.x; column < block.x + block.width; column++) {
        if (!lacks(own, column, row))
            return FALSE;
    }
    return TRUE;
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    TlMapLayer *self = TL_MAP_LAYER(widget);
    TlMapLayerPrivate *own = tl_map_layer_get_instance_private(self);
    TlView view = tl_map_layer_get_view(self);
    double scale = view.scale * gtk_widget_get_scale_factor(widget);
    int left = (int)floor(view.origin.x / TILE), top = (int)floor(view.origin.y / TILE);
    int right = (int)ceil((view.origin.x + view.width) / TILE);
    int bottom = (int)ceil((view.origin.y + view.height) / TILE);

    if (own->scale != scale ||
        (int)g_hash_table_size(own->tiles) > MOST_TILES + (right - left) * (bottom - top))
        g_hash_table_remove_all(own->tiles);
    own->scale = scale;

    for (int row = top; row < bottom; row++) {
        for (int column = left; column < right; column++) {
            if (lacks(own, column, row)) {
                GdkRectangle block = {column, row, 1, 1};
                while (column + block.width < right && lacks(own, column + block.width, row))
                    block.width++;
                while (row + block.height < bottom && lacks_row(own, block, row + block.height))
                    block.height++;
                draw_tiles(self, view.scale, block);
            }
            GskRenderNode *node = g_hash_table_lookup(own->tiles, &(gint64){key_of(column, row)});
            if (node == NULL)
                continue;
            gtk_snapshot_save(snapshot);
            gtk_snapshot_translate(snapshot,
                                   &GRAPHENE_POINT_INIT((double)column * TILE - view.origin.x,
                                                        (double)row * TILE - view.origin.y));
            gtk_snapshot_append_node(snapshot, node);
            gtk_snapshot_restore(snapshot);
        }
    }
}

static void constructed(GObject *object)
{
    G_OBJECT_CLASS(tl_map_layer_parent_class)->constructed(object);
    tl_follow(shumate_layer_get_viewport(SHUMATE_LAYER(object)), "notify", gtk_widget_queue_draw,
              object);
    tl_follow(adw_style_manager_get_default(), "notify::dark", tl_map_layer_redraw, object);
}

static void finalize(GObject *object)
{
    TlMapLayerPrivate *own = tl_map_layer_get_instance_private(TL_MAP_LAYER(object));

    g_hash_table_unref(own->tiles);
    G_OBJECT_CLASS(tl_map_layer_parent_class)->finalize(object);
}

static void tl_map_layer_class_init(TlMapLayerClass *class)
{
    G_OBJECT_CLASS(class)->constructed = constructed;
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
}

static void tl_map_layer_init(TlMapLayer *self)
{
    TlMapLayerPrivate *own = tl_map_layer_get_instance_private(self);

    own->tiles = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, node_free);
}
