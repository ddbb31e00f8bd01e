#include "core/tiles/map-choices.h"

#include "core/tiles/map-store.h"

#define VERSION 1
#define GENERAL "Maps"
#define USUAL_STRENGTH 0.55 /* at which a plan stands out from an aerial photograph */

static char *file_path(void)
{
    g_autofree char *folder = tl_map_store_folder();

    return g_build_filename(folder, "maps.ini", NULL);
}

static char *read_text(GKeyFile *file, const char *group, const char *key)
{
    char *text = g_key_file_get_string(file, group, key, NULL);

    return text != NULL ? text : g_strdup("");
}

static TlWebSource *read_source(GKeyFile *file, const char *group)
{
    TlWebSource source = {
        read_text(file, group, "name"),
        read_text(file, group, "address"),
        read_text(file, group, "attribution"),
        g_key_file_get_integer(file, group, "max-zoom", NULL),
        g_key_file_get_boolean(file, group, "allows-download", NULL),
    };

    return g_memdup2(&source, sizeof source);
}

TlMapChoices *tl_map_choices_load(void)
{
    g_autofree char *path = file_path();
    g_autoptr(GKeyFile) file = g_key_file_new();
    TlMapChoices *choices = g_new0(TlMapChoices, 1);

    choices->sources = g_ptr_array_new_with_free_func((GDestroyNotify)tl_web_source_free);
    choices->hidden = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_ptr_array_add(choices->sources, tl_web_source_new_openstreetmap());
    choices->strength = USUAL_STRENGTH;
    if (!g_key_file_load_from_file(file, path, G_KEY_FILE_NONE, NULL))
        return choices;

    double strength = g_key_file_get_double(file, GENERAL, "strength", NULL);
    if (strength >= TL_LEAST_STRENGTH && strength <= 1)
        choices->strength = strength;

    g_auto(GStrv) hidden = g_key_file_get_string_list(file, GENERAL, "hidden", NULL, NULL);
    for (guint i = 0; hidden != NULL && hidden[i] != NULL; i++)
        g_hash_table_add(choices->hidden, g_strdup(hidden[i]));

    g_auto(GStrv) groups = g_key_file_get_groups(file, NULL);
    g_autofree char *chosen = read_text(file, GENERAL, "source");
    choices->chosen = g_str_equal(chosen, "openstreetmap") ? 0 : TL_NO_WEB_SOURCE;
    for (guint i = 0; groups[i] != NULL; i++) {
        g_autoptr(TlWebSource) source = read_source(file, groups[i]);

        if (!tl_web_source_check(source, NULL))
            continue;
        if (g_str_equal(groups[i], chosen))
            choices->chosen = choices->sources->len;
        g_ptr_array_add(choices->sources, g_steal_pointer(&source));
    }
    return choices;
}

gboolean tl_map_choices_save(const TlMapChoices *choices, GError **error)
{
    g_autofree char *folder = tl_map_store_folder();
    g_autofree char *path = file_path();
    g_autoptr(GKeyFile) file = g_key_file_new();
    guint count = 0;
    g_autofree gpointer *hidden = g_hash_table_get_keys_as_array(choices->hidden, &count);

    g_key_file_set_integer(file, GENERAL, "version", VERSION);
    g_key_file_set_string(file, GENERAL, "source", choices->chosen == 0 ? "openstreetmap" : "none");
    g_key_file_set_double(file, GENERAL, "strength", choices->strength);
    g_key_file_set_string_list(file, GENERAL, "hidden", (const char *const *)hidden, count);
    for (guint i = 1; i < choices->sources->len; i++) {
        const TlWebSource *source = choices->sources->pdata[i];
        g_autofree char *group = g_strdup_printf("Source %u", i);

        g_key_file_set_string(file, group, "name", source->name);
        g_key_file_set_string(file, group, "address", source->address);
        g_key_file_set_string(file, group, "attribution", source->attribution);
        g_key_file_set_integer(file, group, "max-zoom", (int)source->max_zoom);
        g_key_file_set_boolean(file, group, "allows-download", source->allows_download);
        if (i == choices->chosen)
            g_key_file_set_string(file, GENERAL, "source", group);
    }
    g_mkdir_with_parents(folder, 0700);
    return g_key_file_save_to_file(file, path, error);
}

void tl_map_choices_free(TlMapChoices *choices)
{
    g_ptr_array_unref(choices->sources);
    g_hash_table_unref(choices->hidden);
    g_free(choices);
}
