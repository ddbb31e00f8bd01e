#include "core/store/library-private.h"

gboolean tl_library_load_rig(TlLibrary *library, const char *id, TlRig *rig, GError **error)
{
    TlDatabase *database = library->database;
    TlRig loaded = tl_rig_default();
    gboolean found = FALSE;

    for (const TlRigPreset *preset = tl_rig_presets; preset->id != NULL; preset++) {
        if (g_str_equal(preset->id, id)) {
            *rig = preset->rig;
            return TRUE;
        }
    }

    tl_database_begin_read(database);
    g_autoptr(sqlite3_stmt) query =
        tl_database_query(database, "SELECT key, value FROM rig_values WHERE rig = ?", "s", id);
    while (tl_database_next(database, query)) {
        g_autofree char *key = tl_column_text(query, 0);
        const TlParameter *parameter = tl_parameter_find(tl_rig_parameters, key);
        if (parameter != NULL)
            tl_parameter_set(parameter, &loaded, tl_column_number(query, 1));
        found = TRUE;
    }
    if (!found)
        tl_library_fail_missing(library);
    if (!tl_database_end(database, error))
        return FALSE;
    *rig = loaded;
    return TRUE;
}

gboolean tl_library_save_rig(TlLibrary *library, const char *id, const char *name, const TlRig *rig,
                             GError **error)
{
    TlDatabase *database = library->database;
    g_autofree char *key = id != NULL ? g_strdup(id) : g_uuid_string_random();

    tl_database_begin_write(database);
    tl_database_run(database,
                    "INSERT INTO rigs (id, name, created, modified) VALUES (?1, ?2, ?3, ?3)"
                    " ON CONFLICT DO UPDATE SET name = ?2, modified = ?3, deleted = NULL",
                    "ssi", key, name, tl_library_now());
    for (const TlParameter *parameter = tl_rig_parameters; parameter->key != NULL; parameter++)
        tl_database_run(database, "REPLACE INTO rig_values VALUES (?, ?, ?)", "ssd", key,
                        parameter->key, tl_parameter_get(parameter, rig));
    return tl_database_end(database, error);
}
