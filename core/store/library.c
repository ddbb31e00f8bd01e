#include "core/store/library-private.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"

#define SHELF_STATEMENTS(table)                                                                    \
    {                                                                                              \
        "SELECT id, name, modified FROM " table " WHERE deleted IS NULL"                           \
        " ORDER BY created DESC, rowid DESC",                                                      \
            "UPDATE " table " SET deleted = nullif(?, 0) WHERE id = ? RETURNING id",               \
            "DELETE FROM " table " WHERE deleted < ?",                                             \
    }

static const struct {
    const char *list, *set_deleted, *purge;
} SHELVES[] = {
    [TL_SHELF_MISSIONS] = SHELF_STATEMENTS("missions"),
    [TL_SHELF_RIGS] = SHELF_STATEMENTS("rigs"),
};

gint64 tl_library_now(void)
{
    return g_get_real_time() / G_USEC_PER_SEC;
}

void tl_library_fail_missing(TlLibrary *library)
{
    tl_database_fail(library->database, g_error_new_literal(TL_ERROR, TL_ERROR_FAILED,
                                                            _("It is no longer in the library.")));
}

char *tl_library_default_path(void)
{
    return g_build_filename(g_get_user_data_dir(), "towline", "library.sqlite", NULL);
}

TlLibrary *tl_library_open_as(const char *path, const TlSchema *schema, GError **error)
{
    TlDatabase *database = tl_database_open(path, schema, error);

    if (database == NULL)
        return NULL;

    TlLibrary *library = g_new(TlLibrary, 1);
    library->database = database;
    library->revisions = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    return library;
}

TlLibrary *tl_library_open(const char *path, GError **error)
{
    g_autoptr(TlLibrary) library = tl_library_open_as(path, &tl_library_schema, error);
    gint64 expired =
        tl_library_now() - TL_LIBRARY_KEEPS_DELETED * (G_TIME_SPAN_DAY / G_USEC_PER_SEC);

    if (library == NULL)
        return NULL;

    TlDatabase *database = library->database;
    tl_database_begin_write(database);
    tl_database_run(database,
                    "UPDATE runs SET deleted = 1"
                    " WHERE mission IN (SELECT id FROM missions WHERE deleted < ?)",
                    "i", expired);
    tl_runs_purge(database, expired);
    tl_reviews_purge(database, expired);
    for (guint i = 0; i < G_N_ELEMENTS(SHELVES); i++)
        tl_database_run(database, SHELVES[i].purge, "i", expired);
    return tl_database_end(database, error) ? g_steal_pointer(&library) : NULL;
}

void tl_library_close(TlLibrary *library)
{
    tl_database_close(library->database);
    g_hash_table_unref(library->revisions);
    g_free(library);
}

const char *tl_library_get_path(const TlLibrary *library)
{
    return tl_database_get_path(library->database);
}

static void entry_free(gpointer data)
{
    TlLibraryEntry *entry = data;

    g_free(entry->id);
    g_free(entry->name);
    g_free(entry);
}

/* Without case or accents. */
static char *folded(const char *text)
{
    g_autofree char *lower = g_utf8_casefold(text, -1);
    g_autofree char *apart = g_utf8_normalize(lower, -1, G_NORMALIZE_ALL);
    GString *bare = g_string_new(NULL);

    for (const char *at = apart; at != NULL && *at != '\0'; at = g_utf8_next_char(at)) {
        if (!g_unichar_ismark(g_utf8_get_char(at)))
            g_string_append_unichar(bare, g_utf8_get_char(at));
    }
    return g_string_free(bare, FALSE);
}

static void add_if_found(GPtrArray *entries, GStrv words, const char *id, const char *name,
                         gint64 modified)
{
    g_autofree char *searched = words[0] != NULL ? folded(name) : NULL;

    for (guint i = 0; words[i] != NULL; i++) {
        if (strstr(searched, words[i]) == NULL)
            return;
    }

    TlLibraryEntry *entry = g_new(TlLibraryEntry, 1);
    *entry = (TlLibraryEntry){g_strdup(id), g_strdup(name), modified};
    g_ptr_array_add(entries, entry);
}

GPtrArray *tl_library_list(TlLibrary *library, TlShelf shelf, const char *search, GError **error)
{
    g_autoptr(GPtrArray) entries = g_ptr_array_new_with_free_func(entry_free);
    g_autofree char *wanted = folded(search != NULL ? search : "");
    g_auto(GStrv) words = g_strsplit(wanted, " ", -1);

    tl_database_begin_read(library->database);
    g_autoptr(sqlite3_stmt) query = tl_database_query(library->database, SHELVES[shelf].list, "");
    while (tl_database_next(library->database, query)) {
        g_autofree char *id = tl_column_text(query, 0);
        g_autofree char *name = tl_column_text(query, 1);
        add_if_found(entries, words, id, name, sqlite3_column_int64(query, 2));
    }
    for (const TlRigPreset *preset = tl_rig_presets; shelf == TL_SHELF_RIGS && preset->id != NULL;
         preset++)
        add_if_found(entries, words, preset->id, _(preset->name), 0);
    return tl_database_end(library->database, error) ? g_steal_pointer(&entries) : NULL;
}

char *tl_library_unused_name(TlLibrary *library, TlShelf shelf, const char *wanted)
{
    g_autoptr(GPtrArray) entries = tl_library_list(library, shelf, NULL, NULL);
    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    char *name = g_strdup(wanted);

    for (guint i = 0; entries != NULL && i < entries->len; i++)
        g_hash_table_add(taken, ((TlLibraryEntry *)entries->pdata[i])->name);
    for (guint number = 2; g_hash_table_contains(taken, name); number++) {
        g_free(name);
        name = g_strdup_printf("%s %u", wanted, number);
    }
    return name;
}

gboolean tl_library_set_deleted(TlLibrary *library, TlShelf shelf, const char *id, gboolean deleted,
                                GError **error)
{
    tl_database_begin_write(library->database);
    sqlite3_stmt *query = tl_database_query(library->database, SHELVES[shelf].set_deleted, "is",
                                            deleted ? tl_library_now() : (gint64)0, id);
    if (!tl_database_next(library->database, query))
        tl_library_fail_missing(library);
    sqlite3_finalize(query);
    return tl_database_end(library->database, error);
}

char *tl_library_get_setting(TlLibrary *library, const char *key)
{
    tl_database_begin_read(library->database);
    g_autoptr(sqlite3_stmt) query =
        tl_database_query(library->database, "SELECT value FROM settings WHERE key = ?", "s", key);
    char *value = tl_database_next(library->database, query) ? tl_column_text(query, 0) : NULL;
    tl_database_end(library->database, NULL);
    return value;
}

gboolean tl_library_set_setting(TlLibrary *library, const char *key, const char *value,
                                GError **error)
{
    tl_database_begin_write(library->database);
    tl_database_run(library->database, "REPLACE INTO settings VALUES (?, ?)", "ss", key, value);
    return tl_database_end(library->database, error);
}
