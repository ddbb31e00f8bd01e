#include "ui/map/tile-layer.h"

#include "ui/map/tile-set.h"
#include "ui/widgets.h"

struct _TlTileLayer {
    TlMapLayer parent;
    GPtrArray *sets;

    /* Of what was last drawn. */
    GString *attribution;
    guint max_zoom;
};

static guint shown_signal;

G_DEFINE_FINAL_TYPE(TlTileLayer, tl_tile_layer, TL_TYPE_MAP_LAYER)

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    TlTileLayer *self = TL_TILE_LAYER(widget);
    TlView view = tl_map_layer_get_view(self);
    g_autoptr(GString) credits = g_string_new(NULL);
    guint max_zoom = 0;

    for (guint i = 0; i < self->sets->len; i++) {
        TlTileSource *source = tl_tile_set_get_source(self->sets->pdata[i]);
        const char *credit = tl_tile_source_get_attribution(source);

        if (!tl_tile_set_draw(self->sets->pdata[i], snapshot, &view))
            continue;
        max_zoom = MAX(max_zoom, tl_tile_source_get_max_zoom(source));
        if (strstr(credits->str, credit) == NULL)
            g_string_append_printf(credits, "%s%s", credits->len > 0 ? " · " : "", credit);
    }
    if (max_zoom != self->max_zoom || !g_string_equal(credits, self->attribution)) {
        self->max_zoom = max_zoom;
        g_string_assign(self->attribution, credits->str);
        g_signal_emit(self, shown_signal, 0);
    }
}

static gboolean is_set_of(gconstpointer set, gconstpointer source)
{
    return tl_tile_set_get_source((TlTileSet *)set) == source;
}

void tl_tile_layer_set_sources(TlTileLayer *self, const GPtrArray *sources)
{
    g_autoptr(GPtrArray) before = g_steal_pointer(&self->sets);

    self->sets = g_ptr_array_new_with_free_func(g_object_unref);
    for (guint i = 0, found = 0; i < sources->len; i++) {
        if (g_ptr_array_find_with_equal_func(before, sources->pdata[i], is_set_of, &found)) {
            g_ptr_array_add(self->sets, g_ptr_array_steal_index(before, found));
        } else {
            g_ptr_array_add(self->sets, tl_tile_set_new(sources->pdata[i]));
            tl_follow(self->sets->pdata[i], "changed", gtk_widget_queue_draw, self);
        }
    }
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

const char *tl_tile_layer_get_attribution(TlTileLayer *self)
{
    return self->attribution->str;
}

gboolean tl_tile_layer_is_outzoomed(TlTileLayer *self)
{
    return log2(tl_map_layer_get_view(self).scale / TL_TILE_SIZE) > self->max_zoom + 1.5;
}

static void finalize(GObject *object)
{
    g_ptr_array_unref(TL_TILE_LAYER(object)->sets);
    g_string_free(TL_TILE_LAYER(object)->attribution, TRUE);
    G_OBJECT_CLASS(tl_tile_layer_parent_class)->finalize(object);
}

static void tl_tile_layer_class_init(TlTileLayerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    shown_signal = tl_signal_new(class, "shown");
}

static void tl_tile_layer_init(TlTileLayer *self)
{
    self->sets = g_ptr_array_new();
    self->attribution = g_string_new(NULL);
}
