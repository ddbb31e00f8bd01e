#include "core/link/serial-ports.h"

/* Not ttyS, of which a computer claims dozens that it does not have. */
static gboolean is_serial(const char *name)
{
    static const char *const PREFIXES[] = {"ttyUSB", "ttyACM", "ttyAMA", "rfcomm"};

    for (guint i = 0; i < G_N_ELEMENTS(PREFIXES); i++) {
        if (g_str_has_prefix(name, PREFIXES[i]))
            return TRUE;
    }
    return FALSE;
}

static int compare_paths(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

GStrv tl_serial_ports_list(const char *folder)
{
    g_autofree char *by_id = g_build_filename(folder, "serial", "by-id", NULL);
    g_autoptr(GDir) links = g_dir_open(by_id, 0, NULL);
    g_autoptr(GDir) devices = g_dir_open(folder, 0, NULL);
    g_autoptr(GHashTable) linked = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    GPtrArray *paths = g_ptr_array_new();

    for (const char *name; links != NULL && (name = g_dir_read_name(links)) != NULL;) {
        char *path = g_build_filename(by_id, name, NULL);
        g_autofree char *target = g_file_read_link(path, NULL);

        g_ptr_array_add(paths, path);
        if (target != NULL)
            g_hash_table_add(linked, g_path_get_basename(target));
    }
    for (const char *name; devices != NULL && (name = g_dir_read_name(devices)) != NULL;) {
        if (is_serial(name) && !g_hash_table_contains(linked, name))
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    }
    g_ptr_array_sort(paths, compare_paths);
    g_ptr_array_add(paths, NULL);
    return (GStrv)g_ptr_array_free(paths, FALSE);
}
