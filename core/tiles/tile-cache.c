#include "core/tiles/tile-cache.h"

#include <glib/gstdio.h>

#define SUFFIX ".tile"

typedef struct {
    char *path;
    gint64 stored;
    guint64 size;
} CachedFile;

static char *path_of(const char *folder, TlTileId tile)
{
    return g_strdup_printf("%s/%u-%u-%u" SUFFIX, folder, tile.zoom, tile.x, tile.y);
}

GBytes *tl_tile_cache_read(const char *folder, TlTileId tile, GTimeSpan *age)
{
    g_autofree char *path = path_of(folder, tile);
    GStatBuf file;
    char *contents = NULL;
    gsize size = 0;

    if (g_stat(path, &file) != 0 || !g_file_get_contents(path, &contents, &size, NULL))
        return NULL;
    *age = g_get_real_time() - file.st_mtime * G_USEC_PER_SEC;
    return g_bytes_new_take(contents, size);
}

void tl_tile_cache_write(const char *folder, TlTileId tile, GBytes *picture)
{
    g_autofree char *path = path_of(folder, tile);

    if (g_mkdir_with_parents(folder, 0700) == 0)
        g_file_set_contents(path, g_bytes_get_data(picture, NULL),
                            (gssize)g_bytes_get_size(picture), NULL);
}

static int newest_first(gconstpointer a, gconstpointer b)
{
    gint64 ours = ((const CachedFile *)a)->stored, theirs = ((const CachedFile *)b)->stored;

    return (ours < theirs) - (ours > theirs);
}

void tl_tile_cache_trim(const char *folder, guint64 limit)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_autoptr(GArray) files = g_array_new(FALSE, FALSE, sizeof(CachedFile));
    const char *name = NULL;
    guint64 total = 0;

    while (listing != NULL && (name = g_dir_read_name(listing)) != NULL) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        GStatBuf status;
        if (g_str_has_suffix(name, SUFFIX) && g_stat(path, &status) == 0) {
            CachedFile file = {g_steal_pointer(&path), status.st_mtime, status.st_size};
            g_array_append_val(files, file);
        }
    }
    g_array_sort(files, newest_first);
    for (guint i = 0; i < files->len; i++) {
        CachedFile *file = &g_array_index(files, CachedFile, i);
        total += file->size;
        if (total > limit)
            g_unlink(file->path);
        g_free(file->path);
    }
}
