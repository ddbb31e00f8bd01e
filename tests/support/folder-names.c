/*
 * GLib 2.74 never frees the folder names that it makes for each test. Suppressing that leak would
 * take the slow unwinder, and ten times as long. So a sanitized test keeps hold of the names
 * when it reports a case as passed.
 */
#include <glib.h>
#include <stdio.h>

static void keep(void)
{
    static GArray *kept;
    gconstpointer names[] = {
        g_get_home_dir(),         g_get_user_cache_dir(),     g_get_user_config_dir(),
        g_get_user_data_dir(),    g_get_user_state_dir(),     g_get_user_runtime_dir(),
        g_get_system_data_dirs(), g_get_system_config_dirs(),
    };

    if (kept == NULL)
        kept = g_array_new(FALSE, FALSE, sizeof(gconstpointer));
    g_array_append_vals(kept, names, G_N_ELEMENTS(names));
}

/* GLib prints other lines while it holds the lock on those names. */
static void print_and_keep(const char *text)
{
    if (g_str_has_prefix(text, "ok "))
        keep();
    fputs(text, stdout);
    fflush(stdout);
}

__attribute__((constructor)) static void keep_folder_names(void)
{
    if (!GLIB_CHECK_VERSION(2, 76, 0))
        g_set_print_handler(print_and_keep);
}
