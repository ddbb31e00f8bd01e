#include "core/link/known-robots.h"

#include "core/formats/file.h"

static char *file_path(void)
{
    return g_build_filename(g_get_user_config_dir(), "towline", "known-robots", NULL);
}

static GKeyFile *load(void)
{
    GKeyFile *file = g_key_file_new();
    g_autofree char *path = file_path();

    g_key_file_load_from_file(file, path, G_KEY_FILE_NONE, NULL);
    return file;
}

/* A key cannot hold the brackets of an IPv6 address. */
static char *key_for(const char *address)
{
    return g_uri_escape_string(address, ":", FALSE);
}

char *tl_known_robots_last(void)
{
    return tl_known_robots_recall("address", NULL);
}

char *tl_known_robots_recall(const char *key, const char *otherwise)
{
    g_autoptr(GKeyFile) file = load();
    char *value = g_key_file_get_string(file, "last", key, NULL);

    return value != NULL ? value : g_strdup(otherwise);
}

gboolean tl_known_robots_note(const char *const *choices, GError **error)
{
    g_autoptr(GKeyFile) file = load();
    g_autofree char *path = file_path();

    for (; *choices != NULL; choices += 2)
        g_key_file_set_string(file, "last", choices[0], choices[1]);
    return tl_key_file_save_private(file, path, error);
}

char *tl_known_robots_code(const char *address)
{
    g_autoptr(GKeyFile) file = load();
    g_autofree char *key = key_for(address);

    return g_key_file_get_string(file, "codes", key, NULL);
}

gboolean tl_known_robots_remember(const char *address, const char *code, GError **error)
{
    g_autoptr(GKeyFile) file = load();
    g_autofree char *key = key_for(address);
    g_autofree char *path = file_path();

    g_key_file_set_string(file, "last", "address", address);
    g_key_file_set_string(file, "codes", key, code);
    return tl_key_file_save_private(file, path, error);
}
