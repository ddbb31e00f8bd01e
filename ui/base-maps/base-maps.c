#include "ui/base-maps/base-maps.h"

#include "core/tiles/map-store.h"
#include "core/tiles/web-tiles.h"
#include "ui/widgets.h"

#define DARK_STRENGTH 0.6 /* the dark palette needs a dark ground */

struct _TlBaseMaps {
    GObject parent;
    TlMap *map;
    TlMapChoices *choices;
    GPtrArray *stored;
    TlTileSource *web;
    char *web_key; /* tells whether `web` is still of the chosen source */
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE(TlBaseMaps, tl_base_maps, G_TYPE_OBJECT)

TlMapChoices *tl_base_maps_get_choices(TlBaseMaps *self)
{
    return self->choices;
}

const TlWebSource *tl_base_maps_get_source(TlBaseMaps *self)
{
    const GPtrArray *sources = self->choices->sources;

    return self->choices->chosen < sources->len ? sources->pdata[self->choices->chosen] : NULL;
}

const GPtrArray *tl_base_maps_get_stored(TlBaseMaps *self)
{
    return self->stored;
}

static const char *file_name(TlMbtiles *map)
{
    return strrchr(tl_mbtiles_get_path(map), '/') + 1;
}

gboolean tl_base_maps_is_shown(TlBaseMaps *self, TlMbtiles *map)
{
    return !g_hash_table_contains(self->choices->hidden, file_name(map));
}

static void update_web(TlBaseMaps *self)
{
    const TlWebSource *source = tl_base_maps_get_source(self);
    g_autofree char *key = source != NULL ? g_strdup_printf("%s %u %s", source->address,
                                                            source->max_zoom, source->attribution)
                                          : NULL;

    if (g_strcmp0(key, self->web_key) == 0)
        return;
    g_free(self->web_key);
    g_clear_object(&self->web);
    self->web_key = g_steal_pointer(&key);
    self->web = source != NULL ? tl_web_tiles_new(source) : NULL;
}

static void show(TlBaseMaps *self)
{
    g_autoptr(GPtrArray) sources = g_ptr_array_new();
    gboolean dark = adw_style_manager_get_dark(adw_style_manager_get_default());

    update_web(self);
    if (self->web != NULL)
        g_ptr_array_add(sources, self->web);
    for (guint i = 0; i < self->stored->len; i++) {
        if (tl_base_maps_is_shown(self, self->stored->pdata[i]))
            g_ptr_array_add(sources, self->stored->pdata[i]);
    }
    tl_map_set_base(self->map, sources, self->choices->strength * (dark ? DARK_STRENGTH : 1));
    g_signal_emit(self, changed_signal, 0);
}

void tl_base_maps_apply(TlBaseMaps *self)
{
    g_autoptr(GError) error = NULL;

    if (!tl_map_choices_save(self->choices, &error) &&
        gtk_widget_get_root(GTK_WIDGET(self->map)) != NULL)
        tl_toast(self->map, error->message);
    show(self);
}

void tl_base_maps_set_shown(TlBaseMaps *self, TlMbtiles *map, gboolean shown)
{
    if (shown)
        g_hash_table_remove(self->choices->hidden, file_name(map));
    else
        g_hash_table_add(self->choices->hidden, g_strdup(file_name(map)));
    tl_base_maps_apply(self);
}

static gboolean same_map(gconstpointer a, gconstpointer b)
{
    return g_str_equal(file_name((TlMbtiles *)a), file_name((TlMbtiles *)b));
}

static int by_detail(gconstpointer a, gconstpointer b)
{
    TlMbtiles *first = *(TlMbtiles *const *)a, *second = *(TlMbtiles *const *)b;
    int finer = (int)tl_tile_source_get_max_zoom(TL_TILE_SOURCE(first)) -
                (int)tl_tile_source_get_max_zoom(TL_TILE_SOURCE(second));

    return finer != 0 ? finer : strcmp(file_name(first), file_name(second));
}

static void list_map(gpointer map, gpointer data)
{
    TlBaseMaps *self = data;

    if (!g_ptr_array_find_with_equal_func(self->stored, map, same_map, NULL))
        g_ptr_array_add(self->stored, g_object_ref(map));
    g_ptr_array_sort(self->stored, by_detail);
}

void tl_base_maps_add(TlBaseMaps *self, TlMbtiles *map)
{
    list_map(map, self);
    tl_base_maps_set_shown(self, map, TRUE);
}

void tl_base_maps_forget(TlBaseMaps *self, TlMbtiles *map)
{
    g_ptr_array_remove(self->stored, map);
    show(self);
}

static void list_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    GPtrArray *maps = tl_map_store_list(warnings);

    for (guint i = 0; i < warnings->len; i++)
        g_printerr("towline: %s\n", (char *)warnings->pdata[i]);
    g_task_return_pointer(task, maps, (GDestroyNotify)g_ptr_array_unref);
}

static void on_listed(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(TlBaseMaps) self = data;
    g_autoptr(GPtrArray) maps = g_task_propagate_pointer(G_TASK(result), NULL);

    g_ptr_array_foreach(maps, list_map, self);
    show(self);
}

static void finalize(GObject *object)
{
    TlBaseMaps *self = TL_BASE_MAPS(object);

    g_object_unref(self->map);
    tl_map_choices_free(self->choices);
    g_ptr_array_unref(self->stored);
    g_clear_object(&self->web);
    g_free(self->web_key);
    G_OBJECT_CLASS(tl_base_maps_parent_class)->finalize(object);
}

static void tl_base_maps_class_init(TlBaseMapsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    changed_signal = tl_signal_new(class, "changed");
}

static void tl_base_maps_init(TlBaseMaps *self)
{
    self->choices = tl_map_choices_load();
    self->stored = g_ptr_array_new_with_free_func(g_object_unref);
}

TlBaseMaps *tl_base_maps_new(TlMap *map)
{
    TlBaseMaps *self = g_object_new(TL_TYPE_BASE_MAPS, NULL);
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_listed, g_object_ref(self));

    self->map = g_object_ref(map);
    tl_follow(adw_style_manager_get_default(), "notify::dark", show, self);
    show(self);
    g_task_run_in_thread(task, list_in_thread);
    return self;
}
